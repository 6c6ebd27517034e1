//! Each way that a read can fail on the 2701, followed by the recovery that BTAM would make.

use serde_json::json;

use crate::{
    harness::{
        Guest,
        btam::*,
        channel::{Status::*, *},
    },
    peer::{PATIENT, Peer, addressing, block, even},
    support::Daemon,
};

const STATION: &str = "main.A0.A0";
const READ_CLEAR: u8 = 0x42;
const WRITE_BREAK: u8 = 0x41;

fn hello() -> Outcome {
    Normal.at(4).leaving(ROOM - 8).storing(&message(0xA0, "HELLO"))
}

#[track_caller]
fn poll(peer: &mut Peer, guest: &mut Guest, answer: &[u8]) -> Outcome {
    guest.start(&read_initial(0xA0));
    peer.expect(&addressing(b' ')).send(answer);
    guest.finish()
}

/// READ TP, which must find the line as the failed read left it.
#[track_caller]
fn expect_repeat_to_work(peer: &mut Peer, guest: &mut Guest) {
    guest.start(&read_repeat());
    peer.expect(&even(&[NAK])).send(&block("@HELLO"));
    assert_eq!(guest.finish(), Outcome { ccw: 1, ..hello() });
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_bad_lrc_is_a_data_check_and_read_repeat_mends_it() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    let mut answer = block("@HELLO");
    answer[8] ^= 0x03;
    assert_eq!(poll(&mut peer, &mut guest, &answer), Outcome { status: DATA_CHECK, ..hello() });
    expect_repeat_to_work(&mut peer, &mut guest);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_bad_vrc_anywhere_is_a_data_check_and_read_repeat_mends_it() {
    let (mut peer, mut guest) = Peer::with_2701("");
    for place in 0..9 {
        let mut answer = block("@HELLO");
        answer[place] ^= 0x80;
        let outcome = poll(&mut peer, &mut guest, &answer);
        assert_eq!(outcome.status, DATA_CHECK, "byte {place}");
        assert!(outcome.stored.starts_with(&hello().stored), "byte {place}: {outcome:?}");
        expect_repeat_to_work(&mut peer, &mut guest);
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_block_whose_stx_is_lost_or_looks_like_ack_is_a_data_check() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    for start in [&[][..], &[0x86]] {
        let answer = [start, &block("@HELLO")[1..]].concat();
        assert_eq!(poll(&mut peer, &mut guest, &answer).status, DATA_CHECK);
        expect_repeat_to_work(&mut peer, &mut guest);
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn nak_or_a_damaged_response_is_a_data_check_and_write_continue_mends_it() {
    let (mut peer, mut guest) = Peer::with_2701("");
    for (response, stored) in [(0x95, NAK), (0x86, ACK)] {
        guest.start(&write_initial(0xA0, "TEXT"));
        peer.expect(&addressing(b'@')).send(&[ACK]).expect(&block("TEXT")).send(&[response]);
        assert_eq!(guest.finish(), DATA_CHECK.at(6).storing(&[ACK, stored]));

        guest.start(&write_continue("TEXT"));
        peer.expect(&block("TEXT")).send(&[ACK]);
        assert_eq!(guest.finish(), Normal.at(2).storing(&[ACK]));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn can_is_an_equipment_check_and_the_message_can_be_read_again() {
    let daemon = Daemon::start(&[]);
    let mut guest = Guest::with_module(&format!("0040 2701 connect={}", daemon.line()));
    daemon.put("/api/lines/main/faults", &json!({ "buffer_parity": 1.0 }));
    daemon.press(STATION, "{start}HELLO{enter}");
    let cancelled = EQUIPMENT_CHECK.at(4).leaving(ROOM - 9).storing(&message(0xA0, "HELLO\x18"));
    assert_eq!(guest.run(&read_initial(0xA0)), cancelled);

    // BTAM posts this error at once, and it is for the program to ask again.
    daemon.put("/api/lines/main/faults", &json!({}));
    guest.run(&write_negative());
    assert_eq!(guest.run(&read_initial(0xA0)), hello());
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_rest_of_a_block_that_was_too_long_is_never_a_later_answer() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    let clear = vec![Ccw::input(READ_CLEAR, SLI | SKIP, 960)];
    for recovery in [clear, read_skip(), write_negative()] {
        let answer = block("@FAR TOO LONG");
        guest.start(&[select(0xA0, 0x40), vec![Ccw::input(READ, SLI, 5)]].concat());
        peer.expect(&addressing(b' ')).send(&answer[..8]);
        assert_eq!(guest.finish(), LOST_DATA.at(3).storing(&ascii8("\x02@FAR")));

        guest.start(&recovery);
        peer.send(&answer[8..]).expect(&even(&recovery[0].data));
        assert_eq!(guest.finish().status, Normal);
        assert_eq!(poll(&mut peer, &mut guest, &block("@HELLO")), hello());
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_stray_byte_is_not_the_answer_to_the_next_write() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    assert_eq!(poll(&mut peer, &mut guest, &even(&[EOT, NAK])).status, Exception);
    assert_eq!(poll(&mut peer, &mut guest, &block("@HELLO")), hello());
}

#[test]
#[ignore = "needs Hercules and the module"]
fn silence_is_a_time_out_and_a_late_answer_is_not_taken_for_the_retry() {
    let (mut peer, mut guest) = Peer::with_2701("");
    let silence = TIME_OUT.at(3).leaving(2).with_incorrect_length();
    assert_eq!(poll(&mut peer, &mut guest, &[]), silence);

    // The late answer comes at the worst moment, when the retry has begun.
    guest.start(&read_initial(0xA0));
    peer.send(&block("@LATE")).expect_hang_up();
    peer.expect(&addressing(b' ')).send(&block("@HELLO"));
    assert_eq!(guest.finish(), hello());
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_block_without_its_lrc_is_a_time_out() {
    let (mut peer, mut guest) = Peer::with_2701("");
    let outcome = poll(&mut peer, &mut guest, &block("@HELLO")[..8]);
    assert_eq!(outcome, Outcome { status: TIME_OUT, ..hello() });
    peer.expect_hang_up();
    assert_eq!(poll(&mut peer, &mut guest, &block("@HELLO")), hello());
}

#[test]
#[ignore = "needs Hercules and the module"]
fn halt_io_ends_a_waiting_read_and_leaves_the_next_program_alone() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    guest.start(&with_reset(read_initial(0xA0)));
    peer.expect(&addressing(b' '));
    guest.halt();
    assert_eq!(guest.finish(), Exception.at(3).leaving(2).with_incorrect_length());
    peer.send(&block("@LATE")).expect_hang_up();
    assert_eq!(poll(&mut peer, &mut guest, &block("@HELLO")), hello());
}

#[test]
#[ignore = "needs Hercules and the module"]
fn write_break_sends_no_data_and_resets_the_line() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    assert_eq!(poll(&mut peer, &mut guest, &block("@HELLO")), hello());
    // The reset of BTAM's IGE0204A and TCAM's IGE0204G.
    let reset = [
        Ccw::input(READ_CLEAR, CC | SLI | SKIP, 960),
        Ccw::output(WRITE_BREAK, SLI, &[0xA1; 1000]),
    ];
    assert_eq!(guest.run(&reset), Normal.at(1));
    peer.expect_hang_up();
    assert_eq!(poll(&mut peer, &mut guest, &block("@HELLO")), hello());
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_connection_lost_in_a_read_is_intervention_required() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    guest.start(&read_initial(0xA0));
    peer.expect(&addressing(b' ')).send(&block("@HELLO")[..4]).hang_up();
    let cut = INTERVENTION_REQUIRED.at(4).leaving(ROOM - 4).storing(&ascii8("\x02@HE"));
    assert_eq!(guest.finish(), cut);
    assert_eq!(poll(&mut peer, &mut guest, &block("@HELLO")), hello());
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_line_recovers_when_the_daemon_returns() {
    let first = Daemon::start(&[]);
    let address = first.line().to_string();
    let mut guest = Guest::with_module(&format!("0040 2701 connect={address}"));
    assert_eq!(guest.run(&read_initial(0xA0)).status, Exception);

    drop(first);
    for _try in 0..3 {
        assert_eq!(guest.run(&read_initial(0xA0)).status, INTERVENTION_REQUIRED);
    }
    assert_eq!(guest.log().matches("Connection refused").count(), 1);
    // BTAM opens the line with this, and must not find fault with a 2848 that starts later.
    assert_eq!(guest.run(&[Ccw::control(NO_OP)]).status, Normal);

    // The second return is between two programs, and the guest does not see it at all.
    for _return in 0..2 {
        let daemon = Daemon::start(&["--listen", &address]);
        daemon.press(STATION, "{start}HELLO{enter}");
        assert_eq!(guest.run(&read_initial(0xA0)), hello());
    }
}
