//! What can go wrong with a vector display, or with the orders for one.

use std::ops::Range;

use super::Point;
use crate::{LinkError, OpenError};

/// Why a macro failed.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The display could not be attached.
    #[error(transparent)]
    Open(#[from] OpenError),
    /// The DD statement names no display, or several.
    #[error("a DCB serves one vector display, and the DD statement names {0}")]
    NotOneDisplay(usize),
    /// The buffer lacks the sections that were asked for.
    #[error("cannot assign sections {wanted:?} of a buffer that has {total}")]
    Sections {
        /// What was asked for.
        wanted: Range<u16>,
        /// How many the buffer has.
        total: u16,
    },
    /// The operation reaches beyond the display's own sections, so none of it was sent.
    #[error("buffer addresses {wanted:04X?} are not all within this display's, {own:04X?}")]
    Storage {
        /// The addresses that it would have used.
        wanted: Range<usize>,
        /// Those that it may use.
        own: Range<usize>,
    },
    /// A 2250 was asked for something that only a 3250 has.
    #[error("{0} needs a 3250")]
    Needs3250(&'static str),
    /// There is no such lamp.
    #[error("there is no function key {0}: use 0 to 31")]
    FunctionKey(u8),
    /// The display ended a command with unit check.
    #[error("the display refused command {command:02X}, with sense {sense:02X}")]
    UnitCheck {
        /// The command's code.
        command: u8,
        /// Sense byte 0: 80 is command reject, 40 intervention required and 02 buffer running.
        sense: u8,
    },
    /// The connection is gone. Every operation fails so until [`reattach`](super::Dcb::reattach).
    #[error("the display is disconnected: {0}")]
    Disconnected(#[from] LinkError),
    /// The orders were wrong.
    #[error(transparent)]
    Orders(#[from] OrderError),
}

/// Why orders could not be assembled, or a label found. A label is given as `{:?}` shows it.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OrderError {
    /// A point is not on the screen.
    #[error("({}, {}) is off the screen: use 0 to 4095", .0.x, .0.y)]
    OffScreen(Point),
    /// An incremental order cannot go this far.
    #[error("{0} is not an increment: use a multiple of 4 from -256 to 252")]
    Increment(i32),
    /// There is no such key.
    #[error("there is no function key {0}: use 0 to 31")]
    FunctionKey(u8),
    /// No order has this label.
    #[error("no order has the label {0}")]
    Undefined(String),
    /// Two orders have this label.
    #[error("the label {0} is used twice")]
    Repeated(String),
    /// The label is on another kind of order than its use needs.
    #[error("the label {label} must be on {needs}")]
    WrongOrder {
        /// The label.
        label: String,
        /// What it should be on.
        needs: &'static str,
    },
    /// There is one cursor, so there can be one entry area.
    #[error("a picture can have only one entry area, of at least one character")]
    Entry,
    /// The display would go on into whatever follows the picture.
    #[error("the last order must be GTRU or GEOS: end with repeat()")]
    NoEnd,
    /// The orders start at an odd address, or pass the end of the largest buffer.
    #[error("{length} bytes of orders cannot start at address {origin:04X}")]
    Origin {
        /// Where they start.
        origin: u16,
        /// How long they are.
        length: usize,
    },
}
