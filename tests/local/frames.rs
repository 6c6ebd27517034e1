//! The frames as `docs/local.md` gives them, byte for byte, with no library in between.

use std::{
    io::{Read, Write},
    net::TcpStream,
};

use crate::{
    FIRST, local_daemon,
    support::{Daemon, PATIENCE, wait_for},
};

const ATTACH: &str = "01 0007 32383438 01 00 A0";
const REFUSED: u8 = 0x82;

fn bytes(hex: &str) -> Vec<u8> {
    let digits = hex.replace(' ', "");
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

struct Channel(TcpStream);

impl Channel {
    fn connect(daemon: &Daemon) -> Self {
        let stream = TcpStream::connect(daemon.line()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Self(stream)
    }

    fn attach(daemon: &Daemon, frame: &str) -> Self {
        let mut channel = Self::connect(daemon);
        channel.send(frame);
        assert_eq!(channel.frame()[0], 0x81);
        channel
    }

    fn send(&mut self, hex: &str) {
        self.0.write_all(&bytes(hex)).unwrap();
    }

    fn frame(&mut self) -> Vec<u8> {
        let mut frame = vec![0; 3];
        self.0.read_exact(&mut frame).unwrap();
        frame.resize(3 + usize::from(u16::from_be_bytes([frame[1], frame[2]])), 0);
        self.0.read_exact(&mut frame[3..]).unwrap();
        frame
    }

    #[track_caller]
    fn exchange(&mut self, sent: &str, answer: &str) {
        self.send(sent);
        assert_eq!(self.frame(), bytes(answer), "the answer to {sent}");
    }

    /// The reason in a refused frame, after which the connection must close.
    fn refusal(mut self) -> String {
        let frame = self.frame();
        assert_eq!(frame[0], REFUSED);
        assert_eq!(self.0.read(&mut [0]).unwrap(), 0);
        String::from_utf8(frame[3..].to_vec()).unwrap()
    }
}

#[test]
fn the_conversation_in_the_manual_page() {
    let page = include_str!("../../docs/local.md");
    let daemon = local_daemon(&[]);
    let mut channel = Channel::connect(&daemon);
    let mut steps = 0;
    for line in page.lines() {
        match line.split("   ").next().unwrap().split_once(' ') {
            Some(("→", hex)) => channel.send(hex),
            Some(("←", hex)) => assert_eq!(channel.frame(), bytes(hex), "{line}"),
            Some(("keys:", keys)) => daemon.press(FIRST, keys),
            _ => continue,
        }
        steps += 1;
    }
    assert_eq!(steps, 8);
}

#[test]
fn an_unknown_command_is_rejected_and_sense_says_so_once() {
    let daemon = local_daemon(&[]);
    let mut channel = Channel::attach(&daemon, ATTACH);
    for code in ["17", "12", "0E", "13", "00"] {
        channel.exchange(&format!("02 0003 {code} 0002"), "83 0005 0E 80 00 0002");
        channel.exchange("02 0003 04 0001", "83 0006 0C 00 00 0000 80");
    }
    channel.exchange("02 0003 03 0001", "83 0005 0C 00 00 0001");
    channel.exchange("02 0003 04 0001", "83 0006 0C 00 00 0000 00");
}

#[test]
fn the_symbols_have_the_manuals_codes() {
    let daemon = local_daemon(&["--cursor", "destructive"]);
    let mut channel = Channel::attach(&daemon, ATTACH);
    // START, check, a small a, padding, an unknown code and new line.
    channel.exchange("02 0009 01 0006 4A 7F 81 00 FF 15", "83 0005 0C 00 00 0000");
    assert_eq!(daemon.rows(FIRST)[0], "▶■A■▲");

    channel.send("02 0003 06 0051");
    let row = format!("4A 7F C1 7F 15 {}", "40".repeat(75));
    assert_eq!(channel.frame(), bytes(&format!("83 0056 0C 00 01 0000 {row} 6A")));
}

#[test]
fn a_malformed_frame_closes_its_connection_and_loses_no_screen() {
    let daemon = local_daemon(&[]);
    daemon.press(FIRST, "{start}KEPT{enter}");
    let before = daemon.station(FIRST);
    let mut neighbour = Channel::attach(&daemon, "01 0007 32383438 01 A0 A1");

    let unknown_type = "47";
    let write_short_of_its_count = "02 0004 01 0002 C1";
    let erase_with_data = "02 0004 07 0001 C1";
    let no_count = "02 0001 07";
    for (earlier, malformed) in
        [unknown_type, write_short_of_its_count, erase_with_data, no_count].iter().enumerate()
    {
        let mut channel = Channel::attach(&daemon, ATTACH);
        assert_eq!(channel.frame(), bytes("84 0001 80"));
        channel.send(malformed);
        assert!(!channel.refusal().is_empty());
        let logged = || daemon.log().lines().filter(|line| line.contains("malformed")).count();
        wait_for("the log line", || (logged() > earlier).then_some(()));
        for field in ["rows", "cursor", "locked"] {
            assert_eq!(daemon.station(FIRST)[field], before[field]);
        }
    }

    neighbour.exchange("02 0003 03 0000", "83 0005 0C 00 00 0000");
    let mut channel = Channel::attach(&daemon, ATTACH);
    assert_eq!(channel.frame(), bytes("84 0001 80"));
    channel.exchange("02 0003 02 0004", "83 0009 0C 00 00 0000 D2C5D7E3");
}

#[test]
fn a_connection_must_begin_by_attaching_a_free_device_in_this_version() {
    let daemon = local_daemon(&[]);
    let _owner = Channel::attach(&daemon, ATTACH);
    for (first_frame, reason) in [
        ("01 0007 32383438 02 00 A1", "version 2"),
        ("01 0007 32383438 01 00 B8", "B8"),
        (ATTACH, "A0"),
        ("02 0003 07 0002", "attach"),
    ] {
        let mut channel = Channel::connect(&daemon);
        channel.send(first_frame);
        let refusal = channel.refusal();
        assert!(refusal.contains(reason), "{refusal}");
    }
}
