//! The 62 shapes of the character generator and the space, to and from EBCDIC.

use std::sync::LazyLock;

use ibm2848_code::{Character, Ebcdic, Text};

/// It takes no room on the screen.
pub(super) const NULL: u8 = 0x00;
pub(super) const NEW_LINE: u8 = 0x15;

/// The shapes that a 2260 lacks. It has all the others, under the same codes.
const OWN_SHAPES: [(char, u8); 3] = [('¢', 0x4A), ('!', 0x5A), ('"', 0x7F)];

/// A screen has thousands of characters, and is written many times a second.
static ASCII_CODES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| ('\0'..='\x7F').map(codes).collect());
static SHAPES: LazyLock<Vec<char>> = LazyLock::new(|| (0..=u8::MAX).map(shape).collect());

/// `text` as the display would show it, with one character for each position.
///
/// Small letters become capitals, and any white space a space. A character that has no shape gets
/// the nearest that has, or `?`.
///
/// ```
/// assert_eq!(ibm2848_gam::graphic::displayable("Straße [5¢]\n\x2a\x1b"), "STRASSE (5¢) *?");
/// ```
pub fn displayable(text: &str) -> String {
    decode(&encode(text))
}

/// Every byte is the code of a shape or the space, so none is the 2A that starts an order.
pub(super) fn encode(text: &str) -> Vec<u8> {
    let mut encoded = Vec::with_capacity(text.len());
    for wanted in text.chars() {
        match ASCII_CODES.get(wanted as usize) {
            Some(known) => encoded.extend(known),
            None => encoded.extend(codes(wanted)),
        }
    }
    encoded
}

/// Nulls are left out, and a code that is no character gives `?`.
pub(super) fn decode(codes: &[u8]) -> String {
    codes.iter().filter(|code| **code != NULL).map(|code| SHAPES[usize::from(*code)]).collect()
}

fn codes(wanted: char) -> Vec<u8> {
    if let Some(&(_, code)) = OWN_SHAPES.iter().find(|(shape, _)| *shape == wanted) {
        return vec![code];
    }
    let wanted = if wanted.is_whitespace() { ' ' } else { wanted };
    Text::substituting(&wanted.to_string()).iter().map(|nearest| nearest.to_local().0).collect()
}

fn shape(code: u8) -> char {
    match OWN_SHAPES.iter().find(|(_, own)| *own == code) {
        Some(&(shape, _)) => shape,
        None if code == NEW_LINE => '\n',
        None => Character::from_local(Ebcdic(code))
            .filter(|character| !character.is_symbol())
            .map_or('?', Character::to_char),
    }
}
