//! The orders that move the beam: points, vectors and characters.

use std::ops::Range;

use super::{
    Orders,
    code::{GECF, GECP, GEPI2, GEPM, GEVI2, GEVM, LARGE},
};
use crate::graphic::{
    OrderError, Point, Size,
    characters::{self, NEW_LINE, NULL},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Beam {
    Lit,
    Blanked,
}

impl<L> Orders<L> {
    /// Moves the beam to `point`, and shows nothing.
    #[doc(alias = "GDV")]
    pub fn move_to(&mut self, point: impl Into<Point>) -> &mut Self {
        // Point mode, so that no line appears if GSXY stores a lit position here.
        let mode = if self.mode == Some(GEVM) { GEVM } else { GEPM };
        self.enter(mode).checked(absolute(point.into(), Beam::Blanked))
    }

    /// Draws a vector from the beam to `point`.
    #[doc(alias = "GEVM")]
    pub fn line_to(&mut self, point: impl Into<Point>) -> &mut Self {
        self.enter(GEVM).checked(absolute(point.into(), Beam::Lit))
    }

    /// Shows a dot at `point`.
    #[doc(alias = "GEPM")]
    pub fn point_at(&mut self, point: impl Into<Point>) -> &mut Self {
        self.enter(GEPM).checked(absolute(point.into(), Beam::Lit))
    }

    /// Moves the beam by so much, and shows nothing. An increment is a multiple of 4, from -256 to 252.
    pub fn move_by(&mut self, dx: i32, dy: i32) -> &mut Self {
        let mode = if self.mode == Some(GEPI2) { GEPI2 } else { GEVI2 };
        self.enter(mode).checked(incremental(dx, dy, Beam::Blanked))
    }

    /// Draws a vector from the beam, with increments as for [`move_by`](Self::move_by).
    #[doc(alias = "GEVI2")]
    pub fn line_by(&mut self, dx: i32, dy: i32) -> &mut Self {
        self.enter(GEVI2).checked(incremental(dx, dy, Beam::Lit))
    }

    /// Shows a dot so far from the beam, with increments as for [`move_by`](Self::move_by).
    #[doc(alias = "GEPI2")]
    pub fn point_by(&mut self, dx: i32, dy: i32) -> &mut Self {
        self.enter(GEPI2).checked(incremental(dx, dy, Beam::Lit))
    }

    /// Shows `text`, with its first character centred on the beam, where no key can change it.
    ///
    /// Any string is safe: what is shown is [`displayable(text)`](crate::graphic::displayable).
    #[doc(alias = "GECP", alias = "GTXT")]
    pub fn text(&mut self, size: Size, text: &str) -> &mut Self {
        self.characters(GECP, size, &characters::encode(text));
        self
    }

    /// Moves the beam to the left edge, one line of `size` down.
    #[doc(alias = "GCNL")]
    pub fn new_line(&mut self, size: Size) -> &mut Self {
        self.characters(GECP, size, &[NEW_LINE]);
        self
    }

    /// As [`text`](Self::text), but the operator can type over it, once the program has
    /// [put the cursor](crate::graphic::Control::Ins) there. An odd length gets one more position.
    #[doc(alias = "GECF")]
    pub fn field(&mut self, size: Size, text: &str) -> &mut Self {
        let field = self.characters(GECF, size, &characters::encode(text));
        self.variables.push(field);
        self
    }

    /// An empty [`field`](Self::field) of `length` nulls, which the [`Dcb`](crate::graphic::Dcb)
    /// looks after: it puts the cursor there, and empties it at END or CANCEL.
    ///
    /// END then gives [`Attention::Entry`](crate::graphic::Attention::Entry), and the picture starts
    /// again from its first order. No key that is typed ahead gets into the wrong entry.
    pub fn entry(&mut self, size: Size, length: u16) -> &mut Self {
        if self.entry.is_some() || length == 0 {
            return self.fail(OrderError::Entry);
        }
        let field = self.characters(GECF, size, &vec![NULL; length.into()]);
        self.variables.push(field.clone());
        self.entry = Some(field);
        self
    }

    fn enter(&mut self, mode: u8) -> &mut Self {
        if self.mode != Some(mode) {
            self.order(mode).mode = Some(mode);
        }
        self
    }

    /// Returns where they are. A null keeps the next order at an even address.
    fn characters(&mut self, mode: u8, size: Size, codes: &[u8]) -> Range<usize> {
        self.order(if size == Size::Large { mode | LARGE } else { mode });
        let start = self.bytes.len();
        self.data(codes).bytes.resize(start + codes.len().next_multiple_of(2), NULL);
        start..self.bytes.len()
    }
}

fn absolute(point: Point, beam: Beam) -> Result<[u8; 4], OrderError> {
    const BLANK: u8 = 0x40;
    if ![point.x, point.y].iter().all(|coordinate| (0..=Point::MAX).contains(coordinate)) {
        return Err(OrderError::OffScreen(point));
    }
    let ([.., x_high, x_low], [.., y_high, y_low]) = (point.x.to_be_bytes(), point.y.to_be_bytes());
    Ok([if beam == Beam::Blanked { x_high | BLANK } else { x_high }, x_low, y_high, y_low])
}

/// The X byte is odd, so that it is never the first of an order.
pub(super) fn incremental(dx: i32, dy: i32, beam: Beam) -> Result<[u8; 2], OrderError> {
    let doubled_raster_units = |distance: i32| match i8::try_from(distance / 2) {
        Ok(doubled) if distance % 4 == 0 => Ok(doubled.cast_unsigned()),
        _ => Err(OrderError::Increment(distance)),
    };
    Ok([doubled_raster_units(dx)? | 1, doubled_raster_units(dy)? | u8::from(beam == Beam::Blanked)])
}
