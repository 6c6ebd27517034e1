//! Codes are from RFC 854 and xterm's control sequences.

use proptest::{collection::vec, prelude::*, sample::select};

use super::{
    bindings::{Action, Bindings},
    decoder::{Decoded, Decoder},
    fuzz::{decode, fuzz_telnet},
    terminal::Input,
};
use crate::{
    family::ibm2848::Ibm2260,
    limits,
    station::{Family, Stroke},
};

const AGREEMENT: &[u8] = b"\xff\xfd\x01\xff\xfd\x03";

fn actions(bytes: &[u8]) -> Vec<Action> {
    let (found, decoder) = decode([bytes]);
    let (mut bindings, mut actions) = (Bindings::default(), Vec::new());
    for input in found.inputs {
        bindings.feed(input, &Ibm2260, decoder.protocol.server_echoes(), &mut actions);
    }
    actions
}

fn keys(written: &str) -> Vec<Action> {
    Ibm2260.keys(written).unwrap().into_iter().map(Stroke::Key).map(Action::Stroke).collect()
}

#[test]
fn bytes_become_keys() {
    let cases: &[(&[u8], &str)] = &[
        (b"a\r\nb\r\0c\rd\ne\r\0\n", "A{enter}B{enter}C{enter}D{enter}E{enter}"),
        (b"\r\r\n\n", "{enter}{enter}{enter}"),
        (b"\r\xff\xf1\n", "{enter}"),
        (b"\x08\x7f\xff\xf7", "{backspace}{backspace}{backspace}"),
        (b"\x07\x05\x0e\x10", "{start}{erase}{newline}{print}"),
        (b"\x1bOP\x1bOQ\x1bOR\x1bOS", "{start}{erase}{newline}{print}"),
        (b"\x1b[11~\x1b[12~\x1b[13~\x1b[14~", "{start}{erase}{newline}{print}"),
        (b"\x1b[[A\x1b[[B\x1b[[C\x1b[[D", "{start}{erase}{newline}{print}"),
        (b"\x1b[A\x1bOB\x1b[1;5C\x1b[D", "{up}{down}{right}{left}"),
        (b"\x1b[3~", " {backspace}"),
        (b"\x1b[24;2R", ""),
        (b"\x1bA\x1b\x1bP1\x1bX\x1bOK\x1b\r", "AP1XOK{enter}"),
        ("A¬^~".as_bytes(), "A¬¬¬"),
        (b"\xff\xfa\x1f\0P\xff\xff\r\xff\xf0A", "A"),
        (b"{START}a{newline}\nb{enter}\n", "{start}A{newline}B{enter}"),
        (b"{not}\n", "¬{enter}"),
        (b"{stax\x7frt}", "{start}"),
        (b"GET\nGET /A B\n", "GET{enter}GET /A B{enter}"),
        (b"POST 5", "POST 5"),
    ];
    for (bytes, expected) in cases {
        assert_eq!(actions(bytes), keys(expected), "{}", bytes.escape_ascii());
    }
}

#[test]
fn the_return_that_makes_netcat_send_a_control_key_is_not_enter() {
    assert_eq!(actions(b"\x05\n\x07A\n"), keys("{erase}{start}A{enter}"));
    assert_eq!(actions(&[AGREEMENT, b"\x07\r\0"].concat()), keys("{start}{enter}"));
}

#[test]
fn a_key_that_is_lacking_is_refused_and_its_neighbours_are_typed() {
    for (bytes, refusal) in [
        ("AéB".as_bytes(), "No such key: this keyboard has no 'é'."),
        (b"A\xc3B", "No such key: this keyboard has no '\u{fffd}'."),
        (b"A\x1b[5~B", "No such key."),
        (b"A{strat}B", "No such key: {strat}."),
    ] {
        let expected = [keys("A"), vec![Action::Tell(refusal.to_owned())], keys("B")];
        assert_eq!(actions(bytes), expected.concat());
    }
    assert_eq!(actions(b"{AB 1")[1..], keys("AB 1"));
}

#[test]
fn a_paste_is_only_text() {
    let pasted = actions(b"\x1b[200~a\r\0b\r\n\x07{erase}\x1b[A\x1b[201~\r");
    let expected = Action::Stroke(Ibm2260.paste("a\nb\n\x07{erase}").into());
    assert_eq!(pasted, [vec![expected], keys("{enter}")].concat());

    let endless = [b"\x1b[200~", &[b'A'; 2 * limits::PASTE][..], b"\x1b[201~"].concat();
    assert_eq!(decode([&*endless]).0.inputs, [Input::PasteTooLong]);
}

#[test]
fn esc_is_forgotten_after_a_pause() {
    let (mut found, mut decoder) = decode([&b"\x1b"[..]]);
    decoder.feed(b"OP", &mut found);
    assert_eq!(found.inputs, ['O', 'P'].map(Input::Character));
}

#[test]
fn flow_control_is_no_key_wherever_it_falls() {
    let typed = "A¬\x1bOP\x1b[200~B\r\nC\x1b[201~\r\n".as_bytes();
    for cut in 0..=typed.len() {
        let (before, after) = typed.split_at(cut);
        let (found, decoder) = decode([before, b"\x13\x13", after]);
        assert!(decoder.is_output_stopped());
        assert_eq!(found, decode([typed]).0);
        assert!(!decode([before, b"\x13", after, b"\x11"]).1.is_output_stopped());
    }
}

#[test]
fn a_synch_discards_the_keys_before_it_but_not_the_commands() {
    let (mut found, mut decoder) = decode([&b"A"[..]]);
    decoder.feed_before_synch(b"B\xff\xfd\x06\r\n\xff", &mut found);
    decoder.feed(b"\xf2C", &mut found);
    let inputs = ['A', 'C'].map(Input::Character).to_vec();
    assert_eq!(found, Decoded { inputs, replies: b"\xff\xfb\x06".to_vec() });
}

#[test]
fn other_protocols_are_known_before_anything_is_typed() {
    let long = format!("POST /{}", "a".repeat(5000));
    for opening in [
        "GET / HTTP/1.1\r\nHost: a\r\n\r\n",
        "POST /{start}x{enter} HTTP/1.1\r\n\r\n\x07X\r",
        "OPTIONS * HTTP/1.1\r\n",
        "GET http://a/ HTTP/1.0\n",
        "\x16\x03\x01\x02\0\r",
        "SSH-2.0-client\r\n",
        &long,
    ] {
        let (found, decoder) = decode(opening.as_bytes().chunks(1));
        assert!(decoder.is_other_protocol(), "{opening}");
        assert_eq!(found, Decoded::default());
    }
}

#[test]
fn a_request_with_long_pauses_never_reaches_enter() {
    let (mut found, mut decoder) = (Decoded::default(), Decoder::default());
    for piece in b"POST / HTTP/1.1\r\n\r\nX\r\n".chunks(3) {
        decoder.feed(piece, &mut found);
        decoder.pause(&mut found);
    }
    assert!(decoder.is_other_protocol());
    assert!(!found.inputs.contains(&Input::Return));
}

fn streams() -> impl Strategy<Value = Vec<u8>> {
    const PIECES: &[&[u8]] = &[
        b"\r",
        b"\n",
        b"\0",
        b"\x1b",
        b"\x1b[",
        b"\x1bO",
        b"\x1b[200~",
        b"\x1b[201~",
        b"1;2R",
        b"A",
        b"\xff",
        b"\xff\xfa",
        b"\xff\xf0",
        b"\xff\xfb",
        b"\xff\xfd",
        b"\x27",
        b"\x13",
        b"\xe2\x96",
        b"\xb6",
        b"{",
        b"}",
        b"start",
        b"GET ",
        b"/ ",
        b"HTTP/",
    ];
    let piece =
        prop_oneof![3 => select(PIECES).prop_map(<[u8]>::to_vec), 1 => vec(any::<u8>(), 1..3)];
    vec(piece, 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #[test]
    fn cutting_a_stream_anywhere_changes_nothing(stream in streams()) {
        fuzz_telnet(&stream, &Ibm2260);
        let whole = decode([&*stream]).0;
        for cut in 0..stream.len() {
            prop_assert_eq!(&decode(<[_; 2]>::from(stream.split_at(cut))).0, &whole);
        }
    }
}
