//! The keys of the two keyboards, and how they are written.

use std::{fmt, ops::Deref, str::FromStr};

use crate::font;

/// How many function keys there are.
const FUNCTION_KEYS: u8 = 32;

/// A key, with SHIFT or ALT if it needs them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// One of [`font::characters`].
    Character(char),
    /// END, which interrupts.
    End,
    /// CANCEL, which interrupts. On a 3250 it is pressed with CONTINUOUS held.
    Cancel,
    /// Moves the cursor to the next unprotected field.
    Jump,
    /// Moves the cursor on.
    Advance,
    /// Moves the cursor back.
    Backspace,
    /// A function key from 0 to 31, which interrupts.
    Function(u8),
}

/// Where a key has two names, the first is the one that is written.
const NAMES: [(&str, Key); 8] = [
    ("end", Key::End),
    ("cancel", Key::Cancel),
    ("jump", Key::Jump),
    ("advance", Key::Advance),
    ("backspace", Key::Backspace),
    ("enter", Key::End),
    ("right", Key::Advance),
    ("left", Key::Backspace),
];

/// Why keys were not pressed. None of them was.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KeyError {
    /// The host has yet to read a key that interrupts.
    #[error("the keyboard is locked until the host has read the last key")]
    Locked,
    /// A 3250's program has disabled the keyboards.
    #[error("the keyboard is locked by the host's program")]
    Disabled,
    /// The control unit has no power.
    #[error("the control unit is switched off")]
    SwitchedOff,
    /// Among keys that were to be pressed together, one that interrupts was not the last.
    #[error(
        "END, CANCEL and the function keys lock the keyboard, so send one only as the last key"
    )]
    AfterInterrupt,
    /// There is no picture, and so no field.
    #[error("the buffer is stopped: only END, CANCEL and the function keys work")]
    Stopped,
    /// The picture has no cursor.
    #[error("there is no cursor: only END, CANCEL and the function keys work")]
    NoCursor,
    /// A character met a cursor in a protected field.
    #[error("the cursor is in a protected field: JUMP moves it on")]
    Protected,
    /// A character that the keyboard lacks.
    #[error("no such key: this keyboard has no {0:?}")]
    NoSuchKey(char),
    /// A name in braces that no key has.
    #[error(
        "no such key: {0:?} is none of {names} and {{pf0}} to {{pf31}}",
        names = NAMES.map(|(name, _)| format!("{{{name}}}")).join(" ")
    )]
    UnknownName(String),
}

impl Key {
    /// Whether it raises attention, and so locks the keyboards.
    pub const fn interrupts(self) -> bool {
        matches!(self, Self::End | Self::Cancel | Self::Function(_))
    }

    /// Fails for a character or a number that no key has.
    pub(crate) fn check(self) -> Result<Self, KeyError> {
        match self {
            Self::Character(typed) if font::code(typed).is_none() => {
                Err(KeyError::NoSuchKey(typed))
            }
            Self::Function(number @ FUNCTION_KEYS..) => {
                Err(KeyError::UnknownName(format!("pf{number}")))
            }
            _ => Ok(self),
        }
    }

    fn named(name: &str) -> Result<Self, KeyError> {
        // Read, but never written: these stand for themselves, but few keyboards have them.
        const SYMBOLS: [(&str, Key); 2] =
            [("not", Key::Character('¬')), ("cent", Key::Character('¢'))];
        let wanted = name.to_ascii_lowercase();
        let known = NAMES.iter().chain(&SYMBOLS).find(|(known, _)| *known == wanted);
        let function = || (0..FUNCTION_KEYS).find(|number| wanted == format!("pf{number}"));
        let key = known.map(|(_, key)| *key).or_else(|| function().map(Self::Function));
        key.ok_or_else(|| KeyError::UnknownName(name.chars().take(20).collect()))
    }
}

impl TryFrom<char> for Key {
    type Error = KeyError;

    /// The key that puts `typed` on the screen. A small letter is its capital, and a tab is JUMP.
    fn try_from(typed: char) -> Result<Self, KeyError> {
        match typed {
            '\t' => Ok(Self::Jump),
            _ => Self::Character(typed.to_ascii_uppercase()).check(),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (NAMES.iter().find(|(_, key)| key == self), self) {
            (Some((name, _)), _) => write!(f, "{{{name}}}"),
            (None, Self::Function(number)) => write!(f, "{{pf{number}}}"),
            (None, Self::Character(character)) => character.fmt(f),
            (None, _) => Err(fmt::Error),
        }
    }
}

/// Keys in the order that they are pressed, written as in `HELLO{jump}THERE{end}`.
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

impl FromStr for Keys {
    type Err = KeyError;

    fn from_str(mut written: &str) -> Result<Self, KeyError> {
        let mut keys = Vec::new();
        while let Some(typed) = written.chars().next() {
            let (key, rest) = match written.strip_prefix('{').and_then(|rest| rest.split_once('}'))
            {
                Some((name, rest)) => (Key::named(name)?, rest),
                None => (typed.try_into()?, &written[typed.len_utf8()..]),
            };
            keys.push(key);
            written = rest;
        }
        Ok(Self(keys))
    }
}

impl fmt::Display for Keys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|key| key.fmt(f))
    }
}
