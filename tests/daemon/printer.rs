//! The 1053 and its file.

use std::fs;

use serde_json::json;

use crate::{
    host::{
        ACK, DISPLAY, EOT, ETX, GENERAL_POLL, HI, Host, NAK, PRINTER, STX, WRITE_PRINTER, daemon,
    },
    support::wait_for,
};

#[test]
fn a_block_is_in_the_file_before_it_is_acknowledged() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("paper.txt");
    fs::write(&file, "OLD\n").unwrap();
    let daemon = daemon(&["--printer", file.to_str().unwrap()]);
    let mut host = Host::connect(daemon.line());
    host.exchange(&WRITE_PRINTER, &[ACK]);
    host.exchange(&HI, &[ACK]);
    assert_eq!(fs::read_to_string(&file).unwrap(), "OLD\nHI\n");

    host.exchange(&GENERAL_POLL, &[EOT]);
    daemon.press(DISPLAY, "{start}KEY{print}");
    assert_eq!(fs::read_to_string(&file).unwrap(), "OLD\nHI\n¢KEY\n");
}

#[test]
fn a_file_that_cannot_be_written_makes_the_printer_not_ready_until_it_can() {
    let folder = tempfile::tempdir().unwrap();
    let room = folder.path().join("room");
    fs::create_dir(&room).unwrap();
    let daemon = daemon(&["--printer", room.join("paper.txt").to_str().unwrap()]);
    let mut host = Host::connect(daemon.line());
    host.exchange(&WRITE_PRINTER, &[ACK]);

    fs::remove_dir_all(&room).unwrap();
    host.exchange(&HI, &[NAK]);
    host.exchange(&WRITE_PRINTER, &[NAK]);
    daemon.press(DISPLAY, "KEPT{print}");
    assert_eq!(daemon.station(PRINTER)["message"], "Not ready: its file cannot be written.");

    fs::create_dir(&room).unwrap();
    wait_for("PRINT to be served", || (!daemon.is_locked(DISPLAY)).then_some(()));
    host.exchange(&GENERAL_POLL, &[STX, 0xA2, ETX]);
    host.exchange(&HI, &[ACK]);
    assert_eq!(fs::read_to_string(room.join("paper.txt")).unwrap(), "KEPT\nHI\n");
}

/// A limit on the size of files stands in for a full disk, which only root could arrange.
#[cfg(unix)]
#[test]
fn a_printer_stays_not_ready_for_as_long_as_its_file_has_no_room() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut limited = std::process::Command::new("bash");
    limited.args(["-c", r#"ulimit -f 64 && exec "$0" "$@""#, crate::support::IBM2848D]);
    let flags = ["--wire", "ascii8", "--printer", file.path().to_str().unwrap()];
    let daemon = crate::support::Daemon::start_with(limited, &flags);
    let mut host = Host::connect(daemon.line());
    host.exchange(&WRITE_PRINTER, &[ACK]);

    fs::write(&file, vec![b'\n'; 64 * 1024 - 1]).unwrap();
    host.exchange(&HI, &[NAK]);
    // This has the file tried again at once. It still opens, and takes an empty write.
    daemon.signal(rustix::process::Signal::HUP);
    daemon.wait_for_log("reopened");
    let printer = daemon.station(PRINTER);
    assert_eq!(printer["state"], "not-ready");
    assert!(printer["message"].as_str().unwrap().contains("the disk is full"), "{printer}");
    host.exchange(&WRITE_PRINTER, &[NAK]);

    fs::write(&file, "").unwrap();
    wait_for("room", || (daemon.station(PRINTER)["state"] == "ready").then_some(()));
    host.exchange(&[&WRITE_PRINTER[..], &HI].concat(), &[ACK, ACK]);
    assert_eq!(fs::read_to_string(&file).unwrap(), "HI\n");
}

#[test]
fn a_device_takes_the_paper() {
    let daemon = daemon(&["--printer", if cfg!(windows) { "NUL" } else { "/dev/null" }]);
    Host::connect(daemon.line()).exchange(&[&WRITE_PRINTER[..], &HI, &HI].concat(), &[ACK; 3]);
    assert_eq!(daemon.get(&format!("/api/stations/{PRINTER}/paper")), "HI\nHI\n");
}

#[cfg(windows)]
#[test]
fn a_file_that_is_named_like_a_device_keeps_its_paper() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("paper.txt");
    fs::write(&file, "OLD\n").unwrap();
    for name in [format!(r"\\.\{}", file.display()), r"\\.\NUL".into()] {
        let daemon = daemon(&["--printer", &name]);
        Host::connect(daemon.line()).exchange(&[&WRITE_PRINTER[..], &HI].concat(), &[ACK; 2]);
    }
    assert_eq!(fs::read_to_string(&file).unwrap(), "OLD\nHI\n");
}

#[test]
fn a_slow_printer_takes_further_blocks_and_a_write_behind_the_print_key() {
    let daemon = daemon(&["--printer-speed", "1"]);
    daemon.press(DISPLAY, &format!("{}{{print}}", "K".repeat(120)));
    assert_eq!(daemon.station(PRINTER)["state"], "busy");
    let mut host = Host::connect(daemon.line());
    host.exchange(&WRITE_PRINTER, &[ACK]);
    host.exchange(&HI, &[ACK]);
    host.exchange(&HI, &[ACK]);
    host.exchange(&WRITE_PRINTER, &[EOT]);
    let paper = daemon.get(&format!("/api/stations/{PRINTER}/paper"));
    assert_eq!(paper, format!("{}\nHI\nHI\n", "K".repeat(120)));
}

#[test]
fn a_printer_with_a_speed_is_busy_while_it_prints() {
    let daemon = daemon(&["--printer-speed", "1"]);
    let mut host = Host::connect(daemon.line());
    host.exchange(&WRITE_PRINTER, &[ACK]);
    host.exchange(&[&[STX][..], &[0xA1; 1000], &[ETX]].concat(), &[ACK]);
    host.exchange(&WRITE_PRINTER, &[EOT]);
    assert_eq!(daemon.station(PRINTER)["state"], "busy");
}

#[test]
fn a_general_poll_reports_the_printer_when_it_has_finished() {
    let daemon = daemon(&["--printer-speed", "15", "--poll-hold", "60000"]);
    daemon.put(&format!("/api/stations/{PRINTER}/printer"), &json!({ "state": "busy" }));
    let mut host = Host::connect(daemon.line());
    host.exchange(&WRITE_PRINTER, &[EOT]);
    daemon.press(DISPLAY, "HELLO{print}");
    daemon.put(&format!("/api/stations/{PRINTER}/printer"), &json!({ "state": "ready" }));
    host.exchange(&GENERAL_POLL, &[STX, 0xA2, ETX]);
    assert_eq!(daemon.get(&format!("/api/stations/{PRINTER}/paper")), "HELLO\n");
}
