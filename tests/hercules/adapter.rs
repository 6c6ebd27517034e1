//! The 2701 on a sound line, byte by byte: codes, checks, chaining and the control commands.

use crate::{
    harness::{
        btam::*,
        channel::{Status::*, *},
    },
    peer::{PATIENT, Peer, addressing, block, even},
};

#[test]
#[ignore = "needs Hercules and the module"]
fn a_write_goes_out_with_vrc_and_lrc_one_transmission_at_a_time() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    guest.start(&with_reset(write_initial(0xA0, "HI 1")));
    assert_eq!(peer.read_once(), [&[0x82][..], &[0x84; 15], &[0xC0; 3]].concat());
    // 48 ^ 49 ^ 20 ^ 31 ^ 03 is 13, which has three ones.
    assert_eq!(peer.send(&[0x06]).read_once(), [0x82, 0x48, 0xC9, 0xA0, 0xB1, 0x03, 0x93]);
    assert_eq!(peer.send(&[0x06]).read_once(), [0x82, 0x84, 0x84, 0x84]);
    assert_eq!(guest.finish(), Normal.at(7).storing(&[ACK, ACK]));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn every_character_is_converted_both_ways_and_the_x_bit_is_dropped() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    let text: String = (' '..='\x7F').collect();
    let stored: Vec<u8> = (0x40..=0x5F).chain(0xA0..=0xBF).chain(0xE0..=0xFF).collect();
    let wrong_x: Vec<u8> = stored.iter().map(|byte| byte ^ 0x20).collect();
    let both = [&[STX][..], &stored, &wrong_x, &[ETX]].concat();
    guest.start(&[Ccw::output(WRITE, CC, &both), Ccw::input(READ, 0, 98)]);
    peer.expect(&block(&text.repeat(2))).send(&block(&text));
    assert_eq!(guest.finish(), Normal.at(1).storing(&[&[STX][..], &stored, &[ETX]].concat()));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn an_lrc_may_look_like_any_control_character() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    for lrc in [0x00, 0x01, STX, ETX, EOT, ACK, NAK, CAN] {
        let text = char::from(b'@' ^ ETX ^ lrc).to_string();
        let answer = block(&format!("@{text}"));
        assert_eq!(answer.last().unwrap() & 0x7F, lrc);
        guest.start(&read_initial(0xA0));
        peer.expect(&addressing(b' ')).send(&answer);
        assert_eq!(guest.finish(), Normal.at(4).leaving(ROOM - 4).storing(&message(0xA0, &text)));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_write_ends_at_etx() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    let text = ascii8("\x02AB\x03REST");
    let ended = Normal.at(0).leaving(4).with_incorrect_length();
    assert_eq!(guest.run(&[Ccw::output(WRITE, 0, &text)]), ended);

    let chained = [Ccw::output(WRITE, CD, &text[..4]), Ccw::output(WRITE, SLI, &text[4..])];
    assert_eq!(guest.run(&chained), Normal.at(1).leaving(4));
    guest.run(&write_negative());
    peer.expect(&block("AB")).expect(&block("AB")).expect(&even(&[EOT; 3]));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn data_chains_at_any_split_in_both_directions() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    let text = message(0xA0, "ABC");
    for split in 1..6 {
        let (head, tail) = text.split_at(split.into());
        guest.start(&[
            Ccw::output(WRITE, CD, head),
            Ccw::output(WRITE, CC, tail),
            Ccw::input(READ, CD, split),
            Ccw::input(READ, 0, 6 - split),
        ]);
        assert_eq!(peer.read_once(), block("@ABC"));
        for byte in block("@ABC") {
            peer.send(&[byte]);
        }
        assert_eq!(guest.finish(), Normal.at(3).storing(&text), "split at {split}");
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_block_that_just_fills_a_chained_buffer_ends_on_the_next() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    guest.start(&[Ccw::input(READ, CD, 4), Ccw::input(READ, SLI, 44)]);
    peer.send(&block("@A"));
    assert_eq!(guest.finish(), Normal.at(1).leaving(44).storing(&message(0xA0, "A")));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn control_commands_are_accepted_and_send_nothing() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    // As BTAM opens a line of a 2702: DISABLE, SAD, ENABLE.
    for sad in [0x13, 0x17, 0x1B, 0x1F] {
        let open = [Ccw::input(0x2F, CC | SLI, 1), Ccw::input(sad, CC, 1), Ccw::control(ENABLE)];
        let outcome = guest.run(&open);
        assert_eq!((outcome.status, outcome.ccw), (Normal, 2), "{sad:02X}");
    }
    for code in [NO_OP, 0x2F] {
        assert_eq!(guest.run(&[Ccw::control(code)]).status, Normal, "{code:02X}");
    }
    assert_eq!(guest.run(&write_negative()), Normal.at(0));
    peer.expect(&even(&[EOT; 3]));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn other_commands_are_rejected_and_sense_lasts_until_the_next_command() {
    let (_peer, mut guest) = Peer::with_2701(PATIENT);
    // Poll, inhibit, dial and sense ID.
    for code in [0x09, 0x0A, 0x29, 0xE4] {
        assert_eq!(guest.run(&[Ccw::control(code)]).status, COMMAND_REJECT, "{code:02X}");
    }
    let sense = [Ccw::input(SENSE, 0, 1)];
    assert_eq!(guest.run(&sense), Normal.at(0).storing(&[0x80]));
    guest.run(&write_negative());
    assert_eq!(guest.run(&sense), Normal.at(0).storing(&[0x00]));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_diagnostic_pair_loops_back_off_the_line() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    // BTAM's IGE0104B issues this when a data check has outlasted its retries.
    let pattern = [0x02, 0xA1, 0xA2, 0xA3, 0xA3, 0xA4, 0x03];
    for read in [0x06, 0x12] {
        let program = [Ccw::output(0x05, CC | SLI, &pattern), Ccw::input(read, SLI, 7)];
        assert_eq!(guest.run(&program), Normal.at(1).storing(&pattern));
    }
    guest.run(&write_negative());
    peer.expect(&even(&[EOT; 3]));
}
