//! The expected bytes are those of RFCs 854, 860, 1073, 1143 and 1572.

use super::{Protocol, Received, Window};

/// Feeds `bytes`, which must hold no data, and gives the replies.
#[track_caller]
fn replies(protocol: &mut Protocol, bytes: &[u8]) -> Vec<u8> {
    let mut replies = Vec::new();
    for byte in bytes {
        assert_eq!(protocol.feed(*byte, &mut replies), None, "{}", bytes.escape_ascii());
    }
    replies
}

#[test]
fn an_option_goes_off_and_on_again_and_only_changes_are_answered() {
    let (do_echo, dont_echo, will_echo, wont_echo) =
        (b"\xff\xfd\x01", b"\xff\xfe\x01", b"\xff\xfb\x01", b"\xff\xfc\x01");
    let mut protocol = Protocol::default();
    assert_eq!(replies(&mut protocol, do_echo), b"", "this answers our own request");
    for _ in 0..3 {
        assert_eq!(replies(&mut protocol, do_echo), b"");
        assert!(protocol.server_echoes());
        assert_eq!(replies(&mut protocol, dont_echo), wont_echo);
        assert_eq!(replies(&mut protocol, dont_echo), b"");
        assert!(!protocol.server_echoes());
        assert_eq!(replies(&mut protocol, do_echo), will_echo);
    }
}

#[test]
fn an_option_that_the_client_refused_can_be_turned_on_later() {
    let mut protocol = Protocol::default();
    assert_eq!(replies(&mut protocol, b"\xff\xfc\x1f\xff\xfe\x03"), b"");
    assert_eq!(replies(&mut protocol, b"\xff\xfb\x1f\xff\xfd\x03"), b"\xff\xfd\x1f\xff\xfb\x03");
    assert_eq!(replies(&mut protocol, b"\xff\xfc\x1f\xff\xfe\x03"), b"\xff\xfe\x1f\xff\xfc\x03");
}

#[test]
fn every_timing_mark_is_answered_and_every_unknown_option_refused() {
    let mut protocol = Protocol::default();
    for _ in 0..3 {
        assert_eq!(replies(&mut protocol, b"\xff\xfd\x06"), b"\xff\xfb\x06");
        assert_eq!(
            replies(&mut protocol, b"\xff\xfd\x05\xff\xfb\x18"),
            b"\xff\xfc\x05\xff\xfe\x18"
        );
        assert_eq!(replies(&mut protocol, b"\xff\xfe\x05\xff\xfc\x18\xff\xfe\x06"), b"");
    }
}

#[test]
fn a_client_that_acknowledges_everything_does_not_make_us_loop() {
    for (verb, option) in (251..=254).flat_map(|verb| (0..=255).map(move |option| (verb, option))) {
        let (mut protocol, mut said) = (Protocol::default(), vec![255, verb, option]);
        for _ in 0..2 {
            said = match replies(&mut protocol, &said)[..] {
                // WILL and DO, and WONT and DONT, are two apart. A timing mark is not acknowledged.
                [255, verb @ 251..=252, option, ..] if option != 6 => vec![255, verb + 2, option],
                [255, verb @ 253..=254, option, ..] => vec![255, verb - 2, option],
                _ => Vec::new(),
            };
        }
        assert_eq!(said, b"", "after {verb} {option}");
    }
}

#[test]
fn the_window_is_as_the_client_last_said() {
    let mut protocol = Protocol::default();
    for (size, columns, rows) in [
        (&b"\x01\x2c\0\x18"[..], 300, 24),
        (b"\0\xff\xff\0\xf0", 255, 240),
        (b"\0\x28", 255, 240),
        (b"\0\0\0\0", 80, 24),
    ] {
        replies(&mut protocol, &[b"\xff\xfa\x1f", size, b"\xff\xf0"].concat());
        assert_eq!(protocol.window(), Window { columns, rows });
    }
}

#[test]
fn the_user_is_asked_for_and_found_among_other_variables() {
    for (variables, user) in [
        (&b"\0USER\x01main.A0.A1"[..], Some("main.A0.A1")),
        (b"\0DISPLAY\x01a:0\x03USERS\x01no\0USER\x01joe\x03SHELL\x01sh", Some("joe")),
        (b"\0USER", None),
        (b"\0USER\x01", None),
        (b"", None),
    ] {
        let mut protocol = Protocol::default();
        assert_eq!(replies(&mut protocol, b"\xff\xfb\x27"), b"\xff\xfa\x27\x01\xff\xf0");
        assert!(protocol.will_name_user());
        replies(&mut protocol, &[b"\xff\xfa\x27\0", variables, b"\xff\xf0"].concat());
        assert!(!protocol.may_name_user());
        assert_eq!(protocol.take_user().as_deref(), user);
    }
}

#[test]
fn a_command_ends_a_subnegotiation_that_was_left_open() {
    let mut protocol = Protocol::default();
    assert_eq!(replies(&mut protocol, b"\xff\xfa\x18\0VT\xff\xfd\x06"), b"\xff\xfb\x06");
    assert_eq!(protocol.feed(b'A', &mut Vec::new()), Some(Received::Data(b'A')));
}
