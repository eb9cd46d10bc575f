//! What `cm` reads, and what it refuses.

use crate::common::*;

#[track_caller]
fn class_numbers(folder: &Folder, arguments: &str) -> String {
    column(&rows(&folder.ok(&format!("cm {arguments}"))), "class_number").join(" ")
}

#[test]
fn large_roots_are_told_apart() {
    let fields = "--field x^2+4^63 --field (x-2^70)^2+23 --field (x-2^40)^4+(x-2^40)^2*13+13";
    assert_eq!(class_numbers(&Folder::new(), fields), "1 3 1");
}

#[test]
fn a_reducible_polynomial_is_told_from_one_that_is_not_cm() {
    let folder = Folder::new();
    for poly in [
        "(x^2+1)*(x^2+2)",
        "x^4-1",
        "x^3+1",
        "(x^4+x+1)*(x^2+x+5)",
        "x^4+4",
        "(x^10-2)*(x^10+3)",
        "(x^2+1)^2",
    ] {
        assert_has(&folder.exits(2, &format!("cm --field {poly}")), &["is reducible"]);
    }
    for poly in ["x^4+x+1", "x^4-2", "x^3+2", "x^6+2", "x^20+x+7"] {
        let message = folder.exits(2, &format!("cm --field {poly}"));
        assert!(
            message.contains("does not define a CM field") && !message.contains("reducible"),
            "{message}"
        );
    }
}

#[test]
fn a_triple_of_a_table_of_quartic_fields_has_two_readings() {
    let folder = Folder::new();
    assert_has(
        &folder.exits(2, "cm --field [13,13,13]"),
        &["x^4 + 13*x^2 + 13", "13*x^2 + 13*x + 13", "--coefficients"],
    );
    let polynomial = |flag: &str| {
        rows(&folder.ok(&format!("cm --field [13,13,13] --coefficients {flag}"))).remove(0)["polynomial"]
            .clone()
    };
    assert_eq!([polynomial("quartic"), polynomial("high")], ["x^4 + 13*x^2 + 13", "x^2 + x + 1"]);
    assert_has(&folder.exits(2, "cm --field [7,13,13] --coefficients quartic"), &["D times a square"]);
    assert_eq!(class_numbers(&folder, "--field [1,1,6]"), "3");
}

#[test]
fn a_discriminant_may_be_given_with_its_sign_and_the_help_is_about_cm_fields() {
    let folder = Folder::new();
    folder.write("list", "[23,[1,-1,6],3,[3]]\n[-20,[1,0,5],2,[2]]\nx^2+1");
    for (filter, wanted) in [("-23", "3"), ("20", "2"), ("-23..-4", "3 2 1")] {
        assert_eq!(class_numbers(&folder, &format!("--fields list --discriminant {filter}")), wanted);
    }
    let help = folder.ok("cm --help");
    assert!(help.contains("A file of CM fields") && !help.contains("septic"), "{help}");
}

#[test]
fn a_wrong_class_number_or_a_costly_row_can_be_skipped() {
    let folder = Folder::new();
    folder.write("list", "[-20,[1,0,5],7,[7]]\n# past --max-cost:\nx^2+10^17+3\nx^2+23");
    assert_has(&folder.exits(2, "cm --fields list --max-cost 1"), &["list:"]);
    assert_eq!(class_numbers(&folder, "--fields list --max-cost 1 --skip-invalid"), "3");
    assert_has(
        &folder.exits(0, "cm --fields list --max-cost 1 --skip-invalid"),
        &["list:1", "class number 7", "list:3", "--max-cost"],
    );
}
