//! Tokens, other web sites and allowed networks. Every connection here is to our own daemon, on loopback.

use std::{io::Read, process::Command, thread};

use crate::{
    host::{DISPLAY, EOT, GENERAL_POLL, HI, Host, WRITE_DISPLAY, daemon},
    support::{Daemon, IBM2848D},
};

/// Sends `head` and `body` as they are, and gives the whole response.
pub fn raw(daemon: &Daemon, head: &str, body: &str) -> String {
    let mut client = Host::connect(daemon.http());
    client.send(
        format!("{head}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len())
            .as_bytes(),
    );
    let mut response = String::new();
    client.0.read_to_string(&mut response).unwrap();
    response
}

fn status(daemon: &Daemon, path: &str, headers: &str) -> String {
    raw(daemon, &format!("GET {path} HTTP/1.1\r\n{headers}"), "")[9..12].to_owned()
}

pub fn with_token(token: &str, args: &[&str]) -> Daemon {
    let mut command = Command::new(IBM2848D);
    command.env("IBM2848_TOKEN", token).env("RUST_LOG", "trace");
    Daemon::start_with(command, args)
}

pub fn post_login(daemon: &Daemon, headers: &str, token: &str) -> String {
    let form = "Content-Type: application/x-www-form-urlencoded";
    raw(daemon, &format!("POST /login HTTP/1.1\r\n{headers}\r\n{form}"), &format!("token={token}"))
}

/// The cookie that a response sets, and its attributes.
pub fn cookie(response: &str) -> (String, String) {
    let set = response.lines().find_map(|line| line.strip_prefix("set-cookie: ")).expect(response);
    let (cookie, attributes) = set.split_once("; ").unwrap();
    (cookie.to_owned(), attributes.to_owned())
}

pub fn status_with_cookie(daemon: &Daemon, cookie: &str) -> String {
    status(daemon, "/metrics", &format!("Host: localhost\r\nCookie: a=é; {cookie}"))
}

#[test]
fn a_token_guards_every_route_but_the_health_check_and_is_never_logged() {
    let daemon = with_token("open; sesame", &[]);
    for path in ["/", "/page/main.js", "/metrics", "/api/live", "/api/lines/main/trace", "/nothing"]
    {
        assert_eq!(status(&daemon, path, "Host: localhost"), "401", "{path}");
    }
    assert_eq!(status(&daemon, "/healthz", "Host: localhost"), "200");
    assert_eq!(status(&daemon, "/metrics", "Host: localhost\r\nAuthorization: Bearer open"), "401");
    assert_eq!(
        status(&daemon, "/metrics", "Host: localhost\r\nAuthorization: Bearer open; sesame"),
        "200"
    );
    assert_eq!(status_with_cookie(&daemon, "ibm2848_token=6f70656e3b20736573616d65"), "200");

    assert!(post_login(&daemon, "Host: localhost", "sesame").contains("That is not the token."));
    let (cookie, _) = cookie(&post_login(&daemon, "Host: localhost", "open%3B+sesame"));
    assert_eq!(status_with_cookie(&daemon, &cookie), "200");
    assert!(!cookie.contains("sesame") && !cookie.contains("736573616d65"));
    assert!(!(daemon.log() + &daemon.banner).contains("sesame"));
}

#[test]
fn the_cookie_lasts_and_is_secure_behind_tls() {
    let daemon = with_token("sesame", &["--host", "museum.example"]);
    let attributes = |headers: &str| {
        cookie(&post_login(&daemon, &format!("Host: museum.example{headers}"), "sesame")).1
    };
    assert_eq!(attributes(""), "Max-Age=2592000; HttpOnly; SameSite=Lax");
    for tls in
        ["Origin: https://museum.example", "X-Forwarded-Proto: https", "Forwarded: proto=https"]
    {
        assert!(attributes(&format!("\r\n{tls}")).ends_with("; Secure"), "{tls}");
    }
}

#[test]
fn a_cookie_outlasts_its_daemon_but_not_its_token_and_leaves_other_daemons_alone() {
    let (first, second) = (with_token("sesame", &[]), with_token("barley", &[]));
    let (ours, _) = cookie(&post_login(&first, "Host: localhost", "sesame"));
    let (theirs, _) = cookie(&post_login(&second, "Host: localhost", "barley"));
    for daemon in [&first, &second] {
        assert_eq!(status_with_cookie(daemon, &format!("{ours}; {theirs}")), "200");
    }
    assert_eq!(status_with_cookie(&first, &ours.replacen('.', ".1", 1)), "401");

    let address = first.http().to_string();
    drop(first);
    assert_eq!(status_with_cookie(&with_token("sesame", &["--http", &address]), &ours), "200");
    let changed = with_token("oats", &["--http", &address]);
    let refusal =
        raw(&changed, &format!("GET / HTTP/1.1\r\nHost: localhost\r\nCookie: {ours}"), "");
    assert!(refusal.starts_with("HTTP/1.1 401") && cookie(&refusal).1.starts_with("Max-Age=0;"));
}

#[test]
fn staff_sign_in_while_wrong_tokens_are_being_tried() {
    let daemon = with_token("sesame", &[]);
    thread::scope(|scope| {
        let guess = || status(&daemon, "/metrics", "Host: localhost\r\nAuthorization: Bearer no");
        let guesses: Vec<_> = (0..50).map(|_| scope.spawn(guess)).collect();
        daemon.wait_for_log("refused a wrong token");
        let (cookie, _) = cookie(&post_login(&daemon, "Host: localhost", "sesame"));
        assert_eq!(status_with_cookie(&daemon, &cookie), "200");
        assert!(guesses.into_iter().all(|guess| guess.join().unwrap() == "401"));
    });
}

#[test]
fn every_change_of_a_fault_or_a_switch_is_logged_with_who_made_it() {
    let daemon = with_token("sesame", &[]);
    let (cookie, _) = cookie(&post_login(&daemon, "Host: localhost", "sesame"));
    let put = |path: &str, who: &str, body: &str| {
        let response =
            raw(&daemon, &format!("PUT {path} HTTP/1.1\r\nHost: localhost\r\n{who}"), body);
        assert!(response.starts_with("HTTP/1.1 200"), "{response}");
    };
    let browser = format!("Cookie: {cookie}\r\nX-Forwarded-For: 192.0.2.7");
    put("/api/stations/A0A2/printer", &browser, r#"{"state": "not-ready"}"#);
    for seed in 1..=30 {
        let faults = format!(r#"{{"seed": {seed}, "units_off": ["A0"]}}"#);
        put("/api/lines/main/faults", "Authorization: Bearer sesame", &faults);
    }

    let log = daemon.log();
    let count = |parts: &[&str]| {
        log.lines().filter(|line| parts.iter().all(|part| line.contains(part))).count()
    };
    let session = cookie.split(['=', '.']).nth(1).unwrap();
    assert_eq!(count(&["signed in", "127.0.0.1:", session]), 1);
    assert_eq!(count(&["main.A0.A2", "not-ready", "192.0.2.7", session]), 1);
    assert_eq!(count(&[r#""units_off":["A0"]"#, "by=127.0.0.1:", "with the token"]), 30);
}

#[test]
fn a_head_may_have_64_kib_and_no_more() {
    let daemon = daemon(&[]);
    for (length, expected) in [(65_536, "200"), (65_537, "431"), (100_000, "431")] {
        let head = |filler: &str| format!("GET /healthz HTTP/1.1\r\nX-Filler: {filler}\r\n\r\n");
        let mut client = Host::connect(daemon.http());
        client.send(head(&"x".repeat(length - head("").len())).as_bytes());
        client.expect(format!("HTTP/1.1 {expected}").as_bytes());
    }
}

#[test]
fn another_site_can_neither_read_nor_type() {
    let daemon = daemon(&["--host", "museum.example"]);
    for (headers, expected) in [
        ("Host: 127.0.0.1:1\r\nOrigin: http://127.0.0.1:1", "200"),
        ("Host: [::1]:1", "200"),
        ("Host: Museum.Example", "200"),
        ("Host: 127.0.0.1:1\r\nOrigin: https://museum.example", "200"),
        ("Host: other.example:1", "403"),
        ("Host: localhost.other.example", "403"),
        ("Host: 127.0.0.1:1\r\nOrigin: http://other.example", "403"),
        ("Host: 127.0.0.1:1\r\nOrigin: http://127.0.0.1:2", "403"),
        ("Host: 127.0.0.1:1\r\nOrigin: null", "403"),
    ] {
        assert_eq!(status(&daemon, "/api/stations", headers), expected, "{headers}");
    }
    let typing = format!(
        "POST /api/stations/{DISPLAY}/keys HTTP/1.1\r\nHost: localhost\r\nOrigin: http://other.example"
    );
    assert!(raw(&daemon, &typing, r#"{"keys": "A"}"#).starts_with("HTTP/1.1 403"));

    let mut browser = Host::connect(daemon.line());
    browser
        .send(&[&b"POST / HTTP/1.1\r\nHost: localhost\r\n\r\n"[..], &WRITE_DISPLAY, &HI].concat());
    browser.expect_closed();
    assert_eq!(daemon.rows(DISPLAY).concat(), "");
}

#[test]
fn a_line_takes_hosts_only_from_its_networks() {
    let closed = daemon(&["--allow", "127.0.0.2"]);
    Host::connect(closed.line()).expect_closed();
    closed.wait_for_log("a network that `allow` does not list");

    let open = daemon(&["--allow", "127.0.0.2", "--allow", "127.0.0.0/31"]);
    Host::connect(open.line()).exchange(&GENERAL_POLL, &[EOT]);
}
