//! Tokens, other web sites and allowed networks. Every connection here is to our own daemon, on loopback.

use std::{io::Read, process::Command};

use crate::{
    host::{DISPLAY, EOT, GENERAL_POLL, HI, Host, WRITE_DISPLAY, daemon},
    support::{Daemon, IBM2848D},
};

/// Sends `head` and `body` as they are, and gives the whole response.
fn raw(daemon: &Daemon, head: &str, body: &str) -> String {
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

#[test]
fn a_token_guards_every_route_but_the_health_check_and_is_never_logged() {
    let mut command = Command::new(IBM2848D);
    command.env("IBM2848_TOKEN", "open; sesame").env("RUST_LOG", "trace");
    let daemon = Daemon::start_with(command, &[]);
    for path in ["/", "/metrics", "/api/stations", "/api/lines/main/trace", "/nothing"] {
        assert_eq!(status(&daemon, path, "Host: localhost"), "401", "{path}");
    }
    assert_eq!(status(&daemon, "/healthz", "Host: localhost"), "200");
    assert_eq!(status(&daemon, "/metrics", "Host: localhost\r\nAuthorization: Bearer open"), "401");
    assert_eq!(
        status(&daemon, "/metrics", "Host: localhost\r\nAuthorization: Bearer open; sesame"),
        "200"
    );

    let form = "POST /login HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/x-www-form-urlencoded";
    assert!(raw(&daemon, form, "token=sesame").contains("That is not the token."));
    let admitted = raw(&daemon, form, "token=open%3B+sesame");
    let cookie = admitted.lines().find_map(|line| line.strip_prefix("set-cookie: ")).unwrap();
    assert!(cookie.ends_with("; HttpOnly; SameSite=Strict"));
    let cookie = cookie.split(';').next().unwrap();
    assert_eq!(
        status(&daemon, "/metrics", &format!("Host: localhost\r\nCookie: a=b; {cookie}")),
        "200"
    );

    assert!(!(daemon.log() + &daemon.banner).contains("sesame"));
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
