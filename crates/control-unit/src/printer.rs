//! The 1053 and its adapter's buffer.

use ibm2848_code::{Character, PRINT_LINE_WIDTH, Text, named};

/// Whether a printer can take text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum PrinterState {
    /// It can.
    #[default]
    Ready,
    /// It is still printing.
    Busy,
    /// It needs an operator.
    NotReady,
}

named!(PrinterState { Ready => "ready", Busy => "busy", NotReady => "not-ready" });

/// A 1053 printer.
#[derive(Debug, Clone, Default)]
pub struct Printer {
    /// The machine's own state, which only the caller knows.
    mechanism: PrinterState,
    /// Text that is not on the paper yet.
    buffer: Option<Text>,
    /// Characters on the current line of the paper.
    column: usize,
    /// A host has been turned away, and a general poll will tell it when to come back.
    pub(crate) requested: bool,
    /// A host has it selected, so PRINT must wait.
    pub(crate) reserved: bool,
}

impl Printer {
    /// The state that a host finds it in.
    pub fn state(&self) -> PrinterState {
        match self.mechanism {
            PrinterState::Ready if self.buffer.is_some() => PrinterState::Busy,
            state => state,
        }
    }

    pub(crate) fn set_mechanism(&mut self, state: PrinterState) {
        self.mechanism = state;
    }

    /// Whether a general poll would report it.
    pub(crate) fn has_news(&self) -> bool {
        self.requested && self.state() == PrinterState::Ready
    }

    pub(crate) fn is_free(&self) -> bool {
        !self.reserved && self.state() == PrinterState::Ready
    }

    pub(crate) fn load(&mut self, text: Text) {
        self.buffer = Some(text);
    }

    /// Loads a screen for PRINT, and returns the carriage so that the next print starts a line.
    pub(crate) fn load_screen(&mut self, mut text: Text) {
        if text.last().is_some_and(|last| *last != Character::NEW_LINE) {
            text.push(Character::NEW_LINE);
        }
        self.load(text);
    }

    /// Empties the buffer, and says whether it held text that never reached the paper.
    pub(crate) fn abandon(&mut self) -> bool {
        self.buffer.take().is_some()
    }

    /// What the buffer will put on the paper, if it can print now.
    pub(crate) fn job(&self) -> Option<String> {
        let text = self.buffer.as_ref().filter(|_| self.mechanism == PrinterState::Ready)?;
        Some(lay_out(text, self.column).0)
    }

    pub(crate) fn finish_job(&mut self) {
        if let Some(text) = self.buffer.take() {
            self.column = lay_out(&text, self.column).1;
        }
    }
}

/// The printed text and the column after it. A full line wraps, where a real 1053 would overprint.
fn lay_out(text: &Text, mut column: usize) -> (String, usize) {
    let mut paper = String::new();
    for &character in text.iter() {
        if character == Character::NEW_LINE {
            column = 0;
        } else if column == PRINT_LINE_WIDTH {
            paper.push('\n');
            column = 1;
        } else {
            column += 1;
        }
        paper.push(character.printed());
    }
    (paper, column)
}
