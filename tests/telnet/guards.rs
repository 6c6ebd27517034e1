//! What keeps the port from harm: the token, other protocols, and floods.

use std::process::Command;

use crate::{
    FIRST, SECOND, message,
    screen::Screen,
    support::{Daemon, IBM2848D},
};

const TOKEN: &str = "Open {sesame}";

fn guarded() -> Daemon {
    let mut command = Command::new(IBM2848D);
    command.env("IBM2848_TOKEN", TOKEN).env("RUST_LOG", "trace");
    Daemon::start_with(command, &[])
}

#[test]
fn the_token_comes_before_any_screen_and_is_neither_echoed_nor_logged() {
    let daemon = guarded();
    let mut screen = Screen::connect(&daemon);
    screen.expect("Token:");
    screen.send("sesame\r\n");
    screen.expect("That is not the token.");
    assert!(!screen.shown().contains(FIRST));

    screen.send(format!("\x1b[1;2R{TOKEN}x\x7f\r\0\x07in"));
    screen.expect("▶IN");
    assert!(!String::from_utf8_lossy(&screen.received).contains("sesame"));
    assert!(daemon.log().contains("wrong token") && !daemon.log().contains("sesame"));
}

#[test]
fn three_wrong_tokens_close_the_connection() {
    let daemon = guarded();
    let mut screen = Screen::connect(&daemon);
    screen.send(format!("a\n\n{}\n{TOKEN}\n", TOKEN.to_uppercase()));
    let shown = screen.last_shown();
    assert!(shown.contains("Too many wrong tokens.") && !shown.contains(FIRST), "{shown}");
}

#[test]
fn an_http_request_is_closed_with_nothing_typed() {
    let daemon = Daemon::start(&[]);
    let request = "POST /a HTTP/1.1\r\nHost: localhost\r\nContent-Length: 3\r\n\r\n\x07X\r";
    for send in [Screen::send, Screen::dribble] {
        let mut screen = Screen::connect(&daemon);
        send(&mut screen, request);
        assert!(screen.last_shown().contains("This port speaks telnet."));
    }
    assert_eq!(daemon.rows(FIRST).concat(), "");
    assert!(!daemon.is_locked(FIRST));
}

#[test]
fn a_person_may_begin_with_the_word_get() {
    let daemon = Daemon::start(&[]);
    daemon.press(FIRST, "{start}");
    let mut screen = Screen::seated_at(&daemon, FIRST);
    screen.dribble("GET ");
    screen.expect(">GET");
    screen.dribble("/A\r");
    assert_eq!(message(&daemon), "GET /A");
}

#[test]
fn a_port_scanner_takes_no_seat() {
    let daemon = Daemon::start(&[]);
    let scanner = Screen::connect(&daemon);
    scanner.end_input();
    assert!(scanner.last_shown().contains("Goodbye."));
    Screen::seated_at(&daemon, FIRST);
}

#[test]
fn a_flood_of_silent_connections_displaces_no_typist_and_keeps_nobody_out() {
    rlimit::increase_nofile_limit(4096).unwrap();
    let daemon = Daemon::start(&[]);
    let mut typist = Screen::seated_at(&daemon, FIRST);
    typist.send("STILL");
    typist.expect("STILL");
    let oldest = Screen::seated_at(&daemon, SECOND);

    let mut flood: Vec<_> = (0..1022).map(|_| Screen::connect(&daemon)).collect();
    // One that has no display yet would be closed before the oldest.
    for silent in &mut flood {
        silent.expect(SECOND);
    }
    let _one_more = Screen::seated_at(&daemon, SECOND);
    assert!(oldest.last_shown().contains("its place was needed"));
    typist.send(" HERE");
    typist.expect("STILL HERE");
}

#[test]
fn a_client_that_never_reads_still_types_and_holds_nobody_up() {
    let daemon = Daemon::start(&[]);
    let mut deaf = Screen::connect(&daemon);
    // Each of these has the whole picture drawn again, which comes to megabytes.
    for _ in 0..2000 {
        deaf.send("\x0c".repeat(1024));
    }
    deaf.send("\x07DEAF\r");
    assert_eq!(message(&daemon), "DEAF");
    Screen::seated_at(&daemon, SECOND);
}

#[test]
#[cfg(unix)]
fn stopping_says_so_and_waits_for_no_client() {
    let mut daemon = Daemon::start(&[]);
    let _silent = std::net::TcpStream::connect(daemon.telnet()).unwrap();
    let mut screen = Screen::connect(&daemon);
    screen.expect("IBM 2260");
    daemon.signal(rustix::process::Signal::TERM);
    assert!(screen.last_shown().contains("The server is stopping."));
    assert!(daemon.wait_for_exit().success());
}
