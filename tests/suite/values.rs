//! Values and invariants against the paper and PARI.

use std::collections::{BTreeMap, BTreeSet};

use crate::common::*;

/// Builds the moduli of some rows, field by field, and compares everything that is stored.
fn check(wanted: Vec<Row>, options: &str) {
    assert!(!wanted.is_empty());
    let mut builds: BTreeMap<String, Vec<Row>> = BTreeMap::new();
    for row in wanted {
        let ideal = if row["modulus"].starts_with('(') {
            format!("--modulus {}", row["modulus"])
        } else {
            String::new()
        };
        builds
            .entry(format!("--field {} --s {} {ideal}", row["polynomial"], row["s"]))
            .or_default()
            .push(row);
    }
    for (build, wanted) in builds {
        let rational: BTreeSet<_> =
            column(&wanted, "modulus").into_iter().filter(|modulus| !modulus.starts_with('(')).collect();
        let moduli: String = rational.iter().map(|n| format!(" --N {n}")).collect();
        let answers = |rows: &[Row]| -> Vec<_> {
            rows.iter()
                .map(|row| {
                    ["discriminant", "class", "ideal", "numerator", "denominator"]
                        .map(|name| row[name].clone())
                })
                .collect()
        };
        assert_eq!(
            answers(&rows(&Folder::export_of(&format!("{build}{moduli} {options}")))),
            answers(&wanted),
            "{build}"
        );
    }
}

#[test]
fn the_papers_tables_with_their_three_errata() {
    let tables = expected("paper-tables");
    assert_eq!((tables.len(), tables.iter().filter(|row| row["erratum"] == "yes").count()), (248, 3));
    check(tables, "--classes principal");
}

#[test]
fn every_class_in_every_degree() {
    for name in ["degree-2", "degree-3", "degree-4", "degree-5-to-7"] {
        check(expected(name), "--engine integral");
        check(expected(name), "--engine bernoulli");
    }
}

#[test]
fn an_octic_field_with_a_long_cycle() {
    // L(χ_−3, 0) is the product of the values of eight Dirichlet characters.
    let values = rows(&Folder::new().ok("lvalues --field x^8-7*x^6+14*x^4-8*x^2+1 --modulus 3 --primitive"));
    assert!(column(&values, "value").contains(&"32/15"));
}

#[test]
fn ideal_moduli_and_negative_s() {
    check(expected("ideal-moduli"), "");
    check(expected("ideal-moduli"), "--engine analytic");
    check(expected("negative-s"), "--engine bernoulli");
    check(expected("negative-s"), "--engine analytic");
    check(
        expected("negative-s").into_iter().filter(|row| row["class"] == "0").collect(),
        "--classes principal",
    );
}

#[test]
fn large_moduli_and_regulators() {
    check(expected("principal-large"), "--classes principal");
}

#[test]
fn the_reference_engine() {
    let small = |row: &Row| row["modulus"].parse::<u32>().unwrap() <= 5;
    check(
        expected("paper-tables").into_iter().filter(small).collect(),
        "--classes principal --engine reference",
    );
    check(expected("degree-2").into_iter().filter(small).collect(), "--engine reference");
    check(expected("ideal-moduli"), "--engine reference");
}

#[test]
fn the_rationals_give_hurwitz_values() {
    // ζ_N(a, 0) = 1/2 − a/N and ζ_N(a, −1) = −N·B_2(a/N)/2, for 0 < a ≤ N.
    let folder = Folder::new();
    for (n, a, s, value) in [
        (1, 1, 0, "-1/2"),
        (1, 1, -1, "-1/12"),
        (1, 1, -2, "0"),
        (1, 1, -11, "691/32760"),
        (2, 1, 0, "0"),
        (7, 2, 0, "3/14"),
        (7, 9, -1, "11/84"),
    ] {
        assert_eq!(folder.ok(&format!("value --field x --modulus {n} --ideal {a} --s {s}")).trim(), value);
    }
}

#[test]
fn values_do_not_depend_on_the_polynomial() {
    // Class numbers depend on it, so each job is compared as class 0 and the multiset of the rest.
    let values = |field: &str| {
        let mut rows: Vec<_> =
            rows(&Folder::export_of(&format!("--field {field} --N 1..9 --norm 1..40 --s=-1..0")))
                .iter()
                .map(|row| (row["N"].clone(), row["s"].clone(), row["class"] == "0", fraction(row)))
                .collect();
        rows.sort();
        rows
    };
    for same in [
        &["x^2-79", "x^2-6*x-2835", "3*x^2+2*x-26"][..],
        &["x^3-4*x-1", "x^3-16*x+8", "(x-10^9)^3-144*(x-10^9)-216"],
    ] {
        let first = values(same[0]);
        same[1..].iter().for_each(|field| assert_eq!(values(field), first, "{field}"));
    }
}

#[test]
fn invariants_of_hard_fields() {
    let (folder, wanted) = (Folder::new(), expected("invariants"));
    folder.write("list", column(&wanted, "polynomial").join("\n"));
    let found = rows(&folder.ok("fields list"));
    for name in ["discriminant", "class_number", "narrow_class_number"] {
        assert_eq!(column(&found, name), column(&wanted, name));
    }
    for (ours, theirs) in column(&found, "regulator").into_iter().zip(column(&wanted, "regulator")) {
        assert!(
            (ours.parse::<f64>().unwrap() / theirs.parse::<f64>().unwrap() - 1.0).abs() < 1e-11,
            "{ours} {theirs}"
        );
    }
}

#[test]
fn dedekind_sums() {
    let folder = Folder::new();
    for row in expected("dedekind-sums") {
        let flags: String = ["lattice", "sigma", "e", "v", "q"]
            .iter()
            .filter(|&&name| !row[name].is_empty())
            .map(|&name| format!(" --{name}={}", row[name]))
            .collect();
        assert_eq!(folder.ok(&format!("dedekind{flags}")).trim(), row["value"], "{}", row["name"]);
        assert_eq!(
            folder.ok(&format!("dedekind{flags} --steps")).lines().last(),
            Some(row["value"].as_str())
        );
    }
}
