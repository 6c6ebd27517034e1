//! How line characters travel as bytes on TCP, and the two checks that guard them.

use crate::{Ascii8, LineChar};

/// The vertical redundancy check (VRC): bit 8 of each character on the `ascii` wire.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub enum Parity {
    /// Every byte has an even number of ones.
    #[default]
    Even,
    /// Every byte has an odd number of ones.
    Odd,
    /// Bit 8 is sent as zero, and ignored when received.
    None,
}

crate::named!(Parity { Even => "even", Odd => "odd", None => "none" });

impl Parity {
    // None of these branches, so that a whole block is done many bytes at a time.
    const fn apply(self, character: LineChar) -> u8 {
        let bits = character.bits();
        let needs_bit = !matches!(self, Self::None) & !self.fits(bits);
        bits | (needs_bit as u8) << 7
    }

    const fn fits(self, byte: u8) -> bool {
        matches!(self, Self::None) | ((byte.count_ones() % 2 == 1) == matches!(self, Self::Odd))
    }

    const fn check(self, byte: u8) -> Received {
        Received { character: LineChar::from_bits(byte), parity_ok: self.fits(byte) }
    }
}

/// The longitudinal redundancy check: the XOR of the characters after STX, up to and including ETX.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Lrc(u8);

impl Lrc {
    /// Takes in one more character.
    pub const fn add(&mut self, character: LineChar) {
        self.0 ^= character.bits();
    }

    /// The check character so far. It can have any value, that of a control character too.
    pub const fn value(self) -> LineChar {
        LineChar::from_bits(self.0)
    }
}

/// An end of the line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sender {
    /// The computer, through its 2701.
    Host,
    /// A 2848.
    ControlUnit,
}

/// A character as it came off the wire.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Received {
    /// Its seven data bits.
    pub character: LineChar,
    /// Whether its VRC was right. Always so on a wire that has none.
    pub parity_ok: bool,
}

impl Received {
    /// The character, unless its parity was bad.
    pub fn sound(self) -> Option<LineChar> {
        self.parity_ok.then_some(self.character)
    }
}

impl From<LineChar> for Received {
    fn from(character: LineChar) -> Self {
        Self { character, parity_ok: true }
    }
}

/// A wire format.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wire {
    /// `ascii`: line characters with their VRC, and an LRC after each ETX.
    Ascii(Parity),
    /// `ascii8`: the bytes that the channel sees, with no checks.
    Ascii8,
    /// `hercules-2703`: `ascii8`, with answers that end a read on Hercules' bisync adapter.
    Hercules2703,
}

const BISYNC_ENQ: u8 = 0x2D;
const BISYNC_EOT: u8 = 0x37;

impl Default for Wire {
    fn default() -> Self {
        Self::Ascii(Parity::default())
    }
}

impl Wire {
    /// Every format, `ascii` with each parity.
    pub const ALL: &[Self] = &[
        Self::Ascii(Parity::Even),
        Self::Ascii(Parity::Odd),
        Self::Ascii(Parity::None),
        Self::Ascii8,
        Self::Hercules2703,
    ];

    /// This format with another parity, or `None` if it has no parity bit.
    pub const fn with_parity(self, parity: Parity) -> Option<Self> {
        match self {
            Self::Ascii(_) => Some(Self::Ascii(parity)),
            Self::Ascii8 | Self::Hercules2703 => None,
        }
    }

    /// Its parity, if it has a parity bit.
    pub const fn parity(self) -> Option<Parity> {
        match self {
            Self::Ascii(parity) => Some(parity),
            Self::Ascii8 | Self::Hercules2703 => None,
        }
    }

    /// Whether an LRC follows each ETX.
    pub const fn carries_lrc(self) -> bool {
        matches!(self, Self::Ascii(_))
    }

    /// The byte for a character.
    pub const fn encode(self, sender: Sender, character: LineChar) -> u8 {
        match (self, sender, character) {
            (Self::Ascii(parity), ..) => parity.apply(character),
            (Self::Hercules2703, Sender::ControlUnit, LineChar::ACK) => BISYNC_ENQ,
            (Self::Hercules2703, Sender::ControlUnit, LineChar::EOT | LineChar::NAK) => BISYNC_EOT,
            _ => Ascii8::from_line(character).0,
        }
    }

    /// The character in a byte. On `hercules-2703` a 2848's NAK reads as EOT.
    pub fn decode(self, sender: Sender, byte: u8) -> Received {
        match (self, sender, byte) {
            (Self::Ascii(parity), ..) => parity.check(byte),
            (Self::Hercules2703, Sender::ControlUnit, BISYNC_ENQ) => LineChar::ACK.into(),
            (Self::Hercules2703, Sender::ControlUnit, BISYNC_EOT) => LineChar::EOT.into(),
            _ => Ascii8(byte).to_line().into(),
        }
    }

    /// Appends the character in each of `bytes`.
    pub fn decode_all(self, sender: Sender, bytes: &[u8], characters: &mut Vec<Received>) {
        match self {
            Self::Ascii(parity) => {
                characters.extend(bytes.iter().map(move |byte| parity.check(*byte)));
            }
            _ => characters.extend(bytes.iter().map(move |byte| self.decode(sender, *byte))),
        }
    }

    fn encode_all(self, sender: Sender, characters: &[LineChar], bytes: &mut Vec<u8>) {
        match self {
            Self::Ascii(parity) => {
                bytes.extend(characters.iter().map(move |sent| parity.apply(*sent)));
            }
            _ => bytes.extend(characters.iter().map(move |sent| self.encode(sender, *sent))),
        }
    }
}

/// The format's name, which leaves out the parity.
impl std::fmt::Display for Wire {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Ascii(_) => "ascii",
            Self::Ascii8 => "ascii8",
            Self::Hercules2703 => "hercules-2703",
        })
    }
}

/// `ascii` is read with even parity: see [`Wire::with_parity`].
impl std::str::FromStr for Wire {
    type Err = crate::UnknownName;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        crate::choose(name, &[Self::default(), Self::Ascii8, Self::Hercules2703])
    }
}

/// Turns one sender's characters into bytes, and adds the LRC after each block.
///
/// ```
/// use ibm2848_code::{Encoder, LineChar, Sender, Wire};
///
/// let mut bytes = Vec::new();
/// let block = [LineChar::STX, LineChar::from_bits(b'A'), LineChar::ETX];
/// Encoder::new(Wire::default(), Sender::Host).encode(block, &mut bytes);
/// assert_eq!(bytes, [0x82, 0x41, 0x03, 0x42]);
/// ```
#[derive(Debug, Clone)]
pub struct Encoder {
    wire: Wire,
    sender: Sender,
    /// The sum of the open block, if there is one.
    lrc: Option<Lrc>,
}

impl Encoder {
    /// An encoder that is between blocks.
    pub const fn new(wire: Wire, sender: Sender) -> Self {
        Self { wire, sender, lrc: None }
    }

    /// Appends the bytes for `characters`. A block may be spread over several calls.
    pub fn encode(
        &mut self,
        characters: impl IntoIterator<Item = LineChar>,
        bytes: &mut impl Extend<u8>,
    ) {
        for character in characters {
            let lrc = self.sum(character).filter(|_| self.wire.carries_lrc());
            let sent = std::iter::once(character).chain(lrc);
            bytes.extend(sent.map(|character| self.wire.encode(self.sender, character)));
        }
    }

    /// As [`encode`](Self::encode), but it takes each run of text in one step.
    pub fn encode_all(&mut self, characters: &[LineChar], bytes: &mut Vec<u8>) {
        bytes.reserve(characters.len() + 1);
        // Only SOH, STX, ETX and EOT, which are 01 to 04, open or close a block.
        for run in characters.split_inclusive(|character| *character <= LineChar::EOT) {
            let (text, last) = run.split_at(run.len() - 1);
            if let Some(lrc) = &mut self.lrc {
                *lrc = text.iter().fold(*lrc, |sum, character| Lrc(sum.0 ^ character.bits()));
            }
            self.wire.encode_all(self.sender, text, bytes);
            self.encode(last.iter().copied(), bytes);
        }
    }

    /// Follows the blocks, and gives the LRC of the one that `character` ends.
    fn sum(&mut self, character: LineChar) -> Option<LineChar> {
        match &mut self.lrc {
            _ if character.opens_sequence() => self.lrc = None,
            None if character == LineChar::STX => self.lrc = Some(Lrc::default()),
            None => {}
            Some(lrc) => lrc.add(character),
        }
        self.lrc.take_if(|_| character == LineChar::ETX).map(Lrc::value)
    }
}
