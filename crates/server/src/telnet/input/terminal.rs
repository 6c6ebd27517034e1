//! What a terminal sends: UTF-8, control keys, escape sequences and bracketed pastes.
//!
//! A parser for a terminal's output will not do here. It would take the key after a lone Esc as
//! part of a sequence, and after Esc and `]`, `P` or `X` it would swallow keys without end.

use crate::{limits, telnet::protocol::Signal};

const ESC: char = '\x1b';
/// The longest run of parameters that is kept. No key has more.
const PARAMETERS: usize = 16;
/// What F1 to F12 send between `Esc [` and `~`.
const FUNCTION_KEYS: [&str; 12] =
    ["11", "12", "13", "14", "15", "17", "18", "19", "20", "21", "23", "24"];

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Input {
    /// Any character but a line end, control characters included.
    Character(char),
    Return,
    Up,
    Down,
    Left,
    Right,
    Delete,
    /// F1 to F12.
    Function(u8),
    /// Some other key that sends a sequence, such as Page Up.
    OtherKey,
    Paste(String),
    PasteTooLong,
    /// The answer to a request for the cursor's position.
    CursorInColumn(u16),
    /// Not a key, but a command of telnet's.
    Signal(Signal),
}

impl Input {
    /// The most columns that a terminal driver fills when it echoes this, as with `^[[A` for Up.
    pub fn widest_echo(&self) -> usize {
        const SEQUENCE: usize = "^[[24;80R".len();
        const WHOLE_SCREEN: usize = 80 * 24;
        match self {
            Self::Signal(_) => 0,
            Self::Character(' '..='~') => 1,
            Self::Paste(text) if !text.contains('\n') => text.len() + 2 * SEQUENCE,
            Self::Paste(_) | Self::PasteTooLong => WHOLE_SCREEN,
            _ => SEQUENCE,
        }
    }
}

#[derive(Debug, Default)]
enum State {
    #[default]
    Ground,
    Escape,
    /// After `ESC [`, with the parameters so far.
    Control(String),
    /// After `ESC O`.
    Shifted,
    /// After `ESC [ [`, with which the Linux console begins F1 to F5.
    Console,
}

#[derive(Debug, Default)]
pub struct Terminal {
    /// The beginning of a character.
    partial: Vec<u8>,
    state: State,
    after_carriage_return: bool,
    paste: Option<String>,
}

impl Terminal {
    pub fn feed(&mut self, byte: u8, inputs: &mut Vec<Input>) {
        self.partial.push(byte);
        let decoded = match str::from_utf8(&self.partial) {
            Ok(text) => text.chars().next(),
            Err(error) if error.error_len().is_none() => return,
            Err(_) => None,
        };
        let cut_short = decoded.is_none() && self.partial.len() > 1;
        self.partial.clear();
        self.character(decoded.unwrap_or(char::REPLACEMENT_CHARACTER), inputs);
        if cut_short {
            self.feed(byte, inputs);
        }
    }

    /// Nothing has come for a while, so an Esc that came last was a key by itself, and what looked
    /// like the beginning of a character was a whole one in some 8-bit code.
    pub fn pause(&mut self, inputs: &mut Vec<Input>) {
        if self.paste.is_some() {
            return;
        }
        if !std::mem::take(&mut self.partial).is_empty() {
            self.character(char::REPLACEMENT_CHARACTER, inputs);
        }
        if matches!(self.state, State::Escape) {
            self.state = State::Ground;
        }
    }

    fn character(&mut self, next: char, inputs: &mut Vec<Input>) {
        match (std::mem::take(&mut self.state), next) {
            (_, ESC) => self.state = State::Escape,
            (State::Escape, '[') => self.state = State::Control(String::new()),
            (State::Escape, 'O') => self.state = State::Shifted,
            (State::Control(parameters), '[') if parameters.is_empty() => {
                self.state = State::Console;
            }
            (State::Control(mut parameters), ' '..='?') => {
                parameters.extend((parameters.len() < PARAMETERS).then_some(next));
                self.state = State::Control(parameters);
            }
            (State::Control(parameters), '@'..='~') => self.sequence(&parameters, next, inputs),
            (State::Shifted, 'A'..='D' | 'F' | 'H' | 'M' | 'P'..='S') => {
                self.sequence("", next, inputs);
            }
            (State::Shifted, _) => {
                self.plain('O', inputs);
                self.plain(next, inputs);
            }
            (State::Console, 'A'..='E') => inputs.push(Input::Function(next as u8 - b'@')),
            _ => self.plain(next, inputs),
        }
    }

    /// CR, LF, CR LF and CR NUL are each one line end.
    fn plain(&mut self, next: char, inputs: &mut Vec<Input>) {
        if next == '\0' {
            return;
        }
        if std::mem::replace(&mut self.after_carriage_return, next == '\r') && next == '\n' {
            return;
        }
        let next = if next == '\r' { '\n' } else { next };
        match &mut self.paste {
            Some(paste) => paste.extend((paste.len() <= limits::PASTE).then_some(next)),
            None if next == '\n' => inputs.push(Input::Return),
            None => inputs.push(Input::Character(next)),
        }
    }

    fn sequence(&mut self, parameters: &str, last: char, inputs: &mut Vec<Input>) {
        self.after_carriage_return = false;
        let input = match (parameters, last) {
            ("201", '~') => match self.paste.take() {
                Some(paste) if paste.len() > limits::PASTE => Input::PasteTooLong,
                Some(paste) => Input::Paste(paste),
                None => return,
            },
            _ if self.paste.is_some() => return,
            ("200", '~') => return self.paste = Some(String::new()),
            (_, 'A') => Input::Up,
            (_, 'B') => Input::Down,
            (_, 'C') => Input::Right,
            (_, 'D') => Input::Left,
            ("", 'M') => Input::Return,
            ("", 'P'..='S') => Input::Function(last as u8 - b'O'),
            ("3", '~') => Input::Delete,
            (_, '~') => (FUNCTION_KEYS.iter().zip(1..))
                .find(|(code, _)| **code == parameters)
                .map_or(Input::OtherKey, |(_, number)| Input::Function(number)),
            (_, 'R') => parameters
                .split_once(';')
                .and_then(|(_, column)| column.parse().ok())
                .map_or(Input::OtherKey, Input::CursorInColumn),
            _ => Input::OtherKey,
        };
        inputs.push(input);
    }
}
