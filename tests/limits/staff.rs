//! Callers without the token leave room for staff, however they hold their connections.

use std::{io::Read, net::TcpStream};

use crate::{DISPLAY, answer_to, connect, guarded_daemon, support::Daemon};

fn get(path: &str, header: &str) -> String {
    format!("GET {path} HTTP/1.1\r\n{header}\r\n\r\n")
}

fn login(token: &str) -> String {
    let form = "Content-Type: application/x-www-form-urlencoded";
    format!("POST /login HTTP/1.1\r\n{form}\r\nContent-Length: 12\r\n\r\ntoken={token}")
}

fn head_of_answer(daemon: &Daemon, request: &str) -> String {
    answer_to(&mut connect(daemon.http()), request.as_bytes(), "\r\n\r\n")
}

fn sign_in(daemon: &Daemon) -> String {
    let head = head_of_answer(daemon, &login("sesame"));
    let set = head.lines().find_map(|line| line.strip_prefix("set-cookie: ")).expect(&head);
    format!("Cookie: {}", set.split_once(';').unwrap().0)
}

/// Returns once the daemon has taken the connection.
fn hold(daemon: &Daemon, requests: &str) -> TcpStream {
    let mut stream = connect(daemon.http());
    let requests = get("/healthz", "Host: localhost") + requests;
    assert!(answer_to(&mut stream, requests.as_bytes(), "ok\n").starts_with("HTTP/1.1 200"));
    stream
}

#[test]
fn staff_get_in_past_more_wrong_tokens_than_are_checked_at_once() {
    let daemon = guarded_daemon(&[]);
    let cookie = sign_in(&daemon);
    let guesses = [
        get("/metrics", "Authorization: Bearer barley"),
        get("/metrics", "Cookie: ibm2848_token=6261726c6579"),
        get("/metrics", &format!("{cookie}00")),
        login("barley"),
    ];
    // Each has further guesses behind the first, which keep its connection busy.
    let guesses = guesses.iter().cycle().take(1100);
    let _guessers: Vec<_> = guesses.map(|guess| hold(&daemon, &guess.repeat(30))).collect();

    for staff in [cookie, "Authorization: Bearer sesame".to_owned(), sign_in(&daemon)] {
        assert!(head_of_answer(&daemon, &get("/metrics", &staff)).starts_with("HTTP/1.1 200"));
    }
}

#[test]
fn http_connections_4096_without_the_token() {
    let daemon = guarded_daemon(&["--public"]);
    let cookie = sign_in(&daemon);
    let wait = get(&format!("/api/stations/{DISPLAY}/wait?text=HI&timeout=600"), &cookie);
    let mut waiting = hold(&daemon, &(get("/api/lines", &cookie) + &wait));
    // A request that is idle, one with half a head, and one with half a body.
    let unfinished = [String::new(), "GET /".to_owned(), login("b")];
    let mut others: Vec<_> =
        unfinished.iter().cycle().take(4096).map(|start| hold(&daemon, start)).collect();

    let keys = r#"{"keys": "HI"}"#;
    let press = format!(
        "POST /api/stations/{DISPLAY}/keys HTTP/1.1\r\n{cookie}\r\nContent-Length: 14\r\n\r\n{keys}"
    );
    assert!(head_of_answer(&daemon, &press).starts_with("HTTP/1.1 200"));
    assert!(answer_to(&mut waiting, b"", "\"HI ").contains("\"HI "));
    assert_eq!(others[0].read(&mut [0]).unwrap(), 0);
    let newest = others.last_mut().unwrap();
    assert!(
        answer_to(newest, get("/healthz", "Host: localhost").as_bytes(), "ok\n").ends_with("ok\n")
    );
}

#[test]
fn staff_at_telnets_prompt_outlast_more_wrong_tokens_than_there_are_sessions() {
    let daemon = guarded_daemon(&[]);
    let mut staff = connect(daemon.telnet());
    answer_to(&mut staff, b"", "Token: ");
    let mut guessers: Vec<_> = (0..1100).map(|_| connect(daemon.telnet())).collect();
    for guesser in &mut guessers {
        answer_to(guesser, b"barley\n", "");
    }
    answer_to(guessers.last_mut().unwrap(), b"", "Token: ");
    assert!(answer_to(&mut staff, b"sesame\n", DISPLAY).contains(DISPLAY));
}

#[test]
fn staff_sign_in_when_visitors_have_typed_in_every_telnet_session() {
    let daemon = guarded_daemon(&["--public"]);
    let mut visitors: Vec<_> = (0..1024).map(|_| connect(daemon.telnet())).collect();
    // A key that a 2260 lacks counts as typing, and rings.
    for visitor in &mut visitors {
        answer_to(visitor, b"!", "");
    }
    for visitor in &mut visitors {
        assert!(answer_to(visitor, b"", "\x07").contains('\x07'));
    }
    let mut staff = connect(daemon.telnet());
    assert!(answer_to(&mut staff, b"", "Token: ").contains("1024 telnet sessions are in use"));
    assert!(answer_to(&mut staff, b"sesame\n", "main.A0.A").contains("main.A0.A"));
}
