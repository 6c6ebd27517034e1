//! A printer's file, or a trace, that is a named pipe of Unix.

use std::{
    fs::File,
    io::{BufRead, BufReader, Read},
    path::PathBuf,
    process::Command,
};

use rustix::process::Signal;
use tempfile::TempDir;

use crate::{
    host::{
        ACK, DISPLAY, EOT, ETX, GENERAL_POLL, HI, Host, NAK, PRINTER, STX, WRITE_PRINTER, daemon,
    },
    support::{Daemon, wait_for},
};

/// A daemon that has a new pipe as the value of `flag`.
fn daemon_with_pipe(flag: &str) -> (Daemon, PathBuf, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    (daemon(&[flag, pipe.to_str().unwrap()]), pipe, folder)
}

fn wait_for_printer(daemon: &Daemon, state: &str) {
    wait_for(state, || (daemon.station(PRINTER)["state"] == state).then_some(()));
}

fn next_line(reader: &mut impl BufRead) -> String {
    reader.lines().next().expect("the pipe should stay open").unwrap()
}

#[test]
fn a_pipe_serves_one_reader_after_another_and_is_not_ready_between_them() {
    let (daemon, pipe, _folder) = daemon_with_pipe("--printer");
    let mut host = Host::connect(daemon.line());
    for _ in 0..2 {
        wait_for_printer(&daemon, "not-ready");
        assert_eq!(daemon.station(PRINTER)["message"], "Not ready: nothing reads its pipe.");
        host.exchange(&WRITE_PRINTER, &[NAK]);

        let mut reader = BufReader::new(File::open(&pipe).unwrap());
        wait_for_printer(&daemon, "ready");
        for _ in 0..3 {
            host.exchange(&[&WRITE_PRINTER[..], &HI].concat(), &[ACK, ACK]);
            assert_eq!(next_line(&mut reader), "HI");
        }
    }
}

#[test]
fn a_reader_that_stalls_makes_the_printer_busy_and_loses_nothing() {
    let (daemon, pipe, _folder) = daemon_with_pipe("--printer");
    let mut reader = BufReader::new(File::open(&pipe).unwrap());
    wait_for_printer(&daemon, "ready");
    let mut host = Host::connect(daemon.line());
    let block =
        [&[STX][..], &[[0xA1; 99].as_slice(), &[0x0A]].concat().repeat(10), &[ETX]].concat();
    let mut answer_to = |sent: &[u8]| {
        host.send(sent);
        let mut answer = [0];
        host.0.read_exact(&mut answer).unwrap();
        answer[0]
    };

    let mut blocks = 0;
    while answer_to(&WRITE_PRINTER) == ACK {
        assert_eq!(answer_to(&block), ACK);
        blocks += 1;
    }
    assert_eq!(daemon.station(PRINTER)["state"], "busy");
    assert_eq!(answer_to(&GENERAL_POLL), EOT, "the line goes on");

    for _ in 0..blocks * 10 {
        assert_eq!(next_line(&mut reader), "A".repeat(99));
    }
    wait_for_printer(&daemon, "ready");

    // A host that keeps its selection is refused only when the backlog is full.
    assert_eq!(answer_to(&WRITE_PRINTER), ACK);
    let blocks = (0..10_000).take_while(|_| answer_to(&block) == ACK).count();
    assert_eq!(daemon.station(PRINTER)["message"], "Not ready: its reader has stalled.");
    for _ in 0..blocks * 10 {
        assert_eq!(next_line(&mut reader), "A".repeat(99));
    }
    wait_for_printer(&daemon, "ready");
    daemon.press(DISPLAY, "END{print}");
    assert_eq!(answer_to(&[EOT, 0xA0, 0xA0, 0x40]), EOT);
    assert_eq!(next_line(&mut reader), "END");
}

#[test]
fn a_trace_waits_for_the_reader_of_its_pipe() {
    let (mut daemon, pipe, _folder) = daemon_with_pipe("--trace");
    daemon.press(DISPLAY, "EARLY");
    let mut reader = BufReader::new(File::open(&pipe).unwrap());
    assert_eq!(next_line(&mut reader), "trace 1");
    while next_line(&mut reader) != "keys A0A0 \"EARLY\"" {}

    daemon.press(DISPLAY, "LATE");
    daemon.signal(Signal::TERM);
    daemon.wait_for_exit();
    let rest = std::io::read_to_string(reader).unwrap();
    assert!(rest.starts_with("keys A0A0 \"LATE\"\nscreen A0A0 "), "{rest}");
}
