//! The choice of an engine changes what is recorded, and nothing else.

use crate::common::*;

const WORK: &str = "--field x^3-x^2-10*x+8 --field x^2-79 --N 1..9 --norm 2..12";

fn engines(folder: &Folder, database: &str) -> String {
    let query = "SELECT group_concat(engine) FROM (SELECT DISTINCT engine FROM jobs ORDER BY 1)";
    folder.sql(database).query_row(query, [], |row| row.get(0)).unwrap()
}

#[test]
fn exports_and_merges_do_not_depend_on_the_engine() {
    let (folder, export) = (Folder::new(), Folder::export_of(WORK));
    for engine in ["analytic", "bernoulli", "integral"] {
        folder.ok(&format!("build {WORK} --engine {engine} --db {engine}.db"));
        assert_eq!(engines(&folder, &format!("{engine}.db")), engine);
        folder.ok(&format!("merge {engine}.db"));
        assert_eq!(folder.ok(&format!("export --db {engine}.db")), export);
    }
    assert_eq!(folder.ok("export"), export);
}

#[test]
fn each_job_gets_an_engine_that_suits_it() {
    for (work, engine) in [
        ("--field x^4-x^3-3*x^2+x+1 --N 31", "integral"),
        ("--field x^3-x^2-2*x+1 --N 1009 --classes principal", "bernoulli"),
        ("--field x^2-x-1 --N 101 --s -1 --engine fast", "bernoulli"),
        ("--field x^6-x^5-7*x^4+2*x^3+7*x^2-2*x-1 --N 1 --s -3", "analytic"),
    ] {
        let folder = Folder::new();
        folder.ok(&format!("build {work}"));
        assert_eq!(engines(&folder, DATABASE), engine, "{work}");
    }
}

#[test]
fn a_forced_engine_says_what_it_cannot_do() {
    let folder = Folder::new();
    for command in ["build", "value", "lvalues", "stickelberger"] {
        let message =
            folder.exits(2, &format!("{command} --field x^2-2 --modulus 3 --s -1 --engine integral"));
        assert_has(&message, &["integral engine", "only s = 0"]);
    }
    assert!(folder.names("").is_empty());
}

#[test]
fn the_level_of_vector_instructions_can_be_lowered() {
    let folder = Folder::new();
    let at = |level: &str| {
        folder
            .command("stickelberger --field x^3-4*x-1 --modulus 35")
            .env("ZETADB_SIMD", level)
            .output()
            .unwrap()
    };
    assert_eq!(text(&at("baseline").stdout), folder.ok("stickelberger --field x^3-4*x-1 --modulus 35"));
    assert_eq!(at("mmx").status.code(), Some(2));
}

#[test]
fn a_double_check_needs_a_second_engine() {
    let work = "--field x^3-4*x-1 --N 1..5 --s -1..0";
    assert_eq!(Folder::export_of(&format!("{work} --double-check")), Folder::export_of(work));
    let folder = Folder::new();
    let message =
        folder.exits(1, "build --field x^7-x^6-6*x^5+4*x^4+10*x^3-4*x^2-4*x+1 --N 1 --s -3 --double-check");
    assert_has(&message, &["no engine but the analytic one"]);
    assert_eq!(folder.number("SELECT count(*) FROM jobs"), 0);
}
