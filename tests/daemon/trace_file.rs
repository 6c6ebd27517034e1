//! `--trace`.

use std::{fs, path::Path};

use ibm2848_trace::Trace;
use rustix::process::Signal;

use crate::{
    host::{ACK, DISPLAY, HI, Host, WRITE_DISPLAY, daemon},
    support::{Daemon, wait_for},
};

fn stop_and_read(mut daemon: Daemon, file: &Path) -> (String, Trace) {
    daemon.signal(Signal::TERM);
    daemon.wait_for_exit();
    let text = fs::read_to_string(file).unwrap();
    let trace = text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"));
    (text, trace)
}

#[test]
fn a_recorded_demonstration_replays_and_spares_the_old_trace() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("demo.trace");
    fs::write(&file, "precious").unwrap();
    let daemon = Daemon::start(&["--demo", "--trace", file.to_str().unwrap()]);
    daemon.wait_for_text("main.A0.A1", "COREFILE");
    daemon.press(DISPLAY, "1");
    daemon.press(DISPLAY, "{enter}");
    wait_for("the file to catch up", || {
        fs::read_to_string(&file).unwrap().contains("A0A0 sends \"1\"").then_some(())
    });

    let (text, trace) = stop_and_read(daemon, &file);
    assert!(text.contains("\nscreen A0A1 "), "{text}");
    trace.replay_in_core(trace.wire()).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(fs::read_to_string(folder.path().join("demo.trace.1")).unwrap(), "precious");
}

#[test]
fn a_trace_ends_at_its_limit_and_the_line_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("short.trace");
    let daemon = daemon(&["--trace", file.to_str().unwrap(), "--trace-limit", "2000"]);
    let mut host = Host::connect(daemon.line());
    for _ in 0..100 {
        host.exchange(&[&WRITE_DISPLAY[..], &HI].concat(), &[ACK, ACK]);
    }
    daemon.wait_for_log("size limit");
    let (text, _) = stop_and_read(daemon, &file);
    assert!(text.len() <= 2000 && text.ends_with("size limit, and ends here.\n"), "{text}");
}
