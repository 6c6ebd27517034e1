//! Assembled orders, and the way between their labels and their addresses.

use std::fmt::Debug;

use super::{Image, assembly::offset_of};
use crate::graphic::{Detect, OrderError, Span};

/// A program that is ready for the buffer, with its labels. [`Orders`](super::Orders) makes one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Picture<L> {
    pub(in crate::graphic) image: Image,
    pub(super) labels: Vec<(L, usize)>,
}

impl Picture<()> {
    /// Orders that were assembled elsewhere, or read from the buffer. They are taken on trust.
    pub fn from_bytes(origin: u16, bytes: impl Into<Vec<u8>>) -> Result<Self, OrderError> {
        Ok(Self { image: Image::new(origin, bytes.into())?, labels: Vec::new() })
    }
}

impl<L> Picture<L> {
    /// The address of its first order.
    pub const fn origin(&self) -> u16 {
        self.image.origin
    }

    /// What goes into the buffer.
    pub fn bytes(&self) -> &[u8] {
        &self.image.bytes
    }

    /// The last label before what the pen saw.
    pub fn label_of(&self, detect: &Detect) -> Option<&L> {
        let seen = usize::from(detect.address.checked_sub(self.origin())?);
        // A label is on an order, which is never seen, so a stop there was for what came before it.
        let found = self.labels.iter().rfind(|(_, offset)| *offset < seen);
        found.filter(|_| seen <= self.bytes().len()).map(|(label, _)| label)
    }
}

impl<L: PartialEq + Debug> Picture<L> {
    /// The address of the order at `label`.
    pub fn address(&self, label: &L) -> Result<u16, OrderError> {
        Ok(self.image.address(offset_of(&self.labels, label)?))
    }

    /// What follows the order at `label`, up to the next: a field's characters, or a position.
    pub fn operand(&self, label: &L) -> Result<Span, OrderError> {
        let order = offset_of(&self.labels, label)?;
        let next = self.image.starts.iter().copied().find(|start| *start > order);
        let operand = order + 2..next.unwrap_or(self.bytes().len());
        if operand.is_empty() {
            let (label, needs) = (format!("{label:?}"), "an order with an operand");
            return Err(OrderError::WrongOrder { label, needs });
        }
        Ok(self.image.span(&operand))
    }
}
