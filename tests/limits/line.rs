//! The limits of a line and its printer. The bytes are ASCII-8, from IBM's guide.

use std::{
    fs,
    io::{Read, Write},
    net::TcpStream,
};

use crate::{MIB, connect, daemon, support::wait_for};

const STX: u8 = 0x02;
const ETX: u8 = 0x03;
const EOT: u8 = 0x04;
const ACK: u8 = 0x06;
const GENERAL_POLL: [u8; 4] = [EOT, 0xA0, 0xFF, 0x40];
const WRITE_DISPLAY: [u8; 4] = [EOT, 0xA0, 0xA0, 0xA0];
const WRITE_PRINTER: [u8; 4] = [EOT, 0xA0, 0xA2, 0xA0];
const ASCII8: [&str; 2] = ["--wire=ascii8", "--poll-hold=0"];

/// The one character that answers `bytes`, or none if the daemon has closed.
fn answer(host: &mut TcpStream, bytes: &[u8]) -> Option<u8> {
    let mut answer = [0];
    host.write_all(bytes).and_then(|()| host.read_exact(&mut answer)).ok().map(|()| answer[0])
}

/// Writes the letters A and B by turns, and gives the answer.
fn write(host: &mut TcpStream, command: [u8; 4], characters: usize) -> Option<u8> {
    assert_eq!(answer(host, &command), Some(ACK));
    let text = [0xA1, 0xA2].into_iter().cycle().take(characters);
    answer(host, &[STX].into_iter().chain(text).chain([ETX]).collect::<Vec<_>>())
}

#[test]
fn sixteen_silent_connections() {
    for (count, oldest_gets) in [(16, Some(EOT)), (17, None)] {
        let daemon = daemon(&ASCII8);
        let mut silent: Vec<_> = (0..count).map(|_| connect(daemon.line())).collect();
        let counted = format!("ibm2848_connections_total{{line=\"main\"}} {count}\n");
        wait_for(&counted, || daemon.get("/metrics").contains(&counted).then_some(()));
        if oldest_gets.is_none() {
            daemon.wait_for_log("closed the oldest");
        }
        assert_eq!(answer(&mut silent[0], &GENERAL_POLL), oldest_gets);
    }
}

#[test]
fn a_printers_block_of_1223_characters() {
    let daemon = daemon(&ASCII8);
    let mut host = connect(daemon.line());
    assert_eq!(write(&mut host, WRITE_PRINTER, 1223), Some(ACK));
    assert_eq!(write(&mut host, WRITE_PRINTER, 1224), Some(EOT));
}

#[test]
fn a_screens_block_has_no_limit() {
    let daemon = daemon(&ASCII8);
    assert_eq!(write(&mut connect(daemon.line()), WRITE_DISPLAY, 100_000), Some(ACK));
}

#[test]
fn paper_of_1_mib() {
    let daemon = daemon(&ASCII8);
    let mut host = connect(daemon.line());
    let mut letters_after = |blocks| {
        for _ in 0..blocks {
            assert_eq!(write(&mut host, WRITE_PRINTER, 1000), Some(ACK));
        }
        let paper = daemon.get("/api/stations/main.A0.A2/paper");
        assert!(paper.len() <= MIB);
        paper.matches(['A', 'B']).count()
    };
    assert_eq!(letters_after(1030), 1_030_000);
    assert!((MIB / 2..MIB).contains(&letters_after(20)));
}

#[test]
fn a_trace_of_its_limit() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("trace");
    let daemon = daemon(&[ASCII8[0], "--trace-limit=4096", "--trace", file.to_str().unwrap()]);
    let mut host = connect(daemon.line());
    for _ in 0..50 {
        write(&mut host, WRITE_DISPLAY, 100);
    }
    let ended = || fs::read_to_string(&file).ok().filter(|trace| trace.contains("size limit"));
    let length = wait_for("the end of the trace", ended).len();
    assert!((3500..=4096).contains(&length), "{length}");
}
