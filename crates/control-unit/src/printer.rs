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
    /// Its last job came from a PRINT key, and it has not been seen idle since.
    serves_operator: bool,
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
        self.note_if_idle();
    }

    /// A printer that is ready has finished with any PRINT, whatever makes it busy later.
    pub(crate) fn note_if_idle(&mut self) {
        self.serves_operator &= self.state() != PrinterState::Ready;
    }

    /// Whether it is busy only with an operator's PRINT, which leaves the buffer free for a host.
    pub(crate) fn is_busy_for_operator(&self) -> bool {
        self.mechanism == PrinterState::Busy && self.serves_operator && self.buffer.is_none()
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
        self.serves_operator = false;
    }

    /// Loads a screen for PRINT, and returns the carriage so that the next print starts a line.
    pub(crate) fn load_screen(&mut self, mut text: Text) {
        if text.last().is_some_and(|last| *last != Character::NEW_LINE) {
            text.push(Character::NEW_LINE);
        }
        self.load(text);
        self.serves_operator = true;
    }

    /// Empties the buffer, and says whether it held text that never reached the paper.
    pub(crate) fn abandon(&mut self) -> bool {
        self.buffer.take().is_some()
    }

    /// What the buffer will put on the paper, if the machine can take it. The blocks of a host that
    /// has it selected queue behind whatever it is printing.
    pub(crate) fn job(&self) -> Option<String> {
        let text = self.buffer.as_ref().filter(|_| match self.mechanism {
            PrinterState::Ready => true,
            PrinterState::Busy => self.reserved && !self.serves_operator,
            PrinterState::NotReady => false,
        })?;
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
