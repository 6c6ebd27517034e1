//! A station as people and scripts see it.

use ibm2848_code::{Character, Station, Text};
use ibm2848_control_unit::{ControlUnit, Display, Keyboard, Lock, PrinterState};
use serde::Serialize;

use super::{paper::Paper, state::State};

/// How many of a printer's last lines its view has.
const PAPER_ROWS: usize = 12;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct View {
    pub id: String,
    /// A display's rows at full width, without the cursor; or a printer's last lines.
    pub rows: Vec<String>,
    #[serde(flatten)]
    pub device: Device,
    /// Whether a host is connected.
    pub host: bool,
    pub status: Status,
    /// The status in words.
    pub message: &'static str,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Device {
    Display {
        cursor: Position,
        locked: bool,
        /// How many blocks a host has written to it.
        writes: u64,
    },
    Printer {
        /// The state that a host finds.
        state: String,
        /// The state that an operator has chosen.
        switch: String,
        /// Bytes printed in all, which tells a viewer when to fetch the paper again.
        printed: u64,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Position {
    pub row: usize,
    pub column: usize,
}

/// Why nothing is happening, or that nothing stands in the way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Ready,
    SwitchedOff,
    NoHost,
    NoKeyboard,
    NoStart,
    WaitingForPoll,
    WaitingForPrinter,
    LockedByHost,
    Busy,
    NotReady,
}

impl View {
    /// `station` must be a device of the line.
    pub(super) fn of(state: &State, station: Station) -> Self {
        let host = state.has_host(station);
        let (rows, device, (status, message)) =
            match (state.units.display(station), state.paper(station)) {
                (Some(display), _) => {
                    let rows = display.screen().rows().map(|row| Text::from(row).shown()).collect();
                    let cursor = display.screen().cursor();
                    let cursor = Position { row: cursor.row, column: cursor.column };
                    (
                        rows,
                        Device::Display {
                            cursor,
                            locked: display.lock().is_some(),
                            writes: display.writes(),
                        },
                        display_status(display, host),
                    )
                }
                (None, Some(paper)) => {
                    let mut rows: Vec<String> =
                        paper.recent().lines().rev().take(PAPER_ROWS).map(str::to_owned).collect();
                    rows.reverse();
                    let (state, switch) = (paper.state().to_string(), paper.switch.to_string());
                    (
                        rows,
                        Device::Printer { state, switch, printed: paper.printed() },
                        printer_status(paper),
                    )
                }
                (None, None) => unreachable!("a handle is only made for a device that exists"),
            };
        let is_on = state.units.unit(station.unit).is_some_and(ControlUnit::is_switched_on);
        let (status, message) = if is_on {
            (status, message)
        } else {
            (Status::SwitchedOff, "The control unit is switched off.")
        };
        Self { id: id(&state.config.name, station), rows, device, host, status, message }
    }

    pub fn is_locked(&self) -> bool {
        matches!(self.device, Device::Display { locked: true, .. })
    }

    /// Where a display's cursor is.
    pub fn cursor(&self) -> Option<Position> {
        match self.device {
            Device::Display { cursor, .. } => Some(cursor),
            Device::Printer { .. } => None,
        }
    }

    /// How many blocks a host has written to a display.
    #[allow(dead_code, reason = "the route that waits is about to use it")]
    pub fn writes(&self) -> u64 {
        match self.device {
            Device::Display { writes, .. } => writes,
            Device::Printer { .. } => 0,
        }
    }

    pub fn has_start(&self) -> bool {
        self.rows.iter().any(|row| row.contains(Character::START.to_char()))
    }
}

pub(super) fn id(line: &str, station: Station) -> String {
    format!("{line}.{}.{}", station.unit, station.device)
}

/// Each message fits a row of 80.
fn display_status(display: &Display, host: bool) -> (Status, &'static str) {
    match display.lock() {
        Some(Lock::Printer) => (
            Status::WaitingForPrinter,
            "Keyboard locked: waiting for the printer. ERASE unlocks it.",
        ),
        Some(_) if !host => {
            (Status::NoHost, "Keyboard locked: no host is connected. ERASE unlocks it.")
        }
        Some(Lock::Entered) => {
            (Status::WaitingForPoll, "Keyboard locked: waiting to be polled. ERASE unlocks it.")
        }
        Some(_) => (Status::LockedByHost, "Keyboard locked by the host. ERASE unlocks it."),
        None if display.keyboard() == Keyboard::None && host => {
            (Status::NoKeyboard, "This display has no keyboard.")
        }
        None => {
            match (host, display.screen().has_start() || display.keyboard() == Keyboard::None) {
                (true, true) => (Status::Ready, "Ready: type, then press ENTER."),
                (true, false) => (
                    Status::NoStart,
                    "No START on the screen: press START, type, then press ENTER.",
                ),
                (false, true) => (Status::NoHost, "No host is connected."),
                (false, false) => (Status::NoHost, "No host is connected. No START on the screen."),
            }
        }
    }
}

fn printer_status(paper: &Paper) -> (Status, &'static str) {
    match paper.state() {
        PrinterState::Ready => (Status::Ready, "Ready."),
        PrinterState::Busy => (Status::Busy, "Busy printing."),
        PrinterState::NotReady if paper.file_has_failed() => {
            (Status::NotReady, "Not ready: its file cannot be written.")
        }
        PrinterState::NotReady => (Status::NotReady, "Not ready: its switch is off."),
    }
}
