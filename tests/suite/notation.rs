//! Looking around, choosing fields, and other systems' notation.

use crate::common::*;

fn group(folder: &Folder, field: &str, modulus: &str) -> std::process::Output {
    folder.command("group").args(["--field", field, "--modulus", modulus]).output().unwrap()
}

#[test]
fn every_spelling_gives_the_same_ideal() {
    let folder = Folder::new();
    let wanted = group(&folder, "x^2-13", "(17,x+8)").stdout;
    assert_has(&text(&wanted), &["modulus: (17,x+8)"]);
    for ideal in [
        "Fractional ideal (17, a + 8)",
        "Fractional ideal (2*a - 1, 17)",
        "Fractional ideal (1/2*sqrt13 + 25/2, 17)",
        "ideal<O | 17, x + 8>",
        "[17, 17, w + 8]",
        "(9-x)/2",
        "3*x-10",
    ] {
        assert_eq!(text(&group(&folder, "x^2-13", ideal).stdout), text(&wanted), "{ideal}");
    }
    for field in ["Number Field in a with defining polynomial x^2 - 13", "$.1^2 - 13"] {
        assert_eq!(group(&folder, field, "(17,x+8)").stdout, wanted, "{field}");
    }
    assert_has(&text(&group(&folder, "x^2-x-1", "(11,x+3)(11,x+7)").stdout), &["modulus: 11\n"]);
    assert_has(&text(&group(&folder, "x^2-x-1", "2(11,x+3)^2 (11,x+7)").stdout), &["modulus: 22*(11,x+3)\n"]);
}

#[test]
fn what_is_ambiguous_or_contradicts_itself_is_refused() {
    let folder = Folder::new();
    for (ideal, cause) in [
        ("[17,8;0,1]", "PARI's basis"),
        ("[17, [8, 1]~, 1, 1, [-8, 1]~]", "PARI's basis"),
        ("28.1", "zetadb ideals"),
        ("ideal<O | 17, $.1 + 8>", "Magma's basis"),
        ("[17, 17, w + 7]", "states the norm 17"),
        ("[289, 17, w + 8]", "they are 17 and 17"),
        ("x+1*(17,x+8)", "ambiguous"),
    ] {
        let output = group(&folder, "x^2-13", ideal);
        assert_eq!(output.status.code(), Some(2), "{ideal}");
        assert_has(&text(&output.stderr), &[cause]);
    }
    assert_has(&folder.exits(2, "value --field x^2-13 --N 1..3"), &["one positive integer"]);
}

#[test]
fn ideals_and_classes_are_numbered_as_a_database_has_them() {
    let folder = Folder::new();
    let ideals = rows(&folder.ok("ideals --field x^2-x-1 --norm 4-11,121"));
    assert_eq!(
        column(&ideals, "ideal"),
        ["2", "(5,x+2)", "3", "(11,x+3)", "(11,x+7)", "(11,x+3)^2", "(11,x+7)^2", "11"]
    );
    assert_eq!(column(&ideals, "prime")[4..6], ["true", "false"]);
    for row in rows(&Folder::export_of("--field x^2-79 --N 12")).iter().step_by(7) {
        let shown = folder.ok(&format!("group --field x^2-79 --N 12 --ideal {}*13", row["ideal"]));
        assert_has(&shown, &[&format!("class: {}\n", row["class"])]);
    }
}

#[test]
fn fields_are_chosen_by_name_degree_and_discriminant() {
    let folder = Folder::new();
    let printed = folder.exits(0, "fields --field Q(√5) --field 3.3.229.1");
    assert_has(
        &printed,
        &[",2,5,x^2 - x - 1,", "3.3.229.1,3,229,x^3 - 4*x - 1,", "took x^2 - x - 1 for Q(√5)"],
    );
    folder.write("list", "2.2.8.1\nNumber Field in a with defining polynomial x^2 - 13\n$.1^2 - 3\nx^5+1\n");
    assert_eq!(column(&rows(&folder.ok("fields list --degree 2")), "discriminant"), ["8", "13", "12"]);
    assert_eq!(
        column(
            &rows(&folder.ok("zeta --fields paper --degree 3 --discriminant 50..150 --s -1")),
            "discriminant"
        ),
        ["81", "148"]
    );
    assert_has(&folder.exits(2, "build --fields cubic --discriminant 50 --N 1"), &["none of the 100 fields"]);
}

#[test]
fn a_second_polynomial_of_a_field_is_pointed_out() {
    let folder = Folder::new();
    assert!(!folder.exits(0, "build --fields cubic --discriminant 49..81 --N 3").contains("same field"));
    assert_has(&folder.exits(0, "export --field x^3+x^2-2*x-1"), &["use --field 'x^3 - x^2 - 2*x + 1'"]);
    let message = folder.exits(0, "build --fields paper --discriminant 49..81 --N 3");
    assert_has(&message, &["x^3 + x^2 - 2*x - 1 defines the same field as x^3 - x^2 - 2*x + 1"]);
    assert!(!folder.exits(0, "build --field x^3-21*x-35 --field x^3-21*x-28 --N 1").contains("same field"));
}
