//! What Windows has in its own way, or lacks.

use tokio::{
    io::{AsyncBufReadExt, BufReader},
    net::windows::named_pipe::ServerOptions,
    time::timeout,
};

use crate::{
    host::{ACK, HI, Host, NAK, PRINTER, WRITE_DISPLAY, WRITE_PRINTER, daemon},
    support::{PATIENCE, wait_for},
};

#[tokio::test]
async fn a_named_pipe_is_not_ready_without_a_reader_and_then_stays_connected() {
    let pipe = format!(r"\\.\pipe\ibm2848-{}", fastrand::u64(..));
    let daemon = daemon(&["--printer", &pipe]);
    assert_eq!(daemon.station(PRINTER)["message"], "Not ready: nothing reads its pipe.");
    assert!(!daemon.log().contains("does not exist"), "{}", daemon.log());
    let mut host = Host::connect(daemon.line());
    host.exchange(&WRITE_PRINTER, &[NAK]);

    let reader = ServerOptions::new().create(&pipe).unwrap();
    timeout(PATIENCE, reader.connect()).await.unwrap().unwrap();
    wait_for("ready", || (daemon.station(PRINTER)["state"] == "ready").then_some(()));
    let mut lines = BufReader::new(reader).lines();
    for _ in 0..3 {
        host.exchange(&[&WRITE_PRINTER[..], &HI].concat(), &[ACK, ACK]);
        let line = timeout(PATIENCE, lines.next_line()).await.unwrap().unwrap();
        assert_eq!(line.as_deref(), Some("HI"));
    }
}

#[test]
fn a_trace_that_has_ended_asks_for_a_restart() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("short.trace");
    let daemon = daemon(&["--trace", file.to_str().unwrap(), "--trace-limit", "2000"]);
    let mut host = Host::connect(daemon.line());
    for _ in 0..100 {
        host.exchange(&[&WRITE_DISPLAY[..], &HI].concat(), &[ACK, ACK]);
    }
    daemon.wait_for_log("restart ibm2848d (this system has no SIGHUP)");
}
