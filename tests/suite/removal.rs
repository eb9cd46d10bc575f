//! `remove` takes whole jobs, only those that it is told to, and damaged ones too.

use crate::common::*;

const BUILD: &str = "build --field x^2-79 --field x^3-4*x-1 --N 1..6 --modulus (7,x+3) --s=-1..0";

fn built() -> Folder {
    let folder = Folder::new();
    folder.ok(BUILD);
    folder
}

#[test]
fn what_export_shows_is_what_goes_and_the_next_build_brings_it_back() {
    let folder = built();
    let whole = rows(&folder.ok("export"));
    for filter in
        ["--field t^2=79", "--degree 3 --N 2..4", "--s -1", "--discriminant 316 --modulus (x+10,7) --s 0"]
    {
        let (chosen, before) = (rows(&folder.ok(&format!("export {filter}"))), folder.read(DATABASE));
        let jobs = chosen.iter().filter(|row| row["class"] == "0").count();
        let preview = folder.ok(&format!("remove {filter} --dry-run"));
        assert_has(&preview, &[&format!("jobs: {jobs}\nrows: {}\n", chosen.len())]);
        assert_eq!((preview.matches("would remove: field").count(), folder.read(DATABASE)), (jobs, before));
        folder.ok(&format!("remove {filter}"));
        let left: Vec<Row> = whole.iter().filter(|row| !chosen.contains(row)).cloned().collect();
        assert_eq!(rows(&folder.ok("export")), left);
        folder.ok("verify");
        assert_has(&folder.exits(0, BUILD), &[&format!("stored {jobs} new jobs")]);
        assert_eq!(rows(&folder.ok("export")), whole);
    }
}

#[test]
fn a_class_takes_its_whole_job_and_is_no_filter_alone() {
    let folder = built();
    let before = folder.read(DATABASE);
    for filter in ["", "--dry-run", "--classes all", "--classes principal", "--class 0..5"] {
        assert_has(&folder.exits(2, &format!("remove {filter}")), &["needs a filter"]);
    }
    assert_eq!(folder.read(DATABASE), before);
    // Modulo 1 the group has six classes.
    assert_has(&folder.exits(0, "remove --degree 2 --N 1 --class 6"), &["no stored job"]);
    assert_has(&folder.exits(0, "remove --degree 2 --N 1 --class 5"), &["removed 2 jobs with 12 rows"]);
    assert_has(&folder.exits(2, "remove --N 1 --db other.db"), &["no database"]);
}

#[test]
fn whatever_verify_names_can_be_mended() {
    let modulus =
        "(SELECT m.id FROM moduli AS m JOIN fields AS f ON f.id = field_id WHERE N = 5 AND degree = 2)";
    let jobs = format!("(SELECT id FROM jobs WHERE modulus_id = {modulus})");
    for (damage, filter) in [
        (format!("UPDATE job_values SET numerator = 'x' WHERE job_id IN {jobs}"), "--modulus 5"),
        (format!("DELETE FROM job_values WHERE class = 2 AND job_id IN {jobs}"), "--modulus 5"),
        (format!("DELETE FROM generators WHERE modulus_id = {modulus}"), "--modulus 5"),
        (format!("DELETE FROM jobs WHERE id IN {jobs}"), "--modulus 5"),
        ("UPDATE fields SET class_number = 9 WHERE degree = 2".into(), ""),
    ] {
        let folder = built();
        let whole = folder.ok("export");
        folder.sql(DATABASE).execute_batch(&damage).unwrap();
        assert_has(&folder.exits(1, "verify"), &["zetadb remove --db output/zeta.db"]);
        folder.ok(&format!("remove --field x^2-79 {filter}"));
        folder.ok("verify");
        folder.ok(BUILD);
        assert_eq!(folder.ok("export"), whole);
    }
}

#[test]
fn a_mistyped_prime_removes_nothing() {
    let folder = Folder::new();
    folder.ok("build --field x^2-x-1 --N 1 --modulus (11,x+3)");
    let before = folder.read(DATABASE);
    for flag in ["", "--dry-run"] {
        assert_has(
            &folder.exits(2, &format!("remove --modulus (11,x+4) {flag}")),
            &["whole ring", "(11,x+3)"],
        );
    }
    assert_eq!(folder.read(DATABASE), before);
}

#[test]
fn the_record_of_a_failure_can_be_cleared() {
    let folder = built();
    let whole = folder.ok("export");
    let failures = "INSERT INTO failures VALUES ('x^2 - 79', '9', 0, 'a'), ('x^2 - 2', '(7,x+3)', -1, 'b'), ('x^2 - 79', '', 0, 'c')";
    folder.sql(DATABASE).execute_batch(failures).unwrap();
    assert_has(&folder.ok("remove --N 9 --dry-run"), &["the failure of field x^2 - 79, modulus 9, s = 0"]);
    for (filter, left) in
        [("--N 8", 3), ("--N 9", 2), ("--discriminant 8 --norm 7 --s -1", 1), ("--failures", 0)]
    {
        folder.ok(&format!("remove {filter}"));
        assert_eq!(folder.ok("status").matches("failed:").count(), left, "{filter}");
    }
    assert_eq!(folder.ok("export"), whole);
}
