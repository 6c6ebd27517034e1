//! A display with its status and help, drawn with ANSI sequences on a terminal of 80 by 24.

use std::fmt::Write;

use ibm2848_code::{Character, Model};
use ibm2848_control_unit::Cursor;

use super::bindings::{HELP, MORE_HELP};
use crate::{line::Position, operator::Operator};

/// Writes a character of two bytes and asks where the cursor is: in column 2 if they were UTF-8.
/// In an 8-bit code neither byte is a control.
pub const PROBE: &str = "\r¬\x1b[6n\r\x1b[K";
pub const BRACKET_PASTES: &str = "\x1b[?2004h";
/// Leaves the terminal as it was found.
pub const RESTORE: &str = "\x1b[?2004l\x1b[0m";
/// Moves below all that is ever drawn.
pub const BELOW: &str = "\x1b[22;1H\r\n";

const WIDTH: usize = 80;
/// The title and a rule.
const ROWS_ABOVE_SCREEN: usize = 2;

const PLAIN: &str = "0";
const BOLD: &str = "0;1";
const REVERSE: &str = "0;7";
const YELLOW_PHOSPHOR: &str = "0;1;33;40";
const BLUE_WHITE_PHOSPHOR: &str = "0;1;36;40";

#[derive(Default)]
pub struct Picture {
    is_utf8: bool,
    /// Whether the probe has been answered. Shift-F3 sends what looks like another answer.
    has_heard: bool,
    /// What the terminal shows, so that only changes are sent.
    rows: Vec<String>,
    cursor: Option<Position>,
}

impl Picture {
    /// Takes the terminal's answer to [`PROBE`].
    pub fn hear_probe(&mut self, column: u16) {
        if !std::mem::replace(&mut self.has_heard, true) {
            self.is_utf8 = column == 2;
        }
    }

    /// Changes between UTF-8 and the ASCII stand-ins.
    pub fn switch_symbols(&mut self) {
        (self.is_utf8, self.has_heard) = (!self.is_utf8, true);
        self.forget();
    }

    /// Has the next drawing begin from a cleared terminal.
    pub fn forget(&mut self) {
        self.rows.clear();
    }

    /// The sequences that bring the terminal up to date.
    pub fn draw(&mut self, operator: &Operator, notice: &str) -> String {
        let (rows, cursor) = self.compose(operator, notice);
        let mut drawing = String::new();
        if rows.len() != self.rows.len() {
            self.rows.clear();
            drawing.push_str("\x1b[0m\x1b[2J");
        }
        for (index, row) in rows.iter().enumerate() {
            if self.rows.get(index) != Some(row) {
                // Wrapping is off meanwhile, so that a narrow terminal only cuts the row short.
                let _infallible =
                    write!(drawing, "\x1b[{};1H\x1b[2K\x1b[?7l{row}\x1b[?7h", index + 1);
            }
        }
        if let Some(at) = cursor.filter(|_| !drawing.is_empty() || cursor != self.cursor) {
            let _infallible = write!(drawing, "\x1b[{};{}H", at.row + ROWS_ABOVE_SCREEN, at.column);
        }
        (self.rows, self.cursor) = (rows, cursor);
        drawing
    }

    fn compose(&self, operator: &Operator, notice: &str) -> (Vec<String>, Option<Position>) {
        let (view, unit) = (operator.view(), operator.display().unit());
        let phosphor =
            if unit.model == Model::Three { YELLOW_PHOSPHOR } else { BLUE_WHITE_PHOSPHOR };
        let company = match operator.others() {
            0 => String::new(),
            1 => "shared with 1 other operator".to_owned(),
            others => format!("shared with {others} other operators"),
        };
        let title = format!(" IBM 2260   {}   {company}", view.id);
        let rule = if self.is_utf8 { "─" } else { "-" }.repeat(unit.model.columns());
        let held = match operator.held() {
            0 => String::new(),
            held => format!("Keys typed ahead: {held}. They wait for the host."),
        };

        let mut rows = vec![self.row(REVERSE, &format!("{title:WIDTH$}")), self.row(PLAIN, &rule)];
        for (index, row) in view.rows.iter().enumerate() {
            let mut cells: Vec<char> = row.chars().collect();
            let cursor = view.cursor().filter(|cursor| cursor.row == index + 1);
            if let Some(cursor) = cursor.filter(|_| unit.cursor == Cursor::Destructive) {
                cells[cursor.column - 1] = Character::END_OF_MESSAGE.to_char();
            }
            rows.push(self.row(phosphor, &String::from_iter(cells)));
        }
        rows.extend([
            self.row(PLAIN, &rule),
            self.row(BOLD, view.message),
            self.row(BOLD, if notice.is_empty() { &held } else { notice }),
            self.row(REVERSE, &format!(" {HELP:0$}", WIDTH - 1)),
        ]);
        rows.extend(MORE_HELP.map(|help| self.row(PLAIN, &format!(" {help}"))));
        (rows, view.cursor())
    }

    /// Nothing in `text` reaches the terminal as a control.
    fn row(&self, style: &str, text: &str) -> String {
        let mut row = format!("\x1b[{style}m");
        for shown in text.chars().take(WIDTH) {
            let _infallible = match (shown, stand_in(shown)) {
                (' '..='~', _) => row.write_char(shown),
                _ if self.is_utf8 && !shown.is_control() => row.write_char(shown),
                ('¬', _) => row.write_char('~'),
                (_, Some(stand_in)) => write!(row, "\x1b[7m{stand_in}\x1b[{style}m"),
                (_, None) => write!(row, "U+{:04X}", u32::from(shown)),
            };
        }
        row + "\x1b[0m"
    }
}

/// These are shown in reverse, which tells them from the same characters as text.
fn stand_in(symbol: char) -> Option<char> {
    match Character::from_char(symbol)? {
        Character::START => Some('>'),
        Character::NEW_LINE => Some('^'),
        Character::END_OF_MESSAGE => Some('_'),
        Character::CHECK => Some('#'),
        _ => None,
    }
}
