//! Wrong arguments and limits: exit 2, the cause, and nothing written.

use crate::common::*;

#[track_caller]
fn check(cases: &[(&str, &[&str])]) {
    let folder = Folder::new();
    for (arguments, causes) in cases {
        assert_has(&folder.exits(2, arguments), causes);
        assert!(folder.names("").is_empty(), "{arguments}");
    }
}

#[test]
fn wrong_builds() {
    check(&[
        ("build --field x^2-4 --N 3", &["--field", "reducible"]),
        ("build --field x^2+1 --N 3", &["not totally real"]),
        ("build --field x^2-- --N 3", &["malformed"]),
        ("build --field 7 --N 3", &["constant"]),
        ("build --fields missing.txt --N 3", &["missing.txt", "cubic"]),
        ("build --fields cubic --N 9..3", &["empty"]),
        ("build --fields cubic --N 0..3", &["positive"]),
        ("build --fields cubic --N one", &["not an integer"]),
        ("build --fields cubic", &["--N"]),
        ("build --fields cubic --N 3 --s 1", &["positive"]),
        ("build --fields cubic --N 3 --s -1 --engine reference", &["only s = 0"]),
        ("build --fields cubic --N 3 --shard 0/2", &["from 1"]),
        ("build --fields cubic --N 3 --jobs 0", &["--jobs"]),
        ("build --field x^2-2 --modulus 0", &["zero ideal"]),
        ("build --field x^2-2 --modulus (0,x^2-2)", &["zero ideal"]),
        ("build --field x^2-2 --modulus (3,x/2)", &["not integral"]),
        ("build --field x^2-2 --modulus (7,x+3)^-1", &["not integral"]),
        ("build --field x^2-2 --modulus 2*x+", &["malformed"]),
        ("status", &["no database"]),
        ("merge --db all.db part.db", &["part.db"]),
    ]);
}

#[test]
fn wrong_questions() {
    check(&[
        ("value --field x^2-2 --modulus 7 --ideal (7,x+3)", &["not prime to"]),
        ("value --field x^2-2 --modulus 7 --ideal 1/2", &["not integral"]),
        ("lvalues --field x --modulus 7 --s 2 --order 3", &["positive"]),
        ("stickelberger --field x^2-2 --modulus 7 --smooth 21", &["T is not prime to"]),
        ("dedekind --sigma [1,2,3;4,5,6]", &["square"]),
        ("dedekind --sigma [1,2;3]", &["--sigma", "row 2"]),
        ("dedekind --sigma [1,0;0,1/2]", &["not an integer"]),
        ("dedekind --sigma [1,0;0,1] --e 2,0", &["below 1"]),
        ("dedekind --sigma [1,0;0,1] --e 2", &["2 exponents"]),
        ("dedekind --sigma [1,0;0,1] --v 1/2", &["v needs 2"]),
        ("dedekind --sigma [1,0;0,1] --v 1/0,1", &["--v"]),
        ("dedekind --sigma [1,0;0,1] --lattice [1,2;2,4]", &["dependent"]),
        ("dedekind --sigma [1,0;0,1]", &["depends", "--q"]),
        ("dedekind --sigma [1,0;0,1] --q [1,0]", &["vanishes"]),
        ("dedekind --sigma [1,0;0,1] --q [1,2,3]", &["2 entries"]),
        ("cocycle --matrix [1,0;0,1] [2,0;0,1] --v 0,0 --q [1,1.5]", &["matrix 2", "GL_2(Z)"]),
        ("cocycle --matrix [1,0;0,1] --v 0,0 --q [1,1.5]", &["n matrices"]),
    ]);
}

#[test]
fn the_flag_at_fault_is_named_and_advice_can_be_followed() {
    let folder = Folder::new();
    for (arguments, flag) in [
        ("value --field x^2-2 --modulus 0", "--modulus"),
        ("value --field x^2-2 --modulus (3,x/2)", "--modulus"),
        ("value --field x^2-2 --modulus 3 --ideal (x/2)", "--ideal"),
        ("stickelberger --field x^2-2 --modulus 3 --smooth (x^2-2)", "--smooth"),
        ("build --field x^2-2 --modulus (x^2-2)", "--modulus"),
        ("build --fields cubic --modulus 0 --skip-invalid", "--modulus"),
        ("build --field x^2-2 --N 3 --max-memory 0.000001", "--max-memory"),
    ] {
        let message = folder.exits(2, arguments);
        assert!(message.contains(flag) && !message.contains("--field"), "{arguments}: {message}");
    }
    assert!(!folder.exits(2, "value --field [x^2+1,x^2+2] --modulus 3").contains("--skip-invalid"));
    for command in ["value", "lvalues", "stickelberger"] {
        let ambiguous = format!("{command} --field [1,-1,-2,1] --modulus 3");
        assert_has(&folder.exits(2, &ambiguous), &["--coefficients high"]);
        let typed = folder.ok(&format!("{command} --field x^3-x^2-2*x+1 --modulus 3"));
        assert_eq!(folder.ok(&format!("{ambiguous} --coefficients high")), typed);
    }
}

#[test]
fn limits_are_named_with_their_flags() {
    const NONIC: &str = "x^9+x^8-8*x^7-7*x^6+21*x^5+15*x^4-20*x^3-10*x^2+5*x+1";
    const QUINTIC: &str = "x^5-x^4-4*x^3+3*x^2+3*x-1";
    check(&[
        (&format!("build --field {NONIC} --N 3 --max-degree 8"), &["degree 9", "limit", "--max-degree"]),
        ("build --field x^1000000000-2 --N 3", &["degree", "limit"]),
        ("build --field x^2-10000000000051 --N 3", &["limit", "--max-discriminant"]),
        ("build --field x^2-10^70-1 --N 3", &["coefficient", "limit"]),
        ("build --field x^2-(2^89-1)*(2^107-1) --N 3", &["cannot be factored", "limit"]),
        // The fuzzer found that a prime of 26 digits took all the effort of factoring.
        ("build --field x-4^40*x^2+388 --N 3", &["cannot be factored", "limit"]),
        ("build --fields cubic --N 1..99999999999999", &["limit", "--max-jobs"]),
        ("build --fields cubic --N 1..2000000", &["limit"]),
        ("build --field x^2-2 --N 99999999", &["limit"]),
        ("build --field x^2-2 --modulus 3^99999999999", &["limit"]),
        ("build --field x^2-2 --N 3 --s=-99999999999999..0", &["limit"]),
        (&format!("build --field {QUINTIC} --N 1000003"), &["limit"]),
        (&format!("build --field {QUINTIC} --N 601 --max-cost 100"), &["limit", "--max-cost"]),
        (&format!("lvalues --field {QUINTIC} --modulus 3 --s -400"), &["limit"]),
        ("build --field x^2-x-1 --N 832040", &["limit", "--max-memory"]),
        ("dedekind --sigma [1,5;0,17] --e 9,9 --max-terms 10", &["limit", "--max-terms"]),
    ]);
    let folder = Folder::new();
    folder.write("brackets", "[".repeat(1_000_000));
    assert_has(&folder.exits(2, "fields brackets"), &["brackets:1", "nesting limit"]);
    folder.write("nonic", NONIC);
    // The real cyclotomic field of conductor 19 has discriminant 19^8.
    assert_has(&folder.ok("fields nonic"), &[",9,16983563041,"]);
}

#[test]
fn foreign_and_newer_files_are_refused_untouched() {
    let folder = Folder::new();
    folder.write("text.db", "not a database");
    folder.sql("other.db").execute_batch("CREATE TABLE fields (x); PRAGMA user_version = 1").unwrap();
    folder.ok("build --field x^2-2 --N 3 --db newer.db");
    folder.ok("build --field x^2-2 --N 3 --db good.db");
    folder.sql("newer.db").execute_batch("PRAGMA user_version = 99").unwrap();
    for (name, cause) in
        [("text.db", "not a zetadb database"), ("other.db", "not a zetadb database"), ("newer.db", "newer")]
    {
        let before = (folder.read(name), folder.names(""));
        for command in [
            "build --field x^2-2 --N 5 --db",
            "export --db",
            "status --db",
            "verify --db",
            "merge good.db --db",
            "merge --db new.db",
        ] {
            assert_has(&folder.exits(2, &format!("{command} {name}")), &[name, cause]);
        }
        assert_eq!((folder.read(name), folder.names("")), before);
    }
}

#[test]
fn the_limit_of_the_bernoulli_engine_is_that_of_the_fields_own_degree() {
    let folder = Folder::new();
    let flags = "--N 7 --s -1100 --engine bernoulli --dry-run";
    assert_has(&folder.ok(&format!("build --field x {flags}")), &["jobs: 1"]);
    assert_has(&folder.exits(2, &format!("build --field x^2-2 {flags}")), &["limit of 2046"]);
}

#[test]
fn the_cost_counts_the_units_and_the_chains_of_the_field() {
    let folder = Folder::new();
    let flags = "--field x^2-x-250000000001 --N 3 --max-cost 0.1";
    for command in ["value", "build"] {
        assert_has(
            &folder.exits(2, &format!("{command} {flags}")),
            &["the units and the class group", "--max-cost"],
        );
    }
    let nonic = "--field x^9-x^8-8*x^7+7*x^6+21*x^5-15*x^4-20*x^3+10*x^2+5*x-1";
    assert_has(
        &folder.exits(2, &format!("value {nonic} --N 3 --engine integral --max-cost 2")),
        &["--max-cost"],
    );
}
