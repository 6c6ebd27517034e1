//! `btam app corefile`, the demonstration, and `btam exec`.

use ibm2848_code::{Model, Wire};
use serde_json::json;
use tokio_util::sync::CancellationToken;

use crate::{
    A0, A1,
    command::{Running, btam},
    support::{Daemon, wait_for},
};

/// Waits for a screen that shows `text` and invites typing, and then presses `keys`.
#[track_caller]
fn answer(daemon: &Daemon, display: &str, text: &str, keys: &str) {
    wait_for(&format!("{text:?} and START on {display}"), || {
        let shown = daemon.rows(display).concat();
        (shown.contains(text) && shown.ends_with('▶')).then_some(())
    });
    daemon.press(display, keys);
}

#[test]
fn corefile_is_shared_between_displays_and_ends_when_an_operator_finishes() {
    let daemon = Daemon::start(&["--model", "1", "--cursor", "destructive"]);
    let application = Running::start(daemon.line(), &["app", "corefile"]);
    answer(&daemon, A0, "COREFILE", "{start}2NEW WORDS{enter}");
    daemon.wait_for_text(A0, "HAS BEEN CHANGED");
    answer(&daemon, A1, "COREFILE", "1{enter}");
    answer(&daemon, A1, "NEW WORDS", "4{enter}");
    answer(&daemon, A1, "FINISH", "3{enter}");
    application.finish().succeeded();
    daemon.wait_for_text(A0, "GOODBYE");
}

#[test]
fn the_demonstration_outlasts_a_finish_errors_and_a_restart_of_the_daemon() {
    let daemon = Daemon::start(&[]);
    let (line, stop) = (daemon.line(), CancellationToken::new());
    let displays = ["A0A0", "A0A1"].map(|station| (station.parse().unwrap(), Model::Three));
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let demo =
        runtime.spawn(ibm2848_host::run_demo(line, Wire::default(), displays.into(), stop.clone()));

    answer(&daemon, A0, "COREFILE", "3{enter}");
    answer(&daemon, A0, "GOODBYE", "{enter}");
    answer(&daemon, A0, "TYPE A NUMBER", "{erase}NO START{enter}");
    daemon.put("/api/lines/main/faults", &json!({ "seed": 1, "buffer_parity": 0.8 }));
    answer(&daemon, A0, "NOTHING CAME", "2KEPT{enter}");
    daemon.wait_for_text(A0, "HAS BEEN CHANGED");

    drop(daemon);
    let daemon = Daemon::start(&["--listen", &line.to_string()]);
    answer(&daemon, A1, "COREFILE", "1{enter}");
    daemon.wait_for_text(A1, "KEPT");
    stop.cancel();
    runtime.block_on(demo).unwrap().unwrap();
}

#[test]
fn exec_gives_each_display_its_own_process_and_typed_text_stays_text() {
    let daemon = Daemon::start(&[]);
    let counter = r#"echo "at $BTAM_STATION!"; n=0; while read -r line; do n=$((n+1)); echo "$n got $line"; done"#;
    let serving = Running::start(daemon.line(), &["exec", "--", "sh", "-c", counter]);
    answer(&daemon, A0, "AT A0A0.", "$(EXIT); *{enter}");
    answer(&daemon, A0, "1 GOT $(EXIT); *", "MORE{enter}");
    daemon.wait_for_text(A0, "2 GOT MORE");
    answer(&daemon, A1, "AT A0A1.", "MINE{enter}");
    daemon.wait_for_text(A1, "1 GOT MINE");
    serving.terminate().succeeded();
}

#[test]
fn exec_pages_long_output_and_starts_a_program_again_that_has_ended() {
    let daemon = Daemon::start(&["--model", "1"]);
    let _serving = Running::start(
        daemon.line(),
        &["exec", "A0A0", "--", "sh", "-c", "seq 101 103; echo 104 >&2; seq 105 108; exit 3"],
    );
    answer(&daemon, A0, "101▲102▲103▲104▲105▲ENTER FOR MORE", "{enter}");
    answer(&daemon, A0, "108▲THE PROGRAM ENDED WITH EXIT STATUS: 3", "{enter}");
    daemon.wait_for_text(A0, "101");
    assert_eq!(daemon.rows(A1).concat(), "");
}

#[test]
fn exec_refuses_a_missing_program_and_a_printer() {
    let daemon = Daemon::start(&[]);
    btam(&daemon, &["exec", "--", "./no such program"]).failed(2, "cannot run");
    btam(&daemon, &["exec", "A0A2", "--", "cat"]).failed(2, "is a printer");
}
