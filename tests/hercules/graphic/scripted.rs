//! The frames that the module sends, and what it makes of answers that a daemon gives only by chance.

use super::commands::*;
use crate::{
    harness::{
        Guest, LINE,
        buffers::no_buffer,
        channel::{Status::*, *},
        local::{ATTENTION, DEVICE_END},
    },
    peer::{PATIENT, Peer},
};

const ATTACH: &[u8] = b"\x01\x00\x072848\x01\x00\xA0";
const ATTACHED: &[u8] = b"\x81\x00\x04\x01\x02\x03\x00";
const BEGIN_CHAIN: &[u8] = b"\x03\x00\x00";
const CHAIN_BEGUN: &[u8] = b"\x85\x00\x00";
const END_CHAIN: &[u8] = b"\x04\x00\x00";
const KEY: &[u8] = b"\x84\x00\x01\x80";
const DETECT: &[u8] = b"\x84\x00\x01\x82";

fn frame(kind: u8, body: &[&[u8]]) -> Vec<u8> {
    let body = body.concat();
    [&[kind, 0, body.len().try_into().unwrap()], &body[..]].concat()
}

fn command(code: u8, count: u16) -> Vec<u8> {
    frame(0x02, &[&[code], &count.to_be_bytes()])
}

fn control(code: u8, data: &[u8]) -> Vec<u8> {
    frame(0x05, &[&[code, 0, data.len().try_into().unwrap()], data])
}

fn ended(residual: u16, data: &[u8]) -> Vec<u8> {
    frame(0x83, &[&[0x0C, 0, 0], &residual.to_be_bytes(), data])
}

fn expect_reset(peer: &mut Peer) {
    peer.expect(b"\x06\x00\x00").send(&ended(0, &[]));
}

fn attached() -> (Peer, Guest) {
    let mut peer = Peer::listen();
    let statement = format!("0040 2250 connect={} device=A0 {PATIENT}", peer.address());
    let guest = Guest::with_module(&format!("{statement} bufferwait=600000"));
    // The key is one that waited for an earlier guest.
    peer.expect(ATTACH).send(ATTACHED).send(KEY);
    expect_reset(&mut peer);
    (peer, guest)
}

/// Runs one command, which the peer ends with `answer`.
#[track_caller]
fn exchange(peer: &mut Peer, guest: &mut Guest, ccw: Ccw, sent: &[u8], answer: &[u8]) -> Outcome {
    guest.start(&[ccw]);
    peer.expect(sent).send(answer);
    guest.finish()
}

#[test]
#[ignore = "needs Hercules and the module"]
fn only_three_control_commands_send_data_and_sense_has_four_bytes() {
    let (mut peer, mut guest) = attached();
    guest.start(&[
        Ccw::output(STOP, CD, &[0x02]),
        Ccw::output(STOP, CC, &[0xAC]),
        Ccw::output(SET_INDICATORS, CC, &[0x80, 0, 0, 1]),
        Ccw::input(INSERT_CURSOR, CC, 2).at(0),
        Ccw::input(REMOVE_CURSOR, CC, 2).at(0),
        Ccw::input(ALARM, CC, 2).at(0),
        Ccw::output(START_AT, CC, &[0, 6]),
        Ccw::input(SENSE, CD, 1),
        Ccw::input(SENSE, 0, 3),
    ]);
    peer.expect(BEGIN_CHAIN).send(CHAIN_BEGUN);
    peer.expect(&control(STOP, &[0x02, 0xAC])).send(&ended(0, &[]));
    peer.expect(&control(SET_INDICATORS, &[0x80, 0, 0, 1])).send(&ended(0, &[]));
    for code in [INSERT_CURSOR, REMOVE_CURSOR, ALARM] {
        peer.expect(&command(code, 2)).send(&ended(2, &[]));
    }
    peer.expect(&control(START_AT, &[0, 6])).send(&ended(0, &[]));
    peer.expect(&command(SENSE, 65530)).send(&ended(65526, &[2, 0, 0, 6])).expect(END_CHAIN);
    assert_eq!(guest.finish(), Normal.at(8).storing(&[2, 0, 0, 6]));

    let long = Ccw::output(STOP, 0, &[0, 6, 0]);
    let outcome = exchange(&mut peer, &mut guest, long, &control(STOP, &[0, 6, 0]), &ended(1, &[]));
    assert_eq!(outcome, Normal.at(0).leaving(1).with_incorrect_length());
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_key_and_a_detect_come_apart_and_a_new_address_withdraws_only_the_detect() {
    let (mut peer, mut guest) = attached();
    let done = &ended(0, &[])[..];
    let mut run = |ccw: Ccw, answer: &[&[u8]], interruptions: &[u8]| {
        let sent = control(ccw.code, &ccw.data);
        assert_eq!(exchange(&mut peer, &mut guest, ccw, &sent, &answer.concat()), Normal.at(0));
        for status in interruptions {
            assert_eq!(guest.interruption(), (LINE, *status));
        }
    };
    let lamps = Ccw::output(SET_INDICATORS, 0, &[0; 4]);
    run(lamps, &[KEY, DETECT, done], &[ATTENTION, BUFFER_STOPPED]);
    // A detect that stayed would come before the next case's key.
    run(start(0), &[KEY, DETECT, done], &[ATTENTION]);
    run(start(0xFFFF), &[KEY, DETECT, done], &[ATTENTION, BUFFER_STOPPED]);
    run(start(0), &[done, DETECT], &[BUFFER_STOPPED]);
    run(stop(0), &[DETECT, done], &[]);
    peer.send(KEY);
    assert_eq!(guest.interruption(), (LINE, ATTENTION));
    peer.send(b"\x84\x00\x01\x04");
    assert_eq!(guest.interruption(), (LINE, DEVICE_END));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn halt_io_ends_a_chain_with_normal_status() {
    let (mut peer, mut guest) = attached();
    guest.start(&chain(&[stop(0), start(0)]));
    peer.expect(BEGIN_CHAIN).send(CHAIN_BEGUN).expect(&control(STOP, &[0, 0]));
    guest.halt();
    guest.wait_for_halt();
    peer.send(&ended(0, &[])).expect(END_CHAIN);
    assert_eq!(guest.finish(), Normal.at(1).leaving(2).with_incorrect_length());

    guest.start(&[Ccw::output(WRITE, CD | PCI, &[0x2A, 0x82]), no_buffer()]);
    guest.wait_for_pci();
    guest.halt();
    peer.expect(&frame(0x02, &[&[WRITE, 0, 2, 0x2A, 0x82]])).send(&ended(0, &[]));
    assert_eq!(guest.finish(), Normal.at(0));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn sense_explains_a_lost_connection_even_when_the_daemon_is_back() {
    let (mut peer, mut guest) = attached();
    guest.start(&[stop(0)]);
    peer.expect(&control(STOP, &[0, 0])).hang_up();
    peer.expect(ATTACH).send(ATTACHED);
    assert_eq!(guest.finish(), Refused(0x40).at(0).leaving(2));
    assert_eq!(guest.interruption(), (LINE, DEVICE_END));
    let answer = ended(0, &[0, 0, 1, 2]);
    let outcome = exchange(&mut peer, &mut guest, sense(), &command(SENSE, 4), &answer);
    assert_eq!(outcome, Normal.at(0).storing(&[0, 0, 1, 2]));

    drop(peer);
    assert_eq!(guest.run(&[sense()]), Normal.at(0).storing(&[0x40, 0, 0, 0]));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_reset_that_the_daemon_missed_comes_before_the_new_guests_first_command() {
    let (mut peer, mut guest) = attached();
    guest.start(&[start(0)]);
    peer.expect(&control(START_AT, &[0, 0]));
    guest.system_reset();
    guest.start(&[stop(6)]);
    peer.expect_hang_up();
    peer.expect(ATTACH).send(ATTACHED).send(DETECT);
    expect_reset(&mut peer);
    peer.expect(&control(STOP, &[0, 6])).send(&ended(0, &[]));
    assert_eq!(guest.finish(), Normal.at(0));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_log_says_that_the_daemon_has_another_type_of_device() {
    let (_line, mut guest) = Peer::with_2701("");
    for (number, (device_type, answer, reason)) in [
        ("2250", &b"\x81\x00\x04\x01\x00\x03\x07"[..], "device= names a 2260, not a 2250"),
        ("2260", ATTACHED, "device= names a 2250, not a 2260"),
        ("1053", ATTACHED, "device= names a 2250, not the 1053"),
        ("2250", b"\x81\x00\x04\x01\x03\x03\x00", "a device that is newer than the module"),
        ("2250", b"\x06", "not a local 2250: start ibm2848d with --terminal 2250"),
    ]
    .into_iter()
    .enumerate()
    {
        let mut peer = Peer::listen();
        let address = peer.address();
        guest.command(&format!("attach 005{number} {device_type} connect={address} device=A0"));
        peer.expect(ATTACH).send(answer);
        guest.wait_for_log(reason);
    }
}
