//! The 64 characters that a 2260 can show.

use std::fmt::{self, Write};

use crate::{Ascii8, LineChar};

/// One of the 64 characters of a 2260's screen.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Character(LineChar);

/// Characters that today's ASCII lacks, or keeps at another code.
const DISPLACED: [(u8, char); 7] =
    [(0x0A, '▲'), (0x21, '▬'), (0x22, '■'), (0x5D, '▶'), (0x60, '@'), (0x7C, '¬'), (0x7E, '|')];

const fn is_as_in_ascii(bits: u8) -> bool {
    matches!(bits, b' ' | b'#'..=b'?' | b'A'..=b'Z' | b'_')
}

/// [`Character::stored_for`] each line code.
static STORED: [Option<Character>; 128] = {
    let mut table = [Some(Character::CHECK); 128];
    let mut bits: u8 = 0;
    while bits < 128 {
        let capital = bits.to_ascii_uppercase();
        if is_as_in_ascii(capital) {
            table[bits as usize] = Some(Character(LineChar::from_bits(capital)));
        }
        bits += 1;
    }
    let mut displaced = DISPLACED.as_slice();
    while let [(bits, _), rest @ ..] = displaced {
        table[*bits as usize] = Some(Character(LineChar::from_bits(*bits)));
        displaced = rest;
    }
    (table[0x00], table[0x7F]) = (None, None);
    table
};

impl Character {
    /// A blank position.
    pub const SPACE: Self = Self(LineChar::from_bits(0x20));
    /// `▲`: the rest of its row is not sent.
    pub const NEW_LINE: Self = Self(LineChar::LF);
    /// `▬`: the end of a message, and the look of the destructive cursor.
    pub const END_OF_MESSAGE: Self = Self(LineChar::from_bits(0x21));
    /// `■`: stands for a character that arrived damaged.
    pub const CHECK: Self = Self(LineChar::from_bits(0x22));
    /// `▶`, start manual input: a message begins after it.
    pub const START: Self = Self(LineChar::from_bits(0x5D));
    /// `¬`, which few of today's keyboards have.
    pub const NOT: Self = Self(LineChar::from_bits(0x7C));

    /// All 64, in the order of their line codes.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..0x80).map(LineChar::from_bits).filter_map(Self::from_line)
    }

    /// The character that has exactly this line code.
    pub fn from_line(code: LineChar) -> Option<Self> {
        Self::stored_for(code).filter(|stored| stored.0 == code)
    }

    /// What a 2848 stores for this code in text: nothing for padding, a capital for a small letter,
    /// and the check symbol for a code that it does not know.
    #[inline]
    pub fn stored_for(code: LineChar) -> Option<Self> {
        STORED[usize::from(code.bits() & 0x7F)]
    }

    /// The character that is shown as `shown`. Small letters give capitals.
    pub fn from_char(shown: char) -> Option<Self> {
        let shown = shown.to_ascii_uppercase();
        let displaced =
            || DISPLACED.iter().find(|(_, known)| *known == shown).map(|(code, _)| *code);
        let bits =
            u8::try_from(shown).ok().filter(|bits| is_as_in_ascii(*bits)).or_else(displaced)?;
        Some(Self(LineChar::from_bits(bits)))
    }

    /// How the screen shows it.
    pub fn to_char(self) -> char {
        let bits = self.0.bits();
        let displaced = DISPLACED.iter().find(|(code, _)| *code == bits);
        displaced.map_or(char::from(bits), |(_, shown)| *shown)
    }

    /// What a 1053 prints for it.
    pub fn printed(self) -> char {
        match self {
            Self::NEW_LINE => '\n',
            Self::END_OF_MESSAGE => '!',
            Self::CHECK => '"',
            Self::START => '¢',
            _ => self.to_char(),
        }
    }

    /// Whether it is one of the four control symbols, which are not ordinary text.
    pub const fn is_symbol(self) -> bool {
        matches!(self, Self::NEW_LINE | Self::END_OF_MESSAGE | Self::CHECK | Self::START)
    }
}

impl From<Character> for LineChar {
    fn from(character: Character) -> Self {
        character.0
    }
}

impl From<Character> for Ascii8 {
    fn from(character: Character) -> Self {
        character.0.into()
    }
}

impl fmt::Display for Character {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char(self.to_char())
    }
}

impl fmt::Debug for Character {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_char(), f)
    }
}
