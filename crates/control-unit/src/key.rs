//! The keys of a 2260, and how they are written.

use std::{fmt, ops::Deref, str::FromStr};

use ibm2848_code::{Character, Station};

/// A key, with or without SHIFT.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// A character. The space is the shifted SPACE/ERASE, and the check symbol is what a key gives
    /// when it has nothing on the chosen shift.
    Character(Character),
    /// Shifted START/UP.
    Start,
    /// Shifted ENTER.
    Enter,
    /// Shifted ERASE DISPLAY.
    Erase,
    /// Shifted NEW LINE/DOWN.
    NewLine,
    /// Shifted PRINT.
    Print,
    /// BKSP, with or without SHIFT.
    Backspace,
    /// Unshifted START/UP.
    Up,
    /// Unshifted NEW LINE/DOWN.
    Down,
    /// ADVANCE: the unshifted space bar.
    Advance,
}

/// Where a key has two names, the first is the one that is written.
const NAMES: [(&str, Key); 11] = [
    ("start", Key::Start),
    ("enter", Key::Enter),
    ("erase", Key::Erase),
    ("newline", Key::NewLine),
    ("backspace", Key::Backspace),
    ("print", Key::Print),
    ("up", Key::Up),
    ("down", Key::Down),
    ("left", Key::Backspace),
    ("right", Key::Advance),
    ("check", Key::Character(Character::CHECK)),
];

/// Why keys were not pressed. None of them was.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KeyError {
    /// A key other than ERASE met a locked keyboard.
    #[error("the keyboard is locked: only ERASE works")]
    Locked,
    /// A character that this keyboard lacks.
    #[error("no such key: this keyboard has no {0:?}")]
    NoSuchKey(char),
    /// A name in braces that no key has.
    #[error("no such key: {0:?} is none of {names}", names = NAMES.map(|(name, _)| format!("{{{name}}}")).join(" "))]
    UnknownName(String),
    /// The display has no keyboard.
    #[error("no such key: this display has no keyboard")]
    NoKeyboard,
    /// The station is not a display of this line.
    #[error("{0} is not a display")]
    NotADisplay(Station),
}

impl TryFrom<char> for Key {
    type Error = KeyError;

    /// The key that puts `typed` on the screen. A line feed is NEW LINE.
    fn try_from(typed: char) -> Result<Self, KeyError> {
        match Character::from_char(typed) {
            None if typed == '\n' => Ok(Self::NewLine),
            Some(Character::NEW_LINE) => Ok(Self::NewLine),
            Some(Character::START) => Ok(Self::Start),
            None | Some(Character::END_OF_MESSAGE) => Err(KeyError::NoSuchKey(typed)),
            Some(character) => Ok(Self::Character(character)),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (NAMES.iter().find(|(_, key)| key == self), self) {
            (Some((name, _)), _) => write!(f, "{{{name}}}"),
            (None, Self::Character(character)) => character.fmt(f),
            (None, _) => Err(fmt::Error),
        }
    }
}

/// Keys in the order that they are pressed, written as in `{start}HELLO{enter}`.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Keys(Vec<Key>);

impl Deref for Keys {
    type Target = [Key];

    fn deref(&self) -> &[Key] {
        &self.0
    }
}

impl FromIterator<Key> for Keys {
    fn from_iter<I: IntoIterator<Item = Key>>(keys: I) -> Self {
        Self(keys.into_iter().collect())
    }
}

/// Any line end is one NEW LINE.
impl FromStr for Keys {
    type Err = KeyError;

    fn from_str(written: &str) -> Result<Self, KeyError> {
        let written = written.replace("\r\n", "\n").replace('\r', "\n");
        let mut keys = Vec::new();
        let mut rest = written.chars();
        while let Some(typed) = rest.next() {
            let braced = if typed == '{' { rest.as_str().split_once('}') } else { None };
            keys.push(match braced {
                Some((name, after)) => {
                    rest = after.chars();
                    named(name)?
                }
                None => typed.try_into()?,
            });
        }
        Ok(Self(keys))
    }
}

fn named(name: &str) -> Result<Key, KeyError> {
    // Read, but never written: `¬` stands for itself.
    const NOT: (&str, Key) = ("not", Key::Character(Character::NOT));
    let known = NAMES.iter().chain([&NOT]).find(|(known, _)| known.eq_ignore_ascii_case(name));
    known.map(|(_, key)| *key).ok_or_else(|| KeyError::UnknownName(name.chars().take(20).collect()))
}

impl fmt::Display for Keys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|key| key.fmt(f))
    }
}
