//! Programs that are still running, and programs that may not write.

use std::io::Read;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use crate::common::*;

/// A running program, which is killed if its test fails.
pub(crate) struct Running(pub(crate) Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

impl Running {
    pub(crate) fn start(folder: &Folder, arguments: &str) -> Self {
        Self::with_hangup(folder.command(arguments), libc::SIG_DFL)
    }

    /// Starts a command with SIGHUP ignored or not, however the tests themselves were started.
    pub(crate) fn with_hangup(mut command: Command, handler: libc::sighandler_t) -> Self {
        // SAFETY: `signal` may be called between fork and exec.
        unsafe {
            command.pre_exec(move || {
                libc::signal(libc::SIGHUP, handler);
                Ok(())
            })
        };
        Self(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
    }

    /// Waits for the next line on standard error.
    pub(crate) fn next_message(&mut self) -> String {
        let (stderr, mut line, mut byte) = (self.0.stderr.as_mut().unwrap(), Vec::new(), [0]);
        while stderr.read(&mut byte).unwrap() == 1 && byte != *b"\n" {
            line.push(byte[0]);
        }
        text(&line)
    }

    pub(crate) fn finish(mut self) -> (Option<i32>, String) {
        let mut message = String::new();
        self.0.stderr.take().unwrap().read_to_string(&mut message).unwrap();
        (self.0.wait().unwrap().code(), message)
    }

    pub(crate) fn send(&self, signal: &str) {
        let kill = format!("kill -{signal} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    pub(crate) fn signal(self, signal: &str) -> (Option<i32>, String) {
        self.send(signal);
        self.finish()
    }
}

#[track_caller]
pub(crate) fn wait_until(what: &str, holds: impl Fn() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(120), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// While it lives, the folder `output` and its files are read-only.
pub(crate) struct ReadOnly<'a>(&'a Folder);

impl<'a> ReadOnly<'a> {
    pub(crate) fn new(folder: &'a Folder) -> Self {
        assert!(folder.shell("cp \"$(command -v zetadb)\" program").status.success());
        let this = Self(folder);
        folder.names("output").iter().for_each(|name| this.set_mode(&format!("output/{name}"), 0o444));
        this.set_mode("", 0o755);
        this.set_mode("output", 0o555);
        this
    }

    fn set_mode(&self, name: &str, mode: u32) {
        std::fs::set_permissions(self.0.path(name), PermissionsExt::from_mode(mode)).unwrap()
    }

    pub(crate) fn run(&self, arguments: &str) -> Output {
        let mut command = Command::new(self.0.path("program"));
        // Permissions do not bind root.
        if self.0.path("program").metadata().unwrap().uid() == 0 {
            command.uid(65534);
        }
        command.args(arguments.split(' ')).current_dir(self.0.path("")).output().unwrap()
    }
}

impl Drop for ReadOnly<'_> {
    fn drop(&mut self) {
        self.set_mode("output", 0o755);
        self.0.names("output").iter().for_each(|name| self.set_mode(&format!("output/{name}"), 0o644));
    }
}

#[test]
fn a_large_table_is_announced_on_a_terminal_with_its_size() {
    use std::io::BufRead;
    use std::os::fd::{FromRawFd, OwnedFd};
    use std::ptr::null_mut;

    let (folder, arguments) = (Folder::new(), "lvalues --field x --N 1499");
    let (mut screen, mut terminal) = (0, 0);
    // SAFETY: the two descriptors are written, and each gets one owner if that succeeds.
    let [_screen, terminal] = unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut terminal, null_mut(), null_mut(), null_mut()), 0);
        [screen, terminal].map(|descriptor| OwnedFd::from_raw_fd(descriptor))
    };
    let mut child =
        folder.command(arguments).arg("-q").stdout(terminal).stderr(Stdio::piped()).spawn().unwrap();
    let (errors, (sender, notice)) = (child.stderr.take().unwrap(), std::sync::mpsc::channel());
    std::thread::spawn(move || sender.send(std::io::BufReader::new(errors).lines().next()));
    let notice = notice.recv_timeout(Duration::from_secs(120));
    child.kill().and_then(|()| child.wait()).unwrap();
    let notice = notice.unwrap().unwrap().unwrap();
    let announced = notice.split_once("1498 rows and about ").unwrap().1.split_once(" MB").unwrap().0;
    let ratio = 1e6 * announced.parse::<f64>().unwrap() / folder.ok(arguments).len() as f64;
    assert!((0.8..1.2).contains(&ratio), "{notice}");
}
