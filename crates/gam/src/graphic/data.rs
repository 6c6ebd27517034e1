//! Some bytes of the buffer: where they are, and what a read found there.

use std::ops::Range;

use super::{Point, characters};

/// Consecutive bytes of the buffer. [`Picture::operand`](super::Picture::operand) finds them by label.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    /// The address of the first.
    pub address: u16,
    /// How many there are.
    pub length: u16,
}

impl Span {
    pub(super) fn addresses(self) -> Range<usize> {
        let start = usize::from(self.address);
        start..start + usize::from(self.length)
    }
}

/// What GREAD found.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Data(pub(super) Vec<u8>);

impl Data {
    /// As it is in the buffer.
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// As characters, without the nulls.
    pub fn text(&self) -> String {
        characters::decode(&self.0)
    }

    /// As an absolute position, such as [GSXY](super::Orders::gsxy) stores. `None` if it is too short.
    pub fn point(&self) -> Option<Point> {
        self.0.first_chunk().copied().map(Point::from_bytes)
    }
}
