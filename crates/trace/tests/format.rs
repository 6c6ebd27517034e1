//! Reading, explaining and recording traces, and what a failed replay says.

use ibm2848_code::{Ascii8, Wire};
use ibm2848_control_unit::remote::Answer;
use ibm2848_trace::{Recorder, Step, Trace};

fn parse(steps: &str) -> Result<Trace, String> {
    format!("trace 1\n{steps}").parse().map_err(|error| format!("{error}"))
}

fn difference(steps: &str) -> String {
    parse(steps).unwrap().replay_in_core(Wire::default()).unwrap_err().to_string()
}

#[test]
fn mistakes_name_their_line_and_what_is_allowed() {
    for (steps, expected) in [
        ("> EOT 60", "line 2: \"60\" is not a character"),
        ("\n> STX \"HI", "line 3: a quotation mark is not closed"),
        ("> \"HI!\"", "a 2260 has no '!'"),
        ("screen A0A0\n|HI!", "line 3: a 2260 has no '!'"),
        ("> EOT*0", "use 1 to 65535"),
        ("type A0A0", "use > < keys screen"),
        ("hangup\nunit A1", "line 3: `unit` belongs before the first step"),
        ("unit A0 displays=9", "a model 3 has 1 to 8 displays"),
        ("printer A0A2 jammed", "use ready, busy or not-ready"),
        ("|ROW", "belongs under `screen` or `paper`"),
    ] {
        let error = parse(steps).unwrap_err();
        assert!(error.contains(expected), "{steps:?} gave {error:?}");
    }
    let future = "trace 2".parse::<Trace>().unwrap_err();
    assert_eq!(future.to_string(), "line 1: this program reads version 1, not 2");
}

#[test]
fn case_encoding_and_line_ends_do_not_matter() {
    let clean =
        parse("> EOT*3 A0 A0 WRITE\n> STX \"A #1*2\" ETX LRC # note\nscreen A0A0 locked\n|A")
            .unwrap();
    let typed = "\u{FEFF}TRACE 1\r\n>eot*3\ta0 a0 write\r\n  > stx \"a #1*2\" etx lrc\r\nSCREEN a0a0 Locked\r\n|a  \r\n|\r\n";
    let saved: Vec<u8> = typed.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(Trace::from_bytes(&saved), Ok(clean));
}

#[test]
fn explain_decodes_plain_hex() {
    let explained = parse("> 04 A0 A1 B0\n< 06\n> 02 52 A8 A9 03 00\n< 15").unwrap().explain();
    for (step, meaning) in [
        ("> EOT A0 A1 WRITE-LINE", "write at a line address of A0A1"),
        ("< ACK", "ready for text"),
        ("> STX 52 \"HI\" ETX LRC=00", "\"HI\" for row 3 of A0A1; wrong LRC"),
        ("< NAK", "block refused: send it again"),
    ] {
        assert!(
            explained.lines().any(|line| line.starts_with(step) && line.ends_with(meaning)),
            "{explained}"
        );
    }
}

#[test]
fn a_replay_shows_the_first_difference() {
    let answer =
        difference("keys A0A0 \"{start}NO{enter}\"\n> EOT A0 A0 POLL\n< STX A0 \"NA\" ETX LRC");
    assert!(
        answer.starts_with("line 4: the answer differs at byte 4: CF on the wire instead of 41"),
        "{answer}"
    );
    assert!(answer.contains("found    < STX A0 \"NO\" ETX LRC"), "{answer}");

    assert_eq!(
        difference("keys A0A0 \"ABC\"\nscreen A0A0\n|ABD"),
        "line 3: A0A0 differs in row 1, column 3\n  expected |ABD\n  found    |ABC\n              ^"
    );
    assert!(difference("screen A0A0 locked").contains("found    unlocked"));
    assert!(difference("> EOT A0 A0 POLL\n< silence").contains("found    < EOT"));
    assert!(
        difference("> EOT A0 A0 POLL").contains("found    < EOT"),
        "an answer that nobody expects"
    );
}

#[test]
fn damage_needs_a_wire_that_can_carry_it() {
    let error = parse("> !EOT").unwrap().replay_in_core(Wire::Ascii8).unwrap_err();
    assert_eq!(error.to_string(), "line 2 needs a wire with even or odd parity");
    assert!(!parse("> STX ETX LRC=00").unwrap().fits(Wire::Ascii8));
}

#[test]
fn the_recorder_folds_idle_polls_and_joins_keys() {
    let mut recorder = Recorder::new(Wire::default());
    let poll = |recorder: &mut Recorder, unit| {
        for byte in [0x04, unit, 0xFF, 0x40] {
            recorder.heard(Ascii8(byte).to_line().into());
        }
    };
    for key in ["H", "I", "{enter}"] {
        for unit in [0xA0, 0xA1] {
            poll(&mut recorder, unit);
            recorder.answered(&Answer::Eot, true);
        }
        recorder.happened(&Step::Keys("A0A0".parse().unwrap(), key.parse().unwrap()));
    }
    poll(&mut recorder, 0xA5);
    recorder.happened(&Step::HangUp(None));

    let lines: Vec<String> = recorder
        .take_finished()
        .into_iter()
        .map(|entry| if entry.text.is_empty() { entry.meaning } else { entry.text })
        .collect();
    let expected = [
        "> EOT A0 FF POLL",
        "< EOT",
        "> EOT A1 FF POLL",
        "< EOT",
        "keys A0A0 \"HI{enter}\"",
        "4 more idle polls",
        "> EOT A5 FF POLL",
        "< silence",
        "hangup",
    ];
    assert_eq!(lines, expected);
}
