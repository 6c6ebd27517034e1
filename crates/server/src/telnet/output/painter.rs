//! Brings a terminal from one frame to the next in few bytes, with sequences that a VT100 has.

use std::{fmt::Write, ops::Range};

use super::frame::{Cell, Colour, Frame, Point, Style};
use crate::telnet::protocol::Window;

const CLEAR: &str = "\x1b[0m\x1b[H\x1b[2J";
const ERASE_TO_END_OF_ROW: &str = "\x1b[K";
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";
const BRACKETED_PASTE_ON: &str = "\x1b[?2004h";
const BRACKETED_PASTE_OFF: &str = "\x1b[?2004l";

/// The widest frame.
pub const COLUMNS: usize = 80;
/// Fewer cells than this are written again, which is no dearer than moving past them.
const WORTH_SKIPPING: usize = 8;
/// Equal to no cell of any frame.
const UNKNOWN: Cell = Cell { character: '\0', style: Style::PLAIN };

/// Remembers what the terminal shows.
#[derive(Debug, Default)]
pub struct Painter {
    /// Empty when the next frame is to begin from a cleared terminal.
    shown: Vec<Vec<Cell>>,
    window: Window,
    /// Where the cursor is, or would be if the terminal has echoed what was typed.
    cursor: Point,
    has_echoed: bool,
    /// How many rows the last frame had.
    height: usize,
}

impl Painter {
    /// Has the next frame drawn whole.
    pub fn forget(&mut self) {
        self.shown.clear();
    }

    /// The terminal may have echoed this many columns by itself.
    pub fn note_echo(&mut self, mut columns: usize) {
        self.has_echoed = true;
        while columns > 0 && !self.shown.is_empty() {
            let on_this_row = columns.min(self.width().saturating_sub(self.cursor.column));
            self.spoil(self.cursor.column..self.cursor.column + on_this_row);
            self.cursor.column += on_this_row;
            columns -= on_this_row;
            if self.cursor.column >= self.width() {
                self.note_echoed_return();
            }
        }
    }

    /// The terminal may have echoed a Return, and whatever was rubbed out before it.
    pub fn note_echoed_return(&mut self) {
        self.has_echoed = true;
        self.spoil(self.cursor.column..self.width());
        self.cursor = Point { row: self.cursor.row + 1, column: 0 };
        let has_scrolled = self.cursor.row >= self.window.rows;
        if has_scrolled || self.cursor.row >= self.shown.len() {
            self.forget();
        }
    }

    /// The bytes that make the terminal show `frame`, which fits `window`.
    pub fn paint(&mut self, frame: &Frame, window: Window) -> String {
        let is_cursor_known = !std::mem::take(&mut self.has_echoed);
        let mut pen = Pen::new(is_cursor_known.then_some(self.cursor));
        let mut start = String::new();
        if std::mem::replace(&mut self.window, window) != window || self.shown.is_empty() {
            self.forget();
            (start, pen) = ([BRACKETED_PASTE_ON, CLEAR].concat(), Pen::new(None));
        }
        let height = frame.rows.len().max(frame.cursor.row + 1).max(self.shown.len());
        self.shown.resize(height, vec![Cell::BLANK; self.width()]);
        for (row, shown) in self.shown.iter_mut().enumerate() {
            let mut wanted = frame.rows.get(row).cloned().unwrap_or_default();
            wanted.resize(shown.len(), Cell::BLANK);
            if *shown != wanted {
                pen.paint_row(row, shown, &wanted);
            }
        }
        (self.cursor, self.height) = (frame.cursor, frame.rows.len());
        start + &pen.finish(frame.cursor)
    }

    /// The bytes that leave the terminal as it was found: cleared, or else below the last frame.
    pub fn finish(&mut self, clears: bool) -> String {
        match std::mem::take(self).height {
            0 => String::new(),
            _ if clears => [BRACKETED_PASTE_OFF, CLEAR].concat(),
            height => format!("{BRACKETED_PASTE_OFF}\x1b[{height};1H\r\n"),
        }
    }

    fn width(&self) -> usize {
        self.window.columns.min(COLUMNS)
    }

    fn spoil(&mut self, columns: Range<usize>) {
        if let Some(cells) =
            self.shown.get_mut(self.cursor.row).and_then(|row| row.get_mut(columns))
        {
            cells.fill(UNKNOWN);
        }
    }
}

/// One drawing, and the state that it leaves the terminal in.
struct Pen {
    bytes: String,
    at: Option<Point>,
    style: Style,
    cells_written: usize,
}

impl Pen {
    fn new(at: Option<Point>) -> Self {
        Self { bytes: String::new(), at, style: Style::PLAIN, cells_written: 0 }
    }

    fn paint_row(&mut self, row: usize, shown: &mut [Cell], wanted: &[Cell]) {
        // An echo may run on past the frame, where only erasing reaches.
        let erase_from = length_without(shown, UNKNOWN).min(length_without(wanted, Cell::BLANK));
        if shown.last() == Some(&UNKNOWN)
            || shown[erase_from..].iter().any(|cell| *cell != Cell::BLANK)
        {
            self.move_to(Point { row, column: erase_from });
            self.set_style(Style::PLAIN);
            self.bytes.push_str(ERASE_TO_END_OF_ROW);
            shown[erase_from..].fill(Cell::BLANK);
        }
        let mut written_to = None;
        for column in (0..wanted.len()).filter(|column| shown[*column] != wanted[*column]) {
            let from = written_to.filter(|end| column - end < WORTH_SKIPPING).unwrap_or(column);
            self.write(Point { row, column: from }, &wanted[from..=column]);
            written_to = Some(column + 1);
        }
        if written_to == Some(wanted.len()) {
            // Terminals differ on where the last column leaves the cursor.
            self.at = None;
        }
        shown.copy_from_slice(wanted);
    }

    fn write(&mut self, at: Point, cells: &[Cell]) {
        self.move_to(at);
        for cell in cells {
            self.set_style(cell.style);
            self.bytes.push(cell.character);
        }
        self.at = Some(Point { column: at.column + cells.len(), ..at });
        self.cells_written += cells.len();
    }

    fn move_to(&mut self, to: Point) {
        if self.at.replace(to) != Some(to) {
            let _infallible = write!(self.bytes, "\x1b[{};{}H", to.row + 1, to.column + 1);
        }
    }

    fn set_style(&mut self, style: Style) {
        if std::mem::replace(&mut self.style, style) != style {
            let colour = match style.colour {
                Colour::Plain => "",
                Colour::Bold => ";1",
                Colour::Yellow => ";1;33;40",
                Colour::BlueWhite => ";1;36;40",
            };
            let reverse = if style.is_reverse { ";7" } else { "" };
            let _infallible = write!(self.bytes, "\x1b[0{colour}{reverse}m");
        }
    }

    /// Each drawing leaves the modes as they were, since the connection may end at any time.
    fn finish(mut self, cursor: Point) -> String {
        self.set_style(Style::PLAIN);
        self.move_to(cursor);
        // A terminal that is narrower than we know then only cuts its rows short.
        if self.cells_written > 1 { [WRAP_OFF, &self.bytes, WRAP_ON].concat() } else { self.bytes }
    }
}

/// The length of `cells` without any `trailing` at their end.
fn length_without(cells: &[Cell], trailing: Cell) -> usize {
    cells.iter().rposition(|cell| *cell != trailing).map_or(0, |last| last + 1)
}
