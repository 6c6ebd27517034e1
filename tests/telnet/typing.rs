//! What a person sees and types.

use crate::{CONTENTS, FIRST, MENU, SECOND, message, screen::Screen, support::Daemon};

#[test]
fn the_status_follows_a_message_from_start_to_the_host() {
    let daemon = Daemon::start(&[]);
    let mut screen = Screen::seated_at(&daemon, FIRST);
    screen.expect("No host is connected. No START on the screen.");
    screen.expect("^G START");
    screen.send("\x07hellp\x7fx\x08o\r\n");
    screen.expect("Keyboard locked");
    assert_eq!(message(&daemon), "HELLO");
    screen.expect_no("Keyboard locked");
}

#[test]
fn negotiation_sequences_and_characters_may_arrive_in_pieces() {
    let daemon = Daemon::start(&[]);
    let mut screen = Screen::connect(&daemon);
    screen.dribble(b"\xff\xfd\x01\xff\xfb\x1f\xff\xfa\x1f\0P\0\x18\xff\xf0\x1b[1;2R");
    screen.dribble("\x1bOPa¬\x1bb\x1b[200~c\r\0d\x1b[201~é\r\0");
    screen.expect("▶A¬BC▲");
    screen.expect("No such key: this keyboard has no 'é'.");
    assert_eq!(message(&daemon), "A¬BC\nD");
}

#[test]
fn a_terminal_without_utf_8_gets_ascii_until_it_asks() {
    let daemon = Daemon::start(&["--cursor", "destructive"]);
    daemon.press(FIRST, "{start}A¬{check}{newline}");
    let mut screen = Screen::connect(&daemon);
    screen.send(b"\x1b[1;3R\xe9");
    screen.expect(">A~#^\n_");
    screen.expect("no 'U+FFFD'");
    assert!(screen.shown().is_ascii());
    screen.send("\x0b");
    screen.expect("▶A¬■▲");
}

#[test]
fn operators_take_free_displays_and_then_share() {
    let daemon = Daemon::start(&[]);
    let mut first = Screen::seated_at(&daemon, FIRST);
    let mut silent = Screen::seated_at(&daemon, SECOND);
    first.send("MINE");
    daemon.wait_for_text(FIRST, "MINE");

    let mut third = Screen::seated_at(&daemon, SECOND);
    third.expect("shared with 1 other operator");
    silent.expect("shared with 1 other operator");
    third.send("OURS\x06");
    silent.expect("OURS");
    silent.expect_no("shared");
    third.expect("MINE");

    first.send("\x18");
    assert!(first.last_shown().contains("Goodbye."));
    third.expect_no("shared");
}

#[test]
fn piped_lines_each_wait_for_their_answer() {
    let daemon = Daemon::start(&["--demo"]);
    daemon.wait_for_text(FIRST, MENU);
    let mut screen = Screen::connect(&daemon);
    screen.send("1\n\n2\nget /this\n1\n");
    screen.end_input();
    let shown = screen.last_shown();
    assert!(shown.contains("Goodbye.") && !shown.contains(CONTENTS), "{shown}");
    daemon.wait_for_text(FIRST, "ENTER FOR THE MENU");
    assert_eq!(daemon.rows(FIRST)[0].trim_end_matches('▲'), "GET /THIS");
}

#[test]
fn lines_from_a_client_that_has_gone_are_still_entered() {
    let daemon = Daemon::start(&[]);
    Screen::connect(&daemon).send("{start}one\n{start}two\n");
    assert_eq!([message(&daemon), message(&daemon)], ["ONE", "TWO"]);
}

#[test]
fn erase_gets_past_a_locked_keyboard_and_says_what_it_dropped() {
    let daemon = Daemon::start(&[]);
    let mut screen = Screen::seated_at(&daemon, FIRST);
    screen.send("\x07A\rBC");
    screen.expect("Keys typed ahead: 2.");
    screen.send("\x05");
    screen.expect("2 keys were still waiting, and will not be typed.");
    assert!(!daemon.is_locked(FIRST));
    assert_eq!(daemon.rows(FIRST).concat(), "");
}

#[test]
fn print_puts_the_screen_on_paper() {
    let daemon = Daemon::start(&[]);
    Screen::connect(&daemon).send("ONE\x0eTWO\x10");
    daemon.wait_for_text("main.A0.A2", "TWO");
    assert_eq!(daemon.rows("main.A0.A2"), ["ONE", "TWO"]);
}
