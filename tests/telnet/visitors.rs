//! A public daemon: what a visitor may do, the queue, the idle reset, and signing in.

use std::process::Command;

use crate::{
    FIRST, MENU, SECOND,
    screen::Screen,
    support::{Daemon, IBM2848D},
};

const QUEUED: &str = "in line";

fn public(args: &[&str]) -> Daemon {
    let mut command = Command::new(IBM2848D);
    command.env("IBM2848_TOKEN", "sesame");
    Daemon::start_with(command, &[&["--public"], args].concat())
}

fn has_ever_shown(screen: &Screen, text: &str) -> bool {
    String::from_utf8_lossy(&screen.received).contains(text)
}

#[test]
fn no_key_and_no_name_shows_a_visitor_another_screen() {
    let daemon = public(&[]);
    let mut first = Screen::seated_at(&daemon, FIRST);
    first.send("PRIVATE");
    first.expect("PRIVATE");

    let mut second = Screen::seated_at(&daemon, SECOND);
    second.send("\x06{next}");
    second.expect("Only staff can change displays.");
    second.name_user(FIRST);
    // Every control key but those that pause and leave, and every function key.
    second.send((0..0x20).filter(|key| ![0x13, 0x18].contains(key)).collect::<Vec<u8>>());
    second.send((11..=24).map(|key| format!("\x1b[{key}~")).collect::<Vec<_>>().concat());
    second.catch_up();

    let mut third = Screen::logged_in_as(&daemon, FIRST);
    third.expect(QUEUED);
    third.send("\x06\x0cTYPED");
    third.catch_up();
    for other in [second, third] {
        assert!(!has_ever_shown(&other, "PRIVATE") && !other.shown().contains(FIRST));
    }
    first.catch_up();
    assert!(first.shown().contains("\nPRIVATE\n"), "{}", first.shown());
}

#[test]
fn the_next_in_the_queue_is_seated_and_sees_nothing_of_the_last() {
    let daemon = public(&["--demo", "--displays", "1"]);
    let mut first = Screen::seated_at(&daemon, FIRST);
    first.expect(MENU);
    first.send("PRIVATE");
    first.expect("PRIVATE");
    let mut second = Screen::connect(&daemon);
    second.expect(QUEUED);
    second.send("EARLY");
    second.catch_up();

    first.send("\x18");
    assert_eq!(first.last_shown().trim(), "Goodbye.");
    second.expect(MENU);
    second.catch_up();
    assert!(!has_ever_shown(&second, "PRIVATE") && !has_ever_shown(&second, "EARLY"));
}

#[test]
fn a_connection_that_never_types_gives_way_to_one_that_does() {
    let daemon = public(&["--displays", "1"]);
    let silent = Screen::seated_at(&daemon, FIRST);
    let mut eager = Screen::connect(&daemon);
    eager.expect(QUEUED);
    eager.send(" ");
    eager.expect(FIRST);
    assert!(!silent.last_shown().contains(FIRST));
}

#[test]
fn a_pipe_is_told_when_no_display_was_free() {
    let daemon = public(&["--displays", "1"]);
    let _seated = Screen::seated_at(&daemon, FIRST);
    let mut pipe = Screen::connect(&daemon);
    pipe.send("1\n");
    pipe.end_input();
    assert!(pipe.last_shown().contains("No display was free, so nothing was typed."));
}

#[test]
fn an_idle_display_warns_and_then_returns_to_the_menu() {
    let daemon = Daemon::start(&["--demo", "--idle-reset", "4"]);
    let mut screen = Screen::seated_at(&daemon, FIRST);
    screen.expect(MENU);
    screen.send("HALF DONE");
    screen.expect("HALF DONE");
    screen.expect("reset");
    screen.expect_no("HALF DONE");
    screen.expect(MENU);
    assert!(screen.received.contains(&b'\x07'), "the warning did not ring");
}

#[test]
fn staff_sign_in_by_name_or_by_key_and_go_anywhere() {
    let daemon = public(&[]);
    let mut visitor = Screen::seated_at(&daemon, FIRST);
    visitor.send("SEEN BY STAFF");
    visitor.expect("SEEN BY STAFF");

    let mut by_key = Screen::seated_at(&daemon, SECOND);
    by_key.send("{staff}\nsesame\n");
    by_key.expect("^F next");
    let mut by_name = Screen::logged_in_as(&daemon, "staff");
    by_name.expect("Token:");
    by_name.send("sesame\r\0");
    for mut staff in [by_key, by_name] {
        staff.expect("^F next");
        if !staff.shown().contains(FIRST) {
            staff.send("\x06");
        }
        staff.expect("SEEN BY STAFF");
        assert!(!has_ever_shown(&staff, "SESAME"));
    }
}

#[test]
fn staff_sign_in_from_the_queue_and_a_wrong_token_gives_nothing() {
    let daemon = public(&["--displays", "1"]);
    let _seated = Screen::seated_at(&daemon, FIRST);
    let [mut guesser, mut staff] = [(); 2].map(|()| Screen::connect(&daemon));
    guesser.expect(QUEUED);
    guesser.send("{staff}a\nb\nc\n");
    let shown = guesser.last_shown();
    assert!(shown.contains("Too many wrong tokens.") && !shown.contains(FIRST), "{shown}");

    staff.expect(QUEUED);
    staff.send("{staff}sesame\n");
    staff.expect(FIRST);
}
