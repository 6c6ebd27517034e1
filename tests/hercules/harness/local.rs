//! The commands and the code of a local 2260.

pub const WRITE_AT_LINE: u8 = 0x05;
pub const READ_BUFFER: u8 = 0x06;
pub const ERASE: u8 = 0x07;
pub const SHORT_READ: u8 = 0x0A;

pub const ATTENTION: u8 = 0x80;
pub const DEVICE_END: u8 = 0x04;

/// Capitals, digits and a little punctuation. `¢` is START.
pub fn ebcdic(text: &str) -> Vec<u8> {
    let code = |character: char| match character {
        'A'..='I' => character as u8 - b'A' + 0xC1,
        'J'..='R' => character as u8 - b'J' + 0xD1,
        'S'..='Z' => character as u8 - b'S' + 0xE2,
        '0'..='9' => character as u8 - b'0' + 0xF0,
        '\n' => 0x15,
        ' ' => 0x40,
        '¢' => 0x4A,
        '.' => 0x4B,
        ',' => 0x6B,
        _ => panic!("the tests have no EBCDIC for {character:?}"),
    };
    text.chars().map(code).collect()
}
