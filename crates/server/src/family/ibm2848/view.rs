//! The view of a 2260 or a 1053.

use ibm2848_code::dialogue::Dialogue;
use ibm2848_control_unit::{Display, Keyboard, Lock, PrinterState};

use super::printer::{Failure, Mechanism};
use crate::station::{self, Details, Position, View};

/// How many of a printer's last lines its view has.
const PAPER_ROWS: usize = 12;

/// As the routes give it, and in words.
type Status = (&'static str, &'static str);

/// What a view needs to know beyond its own device.
pub struct Surroundings {
    pub id: String,
    pub has_host: bool,
    pub is_switched_on: bool,
}

pub fn of_display(display: &Display, surroundings: Surroundings) -> View {
    let screen = display.screen();
    let rows = screen.rows().map(|row| row.iter().map(|cell| cell.to_char()).collect()).collect();
    let keyboard = station::Keyboard {
        cursor: Some(Position { row: screen.cursor().row, column: screen.cursor().column }),
        locked: display.lock().is_some(),
        writes: display.writes(),
    };
    let status = display_status(display, surroundings.has_host);
    View {
        keyboard: Some(keyboard),
        dialogue: display.dialogue(),
        has_prompt: screen.has_prompt(),
        ..view("display", rows, status, surroundings)
    }
}

pub fn of_printer(printer: &Mechanism, surroundings: Surroundings) -> View {
    let last_lines = printer.paper.recent().lines().rev().take(PAPER_ROWS);
    let mut rows: Vec<String> = last_lines.map(str::to_owned).collect();
    rows.reverse();
    // A host finds the state, and an operator chooses the switch. The count of bytes printed tells a
    // viewer when to fetch the paper again.
    let details = Details::default()
        .with("state", &printer.state().to_string())
        .with("switch", &printer.switch.to_string())
        .with("printed", &printer.paper.printed());
    View { details, ..view("printer", rows, printer_status(printer), surroundings) }
}

fn view(kind: &'static str, rows: Vec<String>, status: Status, surroundings: Surroundings) -> View {
    let Surroundings { id, has_host, is_switched_on } = surroundings;
    let switched_off = ("switched-off", "The control unit is switched off.");
    let (status, message) = if is_switched_on { status } else { switched_off };
    View {
        id,
        rows,
        kind,
        keyboard: None,
        details: Details::default(),
        host: has_host,
        status,
        message,
        is_reachable: has_host && is_switched_on,
        dialogue: Dialogue::default(),
        has_prompt: false,
    }
}

fn display_status(display: &Display, host: bool) -> Status {
    match display.lock() {
        Some(Lock::Printer) => {
            ("waiting-for-printer", "Keyboard locked: waiting for the printer. ERASE unlocks it.")
        }
        Some(_) if !host => ("no-host", "Keyboard locked: no host is connected. ERASE unlocks it."),
        Some(Lock::Entered) => {
            ("waiting-for-poll", "Keyboard locked: waiting to be polled. ERASE unlocks it.")
        }
        Some(_) => ("locked-by-host", "Keyboard locked by the host. ERASE unlocks it."),
        None if display.keyboard() == Keyboard::None && host => {
            ("no-keyboard", "This display has no keyboard.")
        }
        None => {
            match (host, display.screen().has_start() || display.keyboard() == Keyboard::None) {
                (true, true) => ("ready", "Ready: type, then press ENTER."),
                (true, false) => {
                    ("no-start", "No START on the screen: press START, type, then press ENTER.")
                }
                (false, true) => ("no-host", "No host is connected."),
                (false, false) => ("no-host", "No host is connected. No START on the screen."),
            }
        }
    }
}

fn printer_status(printer: &Mechanism) -> Status {
    let not_ready = match (printer.state(), printer.failure()) {
        (PrinterState::Ready, _) => return ("ready", "Ready."),
        (PrinterState::Busy, _) => return ("busy", "Busy printing."),
        (_, Some(Failure::DiskFull)) => {
            "Not ready: its file cannot be written, as the disk is full."
        }
        (_, Some(Failure::NoReader)) => "Not ready: nothing reads its pipe.",
        (_, Some(Failure::ReaderStalled)) => "Not ready: its reader has stalled.",
        (_, Some(Failure::Unwritable)) => "Not ready: its file cannot be written.",
        (_, None) => "Not ready: its switch is off.",
    };
    ("not-ready", not_ready)
}
