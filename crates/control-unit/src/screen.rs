//! A display's buffer and its cursor.

use ibm2848_code::{Character, Model, Row, Text};

use crate::Cursor;

/// A place on a screen, counted from 1 at the top left.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Position {
    /// The row.
    pub row: usize,
    /// The column.
    pub column: usize,
}

/// What a 2260 shows. The positions form a ring: the first follows the last.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Screen {
    model: Model,
    cursor_kind: Cursor,
    cells: Box<[Character]>,
    cursor: usize,
    /// The START of the entered message, until something else is stored there.
    entered_start: Option<usize>,
    /// Whether a START has been stored since the last message was entered or taken.
    has_new_start: bool,
}

impl Screen {
    pub(crate) fn new(model: Model, cursor_kind: Cursor) -> Self {
        let cells = vec![Character::SPACE; model.positions()].into();
        Self { model, cursor_kind, cells, cursor: 0, entered_start: None, has_new_start: false }
    }

    /// The rows from the top, each at full width. The cursor is not drawn in them.
    pub fn rows(&self) -> impl Iterator<Item = &[Character]> {
        self.cells.chunks(self.model.columns())
    }

    /// Where the next character goes.
    pub fn cursor(&self) -> Position {
        let columns = self.model.columns();
        Position { row: self.cursor / columns + 1, column: self.cursor % columns + 1 }
    }

    /// Whether it shows nothing.
    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| *cell == Character::SPACE)
    }

    /// Whether ENTER would find a START to send from.
    pub fn has_start(&self) -> bool {
        self.cells.contains(&Character::START)
    }

    /// Whether it has a START for a new message. An older one, such as a short read leaves, would
    /// have the old text sent again.
    pub fn has_prompt(&self) -> bool {
        self.has_new_start && self.has_start()
    }

    pub(crate) fn cursor_kind(&self) -> Cursor {
        self.cursor_kind
    }

    pub(crate) fn cursor_index(&self) -> usize {
        self.cursor
    }

    /// Every position, as a host reads it.
    pub(crate) fn buffer(&self) -> Text {
        let mut cells = self.cells.to_vec();
        if self.cursor_kind == Cursor::Destructive {
            cells[self.cursor] = Character::END_OF_MESSAGE;
        }
        cells.into_iter().collect()
    }

    pub(crate) fn store(&mut self, character: Character) {
        self.store_all([character]);
    }

    /// Stores each character at the cursor and moves on: to the next row after a new line.
    pub(crate) fn store_all(&mut self, text: impl IntoIterator<Item = Character>) {
        let mut text = text.into_iter();
        loop {
            let (from, mut count) = (self.cursor, 0);
            let mut ends_row = false;
            for (cell, character) in self.cells[from..].iter_mut().zip(&mut text) {
                *cell = character;
                count += 1;
                if character == Character::NEW_LINE {
                    ends_row = true;
                    break;
                }
            }
            if count == 0 {
                return;
            }
            let end = from + count;
            self.entered_start.take_if(|start| (from..end).contains(start));
            self.has_new_start =
                self.has_new_start || self.cells[from..end].contains(&Character::START);
            self.move_to(if ends_row { end.next_multiple_of(self.model.columns()) } else { end });
        }
    }

    pub(crate) fn erase(&mut self) {
        self.cells.fill(Character::SPACE);
        self.cursor = 0;
        self.entered_start = None;
    }

    pub(crate) fn move_to(&mut self, index: usize) {
        self.cursor = index % self.cells.len();
        if self.cursor_kind == Cursor::Destructive {
            self.put(self.cursor, Character::SPACE);
        }
    }

    pub(crate) fn move_by(&mut self, rows: isize, columns: isize) {
        let step = rows * self.model.columns().cast_signed() + columns;
        self.move_to((self.cursor + self.cells.len()).saturating_add_signed(step));
    }

    /// The index of the first position of `row`, if this screen has such a row.
    pub(crate) fn start_of(&self, row: Row) -> Option<usize> {
        Some(usize::from(row.number() - 1) * self.model.columns())
            .filter(|index| *index < self.cells.len())
    }

    /// The START key: shows a START, or takes back what was typed since the one that is shown.
    pub(crate) fn start(&mut self) {
        let Some(start) = self.nearest_start() else { return self.store(Character::START) };
        if start != self.cursor {
            // As in the guide's example, new-line symbols stay, so that a form keeps its shape.
            let typed: Vec<usize> = self
                .sent_from(start + 1)
                .filter(|&at| self.cells[at] != Character::NEW_LINE)
                .collect();
            for at in typed {
                self.put(at, Character::SPACE);
            }
        }
        self.has_new_start = true;
        self.move_to(start + 1);
    }

    /// The ENTER key: marks the end, and gives the message.
    pub(crate) fn enter(&mut self) -> Text {
        self.mark_end();
        (self.entered_start, self.has_new_start) = (self.nearest_start(), false);
        self.entered_start.map(|start| self.text_from(start + 1)).unwrap_or_default()
    }

    /// The PRINT key: marks the end, and gives all that stands before it.
    pub(crate) fn print(&mut self) -> Text {
        self.mark_end();
        self.text_from(0)
    }

    /// Erases the START of the entered message, but not one that the host has written since.
    pub(crate) fn erase_entered_start(&mut self) {
        if let Some(start) = self.entered_start {
            self.put(start, Character::SPACE);
        }
    }

    pub(crate) fn note_taken(&mut self) {
        self.has_new_start = false;
    }

    fn put(&mut self, index: usize, character: Character) {
        self.cells[index] = character;
        self.entered_start.take_if(|start| *start == index);
    }

    /// A destructive cursor is its own end-of-message symbol.
    fn mark_end(&mut self) {
        if self.cursor_kind == Cursor::Nondestructive {
            self.put(self.cursor, Character::END_OF_MESSAGE);
        }
    }

    fn nearest_start(&self) -> Option<usize> {
        let length = self.cells.len();
        (0..length)
            .map(|back| (self.cursor + length - back) % length)
            .find(|&at| self.cells[at] == Character::START)
    }

    fn text_from(&self, first: usize) -> Text {
        self.sent_from(first).map(|at| self.cells[at]).collect()
    }

    /// The positions from `first` up to the cursor, less those to the right of a new-line symbol.
    fn sent_from(&self, first: usize) -> impl Iterator<Item = usize> {
        let mut after_new_line = false;
        (first..).map(|at| at % self.cells.len()).take_while(|&at| at != self.cursor).filter(
            move |&at| {
                let skipped = after_new_line && at % self.model.columns() != 0;
                after_new_line = skipped || self.cells[at] == Character::NEW_LINE;
                !skipped
            },
        )
    }
}
