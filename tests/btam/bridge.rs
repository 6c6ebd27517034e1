//! `btam bridge`, against a host that the test plays.

use std::{
    io::{ErrorKind, Read, Write},
    net::{TcpListener, TcpStream},
    time::Duration,
};

use crate::{
    A0, A1,
    command::Running,
    operator::{RESET, answer, screen_with},
    support::{Daemon, PATIENCE, wait_for},
};

struct Bridged {
    daemon: Daemon,
    host: TcpListener,
    _bridge: Running,
}

impl Bridged {
    fn start(args: &[&str]) -> Self {
        let (daemon, host) = (Daemon::start(&[]), TcpListener::bind("127.0.0.1:0").unwrap());
        host.set_nonblocking(true).unwrap();
        let address = host.local_addr().unwrap().to_string();
        let bridge = Running::start(daemon.line(), &[&["bridge", &address], args].concat());
        Self { daemon, host, _bridge: bridge }
    }

    fn accept(&self) -> TcpStream {
        let (call, _) = wait_for("a call", || self.host.accept().ok());
        call.set_nonblocking(false).unwrap();
        call.set_read_timeout(Some(PATIENCE)).unwrap();
        call
    }
}

#[track_caller]
fn expect(call: &mut TcpStream, expected: &[u8]) {
    let mut found = vec![0; expected.len()];
    call.read_exact(&mut found).unwrap();
    assert_eq!(found.escape_ascii().to_string(), expected.escape_ascii().to_string());
}

#[test]
fn a_host_that_does_not_echo_gets_lines_and_its_password_is_not_shown() {
    let bridged = Bridged::start(&["main.A0.A0", "--terminal-type", "dumb@0009"]);
    let (daemon, mut call) = (&bridged.daemon, bridged.accept());
    call.write_all(b"\xFF\xFD\x18\xFF\xFA\x18\x01\xFF\xF0\x7F\x7FUSER\0? \x11").unwrap();
    expect(&mut call, b"\xFF\xFB\x18\xFF\xFA\x18\x00dumb@0009\xFF\xF0");
    answer(daemon, A0, "USER? ", "??ADA ¬|@{enter}");
    expect(&mut call, b"Ada ^|@\r\n");
    call.write_all(b"\x13Password: ").unwrap();
    answer(daemon, A0, "PASSWORD: ", "SECRET{enter}");
    expect(&mut call, b"secret\r\n");
    call.write_all(b"READY\r\n").unwrap();
    let shown = screen_with(daemon, A0, "READY");
    assert!(shown.ends_with("▲USER? ??ADA ¬|@▲PASSWORD: ▲READY▲▶"), "{shown}");
    assert_eq!(daemon.rows(A1).concat(), "");
}

#[test]
fn a_host_that_echoes_decides_what_is_shown() {
    let bridged = Bridged::start(&["A0A0", "--capitals"]);
    let (daemon, mut call) = (&bridged.daemon, bridged.accept());
    call.write_all(b"\xFF\xFB\x01GO\r\n.").unwrap();
    expect(&mut call, b"\xFF\xFD\x01");
    answer(daemon, A0, "GO▲.", "DIR{newline}UNSEEN{enter}");
    expect(&mut call, b"DIR\r\nUNSEEN\r\n");
    call.write_all(b"DIR\r\nDONE\r\n").unwrap();
    assert!(screen_with(daemon, A0, "DONE").ends_with("▲.DIR▲DONE▲▶"));
}

#[test]
fn a_host_may_send_parity_overprint_and_want_one_character_at_a_line_s_end() {
    let bridged = Bridged::start(&["A0A0", "--strip-parity", "--line-end", "cr"]);
    let (daemon, mut call) = (&bridged.daemon, bridged.accept());
    let text = *b"TOTALS\r\0______\r\nBOLTS\r\0      12\r\n? ";
    let even = text.map(|byte| if byte.count_ones() % 2 == 1 { byte | 0x80 } else { byte });
    call.write_all(&even).unwrap();
    answer(daemon, A0, "▲TOTALS▲BOLTS 12▲? ", "A{newline}B{enter}");
    expect(&mut call, b"a\rb\r");
}

#[test]
fn hanging_up_closes_the_call_and_dials_again() {
    let bridged = Bridged::start(&["A0A0"]);
    let (daemon, mut first) = (&bridged.daemon, bridged.accept());
    first.write_all("PRIVATE\r\n".repeat(1000).as_bytes()).unwrap();
    answer(daemon, A0, "ENTER FOR MORE", RESET);
    assert_eq!(first.read(&mut [0]).unwrap(), 0);
    drop(first);
    let mut second = bridged.accept();
    second.write_all(b"WELCOME\r\n").unwrap();
    let dialling = format!("DIALLING {}", bridged.host.local_addr().unwrap());
    assert_eq!(screen_with(daemon, A0, "WELCOME"), format!("{dialling}▲WELCOME▲▶"));
}

#[test]
fn each_display_has_its_own_call_and_enter_dials_again() {
    let bridged = Bridged::start(&[]);
    let calls = [bridged.accept(), bridged.accept()];
    for mut call in calls {
        call.write_all(b"LAST WORDS").unwrap();
    }
    let hung_up = "LAST WORDS▲THE HOST HAS HUNG UP▲PRESS ENTER TO DIAL AGAIN";
    answer(&bridged.daemon, A0, hung_up, "HELLO{enter}");
    let mut call = bridged.accept();
    expect(&mut call, b"hello\r\n");

    drop(bridged.host);
    answer(&bridged.daemon, A1, hung_up, "{enter}");
    screen_with(&bridged.daemon, A1, "THE HOST IS DOWN");
}

#[test]
fn a_flood_is_held_back_and_can_be_interrupted() {
    let bridged = Bridged::start(&["A0A0"]);
    let (daemon, mut call) = (&bridged.daemon, bridged.accept());
    call.set_write_timeout(Some(Duration::from_secs(1))).unwrap();
    let mut sent = 0;
    let stall = (0..2000).find_map(|_| {
        let lines: Vec<String> = (sent..sent + 1000).map(|n| format!("{n:062}\r\n")).collect();
        sent += lines.len();
        call.write_all(lines.concat().as_bytes()).err()
    });
    let stall = stall.expect("128 MB were taken").kind();
    assert!([ErrorKind::WouldBlock, ErrorKind::TimedOut].contains(&stall));

    answer(daemon, A0, "009▲ENTER FOR MORE", "{enter}");
    assert!(screen_with(daemon, A0, "020▲ENTER FOR MORE").starts_with(&format!("{:062}", 10)));
    daemon.press(A0, "??*{enter}");
    expect(&mut call, b"\x03");
}
