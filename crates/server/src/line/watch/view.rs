//! A station as people and scripts see it.

use ibm2848_code::{Character, Station};
use ibm2848_control_unit::{Dialogue, Display, Keyboard, Lock, MessageState, PrinterState};
use serde::Serialize;

use crate::line::printer::{Failure, Mechanism};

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
    #[serde(skip)]
    pub dialogue: Dialogue,
    /// Whether there is a START for a new message.
    #[serde(skip)]
    pub has_prompt: bool,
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

/// What a view needs to know beyond its own device.
pub struct Surroundings {
    pub id: String,
    pub has_host: bool,
    pub is_switched_on: bool,
}

impl View {
    pub(in crate::line) fn of_display(display: &Display, surroundings: Surroundings) -> Self {
        let screen = display.screen();
        let rows = screen.rows().map(|row| row.iter().map(|cell| cell.to_char()).collect());
        let device = Device::Display {
            cursor: Position { row: screen.cursor().row, column: screen.cursor().column },
            locked: display.lock().is_some(),
            writes: display.writes(),
        };
        let status = display_status(display, surroundings.has_host);
        let view = Self::new(rows.collect(), device, status, surroundings);
        Self { dialogue: display.dialogue(), has_prompt: screen.has_prompt(), ..view }
    }

    pub(in crate::line) fn of_printer(printer: &Mechanism, surroundings: Surroundings) -> Self {
        let last_lines = printer.paper.recent().lines().rev().take(PAPER_ROWS);
        let mut rows: Vec<String> = last_lines.map(str::to_owned).collect();
        rows.reverse();
        let device = Device::Printer {
            state: printer.state().to_string(),
            switch: printer.switch.to_string(),
            printed: printer.paper.printed(),
        };
        Self::new(rows, device, printer_status(printer), surroundings)
    }

    fn new(
        rows: Vec<String>,
        device: Device,
        status: (Status, &'static str),
        Surroundings { id, has_host, is_switched_on }: Surroundings,
    ) -> Self {
        let switched_off = (Status::SwitchedOff, "The control unit is switched off.");
        let (status, message) = if is_switched_on { status } else { switched_off };
        let (dialogue, has_prompt) = Default::default();
        Self { id, rows, device, host: has_host, status, message, dialogue, has_prompt }
    }

    pub fn is_locked(&self) -> bool {
        matches!(self.device, Device::Display { locked: true, .. })
    }

    /// Whether an entered message waits for the host.
    pub fn has_message(&self) -> bool {
        self.dialogue.message == MessageState::Waiting
    }

    /// Where a display's cursor is.
    pub fn cursor(&self) -> Option<Position> {
        match self.device {
            Device::Display { cursor, .. } => Some(cursor),
            Device::Printer { .. } => None,
        }
    }

    /// How many blocks a host has written to a display.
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

pub fn station_id(line: &str, station: Station) -> String {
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

fn printer_status(printer: &Mechanism) -> (Status, &'static str) {
    let not_ready = match (printer.state(), printer.failure()) {
        (PrinterState::Ready, _) => return (Status::Ready, "Ready."),
        (PrinterState::Busy, _) => return (Status::Busy, "Busy printing."),
        (_, Some(Failure::DiskFull)) => {
            "Not ready: its file cannot be written, as the disk is full."
        }
        (_, Some(Failure::NoReader)) => "Not ready: nothing reads its pipe.",
        (_, Some(Failure::ReaderStalled)) => "Not ready: its reader has stalled.",
        (_, Some(Failure::Unwritable)) => "Not ready: its file cannot be written.",
        (_, None) => "Not ready: its switch is off.",
    };
    (Status::NotReady, not_ready)
}
