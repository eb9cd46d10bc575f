//! Single values, L-values and Stickelberger elements.

use zetadb::BigRational;

use crate::common::*;

fn known(file: &str, polynomial: &str, modulus: &str, s: &str) -> Vec<Row> {
    let rows: Vec<Row> = expected(file)
        .into_iter()
        .filter(|row| [&row["polynomial"], &row["modulus"], &row["s"]] == [polynomial, modulus, s])
        .collect();
    assert!(!rows.is_empty());
    rows
}

const CASES: [[&str; 4]; 4] = [
    ["degree-2", "x^2-79", "7", "0"],
    ["ideal-moduli", "x^2-79", "(7,x+3)", "0"],
    ["degree-3", "x^3-x^2-9*x+10", "5", "0"],
    ["negative-s", "x^2-79", "3", "-2"],
];

#[test]
fn value_and_stickelberger_follow_b_and_not_its_inverse() {
    let folder = Folder::new();
    for [file, field, modulus, s] in CASES {
        let (wanted, place) =
            (known(file, field, modulus, s), format!("--field {field} --modulus {modulus} --s {s}"));
        let element = rows(&folder.ok(&format!("stickelberger {place}")));
        for name in ["class", "ideal", "numerator", "denominator"] {
            assert_eq!(column(&element, name), column(&wanted, name));
        }
        for row in wanted.iter().step_by(wanted.len() / 8 + 1) {
            assert_eq!(
                folder.ok(&format!("value {place} --ideal {}", row["ideal"])).trim(),
                fraction(row).to_string()
            );
        }
    }
}

fn float(text: &str) -> f64 {
    text.split_once('/').map_or_else(|| text.parse().unwrap(), |(a, b)| float(a) / float(b))
}

/// Σ c·exp(2πi·t) over pairs (c, t).
fn complex(terms: impl Iterator<Item = (f64, f64)>) -> [f64; 2] {
    terms.fold([0.0; 2], |[x, y], (c, t)| {
        [x + c * (std::f64::consts::TAU * t).cos(), y + c * (std::f64::consts::TAU * t).sin()]
    })
}

#[test]
fn lvalues_are_the_character_sums_of_known_values() {
    for [file, field, modulus, s] in CASES {
        let values = known(file, field, modulus, s);
        let characters =
            rows(&Folder::new().ok(&format!("lvalues --field {field} --modulus {modulus} --s {s}")));
        assert_eq!(characters.len(), values.len());
        // The last class has every generator to its highest power.
        let radix = |power: &str| {
            power
                .rsplit_once('^')
                .filter(|(_, e)| !e.contains(')'))
                .map_or(2, |(_, e)| e.parse::<usize>().unwrap() + 1)
        };
        let radices: Vec<usize> = values[values.len() - 1]["ideal"].split('*').map(radix).collect();
        for character in characters {
            let angles: Vec<f64> =
                character["character"].trim_matches(['[', ']']).split(',').map(float).collect();
            let angle = |class: usize| {
                radices
                    .iter()
                    .zip(&angles)
                    .fold((class, 0.0), |(rest, sum), (m, t)| (rest / m, sum + (rest % m) as f64 * t))
                    .1
            };
            let wanted = complex(
                values
                    .iter()
                    .enumerate()
                    .map(|(class, row)| (float(&fraction(row).to_string()), angle(class))),
            );
            let term = |term: &str| {
                let (c, power) = term
                    .split_once('z')
                    .map_or((term, 0.0), |(c, power)| (c, power.strip_prefix('^').map_or(1.0, float)));
                (
                    c.strip_suffix('*').map_or_else(
                        || float(&if power > 0.0 { format!("{c}1") } else { c.to_owned() }),
                        float,
                    ),
                    power / float(&character["order"]),
                )
            };
            let found = complex(character["value"].replace(" - ", " + -").split(" + ").map(term));
            assert!((found[0] - wanted[0]).hypot(found[1] - wanted[1]) < 1e-6, "{character:?} {wanted:?}");
        }
    }
}

#[test]
fn primitive_values_keep_the_euler_factors_outside_the_conductor() {
    let table = |arguments: &str| -> Vec<_> {
        rows(&Folder::new().ok(&format!("lvalues {arguments}")))
            .iter()
            .map(|row| ["order", "conductor", "value"].map(|name| row[name].clone()).join(" "))
            .collect()
    };
    // Q(√5, √−3) has class number 1 and six roots of unity: L = 2/3. The prime 2 splits in it.
    assert_eq!(table("--field x^2-x-1 --modulus 6"), ["1 1 0", "2 3 0"]);
    assert_eq!(table("--field x^2-x-1 --modulus 6 --primitive"), ["1 1 0", "2 3 2/3"]);
    assert_eq!(table("--field x^2-x-1 --modulus 2 --s -1 --primitive"), ["1 1 1/30"]);
    assert_eq!(table("--field x^2-x-1 --modulus 2 --s -1"), ["1 1 -1/10"]);
    // L(χ_−4, 0) = 1/2 and ζ(0) = −1/2.
    assert_eq!(table("--field x --modulus 4 --primitive"), ["1 1 -1/2", "2 4 1/2"]);
}

#[test]
fn smoothed_elements_are_integral() {
    let folder = Folder::new();
    for (place, t) in [
        ("--field x^2-x-1 --modulus 7", "(11,x+3)"),
        ("--field x^2-x-1 --modulus 9 --s -3", "(11,x+3)*(19,x+4)"),
        ("--field x^2-79 --modulus 9 --s -1", "(7,x+3) --smooth (5,x+2)"),
        ("--field x^3-4*x-1 --modulus 8", "15"),
    ] {
        let is_integral = |flags: &str| {
            rows(&folder.ok(&format!("stickelberger {place} {flags}")))
                .iter()
                .all(|row| row["denominator"] == "1")
        };
        assert!(!is_integral("") && is_integral(&format!("--smooth {t}")), "{place}");
    }
}

#[test]
fn smoothing_moves_the_class_by_the_inverse_of_the_prime() {
    // Over Q the coefficient of [a]⁻¹ becomes ζ(a) − 3·ζ(a/3), with ζ(a) = 1/2 − a/7. The classes are 2^i·3^j.
    let zeta = |a: i64| BigRational::new((7 - 2 * (a % 7)).into(), 14.into());
    let wanted = [1, 2, 4, 3, 6, 5].map(|a| zeta(a) - zeta(5 * a) * BigRational::from_integer(3.into()));
    assert_eq!(
        rows(&Folder::new().ok("stickelberger --field x --modulus 7 --smooth 9"))
            .iter()
            .map(fraction)
            .collect::<Vec<_>>(),
        wanted
    );
}

#[test]
fn an_ideal_that_is_the_whole_ring_gets_one_warning_with_the_primes_that_were_meant() {
    let folder = Folder::new();
    for (arguments, flag) in [
        ("value --field x^2-x-1 --modulus 7 --ideal (11,x+4)", "--ideal"),
        ("value --field x^2-x-1 --modulus 3*(11,x+4)^2", "--modulus"),
        ("stickelberger --field x^2-x-1 --modulus 7 --smooth (11,x+4)", "--smooth"),
        ("build --fields quadratic --modulus (11,x+4)", "--modulus"),
        ("export --modulus (11,x+4) -o t.csv", "--modulus"),
    ] {
        let message = folder.exits(0, arguments);
        assert_has(&message, &[flag, "whole ring O_K; the primes over 11 are (11,x+3), (11,x+7)"]);
        assert_eq!(message.matches("WARN").count(), 1, "{message}");
    }
    // The root 2 of 3·2² − 5 modulo 7 becomes 6 = 3·2.
    let rebound = folder.exits(0, "value --field 3*x^2-5 --modulus 11 --ideal (7,x-2)");
    assert_has(&rebound, &["not monic", "root of x^2 - 15", "(7,x+1), (7,x+6)"]);
    for ideal in ["1", "(11,x+3)", "(1)", "(11,x+4)^0"] {
        assert!(
            !folder.exits(0, &format!("value --field x^2-x-1 --modulus 7 --ideal {ideal}")).contains("WARN")
        );
    }
}

#[test]
fn powers_of_an_ideal_are_taken_in_the_class_group() {
    let value =
        |ideal: &str| Folder::new().ok(&format!("value --field x^3-x^2-9*x+10 --modulus 5 --ideal {ideal}"));
    assert_eq!(value("(2,x)^20001"), "-8/5\n");
    let order = known("degree-3", "x^3-x^2-9*x+10", "5", "0").len() as u64;
    assert_eq!(value(&format!("(2,x)^{}", 20001 + order * 10u64.pow(16))), "-8/5\n");
}
