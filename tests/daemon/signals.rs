//! SIGTERM and SIGHUP.

use std::fs;

use ibm2848_code::{
    DeviceAddress,
    local::{Ccw, HostFrame},
};
use rustix::process::Signal;

use crate::{
    host::{ACK, DISPLAY, EOT, ETX, GENERAL_POLL, HI, Host, STX, WRITE_PRINTER, daemon},
    support::{Daemon, wait_for},
};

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
fn sigterm_lets_a_connected_host_take_every_entered_message() {
    let mut daemon = daemon(&[]);
    let mut host = Host::connect(daemon.line());
    host.exchange(&GENERAL_POLL, &[EOT]);
    daemon.press(DISPLAY, "{start}A{enter}");
    daemon.press("main.A0.A1", "{start}B{enter}");

    daemon.signal(Signal::TERM);
    daemon.wait_for_log("stopping");
    host.exchange(&GENERAL_POLL, &[STX, 0xA0, 0xA1, ETX]);
    host.exchange(&[ACK], &[STX, 0xA1, 0xA2, ETX]);
    host.exchange(&[ACK], &[EOT]);
    host.expect_closed();
    assert_eq!(daemon.wait_for_exit().code(), Some(0));
    assert!(!daemon.log().contains("lost"));
}

#[test]
fn sigterm_lets_a_local_host_read_an_entered_message() {
    let mut daemon = Daemon::start(&["--attachment", "local"]);
    let mut host = Host::connect(daemon.line());
    let frames = |frame: HostFrame| {
        let mut bytes = [].as_slice().into();
        frame.encode(&mut bytes);
        bytes
    };
    host.send(&frames(HostFrame::Attach { unit: None, device: DeviceAddress::FIRST }));
    wait_for("the host", || (daemon.station(DISPLAY)["host"] == true).then_some(()));
    daemon.press(DISPLAY, "{start}OK{enter}");

    daemon.signal(Signal::TERM);
    daemon.wait_for_log("stopping");
    host.send(&frames(HostFrame::Command(Ccw::other(0x02, 80).unwrap())));
    assert!(host.finish().ends_with(&[0xD6, 0xD2]));
    assert_eq!(daemon.wait_for_exit().code(), Some(0));
    assert!(!daemon.log().contains("lost"));
}

#[test]
fn sigterm_names_each_station_whose_message_no_host_takes() {
    let mut daemon = daemon(&["--model", "1", "--displays", "24"]);
    let stations: Vec<String> = DeviceAddress::all().map(|at| format!("main.A0.{at}")).collect();
    let (untouched, entered) = stations[..24].split_first().unwrap();
    for station in entered {
        daemon.press(station, "{start}A{enter}");
    }
    daemon.signal(Signal::TERM);
    assert_eq!(daemon.wait_for_exit().code(), Some(0));
    let log = daemon.log();
    let is_lost = |id: &String| log.lines().any(|line| line.contains("lost") && line.contains(id));
    assert!(entered.iter().all(is_lost) && !is_lost(untouched), "{log}");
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
