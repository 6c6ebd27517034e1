//! What the operator or the buffer's program has done.

use super::{Point, Sense};

/// An attention, with what IBM's GAM puts in the COMAREA for it.
///
/// After a key the buffer is still running. After any other attention it has stopped and the screen
/// is dark, until the program starts it again.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "COMAREA")]
pub enum Attention {
    /// END was pressed, at a picture with no entry area.
    End {
        /// Zero, unless [GSRTE](super::Orders::gsrte) stood in for the key.
        data: u16,
    },
    /// END was pressed, and this was in the [entry area](super::Orders::entry), which is empty again.
    Entry(String),
    /// CANCEL was pressed. An entry area is empty again.
    Cancel,
    /// A function key was pressed.
    FunctionKey {
        /// Which, from 0 to 31.
        number: u8,
        /// The code of the overlay that lies on the keys.
        overlay: u8,
    },
    /// The light pen saw the beam.
    LightPen(Detect),
    /// The buffer's program came to [GEOS](super::Orders::geos).
    EndOfSequence(Sense),
    /// The display has had an error of its own, or while an attention was being read; or it has been
    /// switched off and on.
    AsynchronousError(Sense),
}

/// What the light pen saw. [`Picture::label_of`](super::Picture::label_of) names it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Detect {
    /// Where the buffer stopped. A start there goes on with the next order.
    pub address: u16,
    /// Where the beam stopped: the point, the end of the vector, or the centre of the next character.
    pub beam: Point,
    /// Whether it saw a character.
    pub is_character: bool,
}

impl Attention {
    /// The key in the manual input register, if any. The bits are tested in IGG019OE's order.
    pub(super) fn of_key([kind, first, second]: [u8; 3]) -> Option<Self> {
        const ALPHAMERIC_OR_END: u8 = 0xA0;
        const FUNCTION_KEY: u8 = 0x40;
        const CANCEL: u8 = 0x10;
        if kind & FUNCTION_KEY != 0 {
            (first < 32).then_some(Self::FunctionKey { number: first, overlay: second })
        } else if kind & CANCEL != 0 {
            Some(Self::Cancel)
        } else {
            let data = u16::from_be_bytes([first, second]);
            (kind & ALPHAMERIC_OR_END != 0).then_some(Self::End { data })
        }
    }
}
