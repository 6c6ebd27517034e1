//! The parts of telnet that need no socket. Codes are from RFC 854 and xterm's control sequences.

use ibm2848_control_unit::Keys;
use proptest::{collection::vec, prelude::*, sample::select};
use tokio::time::Instant;

use super::{
    bindings::{Action, Bindings},
    decoder::{Decoded, Decoder},
    fuzz::{decode, fuzz_telnet},
    lobby::{Lobby, Standing},
    terminal::Input,
};
use crate::{limits, operator::Stroke};

const AGREEMENT: &[u8] = b"\xff\xfd\x01\xff\xfd\x03";

fn actions(bytes: &[u8]) -> Vec<Action> {
    let (found, decoder) = decode([bytes]);
    let (mut bindings, mut actions) = (Bindings::default(), Vec::new());
    for input in found.inputs {
        bindings.feed(input, decoder.sends_each_key(), &mut actions);
    }
    actions
}

fn keys(written: &str) -> Vec<Action> {
    written.parse::<Keys>().unwrap().iter().copied().map(Action::from).collect()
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
        ("A¬".as_bytes(), "A¬"),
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
        let expected = [keys("A"), vec![Action::Refuse(refusal.to_owned())], keys("B")];
        assert_eq!(actions(bytes), expected.concat());
    }
    assert_eq!(actions(b"{AB 1")[1..], keys("AB 1"));
}

#[test]
fn a_paste_is_only_text() {
    let pasted = actions(b"\x1b[200~a\r\0b\r\n\x07{erase}\x1b[A\x1b[201~\r");
    let expected = Action::Stroke(Stroke::paste("a\nb\n\x07{erase}"));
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
fn each_offer_is_answered_once() {
    // PuTTY opens with WILL NAWS, TSPEED, TTYPE and NEW-ENVIRON, DO ECHO, WILL SGA and DO SGA.
    let putty =
        b"\xff\xfb\x1f\xff\xfb\x20\xff\xfb\x18\xff\xfb\x27\xff\xfd\x01\xff\xfb\x03\xff\xfd\x03";
    let others = b"\xff\xfd\x05\xff\xfc\x1f\xff\xfe\x05";
    let (found, decoder) = decode([&putty[..], others, putty, others]);
    let replies = b"\xff\xfe\x1f\xff\xfe\x20\xff\xfe\x18\xff\xfe\x27\xff\xfd\x03\xff\xfc\x05";
    assert_eq!(found, Decoded { inputs: vec![], replies: replies.to_vec() });
    assert!(decoder.sends_each_key());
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
        assert!(decoder.is_stranger(), "{opening}");
        assert_eq!(found, Decoded::default());
    }
}

#[test]
fn a_request_with_long_pauses_never_reaches_enter() {
    let (mut found, mut decoder) = (Decoded::default(), Decoder::new());
    for piece in b"POST / HTTP/1.1\r\n\r\nX\r\n".chunks(3) {
        decoder.feed(piece, &mut found);
        decoder.pause(&mut found);
    }
    assert!(decoder.is_stranger());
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
        fuzz_telnet(&stream);
        let whole = decode([&*stream]).0;
        for cut in 0..stream.len() {
            prop_assert_eq!(&decode(<[_; 2]>::from(stream.split_at(cut))).0, &whole);
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_full_lobby_lets_the_silent_go_first_and_never_a_typist() {
    let lobby = Lobby::new(3);
    let [typist, watcher, at_the_door] = [(); 3].map(|()| lobby.admit().unwrap());
    typist.rise_to(Standing::TypedAt(Instant::now()));
    watcher.rise_to(Standing::Watching);
    let displaced = || [&typist, &watcher, &at_the_door].map(|old| old.displaced.is_cancelled());

    let mut newcomers = Vec::new();
    for expected in [[false, false, true], [false, true, true]] {
        let newcomer = lobby.admit().unwrap();
        newcomer.rise_to(Standing::TypedAt(Instant::now()));
        newcomers.push(newcomer);
        assert_eq!(displaced(), expected);
    }
    assert!(lobby.admit().is_none());

    tokio::time::advance(limits::TELNET_IN_USE).await;
    assert!(lobby.admit().is_some());
    assert_eq!(displaced(), [true; 3]);
}
