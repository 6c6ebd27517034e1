//! A person at a display.

use crate::support::{Daemon, wait_for};

/// The keys that end a session of `exec` or `bridge`.
pub const RESET: &str = "{erase}{start}??={enter}";

/// Waits for a screen that shows `text` and invites typing, and gives its rows as one string.
#[track_caller]
pub fn screen_with(daemon: &Daemon, display: &str, text: &str) -> String {
    let mut last = String::new();
    wait_for(&format!("{text:?} and START on {display}"), || {
        let shown = daemon.rows(display).concat();
        if shown != last {
            // A test that fails prints this.
            println!("{display}: {shown}");
            last.clone_from(&shown);
        }
        (shown.contains(text) && shown.ends_with('▶')).then_some(shown)
    })
}

/// Waits as [`screen_with`] does, and then presses `keys`.
#[track_caller]
pub fn answer(daemon: &Daemon, display: &str, text: &str, keys: &str) {
    screen_with(daemon, display, text);
    daemon.press(display, keys);
}
