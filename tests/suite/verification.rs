//! `verify` finds each kind of damage, and names its place.

use crate::common::*;

const JOB: &str = "(SELECT j.id FROM jobs AS j JOIN moduli AS m ON m.id = modulus_id WHERE N = 10 AND s = 0)";

fn built() -> Folder {
    let folder = Folder::new();
    folder.ok("build --field x^2-79 --N 1..10 --norm 1..21 --s=-2..0");
    folder
}

/// Gives the job modulo 10 the checksum of its present values, as a faulty engine would have. This is
/// the checksum as docs/database.md defines it.
fn reseal(folder: &Folder) {
    let word = |state: u64, word: u64| {
        let x = state ^ word;
        let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (x ^ x >> 31).wrapping_add(1)
    };
    let text = |state: u64, text: &str| {
        text.bytes().fold(word(state, text.len() as u64), |state, byte| word(state, byte.into()))
    };
    let (connection, mut state) = (folder.sql(DATABASE), word(text(text(0, "x^2 - 79"), "10"), 0));
    let query = "SELECT ideal, relative_order FROM generators JOIN moduli ON id = modulus_id WHERE N = 10 ORDER BY position";
    for pair in
        connection.prepare(query).unwrap().query_map([], |row| <(String, i64)>::try_from(row)).unwrap()
    {
        state = pair.map(|(ideal, order)| word(text(state, &ideal), order as u64)).unwrap();
    }
    let query = format!("SELECT numerator, denominator FROM job_values WHERE job_id = {JOB} ORDER BY class");
    for pair in connection.prepare(&query).unwrap().query_map([], |row| <(i64, i64)>::try_from(row)).unwrap()
    {
        state = pair
            .map(|(numerator, denominator)| word(word(state, numerator as u64), denominator as u64))
            .unwrap();
    }
    connection.execute(&format!("UPDATE jobs SET checksum = ? WHERE id = {JOB}"), [state as i64]).unwrap();
}

#[test]
fn a_sound_database_passes_and_the_report_says_what_was_left_out() {
    let folder = built();
    reseal(&folder);
    folder.ok("build --field x^2-79 --N 11 --classes principal");
    assert_has(
        &folder.ok("verify --sample 12"),
        &[
            "distribution",
            "Deligne-Ribet",
            "sample of 12 values",
            "not checked: 1 jobs by any identity",
            "\nok\n",
        ],
    );
    let negative = Folder::new();
    negative.ok("build --field x^2-2 --N 3 --s -1 --engine bernoulli");
    assert_has(&negative.ok("verify --sample 2"), &["2 values against a second engine, 2 analytic"]);
    assert_has(&negative.ok("verify --sample 2 --max-cost 1e-9"), &["not checked: 2 values"]);
    negative.ok("build --field x^2-2 --N 5 --s -1 --engine analytic");
    assert_has(&negative.ok("verify --sample 999"), &["analytic", "bernoulli"]);
}

#[test]
fn any_single_change_is_found() {
    let original = built();
    let row = format!("job_id = {JOB} AND class = 5");
    for (damage, cause) in [
        (
            format!("UPDATE job_values SET numerator = numerator + 1 WHERE {row}"),
            "modulus 10, s = 0, class 5: stored",
        ),
        (
            format!(
                "UPDATE job_values SET numerator = 2 * numerator, denominator = 2 * denominator WHERE {row}"
            ),
            "class 5: stored",
        ),
        (format!("UPDATE job_values SET numerator = 0.5 WHERE {row}"), "class 5: the value is not"),
        (format!("UPDATE job_values SET denominator = 0 WHERE {row}"), "class 5: the value is not"),
        (format!("DELETE FROM job_values WHERE {row}"), "class 5: the row is missing"),
        (
            format!("INSERT INTO job_values VALUES ({JOB}, 9999, 0, 1)"),
            "class 9999: the row should not exist",
        ),
        (format!("DROP TRIGGER delete_job; DELETE FROM jobs WHERE id = {JOB}"), "belong to no row"),
        ("DROP TRIGGER delete_field".into(), "delete_field"),
        (format!("UPDATE jobs SET s = -7 WHERE id = {JOB}"), "checksum"),
        ("UPDATE generators SET ideal = '(3,x+2)' WHERE ideal = '(3,x+1)'".into(), "generators"),
        ("UPDATE generators SET stride = 7 WHERE position = 2".into(), "generators"),
        ("UPDATE moduli SET N = 99 WHERE N = 10".into(), "modulus 10"),
        ("UPDATE fields SET discriminant = 79".into(), "invariants"),
        ("DROP VIEW zeta_values".into(), "zeta_values"),
    ] {
        let folder = Folder::new();
        folder.write("copy.db", original.read(DATABASE));
        folder.sql("copy.db").execute_batch(&damage).unwrap();
        assert_has(&folder.exits(1, "verify --db copy.db"), &[cause]);
    }
    let mut bytes = original.read(DATABASE);
    let middle = bytes.len() / 8192 * 4096;
    bytes[middle..middle + 4096].fill(0x55);
    original.write(DATABASE, bytes);
    original.exits(1, "verify");
}

#[test]
fn the_mathematics_catches_values_whose_checksum_is_right() {
    for (change, flags, cause) in [
        ("numerator = numerator + denominator", "", "distribution relation with modulus 10"),
        ("numerator = 1, denominator = 101", "", "Deligne and Ribet"),
        ("numerator = numerator + denominator", "--sample 100000", "class 5: stored"),
    ] {
        let folder = built();
        folder
            .sql(DATABASE)
            .execute_batch(&format!("UPDATE job_values SET {change} WHERE job_id = {JOB} AND class = 5"))
            .unwrap();
        reseal(&folder);
        let report = folder.exits(1, &format!("verify {flags}"));
        assert_has(&report, &[cause]);
        assert!(!report.contains("checksum is wrong"));
    }
}
