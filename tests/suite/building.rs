//! The planner and the database: what is stored once, what resumes, and what `sqlite3` sees.

use crate::common::*;

const WIDE: &str = "--fields paper --N 1..7 --s=-1..0";

#[test]
fn any_order_of_work_exports_the_same_bytes() {
    let whole = Folder::export_of(WIDE);
    assert_eq!(Folder::export_of(&format!("{WIDE} --jobs 1")), whole);
    assert_eq!(Folder::export_of(&format!("{WIDE} --jobs 5 --journal rollback")), whole);
    let folder = Folder::new();
    folder.ok("build --field x^4-4*x^2+2 --N 5..7 --s -1");
    folder.ok("build --fields paper --N 1..4 --classes principal --engine reference");
    assert_has(&folder.ok("status"), &["principal class only"]);
    folder.ok(&format!("build {WIDE}"));
    assert_eq!(folder.ok("export"), whole);
    folder.ok("verify");
}

#[test]
fn only_what_is_new_is_computed_and_a_dry_run_counts_it() {
    let (folder, known) = (Folder::new(), expected("degree-3"));
    let count = |moduli: std::ops::RangeInclusive<u32>| {
        known
            .iter()
            .filter(|row| row["discriminant"] == "229" && moduli.contains(&row["modulus"].parse().unwrap()))
            .count()
    };
    assert_has(
        &folder.ok("build --field x^3-4*x-1 --N 1..10 --dry-run"),
        &["jobs: 10\n", &format!("rows: {}\n", count(1..=10)), "time", "disk"],
    );
    assert!(folder.names("").is_empty());
    folder.ok("build --field x^3-4*x-1 --N 1..10");
    assert_has(
        &folder.ok("build --field x^3-4*x-1 --N 1..16 --dry-run"),
        &["jobs: 6\n", &format!("rows: {}\n", count(11..=16))],
    );
    assert_has(
        &folder.exits(0, "build --field x^3-4*x-1 --N 1..16"),
        &[&format!("6 new jobs with {} rows", count(11..=16))],
    );
    assert_has(&folder.exits(0, "build --field x^3-4*x-1 --N 1..16 --classes principal"), &["0 new jobs"]);
    assert_has(
        &folder.ok("status"),
        &["fields: 1\n", "jobs: 16\n", &format!("rows: {}\n", count(1..=16)), "N = 1..16"],
    );
}

#[test]
fn the_view_equals_the_export_and_keeps_large_values_exact() {
    let folder = Folder::new();
    folder.ok("build --field x^2-79 --field x^3-x^2-10*x+8 --N 1..5 --norm 1..16 --s=-21,0");
    let exported = rows(&folder.ok("export"));
    assert!(exported.iter().any(|row| row["numerator"].len() > 60));
    let connection = folder.sql(DATABASE);
    let names = [
        "label",
        "degree",
        "discriminant",
        "polynomial",
        "N",
        "modulus",
        "s",
        "class",
        "ideal",
        "numerator",
        "denominator",
    ];
    let cells = names.map(|name| format!("coalesce(CAST({name} AS TEXT), '')")).join(", ");
    let mut query = connection
        .prepare(&format!(
            "SELECT {cells} FROM zeta_values ORDER BY degree, discriminant, norm, modulus, s, class"
        ))
        .unwrap();
    let viewed = query.query_map([], |row| {
        Ok(names.iter().enumerate().map(|(i, name)| (name.to_string(), row.get_unwrap(i))).collect::<Row>())
    });
    assert_eq!(viewed.unwrap().map(Result::unwrap).collect::<Vec<_>>(), exported);
    assert_eq!(folder.number("SELECT count(*) FROM zeta_values WHERE typeof(numerator) = 'real' OR typeof(denominator) = 'real'"), 0);
}

#[test]
fn a_query_by_discriminant_and_n_scans_no_table() {
    let folder = Folder::new();
    folder.ok("build --fields paper --N 1..3");
    let connection = folder.sql(DATABASE);
    let mut query = connection
        .prepare("EXPLAIN QUERY PLAN SELECT * FROM zeta_values WHERE discriminant = 49 AND N = 3")
        .unwrap();
    let plan: Vec<String> = query.query_map([], |row| row.get(3)).unwrap().map(Result::unwrap).collect();
    assert_has(&plan.join("\n"), &["fields_by_discriminant"]);
    // Only the few steps that spell out one ideal are scanned.
    let is_table_scan = |step: &String| {
        step.contains("SCAN") && !["SCAN CONSTANT ROW", "SCAN p", "SCAN product"].contains(&&**step)
    };
    assert!(!plan.iter().any(is_table_scan), "{plan:?}");
}

#[test]
fn an_ideal_is_stored_once_however_it_is_typed() {
    let folder = Folder::new();
    for (typed, printed) in [
        ("(11,x+3) (11,x-8) (x+3) (33,x+14)", "(11,x+3)"),
        ("(5,x+2)^2 5 (2x-1)*(1-2x) (10,15)", "5"),
        ("3*(121,x+36) (11,x+3)*3*(11,x+3) (3x+9)*(11,x+3)^1*7^0", "3*(11,x+3)^2"),
    ] {
        let flags: String = typed.split(' ').map(|ideal| format!(" --modulus {ideal}")).collect();
        let mut moduli: Vec<String> = rows(&Folder::export_of(&format!("--field x^2-x-1{flags}")))
            .iter()
            .map(|row| row["modulus"].clone())
            .collect();
        moduli.dedup();
        assert_eq!(moduli, [printed]);
    }
    // 2 divides every index, and splits into three primes: the ideals of norm 2^j number C(j + 2, 2).
    assert_has(
        &folder.exits(0, "build --field x^3-x^2-10*x+8 --norm 1,2,4,8 --N 1..2 --modulus 2"),
        &["20 new jobs"],
    );
    let printed: String = rows(&folder.ok("export --class 0"))
        .iter()
        .map(|row| format!(" --modulus {}", row["modulus"]))
        .collect();
    assert_has(&printed, &["/2"]);
    assert_has(&folder.exits(0, &format!("build --field x^3-x^2-10*x+8{printed}")), &["0 new jobs"]);
    folder.ok("verify --sample 5");
}

#[test]
fn completions_and_help() {
    let folder = Folder::new();
    assert_has(&folder.ok("completions bash"), &["stickelberger", "--skip-invalid"]);
    assert_has(&folder.ok("stickelberger --help"), &["INVERSE", "infinite", "set S", "set T"]);
}

#[test]
fn the_environment_lowers_the_vector_instructions_and_changes_no_value() {
    let build = "build --field x^2-79 --field x^3-4*x-1 --N 1..9,37 --s=-1..0 --verbose";
    let with_level = |name: &str| {
        let folder = Folder::new();
        let output = folder.command(build).env("ZETADB_SIMD", name).output().unwrap();
        (output.status.code(), text(&output.stderr), text(&folder.run("export").stdout))
    };
    let (_, _, whole) = with_level("");
    for (name, too_high) in [("avx2", &["avx512"][..]), ("baseline", &["avx", "sse", "neon"])] {
        let (status, log, export) = with_level(name);
        let line = log.lines().find(|line| line.contains("vector instructions")).unwrap();
        assert!(
            status == Some(0) && export == whole && !too_high.iter().any(|level| line.contains(level)),
            "{line}"
        );
    }
    let (status, message, _) = with_level("avx3");
    assert!(status == Some(2) && message.contains("ZETADB_SIMD must be one of"));
}
