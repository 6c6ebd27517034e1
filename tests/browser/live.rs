//! The WebSocket at `/api/live`.

use std::{net::TcpStream, process::Command};

use serde_json::json;
use tungstenite::Message;

use crate::{
    socket::Live,
    support::{Daemon, IBM2848D, wait_for},
};

const FIRST: &str = "main.A0.A0";
const SECOND: &str = "main.A0.A1";

#[test]
fn a_viewer_gets_the_stations_that_it_watches_and_no_others() {
    let daemon = Daemon::start(&[]);
    let mut live = Live::open(&daemon);
    live.send(&json!({ "watch": [FIRST] }));
    let mut expected = daemon.station(FIRST);
    expected["type"] = "view".into();
    assert_eq!(live.next("view"), expected);

    live.send(&json!({ "watch": [SECOND] }));
    assert_eq!(live.next("view")["id"], SECOND);
    daemon.press(FIRST, "UNSEEN");
    daemon.press(SECOND, "SEEN");
    let view = live.next("view");
    assert_eq!((&view["id"], &view["cursor"]["column"]), (&json!(SECOND), &json!(5)));
}

#[test]
fn keys_go_in_in_order_and_wait_for_each_answer() {
    let daemon = Daemon::start(&["--demo"]);
    daemon.wait_for_text(FIRST, "▶");
    let mut live = Live::open(&daemon);
    live.send(&json!({ "watch": [FIRST] }));
    live.send(&json!({ "sit": FIRST }));
    for keys in ["2", "{enter}", "a", "b", "c", "{enter}", "1", "{enter}"] {
        live.send(&json!({ "keys": keys }));
    }
    assert!(live.view_with("ENTER FOR THE MENU")["rows"][0].as_str().unwrap().starts_with("ABC"));
}

#[test]
fn a_browser_that_sits_is_an_operator_and_one_that_watches_is_not() {
    let daemon = Daemon::start(&[]);
    let (mut watcher, mut sitter) = (Live::open(&daemon), Live::open(&daemon));
    watcher.send(&json!({ "watch": [FIRST] }));
    watcher.next("view");
    sitter.send(&json!({ "sit": FIRST }));
    assert_eq!(sitter.next("seat"), json!({ "type": "seat", "id": FIRST, "others": 0, "held": 0 }));

    let mut telnet = TcpStream::connect(daemon.telnet()).unwrap();
    std::io::Write::write_all(&mut telnet, b"ELSEWHERE").unwrap();
    daemon.wait_for_text(SECOND, "ELSEWHERE");

    watcher.send(&json!({ "sit": FIRST }));
    assert_eq!(sitter.next("seat")["others"], 1);
    drop(watcher);
    assert_eq!(sitter.next("seat")["others"], 0);
}

#[test]
fn refusals_come_in_words_and_leave_the_socket_open() {
    let daemon = Daemon::start(&[]);
    let mut live = Live::open(&daemon);
    for (request, refusal) in [
        (json!({ "keys": "A" }), "Sit at a display"),
        (json!({ "sit": "main.A0.A2" }), "main.A0.A2 is not a display."),
        (json!({ "watch": ["main.A0.B0"] }), "No station \"main.A0.B0\"."),
        (json!({ "watch": vec![FIRST; 513] }), "at most 512"),
        (json!({ "dance": 1 }), "No such request"),
    ] {
        assert!(live.refusal_of(&request).contains(refusal), "{request}");
    }
    live.send(&json!({ "sit": FIRST }));
    assert_eq!(live.refusal_of(&json!({ "keys": "A!" })), "No such key: this keyboard has no '!'.");
    assert!(live.refusal_of(&json!({ "paste": "A".repeat(960) })).contains("does not fit"));
    assert_eq!(daemon.rows(FIRST).concat(), "");

    live.send(&json!({ "keys": "{enter}AB" }));
    assert!(live.refusal_of(&json!({ "sit": null })).starts_with("2 keys were still waiting"));
}

#[test]
fn a_message_that_is_too_long_closes_the_socket_with_the_limit() {
    let daemon = Daemon::start(&[]);
    let mut live = Live::open(&daemon);
    live.send(&json!({ "paste": "A".repeat(64 * 1024) }));
    let Message::Close(Some(close)) = live.0.read().unwrap() else { panic!("it stayed open") };
    assert!(close.reason.contains("65536 bytes"));
}

#[test]
fn the_handshake_needs_the_token_and_our_own_site() {
    let mut command = Command::new(IBM2848D);
    command.env("IBM2848_TOKEN", "sesame");
    let daemon = Daemon::start_with(command, &[]);
    let status = |headers: &[_]| Live::open_with(&daemon, headers).err();
    let token = ("authorization", "Bearer sesame");
    assert_eq!(status(&[]), Some(401));
    assert_eq!(status(&[("authorization", "Bearer other")]), Some(401));
    assert_eq!(status(&[token, ("origin", "http://other.example")]), Some(403));
    assert_eq!(status(&[token, ("origin", "null")]), Some(403));
    assert_eq!(status(&[token, ("host", "other.example")]), Some(403));
    assert_eq!(status(&[token, ("origin", &daemon.url(""))]), None);
}

#[test]
fn a_viewer_that_does_not_read_holds_nothing_up_and_then_gets_the_newest() {
    let daemon = Daemon::start(&[]);
    let (mut deaf, mut other) = (Live::open(&daemon), Live::open(&daemon));
    // Each change is half a megabyte to it, so its socket is soon full.
    deaf.send(&json!({ "watch": vec![FIRST; 512] }));
    other.send(&json!({ "watch": [FIRST] }));
    for number in 1..=60 {
        daemon.press(FIRST, &format!("{{erase}}NUMBER {number}."));
        other.view_with(&format!("NUMBER {number}."));
    }
    let stale = std::iter::repeat_with(|| deaf.next("view").to_string());
    assert!(stale.take_while(|view| !view.contains("NUMBER 60.")).count() < 40 * 512);
}

#[test]
fn one_socket_too_many_is_refused_until_another_closes() {
    rlimit::increase_nofile_limit(4096).unwrap();
    let daemon = Daemon::start(&[]);
    let mut open: Vec<_> = (0..2048).map(|_| Live::open(&daemon)).collect();
    assert_eq!(Live::open_with(&daemon, &[]).err(), Some(503));
    assert!(daemon.request("GET", "/api/live", None).1.contains("too many viewers"));
    open.pop();
    wait_for("a place", || Live::open_with(&daemon, &[]).ok());
}
