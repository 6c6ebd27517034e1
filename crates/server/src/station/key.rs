//! What a station takes from a person.

use std::fmt;

/// A key of any terminal, told apart as far as it matters for when to press it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Character(char),
    /// Sends what has been typed, which the host is then expected to answer.
    Enter,
    /// Begins a message, without the host's prompt.
    Start,
    /// Clears the screen, withdraws the message and unlocks the keyboard.
    Erase,
    /// Has something done, and may lock the keyboard meanwhile. It is named as a script names it.
    Function(&'static str),
    /// Changes only the screen or the cursor. It is named likewise.
    Editing(&'static str),
}

impl Key {
    pub fn may_lock(self) -> bool {
        matches!(self, Self::Enter | Self::Function(_))
    }
}

/// As a script writes it.
impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self {
            Self::Character(character) => return character.fmt(f),
            Self::Enter => "enter",
            Self::Start => "start",
            Self::Erase => "erase",
            Self::Function(name) | Self::Editing(name) => name,
        };
        write!(f, "{{{name}}}")
    }
}

/// A light pen that is held to the glass.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pen {
    pub x: i64,
    pub y: i64,
    /// Whether its switch is closed.
    pub pressed: bool,
}

/// Why a station has taken none of its input.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
pub struct KeyError {
    pub refused: Refused,
    /// In the terminal's own words.
    pub reason: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refused {
    /// The same keys may be taken later.
    Locked,
    /// Likewise, as soon as the host has finished writing.
    Busy,
    /// The others would be taken without this one.
    Character(char),
    All,
}

impl KeyError {
    pub fn new(refused: Refused, reason: impl fmt::Display) -> Self {
        Self { refused, reason: reason.to_string() }
    }
}
