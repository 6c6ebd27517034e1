//! A guest with a display of the real daemon.

use serde_json::{Value, json};

use super::commands::{BUFFER_STOPPED, chain, sense};
use crate::{
    harness::{
        Guest, LINE,
        channel::{Ccw, Status::Normal},
        local::ATTENTION,
    },
    support::{Daemon, wait_for},
};

pub const STATION: &str = "main.A0.A0";

pub struct Display {
    pub guest: Guest,
    pub daemon: Daemon,
}

impl Display {
    pub fn attach(terminal: &str, flags: &[&str]) -> Self {
        let daemon = Daemon::start(&[&["--terminal", terminal], flags].concat());
        let statement = format!("0040 2250 connect={} device=A0 bufferwait=600000", daemon.line());
        Self { guest: Guest::with_module(&statement), daemon }
    }

    /// Chains the commands, expects them to go to their end, and gives what they stored.
    #[track_caller]
    pub fn run(&mut self, commands: &[Ccw]) -> Vec<u8> {
        let outcome = self.guest.run(&chain(commands));
        let ending = (outcome.status, outcome.ccw, outcome.incorrect_length);
        assert_eq!(ending, (Normal, commands.len() - 1, false), "{outcome:?}");
        outcome.stored
    }

    #[track_caller]
    pub fn sense(&mut self) -> Vec<u8> {
        self.run(&[sense()])
    }

    /// Presses keys, of which the last raises attention.
    #[track_caller]
    pub fn enter(&mut self, keys: &str) {
        self.daemon.press(STATION, keys);
        assert_eq!(self.guest.interruption(), (LINE, ATTENTION));
    }

    #[track_caller]
    pub fn press_pen(&self, x: u16, y: u16) {
        let path = format!("/api/stations/{STATION}/pen");
        let (status, body) = self.daemon.request("POST", &path, Some(&json!({ "x": x, "y": y })));
        assert_eq!(status, 200, "{body}");
    }

    /// Waits for the buffer to stop by itself, and takes the sense bytes as OS/VS1 does.
    #[track_caller]
    pub fn await_stop(&mut self) -> Vec<u8> {
        assert_eq!(self.guest.interruption(), (LINE, BUFFER_STOPPED));
        self.guest.run_at_once(&[sense()]).stored
    }

    /// Waits until a field of the view has a value. A view may lag behind the end of a chain.
    #[track_caller]
    pub fn shows(&self, field: &str, value: impl Into<Value>) {
        let value = value.into();
        let what = format!("{field} to be {value}");
        wait_for(&what, || (self.daemon.station(STATION)[field] == value).then_some(()));
    }

    /// Waits until one view has all of these points.
    #[track_caller]
    pub fn shows_points(&self, points: &[[u16; 2]]) {
        wait_for(&format!("points at {points:?}"), || {
            let view = self.daemon.station(STATION);
            let lit = view["points"].as_array()?;
            points.iter().all(|point| lit.contains(&json!(point))).then_some(())
        });
    }

    #[track_caller]
    pub fn shows_row(&self, row: usize, text: &str) {
        let what = format!("{text:?} in row {row}");
        wait_for(&what, || (self.daemon.rows(STATION)[row] == text).then_some(()));
    }
}
