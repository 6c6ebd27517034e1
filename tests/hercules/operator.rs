//! What Hercules' operator can do to the module's devices, at good moments and bad.

use std::{
    io::Read,
    net::{TcpListener, TcpStream},
};

use crate::{
    harness::{
        Guest,
        btam::*,
        channel::{Status::*, *},
    },
    peer::{PATIENT, Peer, addressing, even},
    support::{Daemon, free_address},
};

/// A guest that is in a read to which no answer will come.
fn waiting() -> (Peer, Guest) {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    guest.start(&read_initial(0xA0));
    peer.expect(&addressing(b' '));
    (peer, guest)
}

#[test]
#[ignore = "needs Hercules and the module"]
fn devinit_moves_the_line_and_a_failed_one_can_be_put_right() {
    let (mut old, mut guest) = Peer::with_2701(PATIENT);
    guest.run(&write_negative());
    old.expect(&even(&[EOT; 3]));

    assert!(guest.command("devinit 0040 connect=nowhere").contains("is not allowed"));
    old.expect_hang_up();
    assert_eq!(guest.run(&write_negative()).status, INTERVENTION_REQUIRED);
    assert!(guest.command("devlist").contains("not set up"));

    let mut new = Peer::listen();
    guest.command(&format!("devinit 0040 connect={}", new.address()));
    assert_eq!(guest.run(&write_negative()), Normal.at(0));
    new.expect(&even(&[EOT; 3]));
    assert!(guest.command("devlist").contains(&format!("connect={} connected", new.address())));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn devinit_binds_the_same_port_again() {
    let address = free_address();
    let mut guest = Guest::with_module(&format!("0040 2701 listen={address} {PATIENT}"));
    for _round in 0..3 {
        assert!(!guest.command("devinit 0040").contains("HDT2701E"));
        drop(TcpStream::connect(address).unwrap());
        let mut caller = TcpStream::connect(address).unwrap();
        assert_eq!(guest.run(&write_negative()), Normal.at(0));
        let mut received = [0; 3];
        caller.read_exact(&mut received).unwrap();
        assert_eq!(received, [0x84; 3]);
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn devinit_in_a_read_leaves_a_line_that_works() {
    let (mut peer, mut guest) = waiting();
    // 3.13 refuses. Hyperion goes ahead, because this guest has had no IPL.
    if guest.command("devinit 0040").contains("busy") {
        peer.send(&even(&[EOT]));
        assert_eq!(guest.finish().stored, [EOT]);
    } else {
        peer.expect_hang_up();
        assert_eq!(guest.finish(), Exception.at(3).leaving(2).with_incorrect_length());
    }
    assert_eq!(guest.run(&write_negative()), Normal.at(0));
    peer.expect(&even(&[EOT; 3]));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn detach_in_a_read_hangs_up_and_hercules_goes_on() {
    let (mut peer, mut guest) = waiting();
    guest.command(if guest.is_hyperion() { "detach 0040 force" } else { "detach 0040" });
    peer.expect_hang_up();
    guest.command(&format!("attach 0041 2701 connect={}", peer.address()));
    assert!(guest.command("devlist").contains("0041 2701"));
    assert!(guest.quit().success());
}

#[test]
#[ignore = "needs Hercules and the module"]
fn quit_in_a_read_ends_hercules() {
    let (_peer, mut guest) = waiting();
    assert!(guest.quit().success());
}

#[test]
#[ignore = "needs Hercules and the module"]
fn local_devices_stand_devinit_detach_and_quit_with_an_attention_on_offer() {
    let daemon = Daemon::start(&["--attachment", "local"]);
    let display = format!("2260 connect={} device=A0", daemon.line());
    let mut guest = Guest::with_module(&format!("0040 {display}"));
    daemon.press("main.A0.A0", "{start}HI{enter}");
    for _round in 0..20 {
        guest.command(&format!("devinit 0040\ndetach 0040\nattach 0040 {display}"));
    }
    assert!(guest.command("devlist").contains("0040 2260"));
    assert!(guest.quit().success());
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_wrong_statement_is_refused_with_what_is_allowed() {
    let (peer, mut guest) = Peer::with_2701("");
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let listen_there = format!("2701 listen={}", taken.local_addr().unwrap());
    for (statement, complaint) in [
        ("2701", "say where the 2848 is"),
        ("2701 connect=127.0.0.1", "use HOST:PORT"),
        ("2701 connect=127.0.0.1:65536", "a port from 1 to 65535"),
        ("2701 connect=:1", "use HOST:PORT"),
        ("2701 HERE listen=1", "listen=1 is a second address"),
        ("2701 HERE timeout=2", "timeout=2 is not allowed: use milliseconds"),
        ("2701 HERE timeout=99999999999999999999", "use milliseconds"),
        ("2701 HERE bufferwait=-1", "use milliseconds, from 0 to 600000"),
        ("2701 HERE baud=0", "use bits a second"),
        ("2701 HERE parity=%s%n", "parity=%s%n is not allowed: use even, odd or none"),
        ("2701 HERE device=A0", "device=A0 is not an option of a 2701"),
        (&listen_there, "Address already in use"),
        ("2260 HERE", "say which device"),
        ("2260 HERE device=B9", "use A0 to B8"),
        ("1053 HERE device=A2 unit=60", "use 40 to 5F, A0 to BF or E0 to FF"),
        ("1053 HERE device=A2 retry=twice", "use skip or print"),
        ("2260 HERE device=A0 retry=print", "retry=print is not an option of a 2260"),
        ("2260 listen=1 device=A0", "use connect=, device=, unit= or timeout="),
    ] {
        let statement = statement.replace("HERE", &format!("connect={}", peer.address()));
        let log = guest.command(&format!("attach 0041 {statement}"));
        assert!(log.contains("HDT2701E 0041") && log.contains(complaint), "{statement}:\n{log}");
    }
}
