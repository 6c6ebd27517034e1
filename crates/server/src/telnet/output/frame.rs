//! What a terminal is to show: rows of cells, and a cursor.

use ibm2848_code::Character;

/// The characters that a terminal has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Charset {
    #[default]
    Ascii,
    Utf8,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Colour {
    Plain,
    Bold,
    Yellow,
    BlueWhite,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Style {
    pub colour: Colour,
    pub is_reverse: bool,
}

impl Style {
    pub const PLAIN: Self = Self::of(Colour::Plain);
    pub const BOLD: Self = Self::of(Colour::Bold);
    pub const REVERSE: Self = Self::PLAIN.reversed();

    pub const fn of(colour: Colour) -> Self {
        Self { colour, is_reverse: false }
    }

    const fn reversed(self) -> Self {
        Self { is_reverse: true, ..self }
    }
}

/// One column of one row. Its character is never a control.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cell {
    pub character: char,
    pub style: Style,
}

impl Cell {
    pub const BLANK: Self = Self { character: ' ', style: Style::PLAIN };
}

/// Both count from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Point {
    pub row: usize,
    pub column: usize,
}

#[derive(Debug, Default)]
pub struct Frame {
    /// All that lies to the right of them, or below, is blank.
    pub(super) rows: Vec<Vec<Cell>>,
    pub(super) cursor: Point,
}

impl Charset {
    /// The cells that show `text`. A character that the terminal may lack is given by its number.
    pub(super) fn cells(self, text: &str, style: Style) -> Vec<Cell> {
        let cell = |character| Cell { character, style };
        let mut cells = Vec::with_capacity(text.len());
        for character in text.chars() {
            match (character, self) {
                // Other characters may take two columns, or none.
                (' '..='~', _) | ('¬' | '─' | 'À'..='ɏ' | '‐'..='‧', Self::Utf8) => {
                    cells.push(cell(character));
                }
                ('¬', _) => cells.push(cell('~')),
                ('─', _) => cells.push(cell('-')),
                _ => match symbol_in_ascii(character) {
                    Some(_) if self == Self::Utf8 => cells.push(cell(character)),
                    // Reverse video tells a symbol from the same character as text.
                    Some(character) => cells.push(Cell { character, style: style.reversed() }),
                    None => {
                        cells.extend(format!("U+{:04X}", u32::from(character)).chars().map(cell));
                    }
                },
            }
        }
        cells
    }
}

fn symbol_in_ascii(symbol: char) -> Option<char> {
    match Character::from_char(symbol)? {
        Character::START => Some('>'),
        Character::NEW_LINE => Some('^'),
        Character::END_OF_MESSAGE => Some('_'),
        Character::CHECK => Some('#'),
        _ => None,
    }
}
