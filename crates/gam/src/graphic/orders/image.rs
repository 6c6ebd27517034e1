//! A picture's bytes without its labels, and what it takes to turn one picture into another.

use std::ops::Range;

use ibm2848_code::local::GraphicModel;

use crate::graphic::{OrderError, Span};

/// All but `origin` count from the first byte.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Image {
    pub origin: u16,
    pub bytes: Vec<u8>,
    /// Where each order starts. It is empty if that is not known.
    pub starts: Vec<usize>,
    /// The bytes that the display or its operator may have changed since they were written.
    pub variables: Vec<Range<usize>>,
    pub entry: Option<Range<usize>>,
    pub needs_3250: bool,
}

/// Bytes for the buffer, and where they go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Change<'a> {
    pub address: u16,
    pub bytes: &'a [u8],
}

impl Image {
    pub fn new(origin: u16, bytes: Vec<u8>) -> Result<Self, OrderError> {
        let end = usize::from(origin) + bytes.len();
        if !origin.is_multiple_of(2) || end > GraphicModel::Ibm3250.buffer_size() {
            return Err(OrderError::Origin { origin, length: bytes.len() });
        }
        let (starts, variables) = (Vec::new(), Vec::new());
        Ok(Self { origin, bytes, starts, variables, entry: None, needs_3250: false })
    }

    pub fn address(&self, offset: usize) -> u16 {
        self.origin + u16::try_from(offset).expect("an image fits in a buffer")
    }

    pub fn span(&self, range: &Range<usize>) -> Span {
        let address = self.address(range.start);
        Span { address, length: self.address(range.end) - address }
    }

    pub fn whole(&self) -> Span {
        self.span(&(0..self.bytes.len()))
    }

    pub fn entry(&self) -> Option<Span> {
        self.entry.as_ref().map(|entry| self.span(entry))
    }

    /// Whether the two differ only in data, so that any mixture of them is a sound program.
    pub fn has_orders_of(&self, old: &Self) -> bool {
        let same_order = |&start: &usize| self.bytes[start + 1] == old.bytes[start + 1];
        !self.starts.is_empty() && self.starts == old.starts && self.starts.iter().all(same_order)
    }

    /// What to write over `old`, which has the same origin. A variable that both have, at one place
    /// and with one first value, is left as the display has made it.
    pub fn changes_from(&self, old: &Self) -> Vec<Change<'_>> {
        let mut is_stale: Vec<_> =
            (0..self.bytes.len()).map(|at| old.bytes.get(at) != self.bytes.get(at)).collect();
        let mut is_kept = vec![false; self.bytes.len()];
        for variable in &old.variables {
            let is_same = self.variables.contains(variable)
                && self.bytes[variable.clone()] == old.bytes[variable.clone()];
            let marks = if is_same { &mut is_kept } else { &mut is_stale };
            marks.iter_mut().take(variable.end).skip(variable.start).for_each(|mark| *mark = true);
        }
        // Each write is a round trip, so all between two kept variables goes in one.
        let offsets: Vec<_> = (0..self.bytes.len()).collect();
        let change = |stretch: &[usize]| {
            let mut stale = stretch.iter().copied().filter(|at| is_stale[*at]);
            let first = stale.next()?;
            let last = stale.next_back().unwrap_or(first);
            Some(Change { address: self.address(first), bytes: &self.bytes[first..=last] })
        };
        offsets.split(|at| is_kept[*at]).filter_map(change).collect()
    }
}
