//! The module's 2260 and 1053, on a 2848 that is cabled to the channel.

use serde_json::json;

use crate::{
    harness::{
        Guest,
        channel::{Status::*, *},
        local::*,
    },
    peer::{PATIENT, Peer},
    support::Daemon,
};

const DISPLAY: u16 = 0x0040;
const OTHER_DISPLAY: u16 = 0x0041;
const PRINTER: u16 = 0x0042;
const STATION: &str = "main.A0.A0";

// IBM's IGE0010B looks for these two only when unit check comes alone.
const REJECTED: Status = Refused(0x80);
const NOT_READY: Status = Refused(0x40);

const HELLO: &[u8] = b"\xC8\xC5\xD3\xD3\xD6";
const ATTACH_A0: &[u8] = b"\x01\x00\x072848\x01\x00\xA0";
const ATTACHED_DISPLAY: &[u8] = b"\x81\x00\x04\x01\x00\x03\x07";
const ATTACHED_PRINTER: &[u8] = b"\x81\x00\x04\x01\x01\x03\x00";

fn local_daemon(flags: &[&str]) -> Daemon {
    Daemon::start(&[&["--attachment", "local"], flags].concat())
}

fn guest_of(daemon: &Daemon) -> Guest {
    let line = daemon.line();
    Guest::with_module(&format!(
        "0040 2260 connect={line} device=A0\n\
         0041 2260 connect={line} device=A1 unit=A0\n\
         0042 1053 connect={line} device=A2"
    ))
}

/// A guest whose device 0040 has been attached by a scripted 2848.
fn scripted(device_type: &str, attached: &[u8], options: &str) -> (Peer, Guest) {
    let mut peer = Peer::listen();
    let statement = format!("0040 {device_type} connect={} device=A0 {options}", peer.address());
    let guest = Guest::with_module(&statement);
    peer.expect(ATTACH_A0).send(attached);
    (peer, guest)
}

fn set_printer(daemon: &Daemon, state: &str) {
    daemon.put("/api/stations/main.A0.A2/printer", &json!({ "state": state }));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_guest_takes_an_attention_reads_the_message_and_answers_it() {
    let daemon = local_daemon(&[]);
    let mut guest = guest_of(&daemon);
    for (device, station) in [(OTHER_DISPLAY, "main.A0.A1"), (DISPLAY, STATION)] {
        // The cent sign is START.
        let prompt = [Ccw::input(ERASE, CC | SLI, 2), Ccw::output(WRITE, 0, b"\x6F\x4A")];
        assert_eq!(guest.select(device).run(&prompt), Normal.at(1));
        daemon.press(station, "HELLO{enter}");
        assert_eq!(guest.interruption(), (device, ATTENTION));

        let read = guest.run(&[Ccw::input(READ, SLI, 960)]);
        assert_eq!(read, Normal.at(0).leaving(955).storing(HELLO));
        let answer =
            Ccw::output(WRITE_AT_LINE, 0, &[b"\xF2", &read.stored[..], b"\x40\xF2"].concat());
        assert_eq!(guest.run(&[answer]), Normal.at(0));
        assert_eq!(daemon.rows(station)[..3], ["? HELLO▬", "", "HELLO 2"]);
        assert!(!daemon.is_locked(station));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_message_entered_before_hercules_starts_raises_attention() {
    let daemon = local_daemon(&[]);
    daemon.press(STATION, "{start}HELLO{enter}");
    let mut guest = guest_of(&daemon);
    assert_eq!(guest.interruption(), (DISPLAY, ATTENTION));
    assert_eq!(guest.run(&[Ccw::input(SHORT_READ, 0, 5)]), Normal.at(0).storing(HELLO));
    assert_eq!(daemon.rows(STATION)[0], "▶HELLO▬");
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_record_of_another_length_is_incorrect_length_with_its_residual() {
    let daemon = local_daemon(&[]);
    let mut guest = guest_of(&daemon);
    let wrong = Normal.at(0).with_incorrect_length();
    assert_eq!(guest.run(&[Ccw::input(READ, 0, 80)]), wrong.clone().leaving(80));
    for (count, residual, stored) in [(8, 3, HELLO), (3, 0, &HELLO[..3])] {
        daemon.press(STATION, "{start}HELLO{enter}");
        assert_eq!(guest.interruption(), (DISPLAY, ATTENTION));
        let outcome = guest.run(&[Ccw::input(READ, 0, count)]);
        assert_eq!(outcome, wrong.clone().leaving(residual).storing(stored));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn data_chains_in_both_directions() {
    let daemon = local_daemon(&[]);
    let mut guest = guest_of(&daemon);
    let parts = [(CD, &b"\xF1"[..]), (CD, &HELLO[..2]), (0, &HELLO[2..])];
    let write = parts.map(|(flags, part)| Ccw::output(WRITE_AT_LINE, flags, part));
    assert_eq!(guest.run(&write), Normal.at(2));
    assert_eq!(daemon.rows(STATION)[1], "HELLO");

    let screen = [&[0x40; 80], HELLO, &[0x40; 875]].concat();
    let buffer = |flags, count| Ccw::input(READ_BUFFER, flags, count);
    let exact = Normal.at(1).storing(&screen);
    assert_eq!(guest.run(&[buffer(CD, 82), buffer(0, 878)]), exact);
    let too_little = Normal.at(1).with_incorrect_length().storing(&screen[..84]);
    assert_eq!(guest.run(&[buffer(CD, 82), buffer(0, 2)]), too_little);
    let too_much = Normal.at(21).leaving(8).with_incorrect_length().storing(&screen);
    assert_eq!(guest.run(&vec![buffer(CD, 44); 23]), too_much);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn only_a_data_entry_model_has_the_commands_that_leave_the_keyboard_locked() {
    for (model, status) in [("3", REJECTED), ("22", Normal)] {
        let daemon = local_daemon(&["--model", model]);
        daemon.press(STATION, "{start}HELLO{enter}");
        assert_eq!(guest_of(&daemon).run(&[Ccw::input(0x12, SLI, 5)]).status, status);
        assert!(daemon.is_locked(STATION));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn bad_buffer_parity_is_an_equipment_check_with_channel_end() {
    let daemon = local_daemon(&[]);
    daemon.put("/api/lines/main/faults", &json!({ "buffer_parity": 1.0 }));
    let read = [Ccw::input(READ_BUFFER, SLI, 960)];
    assert_eq!(guest_of(&daemon).run(&read).status, EQUIPMENT_CHECK);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_printer_prints_and_says_when_it_is_ready_again() {
    let daemon = local_daemon(&[]);
    let mut guest = guest_of(&daemon);
    let print = [Ccw::output(WRITE, CD, HELLO), Ccw::output(WRITE, SLI, b"\x15")];
    assert_eq!(guest.select(PRINTER).run(&print), Normal.at(1));

    set_printer(&daemon, "not-ready");
    assert_eq!(guest.run(&print).status, NOT_READY);
    set_printer(&daemon, "ready");
    assert_eq!(guest.interruption(), (PRINTER, DEVICE_END));

    set_printer(&daemon, "busy");
    guest.start(&print);
    set_printer(&daemon, "ready");
    assert_eq!(guest.finish(), Normal.at(1));
    assert_eq!(
        daemon.get("/api/stations/main.A0.A2/paper").lines().collect::<Vec<_>>(),
        ["HELLO"; 2]
    );
}

#[test]
#[ignore = "needs Hercules and the module"]
fn halt_io_ends_the_wait_for_a_busy_printer() {
    let (mut peer, mut guest) = scripted("1053", ATTACHED_PRINTER, PATIENT);
    let print = [Ccw::output(WRITE, SLI, b"\xC1")];
    let frame = b"\x02\x00\x04\x01\x00\x01\xC1";
    guest.start(&print);
    peer.expect(frame);
    guest.halt();
    assert_eq!(guest.finish().status, Exception);

    peer.expect_hang_up();
    guest.start(&print);
    peer.expect(ATTACH_A0)
        .send(ATTACHED_PRINTER)
        .expect(frame)
        .send(b"\x83\x00\x05\x0C\x00\x00\x00\x00");
    assert_eq!(guest.finish(), Normal.at(0));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn neither_a_halt_nor_an_attention_in_a_read_is_lost_or_loses_the_message() {
    let (mut peer, mut guest) = scripted("2260", ATTACHED_DISPLAY, PATIENT);
    guest.start(&[Ccw::input(READ, 0, 1)]);
    peer.expect(b"\x02\x00\x03\x02\x00\x01").send(b"\x84\x00\x01\x80\x83\x00");
    guest.halt();
    peer.send(b"\x06\x0C\x00\x00\x00\x00\xC1");
    assert_eq!(guest.finish(), Normal.at(0).storing(b"\xC1"));
    assert_eq!(guest.interruption(), (DISPLAY, ATTENTION));
}

const BEGIN_CHAIN: &[u8] = b"\x03\x00\x00";
const ENDED: &[u8] = b"\x83\x00\x05\x0C\x00\x00\x00\x00";
const WRITE_A: &[u8] = b"\x02\x00\x04\x01\x00\x01\xC1";

fn two_writes() -> [Ccw; 2] {
    [CC, 0].map(|flags| Ccw::output(WRITE, flags, b"\xC1"))
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_2848_is_told_where_a_chain_begins_and_ends_even_if_it_is_cut_short() {
    let (begun, end) = (b"\x85\x00\x00", b"\x04\x00\x00");
    let (mut peer, mut guest) = scripted("2260", ATTACHED_DISPLAY, PATIENT);
    guest.start(&two_writes());
    peer.expect(BEGIN_CHAIN).send(begun).expect(WRITE_A).send(ENDED).expect(WRITE_A).send(ENDED);
    peer.expect(end);
    assert_eq!(guest.finish(), Normal.at(1));

    guest.start(&two_writes());
    peer.expect(BEGIN_CHAIN).send(begun).expect(WRITE_A);
    peer.send(b"\x83\x00\x05\x0E\x80\x00\x00\x01").expect(end);
    assert_eq!(guest.finish().status, REJECTED);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_2848_that_knows_no_chains_is_attached_again_and_sent_none() {
    let (mut peer, mut guest) = scripted("2260", ATTACHED_DISPLAY, PATIENT);
    guest.start(&two_writes());
    peer.expect(BEGIN_CHAIN).send(b"\x82\x00\x02no").expect_hang_up();
    peer.expect(ATTACH_A0).send(ATTACHED_DISPLAY);
    for is_first in [true, false] {
        if !is_first {
            guest.start(&two_writes());
        }
        peer.expect(WRITE_A).send(ENDED).expect(WRITE_A).send(ENDED);
        assert_eq!(guest.finish(), Normal.at(1));
    }
    guest.wait_for_log("older than the module");
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_malformed_ending_is_intervention_required_and_stores_nothing() {
    let (mut peer, mut guest) = scripted("2260", ATTACHED_DISPLAY, PATIENT);
    for ending in [
        &b"HTTP/1.1 400"[..],
        b"\x83\x00\x01\x0C",
        b"\x83\x00\x07\x0C\x00\x00\x00\x00\xC1\xC2",
        b"\x83\x00\x05\x0C\x00\x00\xFF\xFF",
        b"\x83\x00\x05\x00\x00\x00\x00\x01",
    ] {
        guest.start(&[Ccw::input(READ, SLI, 1)]);
        peer.expect(b"\x02\x00\x03\x02\x00\x01").send(ending).expect_hang_up();
        assert_eq!(guest.finish(), NOT_READY.at(0).leaving(1));
        peer.expect(ATTACH_A0).send(ATTACHED_DISPLAY);
        assert_eq!(guest.interruption(), (DISPLAY, DEVICE_END));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_log_says_why_a_device_is_not_attached() {
    for (answer, reason) in [
        (ATTACHED_PRINTER, "device= names the 1053, not a 2260"),
        (b"\x81\x00\x01\x02", "another version"),
        (b"\x82\x00\x09no\n\x1B[2J%s", "no??[2J%s"),
    ] {
        let (_peer, mut guest) = scripted("2260", answer, PATIENT);
        guest.wait_for_log(reason);
    }
    let (_peer, mut guest) = scripted("2260", b"", "timeout=1000");
    guest.wait_for_log("--attachment local");
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_display_is_not_ready_without_the_daemon_and_says_when_it_is_back() {
    let first = local_daemon(&[]);
    let address = first.line().to_string();
    let mut guest = guest_of(&first);
    let write = [Ccw::output(WRITE, SLI, HELLO)];
    assert_eq!(guest.run(&write), Normal.at(0));
    drop(first);
    assert_eq!(guest.run(&write).status, NOT_READY);

    let daemon = local_daemon(&["--listen", &address]);
    assert_eq!(guest.interruption(), (DISPLAY, DEVICE_END));
    assert_eq!(guest.run(&write), Normal.at(0));
    assert_eq!(daemon.rows(STATION)[0], "HELLO");
}
