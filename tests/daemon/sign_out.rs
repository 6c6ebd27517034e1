//! Signing out ends one sign-in, wholly and for good.

use std::{fs, io::Read, path::Path, process::Command};

use serde_json::json;
use tempfile::tempdir;
use tungstenite::Message;

use crate::{
    access::{cookie, post_login, raw, status_with_cookie, with_token},
    host::{DISPLAY, Host},
    socket::Live,
    support::{Daemon, IBM2848D, free_address},
};

fn keeping_state_in(folder: &Path, args: &[&str]) -> Daemon {
    with_token("sesame", &[args, &["--state-dir", folder.to_str().unwrap()]].concat())
}

fn sign_in(daemon: &Daemon) -> String {
    cookie(&post_login(daemon, "Host: localhost", "sesame")).0
}

fn sign_out(daemon: &Daemon, cookies: &str) {
    let head = format!("POST /logout HTTP/1.1\r\nHost: localhost\r\nCookie: {cookies}");
    let response = raw(daemon, &head, "");
    assert!(response.starts_with("HTTP/1.1 303") && cookie(&response).1.starts_with("Max-Age=0;"));
}

fn open_socket(daemon: &Daemon, cookie: &str) -> Live {
    let mut live = Live::open_with(daemon, &[("cookie", cookie)]).unwrap();
    live.send(&json!({ "watch": [DISPLAY] }));
    live.next("view");
    live
}

fn close_code(mut live: Live) -> u16 {
    loop {
        if let Message::Close(frame) = live.0.read().unwrap() {
            return frame.unwrap().code.into();
        }
    }
}

/// A request that waits for `HI`, which the daemon has in hand.
fn begin_wait(daemon: &Daemon, cookie: &str) -> Host {
    let mut client = Host::connect(daemon.http());
    let requests = format!(
        "GET /api/stations/{DISPLAY}/text HTTP/1.1\r\nCookie: {cookie}\r\n\r\n\
         GET /api/stations/{DISPLAY}/wait?text=HI&timeout=600 HTTP/1.1\r\nCookie: {cookie}\r\n\
         Connection: close\r\n\r\n"
    );
    client.send(requests.as_bytes());
    client.expect(b"HTTP/1.1 200");
    client
}

fn end_of_wait(mut client: Host) -> String {
    let mut responses = String::new();
    client.0.read_to_string(&mut responses).unwrap();
    responses.split_once("HTTP/1.1 ").unwrap().1.to_owned()
}

#[test]
fn its_sockets_and_waits_end_and_those_of_another_sign_in_go_on() {
    let state = tempdir().unwrap();
    let daemon = keeping_state_in(state.path(), &["--public"]);
    let cookies = [sign_in(&daemon), sign_in(&daemon)];
    let [our_socket, mut other_socket] = cookies.each_ref().map(|it| open_socket(&daemon, it));
    let [our_wait, other_wait] = cookies.each_ref().map(|it| begin_wait(&daemon, it));

    sign_out(&daemon, &cookies[0]);
    assert_eq!(close_code(our_socket), 4401);
    let refusal = end_of_wait(our_wait);
    assert!(refusal.starts_with("401") && refusal.contains("this sign-in has ended"), "{refusal}");
    let mut again = Live::open_with(&daemon, &[("cookie", &cookies[0])]).unwrap();
    again.send(&json!({ "ask": "role" }));
    assert_eq!(again.next("role")["role"], "visitor");

    other_socket.send(&json!({ "sit": DISPLAY }));
    other_socket.send(&json!({ "keys": "HI" }));
    other_socket.view_with("HI");
    assert!(end_of_wait(other_wait).starts_with("200"));
    let session = cookies[0].split(['=', '.']).nth(1).unwrap();
    assert!(daemon.log().lines().any(|line| line.contains("signed out") && line.contains(session)));
}

#[test]
fn no_spelling_of_its_cookie_is_admitted() {
    let state = tempdir().unwrap();
    let daemon = keeping_state_in(state.path(), &[]);
    let cookie = sign_in(&daemon);
    let (start, signature) = cookie.rsplit_once('.').unwrap();
    let spellings = [
        cookie.clone(),
        cookie.replacen('.', ".0", 1),
        cookie.replacen('.', ".+", 1),
        format!("{start}.{}", signature.to_uppercase()),
        format!("{cookie}; ibm2848_token=736573616d65"),
    ];
    let statuses = || spellings.each_ref().map(|spelling| status_with_cookie(&daemon, spelling));
    assert_eq!(statuses(), ["200"; 5]);
    sign_out(&daemon, &cookie);
    assert_eq!(statuses(), ["401"; 5]);
}

#[test]
fn a_browser_that_has_signed_in_twice_signs_out_once() {
    let state = tempdir().unwrap();
    let daemon = keeping_state_in(state.path(), &[]);
    let sign_in_with = |old| {
        cookie(&post_login(&daemon, &format!("Host: localhost\r\nCookie: {old}"), "sesame")).0
    };
    let first = sign_in(&daemon);
    let other_tab = open_socket(&daemon, &first);
    sign_out(&daemon, &sign_in_with(&first));
    assert_eq!(close_code(other_tab), 4401);

    let afresh = sign_in_with(&first);
    assert_eq!([first, afresh].map(|it| status_with_cookie(&daemon, &it)), ["401", "200"]);
}

#[test]
fn it_outlasts_a_crash_wherever_the_state_is_kept() {
    let places: &[_] = if cfg!(windows) {
        &[("LOCALAPPDATA", "ibm2848")]
    } else {
        &[("STATE_DIRECTORY", ""), ("XDG_STATE_HOME", "ibm2848"), ("HOME", ".local/state/ibm2848")]
    };
    for (variable, below) in places {
        let (state, http) = (tempdir().unwrap(), free_address().to_string());
        let start = || {
            let mut command = Command::new(IBM2848D);
            command.env_remove("STATE_DIRECTORY").env_remove("XDG_STATE_HOME");
            command.env(variable, state.path()).env("IBM2848_TOKEN", "sesame");
            Daemon::start_with(command, &["--http", &http])
        };
        let daemon = start();
        let cookies = [sign_in(&daemon), sign_in(&daemon)];
        sign_out(&daemon, &cookies[0]);
        drop(daemon);

        assert!(state.path().join(below).join("sign-outs.json").is_file(), "{variable}");
        let daemon = start();
        assert_eq!(cookies.map(|cookie| status_with_cookie(&daemon, &cookie)), ["401", "200"]);
    }
}

#[test]
fn one_that_cannot_be_stored_holds_and_is_stored_with_the_next() {
    let (folder, http) = (tempdir().unwrap(), free_address().to_string());
    let (config, state) = (folder.path().join("site.toml"), folder.path().join("state"));
    fs::write(&config, "state_dir = 'state'\n[[line]]\nlisten = 0").unwrap();
    fs::write(&state, "A file is in the way.").unwrap();
    let start = || with_token("sesame", &["--config", config.to_str().unwrap(), "--http", &http]);
    let daemon = start();
    let cookies = [sign_in(&daemon), sign_in(&daemon)];
    sign_out(&daemon, &cookies[0]);
    assert_eq!(status_with_cookie(&daemon, &cookies[0]), "401");
    assert!(daemon.log().contains("a restart will undo this sign-out"));

    fs::remove_file(state).unwrap();
    sign_out(&daemon, &cookies[1]);
    drop(daemon);
    let daemon = start();
    assert_eq!(cookies.map(|cookie| status_with_cookie(&daemon, &cookie)), ["401"; 2]);
}
