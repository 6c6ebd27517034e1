//! From bytes to what they make a print head do.

use std::mem::take;

/// An escape sequence that has swallowed this many bytes is taken to have lost its end.
const LONGEST_SEQUENCE: usize = 4096;

const BACKSPACE: u8 = 0x08;
const VERTICAL_TAB: u8 = 0x0B;
const FORM_FEED: u8 = 0x0C;
const DELETE: char = '\x7F';

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Print(char),
    Tab,
    CarriageReturn,
    Left(usize),
    Right(usize),
    /// The first column is 0.
    ToColumn(usize),
    EraseToEnd,
    EraseToStart,
    EraseLine,
    /// It returns the carriage too, since a program on a pipe sends nothing else.
    LineFeed,
    /// Any other move to another line or page.
    LeaveLine,
}

/// Reads UTF-8, and the controls and escape sequences of ECMA-48.
#[derive(Default)]
pub(super) struct Decoder {
    parser: vte::Parser,
    /// How many bytes there have been since the last action.
    swallowed: usize,
}

impl Decoder {
    /// A byte that cuts a character short has two actions.
    pub fn decode(&mut self, byte: u8) -> Vec<Action> {
        let mut actions = Actions::default();
        self.parser.advance(&mut actions, &[byte]);
        self.swallowed = if actions.0.is_empty() { self.swallowed + 1 } else { 0 };
        // A stray escape costs no more than the rest of its line.
        if byte == b'\n' {
            actions.0.push(Action::LineFeed);
        }
        if byte == b'\n' || self.swallowed > LONGEST_SEQUENCE {
            take(self);
        }
        actions.0
    }
}

#[derive(Default)]
struct Actions(Vec<Action>);

impl vte::Perform for Actions {
    fn print(&mut self, character: char) {
        self.0.extend((character != DELETE).then_some(Action::Print(character)));
    }

    fn execute(&mut self, control: u8) {
        self.0.push(match control {
            b'\t' => Action::Tab,
            b'\r' => Action::CarriageReturn,
            BACKSPACE => Action::Left(1),
            VERTICAL_TAB | FORM_FEED => Action::LeaveLine,
            // It is far more often text in another encoding than a control.
            0x80.. => Action::Print(char::REPLACEMENT_CHARACTER),
            _ => return,
        });
    }

    fn csi_dispatch(&mut self, parameters: &vte::Params, private: &[u8], _: bool, function: char) {
        let number = parameters.iter().flatten().next().map_or(0, |&number| usize::from(number));
        let count = number.max(1);
        self.0.push(match (private, function, number) {
            ([], 'C', _) => Action::Right(count),
            ([], 'D', _) => Action::Left(count),
            ([], 'G', 0 | 1) => Action::CarriageReturn,
            ([], 'G', _) => Action::ToColumn(count - 1),
            ([], 'J' | 'K', 0) => Action::EraseToEnd,
            ([], 'K', 1) => Action::EraseToStart,
            ([], 'K', 2) => Action::EraseLine,
            ([], 'A' | 'B' | 'E' | 'F' | 'H' | 'J' | 'd' | 'f', _) => Action::LeaveLine,
            _ => return,
        });
    }

    fn esc_dispatch(&mut self, intermediates: &[u8], _: bool, function: u8) {
        // Index, next line, reverse index and reset.
        if let ([], b'D' | b'E' | b'M' | b'c') = (intermediates, function) {
            self.0.push(Action::LeaveLine);
        }
    }
}
