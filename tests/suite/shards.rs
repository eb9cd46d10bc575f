//! Splitting a build, and merging its parts.

use crate::common::*;

fn count(status: &str, name: &str) -> u64 {
    status.lines().find_map(|line| line.strip_prefix(name)).unwrap().trim().parse().unwrap()
}

#[test]
fn shards_cover_the_jobs_once_and_merge_into_the_same_bytes() {
    let (folder, build) = (Folder::new(), "--fields paper --N 1..6 --norm 7..12 --modulus 8 --s=-1..0");
    folder.ok(&format!("build {build}"));
    for shards in [1, 5, 30] {
        let (mut jobs, mut fields, mut parts) = (0, 0, String::new());
        for index in 1..=shards {
            let part = format!(" {index}-of-{shards}.db");
            folder.ok(&format!("build {build} --shard {index}/{shards} --jobs {} --db{part}", 1 + index % 3));
            let status = folder.ok(&format!("status --db{part}"));
            (jobs, fields, parts) =
                (jobs + count(&status, "jobs:"), fields + count(&status, "fields:"), parts + &part);
        }
        assert_eq!(jobs, count(&folder.ok("status"), "jobs:"));
        assert!(fields < 12 + shards);
        folder.ok(&format!("merge --db {shards}.db{parts}"));
        assert_has(
            &folder.exits(0, &format!("merge --db {shards}.db {shards}.db{parts}")),
            &["added 0 rows"],
        );
        assert_eq!(folder.ok(&format!("export --db {shards}.db")), folder.ok("export"));
        folder.ok(&format!("verify --db {shards}.db"));
    }
}

#[test]
fn shards_follow_cost_and_not_the_number_of_jobs() {
    let jobs = |index: u32| {
        count(
            &Folder::new().ok(&format!("build --field x^4-4*x^2+2 --N 1..100 --shard {index}/2 --dry-run")),
            "jobs:",
        )
    };
    // Σ N⁴ is halved at 100/2^(1/5) = 87.
    assert!((84..=88).contains(&jobs(1)) && jobs(1) + jobs(2) == 100);
}

#[test]
fn merging_completes_principal_jobs_in_either_order() {
    let folder = Folder::new();
    folder.ok("build --field x^2-3 --N 1..9 --classes principal --db one.db");
    folder.ok("build --field x^2-3 --N 1..9 --db all.db");
    for (target, parts) in [("a.db", "one.db all.db"), ("b.db", "all.db one.db")] {
        folder.ok(&format!("merge --db {target} {parts}"));
        assert_eq!(folder.ok(&format!("export --db {target}")), folder.ok("export --db all.db"));
        folder.ok(&format!("verify --db {target}"));
    }
}

#[test]
fn parts_that_disagree_are_refused_and_nothing_changes() {
    let folder = Folder::new();
    for (name, moduli) in [("target.db", "2"), ("good.db", "3..7"), ("bad.db", "7")] {
        folder.ok(&format!("build --field x^2-3 --N {moduli} --db {name}"));
    }
    folder.sql("bad.db").execute_batch("UPDATE job_values SET numerator = 1000 WHERE class = 3").unwrap();
    let before = (folder.ok("export --db target.db"), folder.names(""));
    for merge in ["target.db good.db bad.db", "target.db bad.db good.db", "new.db good.db bad.db"] {
        assert_has(
            &folder.exits(2, &format!("merge --db {merge}")),
            &["field x^2 - 3, modulus 7, s = 0, class 3", "disagrees"],
        );
    }
    assert_has(&folder.exits(2, "merge --db target.db bad.db"), &["bad.db", "checksum"]);
    assert_eq!((folder.ok("export --db target.db"), folder.names("")), before);
}

#[cfg(unix)]
#[test]
fn a_task_of_the_slurm_script_takes_the_users_own_journal_and_threads() {
    let folder = Folder::new();
    folder.write("slurm.sh", project_file("scripts/slurm.sh"));
    for (task, flags) in [(1, "--journal rollback -j1"), (2, "--jobs 2"), (3, "--journal=wal --jobs=1")] {
        let output = folder.shell(&format!(
            "SLURM_ARRAY_TASK_ID={task} bash slurm.sh --task zetadb true 3 parts --fields paper --N 3 {flags}"
        ));
        assert!(output.status.success(), "{}", text(&output.stderr));
    }
    folder.ok("merge parts/1-of-3.db parts/2-of-3.db parts/3-of-3.db");
    assert_eq!(folder.ok("export"), Folder::export_of("--fields paper --N 3"));
}
