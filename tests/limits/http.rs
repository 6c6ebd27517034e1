//! The limits of HTTP.

use crate::{
    DISPLAY, KIB, answer_to, connect, daemon,
    support::{Daemon, wait_for},
};

const HEALTH: &[u8] = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n";

fn status(daemon: &Daemon, request: &[u8]) -> String {
    let answer = answer_to(&mut connect(daemon.http()), request, "\r\n");
    answer.split(' ').nth(1).unwrap_or("closed").to_owned()
}

fn keys_head(length: usize) -> String {
    format!(
        "POST /api/stations/{DISPLAY}/keys HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n"
    )
}

#[test]
fn a_head_of_64_kib() {
    let daemon = daemon(&[]);
    let head = |length: usize| {
        let start = "GET /healthz HTTP/1.1\r\nHost: localhost\r\nPadding: ";
        format!("{start}{}\r\n\r\n", "a".repeat(length - start.len() - 4))
    };
    let statuses =
        [64 * KIB, 64 * KIB + 1, 100_000].map(|length| status(&daemon, head(length).as_bytes()));
    assert_eq!(statuses, ["200", "431", "431"]);
}

#[test]
fn a_body_of_64_kib() {
    let daemon = daemon(&[]);
    let keys = r#"{"keys": "A"}"#;
    let request =
        |length| [keys_head(length), keys.to_owned(), " ".repeat(length - keys.len())].concat();
    let statuses =
        [64 * KIB, 64 * KIB + 1].map(|length| status(&daemon, request(length).as_bytes()));
    assert_eq!(statuses, ["200", "413"]);
    assert_eq!(daemon.rows(DISPLAY)[0], "A");
}

#[test]
fn a_request_that_never_ends() {
    let daemon = daemon(&[]);
    let mut half_a_head = connect(daemon.http());
    answer_to(&mut half_a_head, &HEALTH[..30], "");
    assert_eq!(status(&daemon, keys_head(10).as_bytes()), "408");
    assert_eq!(std::io::Read::read(&mut half_a_head, &mut [0]).unwrap(), 0);
}

#[test]
fn a_wait_of_600_seconds() {
    let daemon = daemon(&[]);
    let wait = |seconds| {
        daemon.request("GET", &format!("/api/stations/{DISPLAY}/wait?timeout={seconds}"), None).0
    };
    assert_eq!([wait("600"), wait("600.1")], [200, 400]);
}

#[test]
fn connections_1024() {
    let daemon = daemon(&[]);
    // Each then waits, since an idle one would be closed.
    let wait = format!(
        "GET /api/stations/{DISPLAY}/wait?text=NEVER&timeout=600 HTTP/1.1\r\nHost: localhost\r\n\r\n"
    );
    let requests = [HEALTH, wait.as_bytes()].concat();
    let mut open: Vec<_> = (0..1024)
        .map(|_| {
            let mut stream = connect(daemon.http());
            assert!(answer_to(&mut stream, &requests, "ok\n").starts_with("HTTP/1.1 200"));
            stream
        })
        .collect();
    assert_eq!(status(&daemon, b""), "503");
    open.pop();
    wait_for("a free connection", || (status(&daemon, HEALTH) == "200").then_some(()));
}
