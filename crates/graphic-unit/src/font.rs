//! The character set, and the strokes that draw it. The shapes are this project's own.

use std::sync::LazyLock;

/// The corners of a line that is drawn without lifting the beam: buffer units right of and above a
/// character's centre, at the basic size.
pub type Stroke = Vec<[i16; 2]>;

/// The line under a character that has the cursor.
pub const CURSOR: [[i16; 2]; 2] = [[-22, -39], [22, -39]];

/// Each character with its EBCDIC code and its strokes, on a grid that is 12 wide and 14 high.
#[rustfmt::skip]
const SHAPES: [(char, u8, &str); 63] = [
    (' ', 0x40, ""),
    ('¢', 0x4A, "11,9 8,11 5,11 2,9 1,7 2,4 5,3 8,3 11,5; 6,14 6,0"),
    ('.', 0x4B, "5,0 5,1 7,1 7,0 5,0"),
    ('<', 0x4C, "11,12 1,7 11,2"),
    ('(', 0x4D, "9,15 6,12 5,9 5,5 6,2 9,-1"),
    ('+', 0x4E, "0,7 12,7; 6,11 6,3"),
    ('|', 0x4F, "6,15 6,-1"),
    ('&', 0x50, "12,0 3,9 2,11 3,13 5,14 7,13 8,11 7,9 1,5 0,3 1,1 3,0 6,0 9,2 12,6"),
    ('!', 0x5A, "6,14 6,5; 5,0 5,1 7,1 7,0 5,0"),
    ('$', 0x5B, "11,11 8,13 4,13 1,11 1,9 4,7 8,7 11,5 11,3 8,1 4,1 1,3; 6,15 6,-1"),
    ('*', 0x5C, "6,12 6,2; 1,10 11,4; 1,4 11,10"),
    (')', 0x5D, "3,15 6,12 7,9 7,5 6,2 3,-1"),
    (';', 0x5E, "5,8 5,9 7,9 7,8 5,8; 7,0 5,0 5,1 7,1 7,-1 4,-3"),
    ('¬', 0x5F, "0,8 12,8 12,4"),
    ('-', 0x60, "1,7 11,7"),
    ('/', 0x61, "1,0 11,14"),
    (',', 0x6B, "7,0 5,0 5,1 7,1 7,-1 4,-3"),
    ('%', 0x6C, "0,0 12,14; 2,14 0,12 2,10 4,12 2,14; 10,4 8,2 10,0 12,2 10,4"),
    ('_', 0x6D, "-1,-1 13,-1"),
    ('>', 0x6E, "1,12 11,7 1,2"),
    ('?', 0x6F, "1,11 2,13 4,14 8,14 10,13 11,11 10,9 6,7 6,5; 5,0 5,1 7,1 7,0 5,0"),
    (':', 0x7A, "5,8 5,9 7,9 7,8 5,8; 5,0 5,1 7,1 7,0 5,0"),
    ('#', 0x7B, "2,1 5,13; 7,1 10,13; 1,9 12,9; 0,5 11,5"),
    ('@', 0x7C, "9,5 9,9 6,9 4,8 4,5 6,4 9,5 11,4 12,6 12,10 11,13 8,14 4,14 1,13 0,10 0,4 1,1 4,0 10,0"),
    ('\'', 0x7D, "6,14 6,9"),
    ('=', 0x7E, "0,9 12,9; 0,5 12,5"),
    ('"', 0x7F, "3,14 3,9; 9,14 9,9"),
    ('A', 0xC1, "0,0 6,14 12,0; 2,4 10,4"),
    ('B', 0xC2, "0,0 0,14 8,14 10,13 11,11 10,9 7,8 0,8; 7,8 11,6 12,4 11,1 8,0 0,0"),
    ('C', 0xC3, "12,11 11,13 8,14 4,14 1,13 0,10 0,4 1,1 4,0 8,0 11,1 12,3"),
    ('D', 0xC4, "0,0 0,14 7,14 10,13 12,10 12,4 10,1 7,0 0,0"),
    ('E', 0xC5, "12,14 0,14 0,0 12,0; 0,7 8,7"),
    ('F', 0xC6, "12,14 0,14 0,0; 0,7 8,7"),
    ('G', 0xC7, "12,11 11,13 8,14 4,14 1,13 0,10 0,4 1,1 4,0 8,0 11,1 12,3 12,6 7,6"),
    ('H', 0xC8, "0,0 0,14; 12,0 12,14; 0,7 12,7"),
    ('I', 0xC9, "2,14 10,14; 6,14 6,0; 2,0 10,0"),
    ('J', 0xD1, "11,14 11,4 10,1 7,0 4,0 1,1 0,4"),
    ('K', 0xD2, "0,0 0,14; 12,14 0,5; 4,8 12,0"),
    ('L', 0xD3, "0,14 0,0 12,0"),
    ('M', 0xD4, "0,0 0,14 6,5 12,14 12,0"),
    ('N', 0xD5, "0,0 0,14 12,0 12,14"),
    ('O', 0xD6, "4,0 1,1 0,4 0,10 1,13 4,14 8,14 11,13 12,10 12,4 11,1 8,0 4,0"),
    ('P', 0xD7, "0,0 0,14 8,14 11,13 12,11 12,9 11,7 8,6 0,6"),
    ('Q', 0xD8, "4,0 1,1 0,4 0,10 1,13 4,14 8,14 11,13 12,10 12,4 11,1 8,0 4,0; 7,4 13,-1"),
    ('R', 0xD9, "0,0 0,14 8,14 11,13 12,11 12,9 11,7 8,6 0,6; 7,6 12,0"),
    ('S', 0xE2, "12,11 11,13 8,14 4,14 1,13 0,11 1,9 4,8 9,6 11,5 12,3 11,1 8,0 4,0 1,1 0,3"),
    ('T', 0xE3, "0,14 12,14; 6,14 6,0"),
    ('U', 0xE4, "0,14 0,4 1,1 4,0 8,0 11,1 12,4 12,14"),
    ('V', 0xE5, "0,14 6,0 12,14"),
    ('W', 0xE6, "0,14 2,0 6,9 10,0 12,14"),
    ('X', 0xE7, "0,0 12,14; 0,14 12,0"),
    ('Y', 0xE8, "0,14 6,7 12,14; 6,7 6,0"),
    ('Z', 0xE9, "0,14 12,14 0,0 12,0"),
    ('0', 0xF0, "5,0 2,2 1,5 1,9 2,12 5,14 7,14 10,12 11,9 11,5 10,2 7,0 5,0; 5,6 7,8"),
    ('1', 0xF1, "2,11 6,14 6,0; 2,0 10,0"),
    ('2', 0xF2, "1,11 2,13 4,14 8,14 10,13 11,11 10,8 1,1 1,0 11,0"),
    ('3', 0xF3, "1,12 4,14 8,14 10,13 11,11 10,9 7,8 5,8; 7,8 10,6 11,4 10,1 7,0 4,0 1,2"),
    ('4', 0xF4, "9,0 9,14 0,4 12,4"),
    ('5', 0xF5, "11,14 2,14 1,8 4,9 7,9 10,8 11,5 11,4 10,1 7,0 4,0 1,2"),
    ('6', 0xF6, "10,14 7,14 3,12 1,8 1,3 2,1 5,0 7,0 10,1 11,3 11,5 10,7 7,8 4,8 1,6"),
    ('7', 0xF7, "1,14 11,14 4,0"),
    ('8', 0xF8, "5,8 2,9 1,11 2,13 5,14 7,14 10,13 11,11 10,9 7,8 5,8 2,6 1,4 2,1 5,0 7,0 10,1 11,4 10,6 7,8"),
    ('9', 0xF9, "2,0 5,0 9,2 11,6 11,11 10,13 7,14 5,14 2,13 1,11 1,9 2,7 5,6 8,6 11,8"),
];

/// What each code shows. A small letter shows its capital, and a code with no shape a blank.
static SHOWN: [char; 256] = {
    let mut shown = [' '; 256];
    let mut index = 0;
    while index < SHAPES.len() {
        let (character, code, _) = SHAPES[index];
        shown[code as usize] = character;
        if character.is_ascii_uppercase() {
            shown[code as usize - 0x40] = character;
        }
        index += 1;
    }
    shown
};

static STROKES: LazyLock<[Vec<Stroke>; SHAPES.len()]> = LazyLock::new(|| {
    let corner = |written: &str| {
        let (x, y) = written.split_once(',')?;
        Some([(x.parse::<i16>().ok()? - 6) * 3, (y.parse::<i16>().ok()? - 7) * 4])
    };
    let stroke = |written: &str| written.split(' ').filter_map(corner).collect();
    SHAPES.map(|(.., strokes)| strokes.split_terminator(';').map(stroke).collect())
});

/// The space and the 62 shapes, in the order of their codes.
pub fn characters() -> impl Iterator<Item = char> {
    SHAPES.iter().map(|(character, ..)| *character)
}

/// The strokes of a character. One that the machine lacks has none.
pub fn strokes(character: char) -> &'static [Stroke] {
    characters().position(|known| known == character).map_or(&[], |index| &STROKES[index])
}

/// The EBCDIC code of a character that the machine has.
pub fn code(character: char) -> Option<u8> {
    SHAPES.iter().find(|(known, ..)| *known == character).map(|(_, code, _)| *code)
}

pub(crate) fn shown(code: u8) -> char {
    SHOWN[usize::from(code)]
}
