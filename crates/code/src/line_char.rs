//! The 7-bit code on the line, and the 8-bit form of it that the channel sees.

use std::fmt;

/// A character on the line: 7-bit ASCII as drafted in 1965, without its parity bit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LineChar(u8);

impl LineChar {
    /// Start of heading: opens an addressing sequence, as EOT does.
    pub const SOH: Self = Self(0x01);
    /// Start of text.
    pub const STX: Self = Self(0x02);
    /// End of text. The LRC follows it.
    pub const ETX: Self = Self(0x03);
    /// End of transmission.
    pub const EOT: Self = Self(0x04);
    /// Positive acknowledgement.
    pub const ACK: Self = Self(0x06);
    /// Line feed: the new-line symbol.
    pub const LF: Self = Self(0x0A);
    /// Negative acknowledgement.
    pub const NAK: Self = Self(0x15);
    /// Cancel: the text before it came from a buffer with bad parity.
    pub const CAN: Self = Self(0x18);

    const NAMES: [(Self, &str); 8] = [
        (Self::SOH, "SOH"),
        (Self::STX, "STX"),
        (Self::ETX, "ETX"),
        (Self::EOT, "EOT"),
        (Self::ACK, "ACK"),
        (Self::LF, "LF"),
        (Self::NAK, "NAK"),
        (Self::CAN, "CAN"),
    ];

    /// The character in the low seven bits of `bits`.
    pub const fn from_bits(bits: u8) -> Self {
        Self(bits & 0x7F)
    }

    /// The seven bits.
    pub const fn bits(self) -> u8 {
        self.0
    }

    /// Whether this is EOT or SOH, which deselect every unit and open an addressing sequence.
    pub const fn opens_sequence(self) -> bool {
        matches!(self, Self::EOT | Self::SOH)
    }

    /// The name of a control character, such as `STX`.
    pub fn name(self) -> Option<&'static str> {
        Self::NAMES.iter().find(|(character, _)| *character == self).map(|(_, name)| *name)
    }

    /// The control character with this name, in either case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::NAMES
            .iter()
            .find(|(_, known)| known.eq_ignore_ascii_case(name))
            .map(|(character, _)| *character)
    }
}

impl fmt::Debug for LineChar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(name),
            None => write!(f, "LineChar({:02X})", self.0),
        }
    }
}

/// A byte in the channel and in the host's storage: bits `76X54321`, where X copies bit 7.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub struct Ascii8(pub u8);

impl Ascii8 {
    /// Start of text.
    pub const STX: Self = Self::from_line(LineChar::STX);
    /// End of text.
    pub const ETX: Self = Self::from_line(LineChar::ETX);
    /// End of transmission.
    pub const EOT: Self = Self::from_line(LineChar::EOT);
    /// Positive acknowledgement.
    pub const ACK: Self = Self::from_line(LineChar::ACK);
    /// Negative acknowledgement.
    pub const NAK: Self = Self::from_line(LineChar::NAK);
    /// Cancel.
    pub const CAN: Self = Self::from_line(LineChar::CAN);

    /// Inserts the X bit, as a 2701 does on the way in.
    pub const fn from_line(LineChar(bits): LineChar) -> Self {
        Self((bits & 0x60) << 1 | (bits & 0x40) >> 1 | bits & 0x1F)
    }

    /// Drops the X bit, as a 2701 does on the way out.
    pub const fn to_line(self) -> LineChar {
        LineChar((self.0 & 0xC0) >> 1 | self.0 & 0x1F)
    }

    /// Whether X does copy bit 7, as in every byte that a 2701 stores.
    pub const fn is_well_formed(self) -> bool {
        Self::from_line(self.to_line()).0 == self.0
    }
}

impl From<LineChar> for Ascii8 {
    fn from(character: LineChar) -> Self {
        Self::from_line(character)
    }
}

impl From<Ascii8> for LineChar {
    fn from(byte: Ascii8) -> Self {
        byte.to_line()
    }
}

/// Two hex digits, as in a terminal list.
impl fmt::Display for Ascii8 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02X}", self.0)
    }
}

impl fmt::Debug for Ascii8 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ascii8({self})")
    }
}
