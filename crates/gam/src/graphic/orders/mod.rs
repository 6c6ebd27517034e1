//! The buffer's program, written order by order.

mod assembly;
mod code;
mod control;
mod drawing;
mod image;
mod picture;

use std::ops::Range;

use assembly::{Reference, Target};
pub use control::{Keyboards, ManualInput, Operand};
pub(super) use image::{Change, Image};
pub use picture::Picture;

use super::OrderError;

/// A program for the display's buffer, as it is being written.
///
/// Drawing needs no mode orders: they are put in where they are due. Control orders have the names
/// of IBM's macros. Wherever an order has an address, it takes a label, which is a value of any type
/// `L` and may be defined later. A mistake is reported by [`assemble`](Self::assemble).
///
/// ```
/// use ibm2848_gam::graphic::{Operand, Orders};
///
/// // A dot that moves to the right for as long as the pen sees it, with no help from the host.
/// let mut orders = Orders::new(0);
/// orders.gsrt().gensd().gdrd();
/// orders.label("dot").point_at((2048, 2048));
/// orders.if_detected(|orders| orders.move_by(4, 0).gsxy("dot"));
/// let picture = orders.repeat().assemble()?;
///
/// assert_eq!(picture.address(&"dot")?, 6);
/// # Ok::<(), ibm2848_gam::graphic::OrderError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Orders<L> {
    origin: u16,
    bytes: Vec<u8>,
    /// Where each order starts in `bytes`.
    starts: Vec<usize>,
    /// The mode order that more data may follow.
    mode: Option<u8>,
    labels: Vec<(L, usize)>,
    references: Vec<Reference<L>>,
    /// The bytes that the display or its operator changes.
    variables: Vec<Range<usize>>,
    entry: Option<Range<usize>>,
    needs_3250: bool,
    first_error: Option<OrderError>,
}

impl<L> Orders<L> {
    /// No orders yet. The first will be at `origin`, which is mostly [`Dcb::origin`](super::Dcb::origin).
    pub const fn new(origin: u16) -> Self {
        Self {
            origin,
            bytes: Vec::new(),
            starts: Vec::new(),
            mode: None,
            labels: Vec::new(),
            references: Vec::new(),
            variables: Vec::new(),
            entry: None,
            needs_3250: false,
            first_error: None,
        }
    }

    /// Names the next order, for transfers and stores, and all up to the next label, for the pen.
    pub fn label(&mut self, label: L) -> &mut Self {
        self.mode = None;
        self.labels.push((label, self.bytes.len()));
        self
    }

    fn order(&mut self, code: u8) -> &mut Self {
        self.mode = None;
        self.starts.push(self.bytes.len());
        self.data(&[code::ORDER, code])
    }

    fn data(&mut self, data: &[u8]) -> &mut Self {
        self.bytes.extend(data);
        self
    }

    /// Leaves room for an address, which assembly fills in.
    fn address(&mut self, target: Target<L>) -> &mut Self {
        self.references.push(Reference { at: self.bytes.len(), target });
        self.data(&[0, 0])
    }

    /// Adds `data`, or remembers why there is none.
    fn checked<const N: usize>(&mut self, data: Result<[u8; N], OrderError>) -> &mut Self {
        match data {
            Ok(data) => self.data(&data),
            Err(error) => self.fail(error),
        }
    }

    fn fail(&mut self, error: OrderError) -> &mut Self {
        self.first_error.get_or_insert(error);
        self
    }
}
