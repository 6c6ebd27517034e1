//! The written form of text, and the stand-ins for characters that a 2260 lacks.

use super::{Text, decode::unify_line_ends};
use crate::Character;

const TAB_WIDTH: usize = 8;

const WRITTEN_SYMBOLS: [(&str, Character); 5] = [
    ("{start}", Character::START),
    ("{newline}", Character::NEW_LINE),
    ("{eom}", Character::END_OF_MESSAGE),
    ("{check}", Character::CHECK),
    ("{not}", Character::NOT),
];

/// A character that a 2260 lacks, and where it stands.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: a 2260 has no {character:?}{}", hint(*.character))]
pub struct TextError {
    line: usize,
    column: usize,
    character: char,
}

fn hint(character: char) -> &'static str {
    if character == '{' {
        " (the symbols are written {start}, {newline}, {eom} and {check})"
    } else {
        ""
    }
}

impl TextError {
    /// The line, from 1.
    pub const fn line(&self) -> usize {
        self.line
    }

    /// The column, from 1, counted in characters.
    pub const fn column(&self) -> usize {
        self.column
    }

    /// The character that was refused.
    pub const fn character(&self) -> char {
        self.character
    }
}

/// What to do about what is not plain 2260 text.
#[derive(Clone, Copy)]
struct Rules {
    symbols: bool,
    substitute: bool,
}

impl Text {
    /// Reads text in its written form, and refuses any character that a 2260 lacks.
    ///
    /// Small letters become capitals, any line end a new line, and a tab the spaces to the next
    /// eighth column. The symbols are written `{start}`, `{newline}`, `{eom}` and `{check}`, or as
    /// the screen shows them, and `¬` may be written `{not}`.
    pub fn parse(written: &str) -> Result<Self, TextError> {
        read(written, Rules { symbols: true, substitute: false })
    }

    /// As [`Text::parse`], but a character that a 2260 lacks gets a stand-in.
    pub fn parse_substituting(written: &str) -> Self {
        read(written, Rules { symbols: true, substitute: true }).unwrap_or_default()
    }

    /// Makes plain text of any string, such as a program's output. The only symbol in the result is
    /// the new line at a line end.
    pub fn substituting(plain: &str) -> Self {
        read(plain, Rules { symbols: false, substitute: true }).unwrap_or_default()
    }
}

fn read(source: &str, rules: Rules) -> Result<Text, TextError> {
    let mut text = Text::default();
    for (index, line) in unify_line_ends(source).split('\n').enumerate() {
        if index > 0 {
            text.push(Character::NEW_LINE);
        }
        read_line(line, rules, &mut text).map_err(|(column, character)| TextError {
            line: index + 1,
            column,
            character,
        })?;
    }
    Ok(text)
}

/// Fails with the column and the character that was refused.
fn read_line(line: &str, rules: Rules, text: &mut Text) -> Result<(), (usize, char)> {
    let mut row_start = text.len();
    let mut rest = line;
    while let Some(next) = rest.chars().next() {
        let mut length = next.len_utf8();
        if let Some((name, symbol)) = written_symbol(rest).filter(|_| rules.symbols) {
            length = name.len();
            text.push(symbol);
        } else if let Some(character) =
            Character::from_char(next).filter(|c| rules.symbols || !c.is_symbol())
        {
            text.push(character);
        } else if next == '\t' {
            let spaces = TAB_WIDTH - (text.len() - row_start) % TAB_WIDTH;
            text.extend(std::iter::repeat_n(Character::SPACE, spaces));
        } else if next.is_whitespace() && !next.is_control() {
            text.push(Character::SPACE);
        } else if rules.substitute {
            text.extend(stand_in(next));
        } else {
            return Err((line[..line.len() - rest.len()].chars().count() + 1, next));
        }
        if text.last() == Some(&Character::NEW_LINE) {
            row_start = text.len();
        }
        rest = &rest[length..];
    }
    Ok(())
}

fn written_symbol(rest: &str) -> Option<(&'static str, Character)> {
    let starts_with =
        |name: &str| rest.get(..name.len()).is_some_and(|head| head.eq_ignore_ascii_case(name));
    WRITTEN_SYMBOLS.into_iter().find(|(name, _)| starts_with(name))
}

fn stand_in(lacking: char) -> impl Iterator<Item = Character> {
    let ascii = deunicode::deunicode_char(lacking).filter(|_| !lacking.is_control());
    ascii.unwrap_or("?").chars().filter_map(|ascii| {
        let nearest = match ascii {
            '!' => '.',
            '"' | '`' => '\'',
            '[' | '{' => '(',
            ']' | '}' => ')',
            '\\' => '/',
            '^' | '~' => '¬',
            _ => ascii,
        };
        Character::from_char(nearest)
    })
}
