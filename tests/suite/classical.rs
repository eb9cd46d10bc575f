//! Dirichlet characters and abelian fields. The values are PARI's, or Euler's.

use crate::common::*;

const CYCLIC: &str = "x^12-4*x^11+343*x^10-1126*x^9+47714*x^8-124252*x^7+3418417*x^6-6656386*x^5+132905105*x^4\
-173414484*x^3+2704663170*x^2-1800348698*x+22837898761";

#[test]
fn the_class_number_of_a_cyclic_field() {
    assert_eq!(rows(&Folder::new().ok(&format!("cm --field {CYCLIC}")))[0]["class_number"], "125540");
}

#[test]
fn an_abelian_field_may_be_past_the_limits() {
    let folder = Folder::new();
    let output = folder.run("cm --field Q(zeta_163) --field Q(zeta_69)");
    let found = rows(&text(&output.stdout));
    assert_eq!(column(&found, "relative_class_number"), ["2708534744692077051875131636", "69"]);
    assert_eq!((column(&found, "unit_index"), column(&found, "class_number")), (vec!["1", "2"], vec![""; 2]));
    assert_has(&text(&output.stderr), &["left empty", "real subfield"]);
    assert_eq!(rows(&folder.ok("zeta --field Q(zeta_23)+ --s -1"))[0]["value"], "-104701696/69");
    for refused in [
        "zeta --field Q(zeta_23)+ --s -1 --engine analytic",
        "zeta --field Q(zeta_23)+ --s -1 --max-degree 9",
        "zeta --field Q(zeta_23) --s -1",
        "zeta --field x^11-x-1 --s -1",
        "cm --field Q(zeta_47)+",
        "build --field Q(zeta_23)+ --N 1",
    ] {
        assert_has(&folder.exits(2, refused), &["past the limit"]);
    }
}

#[test]
fn quadratic_characters_agree_with_the_engines() {
    let folder = Folder::new();
    for question in [
        "zeta --field x^2-x-2501 --s -24..0,2",
        "lvalues --field x --sqrt -10007 --s -24..0",
        "lvalues --field x --sqrt 10006 --s -24..0",
    ] {
        assert_eq!(folder.ok(question), folder.ok(&format!("{question} --engine bernoulli")), "{question}");
    }
}

#[test]
fn critical_values_at_positive_s() {
    let folder = Folder::new();
    let values =
        |question: &str| column(&rows(&folder.ok(&format!("lvalues {question}"))), "value").join(" ");
    assert_eq!(values("--field x --sqrt -4 --s 0,1,3,5"), "1/2 1/4*Pi^1 1/32*Pi^3 5/1536*Pi^5");
    assert_eq!(values("--field x --sqrt 5 --s 2"), "4/25*Pi^2/sqrt(5)");
    assert_eq!(values("--field x^2-x-1 --sqrt -3 --s 3"), values("--field x^2-x-1 --modulus 3 --s 3"));
    assert_eq!(values("--field x^2-x-1 --modulus 3 --s 3"), "128/18225*Pi^6/sqrt(45)");
    // The Euler factors are 1 − 1/4, and 1 + 1/3 for the character modulo 4.
    assert_eq!(values("--field x --N 2 --s 2"), "1/8*Pi^2");
    assert_eq!(values("--field x --N 2 --s 2 --primitive"), "1/6*Pi^2");
    assert!(values("--field x --N 12 --s 1").split(' ').any(|value| value == "1/3*Pi^1"));
    assert_has(&text(&folder.run("lvalues --field x --N 5 --s 2").stderr), &["left out 2 rows"]);
    assert_has(&folder.exits(2, "lvalues --field x --sqrt -4 --s 2"), &["not critical"]);
    assert_has(&folder.exits(2, "lvalues --field x --N 5 --s 1"), &["must be real"]);
}

#[test]
fn a_wide_class_sums_its_narrow_ones() {
    let folder = Folder::new();
    let value = |question: &str| folder.ok(&format!("value --wide {question}")).trim().to_owned();
    assert_eq!(value("--field x^3-7*x^2-8*x-1 --N 1 --s -1"), "-20");
    // Q(√3) has one class and two narrow ones.
    assert_eq!(value("--field x^2-3 --N 1 --s -1"), "1/6");
    assert_eq!(value("--field x^2-3 --N 1"), "0");
    assert_eq!(value("--field x --N 1"), "-1/2");
    // ζ(−1) without its Euler factor at 3
    assert_eq!(value("--field x --N 3 --ideal 2 --s -1"), "1/6");
    assert_has(&folder.exits(2, "value --wide --field x --N 3 --ideal 3"), &["not prime"]);
}
