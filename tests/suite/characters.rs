//! Choosing characters, quadratic extensions, and class numbers of CM fields.

use crate::common::*;

#[test]
fn chosen_rows_are_those_of_the_whole_table() {
    let folder = Folder::new();
    for place in
        ["--field x^2-79 --N 12", "--field x^3-4*x-1 --N 35 --primitive", "--field x --N 45 --s -1..0"]
    {
        let chosen = |flags: &str| rows(&folder.ok(&format!("lvalues {place} {flags}")));
        let all = chosen("");
        let those =
            |keep: &dyn Fn(&Row) -> bool| all.iter().filter(|row| keep(row)).cloned().collect::<Vec<_>>();
        assert_eq!(chosen("--order 2,6"), those(&|row| ["2", "6"].contains(&&*row["order"])));
        for row in all.iter().step_by(5) {
            let character = &row["character"];
            assert_eq!(
                chosen(&format!("--character {character}")),
                those(&|other| other["character"] == *character)
            );
        }
        let (orbits, size) = (chosen("--orbits"), |order: usize| {
            (1..=order).filter(|&a| (2..=a).all(|d| !a.is_multiple_of(d) || !order.is_multiple_of(d))).count()
        });
        assert!(orbits.iter().all(|row| all.contains(row)));
        assert_eq!(orbits.iter().map(|row| size(row["order"].parse().unwrap())).sum::<usize>(), all.len());
    }
}

#[test]
fn the_quadratic_character_of_a_large_prime() {
    // h(−10007)·h(−5·10007) = 77·50
    let found = rows(&Folder::new().ok("lvalues --field x^2-x-1 --N 10007 --order 2"));
    assert_eq!(column(&found, "value"), ["3850"]);
}

#[test]
fn a_square_root_gives_the_row_of_its_character() {
    let folder = Folder::new();
    for (field, delta) in [
        ("x", "-4"),
        ("x^2-x-1", "x-2"),
        ("x^2-2", "-1"),
        ("x^2-79", "(x+9)/4"),
        ("x^2-10", "2"),
        ("x^3-x^2-10*x+8", "-x^2-1"),
        ("x^2-3", "x"),
    ] {
        let found =
            rows(&folder.ok(&format!("lvalues --field {field} --sqrt {delta} --s -2..0 --engine analytic")));
        let (modulus, character) = (&found[0]["conductor"], &found[0]["character"]);
        let flags = format!("--modulus {modulus} --character {character} --s -2..0 --engine fast");
        assert_eq!(rows(&folder.ok(&format!("lvalues --field {field} {flags}"))), found, "{field} {delta}");
        assert_eq!(
            rows(&folder.ok(&format!("lvalues --field {field} --sqrt {delta} --s -2..0 --engine fast"))),
            found
        );
    }
    // The conductor is past the limit on a modulus. PARI's qfbclassno(−100000007) is 7253.
    assert_eq!(column(&rows(&folder.ok("lvalues --field x --sqrt -100000007")), "value"), ["7253"]);
}

#[test]
fn class_numbers_of_cm_fields() {
    // Cyclotomic fields from Washington's tables, and others from PARI.
    let cyclotomic_33 = "x^20-x^19+x^17-x^16+x^14-x^13+x^11-x^10+x^9-x^7+x^6-x^4+x^3-x+1";
    let folder = Folder::new();
    for (field, wanted) in [
        ("Q(sqrt(-23))", ["2", "1", "3", "3"]),
        ("x^4-x^2+1", ["12", "2", "1", "1"]),
        ("x^8+1", ["16", "1", "1", "1"]),
        ("x^4+80*x^2+1521", ["2", "2", "8", "24"]),
        ("(x-1000)^4+316*(x-1000)^2+24659", ["2", "1", "432", "864"]),
        ("x^6+17*x^4+68*x^2+4", ["4", "1", "3", "3"]),
        (cyclotomic_33, ["66", "2", "1", "1"]),
    ] {
        let found = rows(&folder.ok(&format!("cm --field {field}")));
        assert_eq!(
            ["roots_of_unity", "unit_index", "relative_class_number", "class_number"]
                .map(|name| &*found[0][name]),
            wanted,
            "{field}"
        );
    }
    folder.write(
        "list",
        "[\"4.0.125.1\", [1,-1,1,-1,1], 125, \"4T1\", []]\n[\"2.0.23.1\", [6,-1,1], -23, \"2T1\", [3]]\n",
    );
    assert_eq!(column(&rows(&folder.ok("cm --fields list")), "label"), ["4.0.125.1", "2.0.23.1"]);
    assert_eq!(column(&rows(&folder.ok("cm --fields list --degree 2")), "class_number"), ["3"]);
}

#[test]
fn what_is_no_character_no_extension_or_no_cm_field_is_refused() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("lvalues --field x^2-x-1 --N 3 --character [1/3]", "no character"),
        ("lvalues --field x^2-x-1 --N 3 --character [1/2,0]", "one entry for each"),
        ("lvalues --field x^2-x-1 --sqrt 5", "square"),
        ("lvalues --field x^2-x-1 --sqrt x^2-x-1", "zero"),
        ("lvalues --field x^2-x-1 --sqrt 3 --N 3", "cannot be used with"),
        ("cm --field x^2-2", "real root"),
        ("cm --field x^3+2", "odd"),
        ("cm --field x^4+x+1", "no automorphism"),
        ("cm --field x^6+3", "no automorphism"),
        ("cm --field x^4+4", "reducible"),
        ("cm --field (x^2+1)^2", "repeated"),
        ("cm --field x^22+1", "limit"),
    ] {
        assert_has(&folder.exits(2, arguments), &[cause]);
    }
}

#[test]
fn a_conrey_label_names_a_character_of_q() {
    let folder = Folder::new();
    // From PARI's znchar(Mod(m, q)) and lfun.
    for (flags, order, value) in [
        ("--N 11 --character 11.2", "10", "-4/11*z^3 + 2/11*z^2 + 8/11*z + 8/11"),
        ("--N 16 --character 16.3", "4", "-z + 1"),
        ("--N 16 --character 16.11", "4", "z + 1"),
        ("--N 45 --character 45.22", "12", "2*z^2 - 2*z"),
        ("--N 8 --character 4.3", "2", "1/2"),
    ] {
        let found = rows(&folder.ok(&format!("lvalues --field Q {flags}")));
        assert_eq!((column(&found, "order"), column(&found, "value")), (vec![order], vec![value]), "{flags}");
    }
    for (label, cause) in [("11.11", "no Conrey label"), ("7.2", "does not divide")] {
        assert_has(&folder.exits(2, &format!("lvalues --field Q --N 11 --character {label}")), &[cause]);
    }
    assert_has(&folder.exits(0, "lvalues --field Q --N 11 --character [11.2]"), &["outside (-1, 1)"]);
    assert!(!folder.exits(0, "lvalues --field Q --N 11 --character 0.5").contains("outside"));
}
