//! Kills, signals, full disks, locks and failing jobs, on the real program.

use std::io::Read;
use std::time::{Duration, Instant};

use crate::common::*;
use crate::process::*;

/// Small jobs, and then one of hours.
const ENDLESS: &str = "--field x^4-x^3-3*x^2+x+1 --N 1..5,2027";

/// Starts `ENDLESS`, and waits until its small jobs are committed.
fn endless(folder: &Folder) -> Running {
    let running = Running::start(folder, &format!("build {ENDLESS} --jobs 1"));
    wait_until("the small jobs are committed", || text(&folder.run("status").stdout).contains("jobs: 5\n"));
    running
}

#[test]
fn a_hundred_kills_lose_nothing_and_change_nothing() {
    // A build that is long enough for several commits, however fast the machine is.
    let measure = |last: u32| {
        let (folder, build, started) =
            (Folder::new(), format!("--fields quintic --N 1..{last} --jobs 1"), Instant::now());
        folder.ok(&format!("build {build}"));
        (started.elapsed(), build, folder.ok("export"))
    };
    let (duration, build, whole) =
        (1..).map(|step| measure(3 * step)).find(|(duration, ..)| duration.as_millis() > 500).unwrap();
    let (mut seed, mut kills, mut partial) = (1u64, 0, 0);
    for round in 0.. {
        let (folder, mut stored) = (Folder::new(), 0);
        let arguments = format!("build {build} --journal {}", ["wal", "rollback"][round % 2]);
        for _ in 0..10 {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let mut running = Running::start(&folder, &arguments);
            std::thread::sleep(duration.mul_f64(((seed >> 40) as f64 / f64::from(1 << 24)).powi(2)));
            running.0.kill().unwrap();
            if running.finish().0.is_some() {
                break;
            }
            let export = text(&folder.run("export").stdout);
            let mut lines = whole.lines();
            assert!(
                export.lines().all(|line| lines.any(|right| right == line))
                    && export.lines().count() >= stored
            );
            stored = export.lines().count();
            (kills, partial) = (kills + 1, partial + usize::from(stored > 1 && export != whole));
        }
        folder.ok(&arguments);
        assert!(folder.ok("export") == whole);
        assert_eq!(folder.names("output"), ["zeta.db"]);
        if kills >= 100 && partial > 0 {
            folder.ok("verify");
            break;
        }
        assert!(round < 200, "no kill fell between the first commit and the last");
    }
}

#[test]
fn signals_stop_a_long_job_and_keep_what_is_finished() {
    for signal in ["INT", "TERM", "HUP"] {
        let folder = Folder::new();
        let (status, message) = endless(&folder).signal(signal);
        assert_eq!(status, Some(130), "{message}");
        assert_has(&message, &["same command again to resume"]);
        assert_eq!(folder.names("output"), ["zeta.db"]);
        assert_eq!(folder.ok("export"), Folder::export_of(ENDLESS.trim_end_matches(",2027")));
    }
}

#[test]
fn a_build_admits_readers_and_refuses_a_second_writer() {
    let folder = Folder::new();
    folder.ok("build --field x^2-2 --N 3 --db part.db");
    let running = endless(&folder);
    let reader = folder.sql(DATABASE);
    reader.busy_timeout(Duration::ZERO).unwrap();
    assert_eq!(reader.query_row("SELECT count(DISTINCT N) FROM zeta_values", [], |row| row.get(0)), Ok(5));
    assert_has(&folder.exits(1, "build --field x^2-2 --N 3"), &["another zetadb build"]);
    assert_has(&folder.exits(1, "merge part.db"), &["another zetadb build"]);
    drop((reader, running));
    folder.ok("merge part.db");
    folder.ok("verify");
}

#[test]
fn a_full_disk_leaves_a_sound_database_and_the_old_export() {
    let (folder, build) = (Folder::new(), "--fields quadratic --N 1..12");
    folder.ok("build --fields quadratic --N 1..3");
    let before = folder.ok("export");
    folder.write("table.csv", "old");
    for (blocks, command) in [
        (400, format!("build {build}")),
        (400, format!("build {build} --journal rollback")),
        (20, "export --output table.csv".into()),
    ] {
        let output = folder.shell(&format!("ulimit -f {blocks}; zetadb {command}"));
        assert_eq!(output.status.code(), Some(1), "{command}: {}", text(&output.stderr));
        assert_has(&text(&output.stderr), &[if blocks == 20 { "table.csv was not written" } else { "disk" }]);
        folder.ok("verify");
        assert_eq!(folder.ok("export --N 1..3"), before);
    }
    assert_eq!(
        (folder.read("table.csv"), folder.names("")),
        (b"old".to_vec(), vec!["output".into(), "table.csv".into()])
    );
    folder.ok(&format!("build {build}"));
    assert!(folder.ok("export") == Folder::export_of(build));
}

#[test]
fn a_finished_database_is_one_file_that_reads_from_a_read_only_folder() {
    let folder = Folder::new();
    folder.ok("build --field x^2-2 --N 1..9");
    assert_eq!(folder.names("output"), ["zeta.db"]);
    let (export, bytes) = (folder.ok("export"), folder.read(DATABASE));
    let read_only = ReadOnly::new(&folder);
    let run = |arguments: &str| read_only.run(arguments);
    assert_eq!(text(&run("export").stdout), export);
    assert!(run("verify").status.success());
    for (arguments, cause) in [
        ("build --field x^2-2 --N 10", "read-only"),
        ("build --field x^2-2 --N 10 --db output/new.db", "cannot write"),
    ] {
        let output = run(arguments);
        assert_eq!(output.status.code(), Some(1));
        assert_has(&text(&output.stderr), &[cause]);
    }
    assert_eq!(folder.read(DATABASE), bytes);
}

#[test]
fn a_failing_job_stops_no_other_and_shows_until_it_is_stored() {
    let (folder, build) = (Folder::new(), "build --field x^2-x-1 --N 144..160");
    // The unit has a short period modulo 144, which gives 1152 classes. No other modulus has over 900.
    assert_has(&folder.exits(1, &format!("{build} --max-memory 0.095")), &["modulus 144", "failed"]);
    assert_has(&folder.ok("status"), &["failed: field x^2 - x - 1, modulus 144, s = 0", "--max-memory"]);
    assert_eq!(folder.number("SELECT (SELECT count(*) FROM jobs) + (SELECT count(*) FROM failures)"), 17);
    folder.ok("verify");
    folder.ok(build);
    assert!(!folder.ok("status").contains("failed"));
}

#[test]
fn a_job_that_contradicts_a_stored_value_fails_and_stores_nothing() {
    let folder = Folder::new();
    folder.ok("build --field x^2-3 --N 5 --classes principal");
    folder.sql(DATABASE).execute_batch("UPDATE job_values SET numerator = 77").unwrap();
    assert_has(&folder.exits(1, "build --field x^2-3 --N 4..6"), &["class 0", "disagrees", "2 new jobs"]);
    assert_eq!(folder.number("SELECT count(*) FROM zeta_values WHERE N = 5"), 1);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    folder.ok("build --fields quadratic --N 1..12");
    for format in ["csv", "json", "gp", "latex --table classes"] {
        let mut running = Running::start(&folder, &format!("export --format {format}"));
        running.0.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        assert_eq!(running.finish(), (Some(0), String::new()));
    }
}

#[test]
fn a_link_to_a_file_that_is_not_there_yet_stands_for_that_file() {
    let folder = Folder::new();
    assert!(
        folder
            .shell("mkdir output && ln -s ../far/real.db output/zeta.db && ln -s far/real.csv t.csv")
            .status
            .success()
    );
    let running = endless(&folder);
    for name in [DATABASE, "far/real.db"] {
        assert_has(
            &folder.exits(1, &format!("build --field x^2-2 --N 3 --db {name}")),
            &["another zetadb build"],
        );
    }
    drop(running);
    folder.ok("export --output t.csv");
    assert_eq!(text(&folder.read("far/real.csv")), folder.ok("export"));
}

#[test]
fn a_writer_says_that_it_waits_for_a_stalled_export_and_goes_on_after_it() {
    let folder = Folder::new();
    folder.ok("build --fields quadratic --N 1..12");
    for command in ["build --field x^2-2 --N 13", "remove --N 13"] {
        let mut export = Running::start(&folder, "export");
        export.0.stdout.as_mut().unwrap().read_exact(&mut [0; 10]).unwrap();
        let mut writer = Running::start(&folder, command);
        assert_has(&writer.next_message(), &["waiting", "export"]);
        drop(export);
        assert_eq!(writer.finish().0, Some(0));
    }
}

#[test]
fn a_killed_build_in_a_read_only_folder_gets_the_cause_and_a_remedy_that_works() {
    let folder = Folder::new();
    drop(endless(&folder));
    std::fs::remove_file(folder.path("output/zeta.db-shm")).unwrap();
    let read_only = ReadOnly::new(&folder);
    for command in ["export", "status", "verify"] {
        let output = read_only.run(command);
        assert_eq!(output.status.code(), Some(1));
        assert_has(
            &text(&output.stderr),
            &["killed", "WAL mode", "read-only folder", "Copy it, with its -wal file"],
        );
    }
    assert!(folder.shell("mkdir copy && cp output/zeta.db* copy && chmod u+w copy/*").status.success());
    assert_has(&folder.ok("status --db copy/zeta.db"), &["jobs: 5\n"]);
}

#[test]
fn a_merge_on_a_full_disk_blames_its_target_and_leaves_nothing() {
    let folder = Folder::new();
    // The large part overflows SQLite's cache, so its writes fail before the commit.
    folder.ok("build --field x^2-x-1 --N 1..60 --db small.db");
    folder.ok("build --field x^2-x-1 --N 1597,2584 --db large.db");
    folder.ok("build --field x^2-2 --N 3 --db old.db");
    let before = (folder.names(""), folder.read("old.db"));
    for (blocks, target, part) in [
        (1, "new.db", "small.db"),
        (120, "new.db", "small.db"),
        (120, "old.db", "small.db"),
        (900, "new.db", "large.db"),
        (900, "old.db", "large.db"),
    ] {
        let output = folder.shell(&format!("ulimit -f {blocks}; zetadb merge --db {target} {part}"));
        let message = text(&output.stderr);
        assert_has(&message, &[target, "disk"]);
        assert!(output.status.code() == Some(1) && !message.contains(part), "{message}");
        assert!(
            (folder.names(""), folder.read("old.db")) == before,
            "{target} {part}: {:?}",
            folder.names("")
        );
    }
}

#[test]
fn a_hangup_leaves_no_draft_of_an_export_and_nohup_still_works() {
    let folder = Folder::new();
    folder.ok("build --field x^2-x-1 --N 610,987");
    for (handler, status, names) in
        [(libc::SIG_DFL, 130, &["output"][..]), (libc::SIG_IGN, 0, &["output", "t.csv"])]
    {
        let running = Running::with_hangup(folder.command("export --output t.csv"), handler);
        wait_until("the draft is there", || folder.names("").len() > 1);
        assert_eq!(running.signal("HUP").0, Some(status));
        assert_eq!(folder.names(""), names);
    }
}

#[test]
fn one_long_job_shows_how_far_it_is() {
    let (folder, place) = (
        Folder::new(),
        "--field x^5-x^4-4*x^3+3*x^2+3*x-1 --modulus 211 --max-cost 1e12 --max-memory 1e9 --jobs 1",
    );
    let start = |command| Running::start(&folder, &format!("{command} {place}"));
    for mut running in ["build", "value", "lvalues", "stickelberger"].map(start) {
        // Each line has a percentage once any of the work is done, and none before.
        let line = (0..6).map(|_| running.next_message()).find(|line| line.contains("% done"));
        assert!(line.is_some(), "no progress was shown");
    }
}

#[test]
fn a_hard_link_to_the_database_gets_a_warning() {
    let folder = Folder::new();
    assert!(!folder.exits(0, "build --field x^2-2 --N 3").contains("hard link"));
    std::fs::hard_link(folder.path(DATABASE), folder.path("twin.db")).unwrap();
    assert_has(&folder.exits(0, "build --field x^2-2 --N 4"), &["has a hard link"]);
}

#[test]
fn an_export_clears_the_drafts_of_killed_ones_and_no_other() {
    let folder = Folder::new();
    folder.ok("build --field x^2-2 --N 3");
    for name in [".zetadb-Killed", ".zetadb-Living", ".zetadb-notes.txt"] {
        folder.write(name, "label,");
    }
    let living = std::fs::File::open(folder.path(".zetadb-Living")).unwrap();
    living.lock().unwrap();
    assert_has(&folder.exits(0, "export --output table.csv"), &["removed ./.zetadb-Killed"]);
    assert_eq!(folder.names(""), [".zetadb-Living", ".zetadb-notes.txt", "output", "table.csv"]);
}

#[test]
fn a_long_estimate_is_said_at_the_start() {
    for command in ["build", "stickelberger"] {
        let folder = Folder::new();
        let mut running =
            Running::start(&folder, &format!("{command} --field x^4-x^3-3*x^2+x+1 --N 1997 --s -1 -j1"));
        assert_has(&running.next_message(), &["estimated to take", "of one core"]);
    }
}
