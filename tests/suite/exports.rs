//! Filters and formats. `.ci/run` also loads the GP file with gp and compiles the LaTeX.

use crate::common::*;

fn built() -> Folder {
    let folder = Folder::new();
    folder.ok("build --field x^3+x^2-2*x-1 --field x^2-x-1 --N 2..24 --modulus (11,x+3) --s=-1..0");
    folder
}

#[test]
fn filters_select_what_they_name() {
    let folder = built();
    let all = rows(&folder.ok("export"));
    let check = |filter: &str, keep: &dyn Fn(&Row) -> bool| {
        let wanted: Vec<Row> = all.iter().filter(|row| keep(row)).cloned().collect();
        assert!(!wanted.is_empty() && wanted.len() < all.len());
        assert_eq!(rows(&folder.ok(&format!("export {filter}"))), wanted, "{filter}");
    };
    check("--field t**2-t=1", &|row| row["degree"] == "2");
    check("--discriminant 6..100 --s -1", &|row| row["degree"] == "3" && row["s"] == "-1");
    check("--degree 2 --N 3,7 --class 1..2", &|row| {
        row["degree"] == "2" && ["3", "7"].contains(&&*row["N"]) && ["1", "2"].contains(&&*row["class"])
    });
    check("--classes principal", &|row| row["class"] == "0");
    check("--degree 2 --modulus (x-8,11) --norm 4", &|row| {
        row["degree"] == "2" && ["(11,x+3)", "2"].contains(&&*row["modulus"])
    });
    assert_eq!(folder.ok("export --N 99").lines().count(), 1);
}

#[test]
fn json_has_the_rows_of_the_csv() {
    let folder = built();
    let objects: Vec<std::collections::BTreeMap<String, serde_json::Value>> =
        serde_json::from_str(&folder.ok("export --format json")).unwrap();
    assert!(objects.iter().all(|object| object["numerator"].is_string()));
    let cell = |value: serde_json::Value| {
        value.as_str().map_or_else(|| value.to_string().replace("null", ""), str::to_owned)
    };
    let as_rows: Vec<Row> = objects
        .into_iter()
        .map(|object| object.into_iter().map(|(name, value)| (name, cell(value))).collect())
        .collect();
    assert_eq!(as_rows, rows(&folder.ok("export")));
    assert_eq!(folder.ok("export --format json --N 99"), "[]\n");
}

#[test]
fn latex_has_the_papers_layout() {
    let folder = built();
    let fragment = folder.ok("export --format latex --degree 3 --s 0 --N 2..24");
    // The numbers of the paper's first table, in its three lines.
    assert_has(
        &fragment,
        &[
            r"$\theta ^3+\theta ^2-2\theta -1=0$ (discriminant $49$)",
            "\n&&$4$&$1$&$7$&$2$&$10$&$16$&$13$&$-1$&$16$&$-9$&$19$&$18$&$22$&$-8$\\\\\n$2$&$0$&$5$&$2$&$8$&$3$&$11$&$-10$&",
        ],
    );
    assert!(!fragment.contains(r"\begin{document}"));
    let document = folder.ok("export --format latex --table classes --document");
    assert_has(&document, &[r"\documentclass", r"\begin{longtable}", r"\end{document}"]);
    assert_eq!(document.matches(r"\tabularnewline").count(), rows(&folder.ok("export")).len());
}

#[test]
fn labels_stay_text() {
    let folder = Folder::new();
    let labels =
        ["=1+1", "a_b%", "'); DROP TABLE fields;--", r#"");system("x"#, r"\input{x}#$&^~", "two\nlines"];
    let quoted = labels
        .iter()
        .zip([2, 3, 5, 6, 7, 10])
        .map(|(label, d)| format!("\"{}\",x^2-{d}\n", label.replace('"', "\"\"")));
    folder.write("list.csv", format!("label,polynomial\n{}", quoted.collect::<String>()));
    folder.ok("build --fields list.csv --N 3 --classes principal");
    let connection = folder.sql(DATABASE);
    for label in labels {
        assert_eq!(
            connection
                .query_row("SELECT count(*) FROM zeta_values WHERE label = ?", [label], |row| row.get(0)),
            Ok(1),
            "{label}"
        );
    }
    for csv in [folder.ok("export"), folder.ok("fields list.csv")] {
        assert!(
            column(&rows(&csv), "label").contains(&"'=1+1") && column(&rows(&csv), "label").contains(&"a_b%")
        );
    }
    let latex = folder.ok("export --format latex");
    assert_has(&latex, &[r"a\symbol{95}{}b\symbol{37}{}", r"\symbol{92}{}input"]);
    assert_has(
        &folder.ok("export --format gp"),
        &[r#"["\");system(\"x","#, r#"["\\input{x}#$&^~","#, r#"["two\nlines","#],
    );
}

#[test]
fn a_later_list_can_give_a_label() {
    let folder = Folder::new();
    folder.ok("build --field x^2-2 --N 3");
    folder.write("list", "[\"2.2.8.1\", x^2 - 2, 8, 1, []]");
    folder.ok("build --fields list --N 3");
    assert_eq!(rows(&folder.ok("export --label 2.2.8.1")).len(), 2);
}

#[test]
fn an_export_never_replaces_a_database() {
    let folder = built();
    let before = folder.read(DATABASE);
    folder.exits(2, "export --output output/zeta.db");
    assert_eq!(folder.read(DATABASE), before);
    folder.ok("export --output table.csv");
    assert_eq!(text(&folder.read("table.csv")), folder.ok("export"));
}

#[test]
fn csv_into_a_file_named_for_another_format_gets_a_warning() {
    let folder = Folder::new();
    folder.ok("build --field x^2-2 --N 3");
    for (name, format) in [("t.tex", "latex"), ("t.JSON", "json"), ("t.gp", "gp")] {
        assert_has(&folder.exits(0, &format!("export -o {name}")), &["CSV", &format!("--format {format}")]);
        assert_eq!(text(&folder.read(name)), folder.ok("export"));
        assert_eq!(folder.exits(0, &format!("export -o {name} --format csv")), "");
    }
}

#[test]
fn a_latex_series_is_all_in_the_grid_or_all_in_the_long_table() {
    let folder = Folder::new();
    // At s = −19 the value of N = 1 would fit the grid, and that of N = 30 would not.
    folder.ok("build --field x^2-x-1 --N 1,30 --s=-19,-1");
    let latex = folder.ok("export --format latex");
    assert!(latex.contains(r"N\cdot\zeta(-1)") && !latex.contains(r"\zeta(-19)"));
    assert_eq!((latex.matches("&$-19$&").count(), latex.matches("&$-1$&$0$&").count()), (2, 0));
    folder.ok("build --field x^2-x-1 --modulus (11,x+3) --s=-1");
    let latex = folder.ok("export --format latex");
    assert!(!latex.contains(r"N\cdot"));
    assert_has(&latex, &[r"{(11,\theta +3)}", "(discriminant $5$), continued."]);
}
