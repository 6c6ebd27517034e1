//! What old terminals and real clients need: few bytes, flow control, a window, and the protocol.

use socket2::SockRef;

use crate::{FIRST, SECOND, message, screen::Screen, support::Daemon};

const XON: &str = "\x11";
const XOFF: &str = "\x13";
/// What 9600 baud carries between two keys of a fast typist, who has 20 a second.
const BYTES_FOR_A_KEY: usize = 48;

#[test]
fn a_key_costs_few_bytes_on_a_raw_connection_too() {
    let daemon = Daemon::start(&[]);
    for (mut screen, id) in [
        (Screen::seated_at(&daemon, FIRST), FIRST),
        (Screen::logged_in_as(&daemon, SECOND), SECOND),
    ] {
        screen.expect(id);
        let text = "THE QUICK BROWN FOX";
        let cost = screen.cost_of(|screen| {
            for typed in 1..=text.len() {
                screen.send(&text[typed - 1..typed]);
                screen.expect(&format!("\n{}", text[..typed].trim_end()));
            }
        });
        assert!(cost <= text.len() * BYTES_FOR_A_KEY, "{cost} bytes at {id}");
    }
}

#[test]
fn a_line_that_netcat_has_echoed_is_tidied_away() {
    let daemon = Daemon::start(&[]);
    let mut screen = Screen::seated_at(&daemon, FIRST);
    screen.catch_up();
    let line = format!("{}{{erase}}{{start}}hello", "x".repeat(100));
    screen.echo(&format!("{line}\r\n"));
    screen.send(format!("{line}\n"));
    screen.expect("Keyboard locked");
    screen.catch_up();
    let tidied = screen.shown();
    assert!(screen.cost_of(|screen| screen.send("\x0c")) > 960);
    assert_eq!(tidied, screen.shown());
}

#[test]
fn xoff_pauses_and_xon_sends_only_what_has_changed() {
    let daemon = Daemon::start(&[]);
    let mut screen = Screen::seated_at(&daemon, FIRST);
    assert_eq!(screen.cost_of(|screen| screen.dribble([XOFF, XON, XON, XOFF].concat())), 0);
    let while_paused = screen.cost_of(|screen| {
        screen.send("TYPED");
        daemon.wait_for_text(FIRST, "TYPED");
        daemon.press(FIRST, "{erase}NEWEST");
    });
    assert_eq!(while_paused, 0);
    let on_resuming = screen.cost_of(|screen| {
        screen.send(XON);
        screen.expect("\nNEWEST\n");
    });
    assert!(on_resuming <= 2 * BYTES_FOR_A_KEY, "{on_resuming}");
}

#[test]
fn the_picture_follows_the_window_and_says_when_it_is_too_small() {
    let daemon = Daemon::start(&[]);
    daemon.press(FIRST, &format!("TOP LEFT{}{}FAR", "{down}".repeat(11), "{right}".repeat(60)));
    let mut screen = Screen::logged_in_as(&daemon, FIRST);
    screen.expect("From netcat");
    assert_eq!(screen.cost_of(|screen| screen.resize(80, 24)), 0);
    assert!(screen.cost_of(|screen| screen.resize(132, 50)) > 960);

    screen.resize(80, 16);
    screen.catch_up();
    let shown = screen.shown();
    let essentials = [FIRST, "TOP LEFT", "FAR", "No host", "^X leave"];
    assert!(
        essentials.iter().all(|text| shown.contains(text)) && !shown.contains("small"),
        "{shown}"
    );

    for (columns, rows) in [(80, 15), (79, 24), (50, 5)] {
        screen.resize(columns, rows);
        screen.expect(&format!("Window too small: {columns}x{rows} needs to be 80x16."));
        screen.expect("FAR");
    }
    for (columns, rows) in [(2, 2), (80, 2), (3, 200), (80, 24)] {
        screen.resize(columns, rows);
        screen.catch_up();
    }
    screen.expect("TOP LEFT");
    screen.expect_no("too small");
}

#[test]
fn a_screen_of_40_columns_fits_a_window_of_40() {
    let daemon = Daemon::start(&["--model", "2"]);
    let mut screen = Screen::logged_in_as(&daemon, FIRST);
    screen.expect(FIRST);
    screen.resize(40, 24);
    screen.expect("No host is connected. No START on the\nscreen.");
    screen.expect("^X leave");
    assert!(!screen.shown().contains("too small"));
}

#[test]
fn echo_goes_off_and_on_again() {
    let daemon = Daemon::start(&[]);
    let mut screen = Screen::logged_in_as(&daemon, FIRST);
    screen.send(b"\xff\xfe\x01\xff\xfd\x01\xff\xfe\x01\xff\xfd\x01");
    screen.catch_up();
    let about_echo = screen.negotiation.iter().filter(|[_, option]| *option == 1);
    assert_eq!(about_echo.map(|[verb, _]| *verb).collect::<Vec<_>>(), [251, 252, 251, 252, 251]);
}

#[test]
fn a_synch_types_nothing_whichever_of_its_bytes_is_urgent() {
    let daemon = Daemon::start(&[]);
    let mut screen = Screen::seated_at(&daemon, FIRST);
    screen.send("\x07");
    let synchs: [(&[u8], &[u8]); 3] =
        [(b"\xff", b"\xf2A"), (b"\xff\xf2", b"B"), (b"OVERTAKEN\xff\xf2", b"C")];
    for (urgent, after) in synchs.into_iter().take(if cfg!(unix) { 3 } else { 2 }) {
        screen.catch_up();
        SockRef::from(&screen.stream).send_out_of_band(urgent).unwrap();
        screen.send(after);
    }
    screen.send("\r");
    assert_eq!(message(&daemon), if cfg!(unix) { "ABC" } else { "AB" });
    screen.catch_up();
    assert!(!screen.received.contains(&b'\x07'), "a key was refused");
}

#[test]
fn are_you_there_is_answered() {
    let daemon = Daemon::start(&[]);
    let mut screen = Screen::seated_at(&daemon, FIRST);
    screen.send(b"\xff\xf6");
    screen.expect("Yes, the 2848 is here.");
}

#[test]
fn the_users_name_picks_the_display_in_any_spelling() {
    let daemon = Daemon::start(&[]);
    for spelling in [SECOND, "MAIN.a0.a1", "A0A1", "a0.a1", "main.A0A1"] {
        Screen::logged_in_as(&daemon, spelling).expect(SECOND);
    }
}

#[test]
fn a_name_that_comes_late_still_counts() {
    let daemon = Daemon::start(&[]);
    let mut screen = Screen::seated_at(&daemon, FIRST);
    screen.name_user(SECOND);
    screen.expect(SECOND);
}

#[test]
fn a_wrong_id_is_refused_and_a_persons_name_is_not() {
    let daemon = Daemon::start(&[]);
    for (wrong, reason) in [
        ("main.A0.A9", "main.A0.A9"),
        ("A0A7", "A0A7"),
        ("main.A0.A2", "not a display"),
        ("a.\x1b[2J.b", "[2J"),
    ] {
        let mut screen = Screen::logged_in_as(&daemon, wrong);
        screen.send("NOT FOR THE FIRST");
        let shown = screen.last_shown();
        assert!(shown.contains(reason) && !shown.contains("IBM 2260"), "{shown}");
    }
    assert_eq!(daemon.rows(FIRST).concat(), "");
    let mut screen = Screen::logged_in_as(&daemon, "ada.lovelace");
    screen.expect(FIRST);
    screen.expect("No display is called \"ada.lovelace\"");
}
