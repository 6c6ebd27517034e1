//! `--trace`.

use std::fs;

use ibm2848_trace::Trace;

use crate::{
    host::{ACK, HI, Host, WRITE_DISPLAY, daemon},
    support::wait_for,
};

#[cfg(unix)]
#[test]
fn a_recorded_demonstration_replays_and_spares_the_old_trace() {
    use crate::{host::DISPLAY, support::Daemon};

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("demo.trace");
    fs::write(&file, "precious").unwrap();
    let mut daemon = Daemon::start(&["--demo", "--trace", file.to_str().unwrap()]);
    daemon.wait_for_text("main.A0.A1", "COREFILE");
    daemon.press(DISPLAY, "1");
    daemon.press(DISPLAY, "{enter}");
    wait_for("the file to catch up", || {
        fs::read_to_string(&file).unwrap().contains("A0A0 sends \"1\"").then_some(())
    });

    daemon.signal(rustix::process::Signal::TERM);
    daemon.wait_for_exit();
    let text = fs::read_to_string(&file).unwrap();
    let trace: Trace = text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"));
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
    let remedy =
        if cfg!(unix) { "send SIGHUP" } else { "restart ibm2848d (this system has no SIGHUP)" };
    daemon.wait_for_log(&format!("size limit: move it away and {remedy}"));
    let text = wait_for("the trace's last line", || {
        fs::read_to_string(&file).ok().filter(|text| text.ends_with("size limit, and ends here.\n"))
    });
    assert!(text.len() <= 2000, "{text}");
    text.parse::<Trace>().unwrap_or_else(|error| panic!("{error}\n{text}"));

    // Stopping adds the screens to a trace, but not to one that has ended.
    #[cfg(unix)]
    {
        let mut daemon = daemon;
        daemon.signal(rustix::process::Signal::TERM);
        daemon.wait_for_exit();
        assert_eq!(fs::read_to_string(&file).unwrap(), text);
    }
}
