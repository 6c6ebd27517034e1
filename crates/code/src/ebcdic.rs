//! EBCDIC, in its two dialects: BTAM's translation tables, and the codes of a local 2848.

use std::fmt;

use crate::{Ascii8, Character, LineChar};

/// A byte of EBCDIC, the code of the host's programs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub struct Ebcdic(pub u8);

/// The graphics, as runs of consecutive codes. The dialects differ only in START and check.
const RUNS: [(u8, &str); 10] = [
    (0x15, "▲"),
    (0x40, " "),
    (0x4B, ".<(+|&"),
    (0x5B, "$*);¬-/"),
    (0x6A, "▬,%_>?"),
    (0x7A, ":#@'="),
    (0xC1, "ABCDEFGHI"),
    (0xD1, "JKLMNOPQR"),
    (0xE2, "STUVWXYZ"),
    (0xF0, "0123456789"),
];

const LOCAL_SYMBOLS: [(Character, Ebcdic); 2] =
    [(Character::START, Ebcdic(0x4A)), (Character::CHECK, Ebcdic(0x7F))];
const BTAM_SYMBOLS: [(Character, Ebcdic); 2] =
    [(Character::START, Ebcdic(0x0A)), (Character::CHECK, Ebcdic(0x1A))];

const BTAM_CONTROLS: [(Ascii8, Ebcdic); 5] = [
    (Ascii8::STX, Ebcdic(0x02)),
    (Ascii8::ETX, Ebcdic(0x03)),
    (Ascii8::EOT, Ebcdic(0x37)),
    (Ascii8::ACK, Ebcdic(0x2E)),
    (Ascii8::NAK, Ebcdic(0x3D)),
];

fn graphics(symbols: [(Character, Ebcdic); 2]) -> impl Iterator<Item = (Character, Ebcdic)> {
    RUNS.into_iter()
        .flat_map(|(first, run)| run.chars().zip(first..=u8::MAX))
        .filter_map(|(shown, code)| Some((Character::from_char(shown)?, Ebcdic(code))))
        .chain(symbols)
}

fn btam_pairs() -> impl Iterator<Item = (Ascii8, Ebcdic)> {
    graphics(BTAM_SYMBOLS).map(|(character, code)| (character.into(), code)).chain(BTAM_CONTROLS)
}

impl Ascii8 {
    /// Translates as BTAM's receiving table RSCI does. A byte that it does not know gives 3F.
    pub fn to_ebcdic(self) -> Ebcdic {
        if self == Self::CAN {
            return Ebcdic(0x18);
        }
        btam_pairs().find(|(byte, _)| *byte == self).map_or(Ebcdic(0x3F), |(_, code)| code)
    }
}

impl Ebcdic {
    /// Translates as BTAM's sending table SSCI does. A byte that it does not know gives 5A, a colon.
    pub fn to_ascii8(self) -> Ascii8 {
        const CARRIAGE_RETURN: Ebcdic = Ebcdic(0x0D);
        const END_OF_BLOCK: Ebcdic = Ebcdic(0x26);
        match self.to_capital() {
            CARRIAGE_RETURN => LineChar::LF.into(),
            END_OF_BLOCK => Ascii8::ETX,
            wanted => btam_pairs()
                .find(|(_, code)| *code == wanted)
                .map_or(Ascii8(0x5A), |(byte, _)| byte),
        }
    }

    const fn to_capital(self) -> Self {
        match self.0 {
            0x81..=0x89 | 0x91..=0x99 | 0xA2..=0xA9 => Self(self.0 | 0x40),
            _ => self,
        }
    }
}

impl Character {
    /// Its code on the channel of a local 2848.
    pub fn to_local(self) -> Ebcdic {
        let pair = graphics(LOCAL_SYMBOLS).find(|(character, _)| *character == self);
        pair.map_or(Ebcdic(0x7F), |(_, code)| code)
    }

    /// The character that has this code on the channel of a local 2848. Small letters give capitals.
    pub fn from_local(code: Ebcdic) -> Option<Self> {
        let wanted = code.to_capital();
        graphics(LOCAL_SYMBOLS).find(|(_, code)| *code == wanted).map(|(character, _)| character)
    }
}

/// Two hex digits.
impl fmt::Display for Ebcdic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02X}", self.0)
    }
}

impl fmt::Debug for Ebcdic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ebcdic({self})")
    }
}
