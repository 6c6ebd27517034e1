//! `btam poll`.

use serde_json::json;

use crate::{
    A0, A1,
    command::{Running, btam, closed_pipe},
    support::{Daemon, wait_for},
};

#[test]
fn one_round_takes_what_waits_and_no_more_than_the_count() {
    let daemon = Daemon::start(&[]);
    assert_eq!(btam(&daemon, &["poll"]).succeeded(), "");
    daemon.press(A0, "{start}ONE{newline}TWO{enter}");
    daemon.press(A1, "{start}THREE{enter}");
    let first = btam(&daemon, &["poll", "--count", "1", "--json"]).succeeded();
    assert_eq!(first, "{\"station\":\"A0A0\",\"text\":\"ONE\\nTWO\"}\n");
    assert!(daemon.is_locked(A1));

    daemon.press(A0, "{start}A{newline}B{enter}");
    assert_eq!(btam(&daemon, &["poll"]).succeeded(), "A0A0 A▲B\nA0A1 THREE\n");
    assert_eq!(btam(&daemon, &["poll", "A0A0", "A0A2"]).succeeded(), "A0A2 \n", "a ready printer");
}

#[test]
fn a_message_that_cannot_be_printed_is_not_acknowledged() {
    let daemon = Daemon::start(&[]);
    daemon.press(A0, "{start}KEEP{enter}");
    let args = ["--connect", &daemon.line().to_string(), "poll"];
    assert_eq!(Running::with_output(&args, Some(closed_pipe())).finish().errors, "");
    assert_eq!(btam(&daemon, &["poll"]).succeeded(), "A0A0 KEEP\n");
}

#[test]
fn a_buffer_parity_error_is_an_equipment_check_and_the_message_stays() {
    let daemon = Daemon::start(&[]);
    daemon.put("/api/lines/main/faults", &json!({ "buffer_parity": 1.0 }));
    daemon.press(A0, "{start}KEEP{enter}");
    btam(&daemon, &["poll"]).failed(1, "(sense 10, equipment check)");
    assert!(daemon.is_locked(A0));
}

#[test]
#[cfg(unix)]
fn a_wrap_poll_outlasts_an_error_keeps_the_line_to_itself_and_ends_on_a_signal() {
    let daemon = Daemon::start(&[]);
    let polling = Running::start(daemon.line(), &["poll", "--wrap"]);
    daemon.press(A1, "{start}ONE{enter}");
    wait_for("the first message", || (!daemon.is_locked(A1)).then_some(()));
    daemon.press(A1, "{start}TWO{enter}");
    wait_for("the second round", || polling.out().contains("TWO").then_some(()));
    btam(&daemon, &["poll"]).failed(1, "another host");

    daemon.put("/api/lines/main/faults", &json!({ "buffer_parity": 1.0 }));
    daemon.press(A0, "{start}THREE{enter}");
    wait_for("the warning", || polling.errors().contains("still polling").then_some(()));
    daemon.put("/api/lines/main/faults", &json!({}));
    wait_for("the third message", || (!daemon.is_locked(A0)).then_some(()));
    assert_eq!(polling.terminate().succeeded(), "A0A1 ONE\nA0A1 TWO\nA0A0 THREE\n");
}

#[test]
fn a_listening_host_is_dialled_by_the_daemon() {
    let polling = Running::with_output(&["--listen", "0", "poll", "--wrap", "--count", "1"], None);
    let address = wait_for("the address", || {
        Some(polling.errors().strip_suffix('\n')?.rsplit(' ').next()?.to_owned())
    });
    let daemon = Daemon::start(&["--connect", &address]);
    daemon.press(A0, "{start}CALLING{enter}");
    assert_eq!(polling.finish().succeeded(), "A0A0 CALLING\n");
}

#[test]
fn a_poll_for_a_time_waits_and_fails_only_if_its_count_is_not_reached() {
    let daemon = Daemon::start(&[]);
    let waiting = Running::start(daemon.line(), &["poll", "--for", "600", "--count", "1"]);
    daemon.wait_for_log("a host has the line");
    daemon.press(A0, "{start}IN TIME{enter}");
    assert_eq!(waiting.finish().succeeded(), "A0A0 IN TIME\n");

    assert_eq!(btam(&daemon, &["poll", "--for", "0.2"]).succeeded(), "");
    btam(&daemon, &["poll", "--for", "200ms", "--count", "2"]).failed(1, "only 0 of 2 messages");
}
