//! SIGTERM and SIGHUP.

use std::fs;

use rustix::process::Signal;

use crate::host::{ACK, DISPLAY, EOT, GENERAL_POLL, HI, Host, WRITE_PRINTER, daemon};

#[test]
fn sigterm_finishes_the_block_in_hand_and_exits_0() {
    let paper = tempfile::NamedTempFile::new().unwrap();
    let mut daemon = daemon(&["--printer", paper.path().to_str().unwrap()]);
    let mut host = Host::connect(daemon.line());
    let (first_half, second_half) = HI.split_at(2);
    host.exchange(&[&WRITE_PRINTER, first_half].concat(), &[ACK]);

    daemon.signal(Signal::TERM);
    daemon.wait_for_log("stopping");
    host.exchange(second_half, &[ACK]);
    host.expect_closed();
    assert_eq!(daemon.wait_for_exit().code(), Some(0));
    assert_eq!(fs::read_to_string(paper.path()).unwrap(), "HI\n");
}

#[test]
fn sigterm_does_not_wait_for_ever_for_the_rest_of_a_block() {
    let mut daemon = daemon(&[]);
    let mut host = Host::connect(daemon.line());
    host.exchange(&[&WRITE_PRINTER, &HI[..2]].concat(), &[ACK]);
    daemon.signal(Signal::TERM);
    assert_eq!(daemon.wait_for_exit().code(), Some(0));
}

#[test]
fn sighup_begins_rotated_files_again() {
    let folder = tempfile::tempdir().unwrap();
    let [paper, trace] = ["paper.txt", "line.trace"].map(|name| folder.path().join(name));
    let daemon =
        daemon(&["--printer", paper.to_str().unwrap(), "--trace", trace.to_str().unwrap()]);
    daemon.press(DISPLAY, "OLD{print}");
    for file in [&paper, &trace] {
        fs::rename(file, file.with_extension("old")).unwrap();
    }

    daemon.signal(Signal::HUP);
    daemon.wait_for_log("reopened");
    assert_eq!(fs::read_to_string(&paper).unwrap(), "");
    assert!(fs::read_to_string(&trace).unwrap().starts_with("trace 1\nwire ascii8\n"));
    daemon.press(DISPLAY, "{erase}NEW{print}");
    Host::connect(daemon.line()).exchange(&GENERAL_POLL, &[EOT]);
    assert_eq!(fs::read_to_string(&paper).unwrap(), "NEW\n");
    assert_eq!(fs::read_to_string(paper.with_extension("old")).unwrap(), "OLD\n");
}
