//! Running `btam`, and what it does with a wrong call.

use std::{
    fs,
    io::Write,
    net::{SocketAddr, TcpListener},
    process::{Child, Command, Stdio},
};

#[cfg(unix)]
use rustix::process::{Pid, Signal, kill_process};
use tempfile::NamedTempFile;

use crate::support::{BTAM, Daemon, wait_for};

/// How a run ended.
#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub out: String,
    pub errors: String,
}

impl Ran {
    #[track_caller]
    pub fn succeeded(self) -> String {
        assert_eq!(self.status, Some(0), "{self:?}");
        self.out
    }

    #[track_caller]
    pub fn failed(&self, status: i32, words: &str) {
        assert!(self.status == Some(status) && self.errors.contains(words), "{self:?}");
    }
}

/// A `btam` that is killed when dropped.
pub struct Running {
    process: Child,
    out: NamedTempFile,
    errors: NamedTempFile,
}

impl Running {
    pub fn start(line: SocketAddr, args: &[&str]) -> Self {
        Self::with_output(&[&["--connect", &line.to_string()], args].concat(), None)
    }

    pub fn with_output(args: &[&str], output: Option<Stdio>) -> Self {
        let [out, errors] = [(); 2].map(|()| NamedTempFile::new().unwrap());
        let mut command = Command::new(BTAM);
        command
            .args(args)
            .env_remove("RUST_LOG")
            .stdin(Stdio::null())
            .stderr(errors.reopen().unwrap());
        let process =
            command.stdout(output.unwrap_or(out.reopen().unwrap().into())).spawn().unwrap();
        Self { process, out, errors }
    }

    pub fn out(&self) -> String {
        fs::read_to_string(self.out.path()).unwrap()
    }

    pub fn errors(&self) -> String {
        fs::read_to_string(self.errors.path()).unwrap()
    }

    pub fn finish(mut self) -> Ran {
        let status = wait_for("btam to end", || self.process.try_wait().unwrap());
        Ran { status: status.code(), out: self.out(), errors: self.errors() }
    }

    #[cfg(unix)]
    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.process), signal).unwrap();
    }

    #[cfg(unix)]
    pub fn terminate(self) -> Ran {
        self.signal(Signal::TERM);
        self.finish()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.process.kill(), self.process.wait());
    }
}

pub fn btam(daemon: &Daemon, args: &[&str]) -> Ran {
    Running::start(daemon.line(), args).finish()
}

/// A file with `contents`, and its path.
pub fn file(contents: impl AsRef<[u8]>) -> (NamedTempFile, String) {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(contents.as_ref()).unwrap();
    let path = file.path().to_str().unwrap().to_owned();
    (file, path)
}

/// A pipe that nobody reads any more.
pub fn closed_pipe() -> Stdio {
    std::io::pipe().unwrap().1.into()
}

#[test]
fn bad_input_is_refused_before_the_line_is_touched() {
    let line = TcpListener::bind("127.0.0.1:0").unwrap();
    line.set_nonblocking(true).unwrap();
    let (long, wide) = ("X".repeat(961), "X".repeat(241));
    let (_script, script) = file("WRITE TS A0A0 FINE\nWRITE TS A0A0 NOT FINE!");
    for (args, words) in [
        (&["write", "A0A0", "OK\nNO]"][..], "line 2, column 3: a 2260 has no ']'"),
        (&["write", "A0A0", "\x03"], "line 1, column 1"),
        (&["write", "A0A0", "--erase", &long], "too long"),
        (&["write", "A0A0", "--model", "1", &wide], "6 rows of 40"),
        (&["write", "A0A0", "--line", "12", "A\nB"], "row 13"),
        (&["write", "A0A0", "--line", "13", "A"], "1 to 12"),
        (&["write", "A0A0", "--line", "1", "--erase", "A"], "cannot be used with"),
        (&["write", "A0A0", "--file", "no such file"], "no such file: "),
        (&["write", "A0FF", "A"], "general poll"),
        (&["read-buffer", "A0FF"], "general poll"),
        (&["poll", "A0"], "not a station"),
        (&["poll", "--count", "0"], "--count"),
        (&["poll", "--wire", "ascii8", "--parity", "odd"], "--parity"),
        (&["poll", "--timeout", "nan"], "--timeout"),
        (&["poll", "--listen", "127.0.0.1:0"], "not both"),
        (&["poll", "--for", "0"], "--for"),
        (&["bridge", "no port"], "HOST:PORT"),
        (&["bridge", "23", "--terminal-type", "ÿ"], "not a terminal type"),
        (&["write", "A0A2", "--encoding", "cp037", "A"], "cannot be used with"),
        (&["run", &script], "line 2, column 23"),
        (&["explain", &script], "line 1"),
    ] {
        Running::start(line.local_addr().unwrap(), args).finish().failed(2, words);
    }
    assert!(line.accept().is_err());
}

#[test]
fn a_line_error_names_the_station_the_operation_the_cause_and_the_sense() {
    let daemon = Daemon::start(&[]);
    btam(&daemon, &["--timeout", "50ms", "write", "A1A0", "--erase", "X"])
        .failed(1, "A1A0: WRITE TS failed: the station did not answer (sense 01, time-out)");

    let unheard = tokio::net::TcpSocket::new_v4().unwrap();
    unheard.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let refused = Running::start(unheard.local_addr().unwrap(), &["poll", "--wrap"]).finish();
    refused.failed(1, "A0FF: READ TI failed: cannot connect to 127.0.0.1:");
    refused.failed(1, "(sense 40, intervention required)");
}

#[test]
fn completions_and_the_manual_cover_the_subcommands_and_mind_no_closed_pipe() {
    for args in [&["completions", "bash"][..], &["man"]] {
        assert!(Running::with_output(args, None).finish().succeeded().contains("substitute"));
        let closed = Running::with_output(args, Some(closed_pipe())).finish();
        assert_eq!((closed.status, closed.errors.as_str()), (Some(0), ""));
    }
}
