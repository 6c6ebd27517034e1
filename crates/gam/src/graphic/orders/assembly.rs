//! From labels to addresses.

use std::{fmt::Debug, ops::Range};

use super::{
    Image, Orders, Picture,
    code::{GEOS, GEPI2, GEPM, GEVI2, GEVM, GNOP4, GTCT, GTDD, GTND, GTRU, ORDER},
};
use crate::graphic::OrderError;

/// A halfword that is to hold an address.
#[derive(Debug, Clone)]
pub(super) struct Reference<L> {
    pub at: usize,
    pub target: Target<L>,
}

#[derive(Debug, Clone)]
pub(super) enum Target<L> {
    Label(L, Part),
    /// From the first order.
    Offset(usize),
}

/// Which bytes of the labelled order are meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Order,
    Position,
    Increments,
    Destination,
    Count,
    Halfword,
}

impl Part {
    /// Where it is in `order`, or else what kind of order has it.
    fn within(self, order: &[u8]) -> Result<Range<usize>, &'static str> {
        match (self, order) {
            (Self::Order, [_, ..]) => Ok(0..2),
            (Self::Position, [_, GEPM | GEVM, ..]) => Ok(2..6),
            (Self::Increments, [_, GEPI2 | GEVI2, ..])
            | (Self::Destination, [_, GTRU | GTDD | GTND, ..])
            | (Self::Halfword, [_, GNOP4, ..]) => Ok(2..4),
            (Self::Count, [_, GEOS, ORDER, GTCT, ..]) => Ok(6..8),
            (Self::Order, _) => Err("an order"),
            (Self::Position, _) => Err("an absolute point or vector"),
            (Self::Increments, _) => Err("an incremental point or vector"),
            (Self::Destination, _) => Err("GTRU, GTDD or GTND"),
            (Self::Count, _) => Err("GTCT"),
            (Self::Halfword, _) => Err("GNOP4"),
        }
    }
}

impl<L: Clone + PartialEq + Debug> Orders<L> {
    /// Fills in the addresses, and checks that each label is on the kind of order that its use needs.
    pub fn assemble(&self) -> Result<Picture<L>, OrderError> {
        self.check()?;
        let mut image = Image {
            starts: self.starts.clone(),
            variables: self.variables.clone(),
            entry: self.entry.clone(),
            needs_3250: self.needs_3250,
            ..Image::new(self.origin, self.bytes.clone())?
        };
        for Reference { at, target } in &self.references {
            let offset = match target {
                Target::Offset(offset) if *offset == self.bytes.len() => {
                    return Err(OrderError::NoEnd);
                }
                Target::Offset(offset) => *offset,
                Target::Label(label, Part::Order) => self.locate(label, Part::Order)?.start,
                Target::Label(label, part) => {
                    let variable = self.locate(label, *part)?;
                    image.variables.push(variable.clone());
                    variable.start
                }
            };
            let address = image.address(offset);
            image.bytes[*at..at + 2].copy_from_slice(&address.to_be_bytes());
        }
        Ok(Picture { image, labels: self.labels.clone() })
    }

    fn check(&self) -> Result<(), OrderError> {
        if let Some(error) = &self.first_error {
            return Err(error.clone());
        }
        for (index, (label, _)) in self.labels.iter().enumerate() {
            if self.labels[..index].iter().any(|(earlier, _)| earlier == label) {
                return Err(OrderError::Repeated(format!("{label:?}")));
            }
        }
        // Constants may follow the last order that runs.
        let mut from_last = self.starts.iter().rev().map(|start| &self.bytes[start + 1..]);
        match from_last.find(|order| order[0] != GNOP4) {
            Some([GEOS, ORDER, GTCT, ..]) => Err(OrderError::NoEnd),
            Some([GTRU | GEOS, ..]) => Ok(()),
            _ => Err(OrderError::NoEnd),
        }
    }

    fn locate(&self, label: &L, part: Part) -> Result<Range<usize>, OrderError> {
        let start = offset_of(&self.labels, label)?;
        match part.within(&self.bytes[start..]) {
            Ok(range) => Ok(start + range.start..start + range.end),
            Err(needs) => Err(OrderError::WrongOrder { label: format!("{label:?}"), needs }),
        }
    }
}

pub(super) fn offset_of<L: PartialEq + Debug>(
    labels: &[(L, usize)],
    wanted: &L,
) -> Result<usize, OrderError> {
    let found = labels.iter().find(|(label, _)| label == wanted);
    found.map(|(_, offset)| *offset).ok_or_else(|| OrderError::Undefined(format!("{wanted:?}")))
}
