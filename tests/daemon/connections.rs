//! Who has a line, how it is dialled, and how its answers are held.

use std::net::{TcpListener, ToSocketAddrs};

use crate::{
    host::{ACK, DISPLAY, EOT, ETX, GENERAL_POLL, HI, Host, STX, WRITE_DISPLAY, daemon},
    support::{Daemon, free_address, wait_for},
};

/// So long that a test which waited it out would fail by `PATIENCE`.
const ENDLESS_HOLD: [&str; 2] = ["--poll-hold", "60000"];

#[test]
fn the_line_belongs_to_the_first_that_addresses_a_unit_until_it_closes() {
    let daemon = daemon(&[]);
    let _silent = Host::connect(daemon.line());
    let mut lost = Host::connect(daemon.line());
    lost.send(&[EOT, 0xA5, 0xFF, 0x40]);
    daemon.wait_for_log("the host addresses unit A5, which is not on this line");

    let mut first = Host::connect(daemon.line());
    first.exchange(&WRITE_DISPLAY, &[ACK]);
    let mut second = Host::connect(daemon.line());
    second.send(&GENERAL_POLL);
    second.expect_closed();
    daemon.wait_for_log(&format!(
        "the line belongs to the host at {}",
        first.0.local_addr().unwrap()
    ));
    first.exchange(&HI, &[ACK]);
    drop(first);

    lost.exchange(&GENERAL_POLL, &[EOT]);
    assert_eq!(daemon.rows(DISPLAY)[0], "HI▲");
}

#[test]
fn a_host_may_follow_another_at_once() {
    let daemon = daemon(&["--poll-hold", "0"]);
    for _ in 0..200 {
        Host::connect(daemon.line()).exchange(&GENERAL_POLL, &[EOT]);
    }
}

#[test]
fn a_line_that_dials_redials() {
    let listener = TcpListener::bind(free_address()).unwrap();
    let daemon = daemon(&["--connect", &listener.local_addr().unwrap().to_string()]);
    daemon.press(DISPLAY, "{start}A{enter}");
    for _ in 0..3 {
        Host::from(listener.accept().unwrap().0).exchange(&GENERAL_POLL, &[STX, 0xA0, 0xA1, ETX]);
    }
    drop(listener);
    daemon.wait_for_log("cannot reach the host: redialling");
}

#[test]
fn a_line_that_dials_a_name_finds_its_host_at_any_address_of_that_name() {
    for address in ("localhost", 0).to_socket_addrs().unwrap() {
        // A name may have an IPv6 address on a machine that has no IPv6.
        let Ok(listener) = TcpListener::bind(address) else { continue };
        let name = format!("localhost:{}", listener.local_addr().unwrap().port());
        let _daemon = daemon(&["--connect", &name]);
        Host::from(listener.accept().unwrap().0).exchange(&GENERAL_POLL, &[EOT]);
    }
}

#[test]
fn another_wire_format_is_named_in_the_log() {
    let daemon = Daemon::start(&[]);
    let mut host = Host::connect(daemon.line());
    for byte in [&[STX][..], &[EOT; 15], &GENERAL_POLL].concat() {
        host.send(&[byte]);
    }
    assert_eq!(host.finish(), b"");
    daemon.wait_for_log("--wire hercules-2703");
}

#[test]
fn all_96_units_answer_on_one_line() {
    let addresses: Vec<u8> = (0x40..=0x5F).chain(0xA0..=0xBF).chain(0xE0..=0xFF).collect();
    let flags: Vec<String> =
        addresses.iter().map(|address| format!("--unit={address:02X}")).collect();
    let daemon = daemon(&flags.iter().map(String::as_str).collect::<Vec<_>>());
    let mut host = Host::connect(daemon.line());
    for address in addresses {
        daemon.press(&format!("main.{address:02X}.A1"), "{enter}");
        host.exchange(&[EOT, address, 0xFF, 0x40], &[STX, 0xA1, ETX]);
    }
}

#[test]
fn cutting_a_stream_anywhere_changes_nothing() {
    let fragments: [&[u8]; 9] = [
        &GENERAL_POLL,
        &WRITE_DISPLAY,
        &[EOT, 0xA0, 0xA0, 0xE0],
        &[EOT, 0xA0, 0xA0, 0x50],
        &[EOT, 0xA0, 0xA2, 0xA0],
        &HI,
        &[STX, 0xBD],
        &[ACK],
        &[ETX],
    ];
    for seed in 0..4 {
        let mut dice = fastrand::Rng::with_seed(seed);
        let mut stream = GENERAL_POLL.to_vec();
        for _ in 0..300 {
            stream.extend(dice.choice(fragments).unwrap());
            stream.extend((dice.u8(..5) == 0).then(|| dice.u8(..)));
        }
        let mut outcome = |longest_piece: usize| {
            let daemon = daemon(&[]);
            daemon.press("main.A0.A1", "{start}M{enter}");
            let mut host = Host::connect(daemon.line());
            let mut rest = &stream[..];
            while let Some(piece) =
                rest.split_off(..dice.usize(1..=longest_piece).min(rest.len()).max(1))
            {
                host.send(piece);
                std::thread::yield_now();
            }
            (host.finish(), daemon.rows(DISPLAY), daemon.get("/api/stations/main.A0.A2/paper"))
        };
        let whole = outcome(usize::MAX);
        assert!(whole.0.len() > 1000, "the stream should be answered");
        assert_eq!(outcome(1), whole, "seed {seed}");
        assert_eq!(outcome(7), whole, "seed {seed}");
    }
}

fn wait_for_polls(daemon: &Daemon, count: u32) {
    let counted = format!("ibm2848_polls_total{{line=\"main\"}} {count}\n");
    wait_for("a poll", || daemon.get("/metrics").contains(&counted).then_some(()));
}

#[test]
fn a_held_poll_ends_when_there_is_something_to_send() {
    let daemon = daemon(&ENDLESS_HOLD);
    let mut host = Host::connect(daemon.line());
    host.send(&GENERAL_POLL);
    wait_for_polls(&daemon, 1);
    daemon.press(DISPLAY, "{start}A{enter}");
    host.expect(&[STX, 0xA0, 0xA1, ETX]);
    host.exchange(&[ACK], &[EOT]);

    host.send(&[EOT, 0xA0, 0xA0, 0x40]);
    wait_for_polls(&daemon, 2);
    daemon.press("main.A0.A1", "{enter}");
    host.expect(&[EOT]);
}

#[test]
fn a_held_poll_ends_when_the_host_speaks_again_or_closes() {
    let daemon = daemon(&ENDLESS_HOLD);
    let mut host = Host::connect(daemon.line());
    host.send(&GENERAL_POLL);
    wait_for_polls(&daemon, 1);
    host.exchange(&WRITE_DISPLAY, &[EOT, ACK]);
    host.send(&GENERAL_POLL);
    assert_eq!(host.finish(), [EOT]);
}

fn poll_without_pause(host: &mut Host) {
    for _ in 0..500 {
        host.exchange(&GENERAL_POLL, &[EOT]);
    }
}

#[test]
fn a_host_that_polls_without_pause_sees_every_change_at_once() {
    let daemon = daemon(&["--poll-hold", "0"]);
    let mut host = Host::connect(daemon.line());
    for _ in 0..10 {
        poll_without_pause(&mut host);
        daemon.press(DISPLAY, "{erase}{start}A{enter}");
        host.exchange(&GENERAL_POLL, &[STX, 0xA0, 0xA1, ETX]);
        host.exchange(&[ACK], &[EOT]);

        poll_without_pause(&mut host);
        host.exchange(&[&WRITE_DISPLAY[..], &HI].concat(), &[ACK, ACK]);
    }
    poll_without_pause(&mut host);
    wait_for_polls(&daemon, 21 * 500 + 10);
    let trace: ibm2848_trace::Trace = daemon.get("/api/lines/main/trace").parse().unwrap();
    trace.replay_in_core(trace.wire()).unwrap();

    poll_without_pause(&mut host);
    daemon.put("/api/lines/main/faults", &serde_json::json!({ "units_off": ["A0"] }));
    host.send(&GENERAL_POLL);
    assert_eq!(host.finish(), b"");
}
