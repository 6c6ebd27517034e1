//! Telnet, through the built daemon: with bare sockets, and with real clients under tmux.

mod clients;
mod graphic;
#[path = "../support/graphic.rs"]
mod graphic_host;
mod guards;
mod screen;
#[path = "../support/mod.rs"]
mod support;
mod terminals;
mod tmux;
mod typing;
mod visitors;

use std::process::Command;

use support::{BTAM, Daemon, wait_for};

const FIRST: &str = "main.A0.A0";
const SECOND: &str = "main.A0.A1";
/// The first row of the demonstration's menu, and of its answer to choice 1.
const MENU: &str = "COREFILE - A BTAM SAMPLE PROGRAM";
const CONTENTS: &str = "THIS TEXT LIVES IN THE HOST'S STORAGE.";

/// Waits for ENTER at the first display, and takes the message as a host does.
#[track_caller]
fn message(daemon: &Daemon) -> String {
    wait_for("ENTER", || daemon.is_locked(FIRST).then_some(()));
    let line = daemon.line().to_string();
    let poll = ["--connect", &line, "poll", "A0A0", "--count", "1", "--json"];
    let polled = Command::new(BTAM).args(poll).output().unwrap();
    let message: serde_json::Value = serde_json::from_slice(&polled.stdout).unwrap();
    message["text"].as_str().unwrap().to_owned()
}
