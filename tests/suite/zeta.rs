//! `zetadb zeta`

use crate::common::*;

#[test]
fn known_values_in_every_degree() {
    // The values are PARI's.
    let folder = Folder::new();
    for (field, s, value) in [
        ("x", -11, "691/32760"),
        ("x", 0, "-1/2"),
        ("x^2-x-1", -19, "98510726938027364651/3300"),
        ("x^3-x^2-2*x+1", -3, "79/210"),
        ("x^4-x^3-3*x^2+x+1", -11, "634234927788953034753173007391/4095"),
        ("x^5-x^4-4*x^3+3*x^2+3*x-1", -5, "-50936925341420/693"),
        ("x^6-14*x^4+56*x^2-56", -3, "40926017618312/105"),
        ("x^7-x^6-6*x^5+4*x^4+10*x^3-4*x^2-4*x+1", -1, "-80"),
        ("x^8-8*x^6+20*x^4-16*x^2+2", -1, "5820"),
        ("x^9-9*x^7+24*x^5-2*x^4-20*x^3+3*x^2+5*x-1", -1, "-2112"),
    ] {
        assert_eq!(column(&rows(&folder.ok(&format!("zeta --field {field} --s {s}"))), "value"), [value]);
    }
}

#[test]
fn rows_follow_the_list_and_do_not_depend_on_the_engine() {
    let folder = Folder::new();
    let table = folder.ok("zeta --fields paper --field x^2-79 --s -4..0,2");
    assert_eq!(column(&rows(&table), "s")[..6], ["-4", "-3", "-2", "-1", "0", "2"]);
    assert_eq!(column(&rows(&table), "discriminant").last(), Some(&"316"));
    for engine in ["analytic", "bernoulli"] {
        assert_eq!(
            folder.ok(&format!("zeta --fields paper --field x^2-79 --s -4..0,2 --engine {engine}")),
            table
        );
    }
}

#[test]
fn even_positive_s_gives_the_rational_factor() {
    // Euler's π²/6 and π⁴/90, and Siegel's 2π⁴/(75·√5).
    let folder = Folder::new();
    assert_eq!(column(&rows(&folder.ok("zeta --field x --s 2,4")), "value"), ["1/6*Pi^2", "1/90*Pi^4"]);
    assert_eq!(column(&rows(&folder.ok("zeta --field x^2-x-1 --s 2")), "value"), ["2/75*Pi^4/sqrt(5)"]);
}

#[test]
fn very_negative_s() {
    let folder = Folder::new();
    // By von Staudt and Clausen, ζ(1 − 1998) has the denominator 2·Π p^(1 + v_p(1998)) over p − 1 | 1998.
    let value = rows(&folder.ok("zeta --field x --s -1997"));
    assert_eq!(value[0]["denominator"], (4 * 81 * 7 * 19 * 223 * 1999u64).to_string());
    let modulo_3 = |engine: &str| {
        folder.ok(&format!("stickelberger --field x^2-x-1 --modulus 3 --s -60 --engine {engine}"))
    };
    assert_eq!(modulo_3("analytic"), modulo_3("bernoulli"));
}

#[test]
fn a_trivial_zero_costs_nothing_and_a_refusal_prints_nothing() {
    const DECIC: &str = "x^10-11*x^8-3*x^7+37*x^6+14*x^5-48*x^4-22*x^3+20*x^2+12*x+1";
    let folder = Folder::new();
    let zeros = rows(&folder.ok(&format!("zeta --field {DECIC} --s -2000,-2,0 --max-cost 1e-9")));
    assert_eq!(column(&zeros, "value"), ["0"; 3]);
    for (s, cause) in [("1", "pole"), ("2..3", "odd"), ("-2001", "limit"), ("-99", "limit")] {
        let message = folder.exits(2, &format!("zeta --field x --field {DECIC} --s {s}"));
        assert!(message.starts_with("error") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_carmichael_number_in_the_index_is_factored() {
    let found = rows(&Folder::new().ok("zeta --field x^2-5*(1501081*3002161*4503241)^2 --s -1"));
    assert_eq!(column(&found, "value"), ["1/30"]);
}
