//! Field lists in every layout and encoding. `.ci/run` also reads real samples of each.

use std::io::Write;

use crate::common::*;

const WANTED: [&str; 2] = ["x^3 - x^2 - 2*x + 1", "x^3 - 4*x - 1"];

#[track_caller]
fn read(bytes: impl AsRef<[u8]>, flags: &str) -> Vec<Row> {
    let folder = Folder::new();
    folder.write("list", bytes);
    rows(&folder.ok(&format!("fields list {flags}")))
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> String {
    let folder = Folder::new();
    folder.write("list", bytes);
    let message = folder.exits(2, "build --fields list --N 1..3");
    assert_eq!(folder.names(""), ["list"]);
    message
}

#[test]
fn every_layout_gives_the_same_fields() {
    for list in [
        "# two fields\nx^3 - x^2 - 2*x + 1  # 49\n\nx^3 - 4*x - 1",
        "[49,[1,-1,-2,1],1,[]]\n[229,[1,0,-4,-1],1,[]]\n",
        "[[49, [1, -2, -1, 1]],\n [229, [-1, -4, 0, 1]]]",
        "[[0, 0, 0, 0], [[49, [1, -2, -1, 1]], [229, [-1, -4, 0, 1]]]]",
        "[[49, x^3 - x^2 - 2*x + 1],\n [229, x^3 - 4*x - 1]]",
        "[x^3 - x^2 - 2*x + 1, x^3 - 4*x - 1]",
        "x^3 - x^2 - 2*x + 1; x^3 - 4*x - 1;",
        "[x^3-x^2-2*x+1,[3,0],[7,7],[1,x,x^2]]\n[x^3-4*x-1,[3,0],anything,x^2]",
        "columns = [\"coeffs\", \"class_group\"]\ndata = [[[1, -2, -1, 1], []], [[-1, -4, 0, 1], []]]",
        "49: (7,7,7)  [1,-1,-2,1]\n229: (12,9,16)  [1,0,-4,-1]",
        "/* a [ comment */\ndata = [\\\n[x^3 - x^2 - 2*x + 1, 49, 1, []],\\\n[x^3 - 4*x - 1, 229, 2, [-1]],\\\n]",
        "[1,-1,-2,1]\n[1,0,-4,-1]",
        "1 -2 -1 1\n-1 -4 0 1",
        "Cubic fields, by discriminant\ndisc;polynomial;h\n49;t**3 - t**2 - 2t + 1 = 0;1E+00\n;;\n229;t³ − 4t − 1;1\n",
        "49\tx^3-x^2-2*x+1\n229\tx^3\t-\t4*x\t-\t1",
        "49 x^3-x^2-2*x+1\n229 x^3-4*x-1",
        "```\n\\theta^3-\\theta^2-2\\theta+1\n$\\theta^{3}-4\\theta-1=0$\n```",
    ] {
        let found = read(list, "");
        assert_eq!(
            (column(&found, "polynomial"), column(&found, "label")),
            (WANTED.to_vec(), vec!["", ""]),
            "{list}"
        );
    }
}

#[test]
fn the_results_of_gp_are_entries_and_no_comments() {
    for list in [
        "%1 = [x^2 - 5, x^2 - 2]\n%2 = x^2 - 7\nx^2 - 3\n",
        "% 1 = a comment\n  %10 = [x^2 - 5,\n x^2 - 2]\n%11=x^2 - 7\n%x^2 - 11\nx^2 - 3",
        "data = [x^2 - 5]\n%2 = [x^2 - 2, x^2 - 7]\n%3 = x^2 - 3",
    ] {
        assert_eq!(column(&read(list, ""), "discriminant"), ["5", "8", "28", "12"], "{list}");
    }
    assert_has(&refusal("x^2 - 3\n%2 = [x^2 - 5, x^2 - 2, x^2[+++]"), &["list:2"]);
}

#[test]
fn every_flavour_of_lmfdb_keeps_its_labels() {
    let (first, second) =
        (r#""3.3.49.1", [1, -2, -1, 1], 49, "3T1", []"#, r#""3.3.229.1", [-1, -4, 0, 1], 229, "3T2", []"#);
    let columns = r#"["label", "coeffs", "disc", "galois_label", "class_group"]"#;
    for list in [
        format!("\\\\ it's a \"comment\"\ncolumns = {columns};\ndata = {{[\n[{first}],\n[{second}]\n]}};\nmake() =\n{{\n  [r[1] | r <- data];\n}}\n"),
        format!("// Magma\ncolumns := {columns};\ndata := [\n[*{first}*],\n[*{second}*],\n];\nP<x> := PolynomialRing(Integers());\n"),
        format!("data = [\n[{first}],\n[{second}],\n]\nR.<x> = ZZ[]\n"),
        "\"3.3.49.1\"\t[1, -2, -1, 1]\t49\t\"3T1\"\t[]\n\"3.3.229.1\"\t[-1, -4, 0, 1]\t229\t\"3T2\"\t[]".into(),
        "\"=HYPERLINK(\"\"a\"\", \"\"label\"\")\",\"=HYPERLINK(\"\"b\"\", \"\"coeffs\"\")\",disc\r\n3.3.49.1,\"[1, -2, -1, 1]\",49\r\n3.3.229.1,\"[-1, -4, 0, 1]\",2.29E+02\r\n".into(),
    ] {
        let found = read(&list, "");
        assert_eq!((column(&found, "polynomial"), column(&found, "label")), (WANTED.to_vec(), vec!["3.3.49.1", "3.3.229.1"]), "{list}");
    }
}

#[test]
fn a_label_or_a_heading_is_never_taken_for_a_polynomial() {
    let found = read("f\n[\"x^2 - 2\", [-1, -4, 0, 1], 229, \"3T2\", []]", "");
    assert_eq!((column(&found, "polynomial"), column(&found, "label")), (vec![WANTED[1]], vec!["x^2 - 2"]));
}

#[test]
fn every_encoding_gives_the_same_fields() {
    let list = "# Corps réels\nx³ - x² - 2x + 1\nx^3 - 4*x - 1\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let gzip = |bytes: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    let marked = format!("\u{feff}{}", list.replace('\n', "\r\n"));
    for bytes in [
        marked.clone().into_bytes(),
        list.replace('\n', "\r").replace(' ', "\u{a0}").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(list, u16::to_le_bytes),
        list.chars().map(|c| c as u8).collect(),
        gzip(&utf16(&marked, u16::to_le_bytes)),
    ] {
        let folder = Folder::new();
        folder.write("list", bytes);
        let piped = folder
            .command("fields -")
            .stdin(std::fs::File::open(folder.path("list")).unwrap())
            .output()
            .unwrap();
        assert_eq!(column(&rows(&text(&piped.stdout)), "polynomial"), WANTED, "{}", text(&piped.stderr));
        assert_eq!(folder.ok("fields list"), text(&piped.stdout));
    }
    assert_has(&refusal(&gzip(list.as_bytes())[..30]), &["list: gzip"]);
}

#[test]
fn an_ambiguous_order_of_coefficients_is_asked_for() {
    for list in ["[1,-1,-2,1]", "[49,[1,-1,-2,1]]", "[1,0,-4,-1]\n[-1,-3,0,1]", "[229,[-1,-4,0,1],1,[]]"] {
        assert_has(&refusal(list), &["list:", "ambiguous", "--coefficients"]);
    }
    assert_eq!(column(&read("[1,-1,-2,1]", "--coefficients high"), "polynomial"), [WANTED[0]]);
    assert_eq!(column(&read("[1,-1,-2,1]", "--coefficients low"), "polynomial"), ["x^3 - 2*x^2 - x + 1"]);
}

#[test]
fn non_monic_and_repeated_polynomials_get_a_notice() {
    let folder = Folder::new();
    folder.write("list", "2*x^3 + x^2 - 5*x - 2\nx^2-2\nt^2 = 2\n");
    assert_has(
        &folder.exits(0, "fields list"),
        &["list:1: 2*x^3 + x^2 - 5*x - 2 is not monic", "list:3: dropped a duplicate"],
    );
    assert_eq!(column(&rows(&folder.ok("fields list")), "polynomial"), ["x^3 + x^2 - 10*x - 8", "x^2 - 2"]);
}

#[test]
fn all_bad_entries_are_reported_with_their_lines_or_skipped() {
    let list = "x^2 - 2\nx^4 - 10*x^2 + 9\n\nx^3 - 2\nx^2 -* 3\n[12,[1,0,-2],1,[]]\n[40,[1,0,-10],1,[]]\n[5,[1,-1\n(x^2-2)^2\nx^4 - 5*x^2 + 6\n2 x^2 - 3\nx^2 - 3\n";
    assert_has(
        &refusal(list),
        &[
            "list:2: x^4 - 10*x^2 + 9 is reducible",
            "list:4: x^3 - 2 is not totally real",
            "list:5: malformed",
            "list:6: the list states discriminant 12",
            "list:7: the list states class number 1",
            "list:8: malformed",
            "list:9: x^4 - 4*x^2 + 4 is reducible",
            "list:10: x^4 - 5*x^2 + 6 is reducible",
            "list:11: `2 x^2 - 3` is ambiguous",
        ],
    );
    let folder = Folder::new();
    folder.write("list", list);
    assert_has(
        &folder.exits(0, "build --fields list --N 3 --skip-invalid"),
        &["skipped 9 invalid entries", "2 new jobs"],
    );
    assert_has(&refusal("x^2 - two\nx^2 - 2"), &["list:1"]);
    assert_has(&refusal(b"label,polynomial\nr\xe9el,x^2-2"), &["list:2", "code page"]);
    assert_has(&refusal("# nothing\n"), &["no polynomial"]);
}

#[test]
fn the_built_in_lists_have_the_discriminants_in_their_comments() {
    let folder = Folder::new();
    for (name, count) in [
        ("quadratic", 100),
        ("cubic", 100),
        ("quartic", 100),
        ("quintic", 30),
        ("sextic", 10),
        ("septic", 3),
        ("paper", 12),
    ] {
        let file = project_file(&format!("fields/{name}.txt"));
        let stated: Vec<&str> = file
            .lines()
            .filter_map(|line| line.split_once("  # "))
            .map(|(_, discriminant)| discriminant)
            .collect();
        assert_eq!(stated.len(), count);
        assert_eq!(column(&rows(&folder.ok(&format!("fields {name}"))), "discriminant"), stated);
    }
}

#[test]
fn the_lists_of_magma_and_of_sage_are_read_whole() {
    for list in [
        "[Qx|[-2,0,1],[-3,0,1],[-5,0,1]]",
        "fields := [ PolynomialRing(Rationals()) |\n [-2,0,1],\n [-3,0,1],\n [-5,0,1]\n];",
        "[P | x^2-2, x^2-3]\n[P | x^2-5]",
        "[[Integers() | -2,0,1], [Integers() | -3,0,1], [Integers() | -5,0,1]]",
        "[ Polynomial([RationalField() | -2,0,1]), Polynomial([-3/2,0,1/2]) ]\nPol([1,0,-5])",
        "[[8, x^2 - 2, xF^2 - 2], [12, x^2 - 3, xF^2 + t*xF - 1], [5, x^2 - 5, xF^2 - t]]",
        "data = [[8, [-2,0,1]]]\nf(x) = [r[1] | r <- data]\n[[12, [-3,0,1]], [5, [-5,0,1]]]",
    ] {
        let found = read(list, "");
        assert_eq!(column(&found, "polynomial"), ["x^2 - 2", "x^2 - 3", "x^2 - 5"], "{list}");
        assert_eq!(column(&found, "label"), ["", "", ""], "{list}");
    }
    assert_eq!(column(&read("[Qx|[1,-3,0,1]]", ""), "polynomial"), ["x^3 - 3*x + 1"]);
}

#[test]
fn a_polynomial_that_is_left_unread_is_named() {
    let folder = Folder::new();
    for (list, unread) in [
        ("[A, [-2,0,1], [-3,0,1]]", "`[-3,0,1]`"),
        ("[x^2-2, [1,0,-3]]", "`[1,0,-3]`"),
        ("[8, x^2-2, [x^2-3, x^2-5]]", "`[x^2-3, x^2-5]`"),
        ("A,\"x^2-2\",8,\"x^2-3\"", "`\"x^2-3\"`"),
        ("[[1600, x^4 - 6*x^2 + 4, xF^2 - 2]]", "`xF^2 - 2`"),
        ("polynomial,subfield\nx^4-6*x^2+4,x^2-5", "the column `subfield`"),
    ] {
        folder.write("list", list);
        assert_has(&folder.exits(0, "fields list"), &[&format!("{unread} is left unread")]);
    }
    assert_has(&refusal(format!("[8, x^2-2, {}x^2-3]", "0, ".repeat(200))), &["more than 100 cells"]);
}

#[test]
fn the_cells_of_a_table_are_literal() {
    let list = "label,polynomial\nA,x^2-2 # a comment, here\n# a comment\n#2,x^2-3\nK#1,x^2-5\nhttps://example.org/a,[-6,0,1]\n";
    assert_eq!(column(&read(list, ""), "label"), ["A", "#2", "K#1", "https://example.org/a"]);
    assert_eq!(
        column(&read("polynomial;label\n#x^2-7;old\nx^2-2;a /* b\nx^2-3;c */", ""), "label"),
        ["a /* b", "c */"]
    );
    assert_eq!(
        column(&read("K#1,x^2-2\nx^2-3,https://example.org/a\nx^2-5#c", ""), "label"),
        ["K#1", "https://example.org/a", ""]
    );
    assert_has(&refusal("label,polynomial\n\"a\nb\",x^2-2\n#2,x^2-*3\nB,two"), &["list:4", "list:5"]);
}

#[test]
fn every_table_that_zetadb_prints_reads_back_whole() {
    let labels = [
        "#1", "a//b", "/* c", "%4 = d", "[e", "f]", "'g'", "h\"i", "j,k", "l\nm", "n\\", "\\\\o", "=A1",
        "-7", "8", "x^2 - 3", "[1,2]", "```", "p;q|r", "poly", "\"s\"", "t\\\"", "Q(i)",
    ];
    let folder = Folder::new();
    let list = |sign: char| {
        let radicands = (2..).filter(|d| (2..7).all(|p| d % (p * p) != 0));
        let row = |(label, d): (&&str, i32)| format!("\"{}\",x^2{sign}{d}\n", label.replace('"', "\"\""));
        format!("label,polynomial\n{}", labels.iter().zip(radicands).map(row).collect::<String>())
    };
    folder.write("real", list('-'));
    folder.write("imaginary", list('+'));
    folder.ok("build --fields real --N 1 --norm 2");
    let sorted = |table: &str| table.lines().map(String::from).collect::<std::collections::BTreeSet<_>>();
    let fields = folder.ok("fields real");
    assert_eq!(rows(&fields).len(), labels.len());
    for command in ["fields real", "zeta --fields real --s -1,2", "export"] {
        folder.write("printed", folder.ok(command));
        assert_eq!(sorted(&folder.ok("fields printed")), sorted(&fields), "{command}");
        assert!(!folder.exits(0, "fields printed").contains("unread"));
    }
    folder.write("printed", folder.ok("cm --fields imaginary"));
    assert_eq!(folder.exits(0, "cm --fields printed"), text(&folder.read("printed")));
}
