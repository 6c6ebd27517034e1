//! Flags, exit statuses, the log's format and the demonstration.

use std::{fs, net::TcpListener, process::Command};

use crate::{
    host::{DISPLAY, EOT, GENERAL_POLL, Host, daemon},
    support::{Daemon, IBM2848D},
};

/// The exit status, and all that was printed.
fn run(args: &[&str]) -> (i32, String) {
    let output = Command::new(IBM2848D).args(args).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[track_caller]
fn check(args: &[&str], status: i32, expected: &[&str]) {
    let (ended, printed) = run(args);
    assert!(
        ended == status && expected.iter().all(|text| printed.contains(text)),
        "{args:?} ended {ended}: {printed}"
    );
}

#[test]
fn with_no_flags_it_is_the_guides_installation_on_loopback() {
    let unit = "unit A0: model 3 (12x80), displays A0 A1, keyboard alphameric, nondestructive cursor, line addressing, printer A2";
    check(
        &["--check"],
        0,
        &[
            "http://127.0.0.1:8260/",
            "127.0.0.1:2260",
            "main listens on 127.0.0.1:2848, wire ascii",
            unit,
        ],
    );
    check(
        &["--check", "--http", "off", "--model", "1", "--displays", "24"],
        0,
        &["Browser  off", "B7,", "printer B8"],
    );
}

#[test]
fn a_wrong_flag_says_what_is_allowed() {
    check(
        &["--check", "--displays", "9"],
        2,
        &["--displays: a model 3 has 1 to 8 displays, not 9"],
    );
    check(&["--check", "--unit", "80"], 2, &["40-5F, A0-BF or E0-FF"]);
    check(
        &["--check", "--unit", "A0", "--unit", "a0"],
        2,
        &["--unit: unit A0 is on this line twice"],
    );
    check(&["--check", "--model", "22"], 2, &["--model: a model 22 is local only"]);
    check(&["--check", "--telnet", "0.0.0.0:2260"], 2, &["--telnet:", "needs a token"]);
    check(&["--check", "--telnet", "0.0.0.0:2260", "--open"], 0, &["open to everyone"]);
    check(
        &["--check", "--demo", "--connect", "localhost:1"],
        2,
        &["--demo needs a remote line that listens"],
    );
    check(&["--config", "absent.toml"], 2, &["cannot read absent.toml"]);
}

#[test]
fn a_public_installation_needs_a_token_and_shows_how_it_resets() {
    check(&["--check", "--public"], 2, &["--public: staff need a token"]);
    let token = tempfile::NamedTempFile::new().unwrap();
    fs::write(&token, "sesame").unwrap();
    let public = ["--check", "--public", "--token-file", token.path().to_str().unwrap()];
    check(&public, 0, &["public, with a token for staff", "reset keys {erase}{enter}"]);
    check(
        &["--check", "--idle-reset", "90", "--reset-keys", "{erase}{start}logoff{enter}"],
        0,
        &["idle reset after 90 s, reset keys {erase}{start}LOGOFF{enter}"],
    );
}

#[test]
fn the_check_passes_a_missing_folder_with_a_warning() {
    for flag in ["printer", "trace"] {
        let warning = format!("warning: line main: {flag}: the folder absent does not exist");
        check(&["--check", &format!("--{flag}"), "absent/file"], 0, &["unit A0", &warning]);
    }
}

#[test]
fn a_port_in_use_names_the_address_and_the_setting() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    check(
        &["--http", "off", "--telnet", "off", "--listen", &address],
        1,
        &[&address, "`listen` of line main, or --listen", "Another program has that port"],
    );
    check(&["--http", "off", "--telnet", &address, "--listen", "0"], 1, &[&address, "--telnet"]);
}

#[test]
fn the_sample_configurations_pass_the_check() {
    let samples = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/deploy/config")).unwrap();
    let mut checked = 0;
    for sample in samples {
        let mut command = Command::new(IBM2848D);
        command
            .args(["--check", "--config"])
            .arg(sample.unwrap().path())
            .env("IBM2848_TOKEN", "for the check");
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        checked += 1;
    }
    assert!(checked >= 4);
}

#[test]
fn completions_and_the_man_page_have_the_flags() {
    check(&["--completions", "bash"], 0, &["--poll-hold"]);
    check(&["--man"], 0, &[".TH ibm2848d 8", r"\-\-poll\-hold"]);
}

#[test]
fn the_log_is_json_on_request() {
    let daemon = daemon(&["--log-format", "json"]);
    Host::connect(daemon.line()).exchange(&GENERAL_POLL, &[EOT]);
    let entry: serde_json::Value =
        serde_json::from_str(daemon.log().lines().next().unwrap()).unwrap();
    assert_eq!(
        (&entry["level"], &entry["message"]),
        (&"INFO".into(), &"a host has the line".into())
    );
    assert_eq!(entry["span"]["line"], "main");
}

#[test]
fn the_demonstration_answers_on_every_wire() {
    for wire in ["ascii", "ascii8", "hercules-2703"] {
        let daemon = Daemon::start(&["--demo", "--wire", wire]);
        daemon.wait_for_text("main.A0.A1", "COREFILE");
        daemon.press(DISPLAY, "2 A NEW TEXT{enter}");
        daemon
            .get(&format!("/api/stations/{DISPLAY}/wait?text=%E2%96%B6&unlocked=true&timeout=50"));
        daemon.press(DISPLAY, "1{enter}");
        daemon.wait_for_text(DISPLAY, "A NEW TEXT");
    }
}
