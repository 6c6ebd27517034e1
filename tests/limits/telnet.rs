//! The limits of telnet.

use crate::{DISPLAY, KIB, answer_to, connect, daemon, guarded_daemon};

#[test]
fn connections_1024_that_have_typed() {
    let daemon = daemon(&[]);
    // A key that a 2260 lacks counts as typing, and changes no screen.
    let mut typists: Vec<_> = (0..1024).map(|_| connect(daemon.telnet())).collect();
    for typist in &mut typists {
        answer_to(typist, b"!", "");
    }
    for typist in &mut typists {
        assert!(answer_to(typist, b"", "\x07").contains('\x07'));
    }
    assert!(
        answer_to(&mut connect(daemon.telnet()), b"", "later").contains("1024 telnet sessions")
    );
}

#[test]
fn three_tries_for_the_token() {
    let daemon = guarded_daemon(&[]);
    let is_let_in =
        |tries: &[u8]| answer_to(&mut connect(daemon.telnet()), tries, DISPLAY).contains(DISPLAY);
    assert!(is_let_in(b"a\nb\nsesame\n"));
    assert!(!is_let_in(b"a\nb\nc\nsesame\n"));
}

#[test]
fn a_paste_of_4_kib() {
    let daemon = daemon(&[]);
    // An accent that combines is two bytes and no key, so that the paste still fits the screen.
    let paste =
        |letters: &str| format!("\x1b[200~{letters}{}\x1b[201~", "\u{301}".repeat(2 * KIB - 1));
    let mut client = connect(daemon.telnet());
    assert!(answer_to(&mut client, paste("XYZ").as_bytes(), "\x07").contains("Nothing was pasted"));
    answer_to(&mut client, paste("AB").as_bytes(), "\x07");
    assert_eq!(daemon.rows(DISPLAY)[0], "AB");
}
