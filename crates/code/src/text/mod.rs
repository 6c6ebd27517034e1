//! From text as people have it to text that a 2260 can show.
//!
//! [`decode`] turns a file's bytes into a string, and [`Text::parse`] turns a string into characters.
//!
//! ```
//! use ibm2848_code::{Character, Text};
//!
//! let prompt = Text::parse("Name?\n{start}")?;
//! assert_eq!(prompt.last(), Some(&Character::START));
//! assert_eq!(prompt.to_string(), "NAME?\n▶");
//!
//! let refused = Text::parse("Hello\nworld!").unwrap_err();
//! assert_eq!((refused.line(), refused.column()), (2, 6));
//! assert_eq!(Text::substituting("[Café!]").to_string(), "(CAFE.)");
//! # Ok::<(), ibm2848_code::text::TextError>(())
//! ```

mod decode;
mod parse;

use std::{
    fmt::{self, Write},
    ops::Deref,
};

pub use decode::{DecodeError, decode, decode_keeping_line_ends};
pub use parse::TextError;

use crate::Character;

/// A run of characters that a 2260 can show. It can hold no line control.
#[derive(Clone, PartialEq, Eq, Hash, Default)]
pub struct Text(Vec<Character>);

impl Text {
    /// Adds a character at the end.
    pub fn push(&mut self, character: Character) {
        self.0.push(character);
    }

    /// The same characters as a screen shows them, with `▲` for a new line.
    pub fn shown(&self) -> String {
        self.iter().map(|character| character.to_char()).collect()
    }
}

impl Deref for Text {
    type Target = [Character];

    fn deref(&self) -> &[Character] {
        &self.0
    }
}

impl From<&[Character]> for Text {
    fn from(characters: &[Character]) -> Self {
        Self(characters.to_vec())
    }
}

impl FromIterator<Character> for Text {
    fn from_iter<I: IntoIterator<Item = Character>>(characters: I) -> Self {
        Self(characters.into_iter().collect())
    }
}

impl Extend<Character> for Text {
    fn extend<I: IntoIterator<Item = Character>>(&mut self, characters: I) {
        self.0.extend(characters);
    }
}

impl std::str::FromStr for Text {
    type Err = TextError;

    fn from_str(written: &str) -> Result<Self, Self::Err> {
        Self::parse(written)
    }
}

/// A new line is written as `\n`, and the other symbols as the screen shows them.
/// [`Text::parse`] reads the result back.
impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|&character| {
            f.write_char(if character == Character::NEW_LINE { '\n' } else { character.to_char() })
        })
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Text({:?})", self.shown())
    }
}
