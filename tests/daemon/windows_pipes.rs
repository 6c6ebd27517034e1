//! A printer's file that is a named pipe of Windows.

use tokio::{
    io::{AsyncBufReadExt, BufReader},
    net::windows::named_pipe::ServerOptions,
    time::timeout,
};

use crate::{
    host::{ACK, HI, Host, NAK, PRINTER, WRITE_PRINTER, daemon},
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
