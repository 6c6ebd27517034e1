//! The orders that draw nothing: the timer, the pen's modes, transfers and stores.

use super::{
    Orders,
    assembly::{Part, Target},
    code,
    drawing::{Beam, incremental},
};
use crate::graphic::OrderError;

/// What [GMVD](Orders::gmvd) stores, and so what kind of order its label must be on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operand {
    /// New increments for a [`move_by`](Orders::move_by).
    MoveBy(i32, i32),
    /// New increments for a [`line_by`](Orders::line_by) or a [`point_by`](Orders::point_by).
    DrawBy(i32, i32),
    /// A new count for a [GTCT](Orders::gtct).
    Count(u16),
    /// A new halfword for a [GNOP4](Orders::gnop4).
    Halfword(u16),
}

/// What [GSRTE](Orders::gsrte) does to both keyboards.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Keyboards {
    /// They work.
    Enable,
    /// They do not, until GSRT, a GSRTE that enables them, or a start.
    Disable,
}

/// What [GSRTE](Orders::gsrte) does with the manual input register. To set it is to raise the key's
/// attention, with the halfword of the labelled [GNOP4](Orders::gnop4) as its data.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ManualInput<L> {
    /// Transfers to the label if the host has yet to read the last key.
    Test(L),
    /// Sets END.
    End(L),
    /// Sets CANCEL.
    Cancel(L),
    /// Sets a function key. The halfword's first byte is its number, and the second the overlay.
    FunctionKey(L),
}

impl<L> Orders<L> {
    /// Waits for the next frame, and lets keys in. A picture should start with it.
    ///
    /// After it a detect needs the pen's switch, and interrupts at once.
    pub fn gsrt(&mut self) -> &mut Self {
        self.order(code::GSRT)
    }

    /// Stops, with [`Attention::EndOfSequence`](crate::graphic::Attention::EndOfSequence).
    pub fn geos(&mut self) -> &mut Self {
        self.order(code::GEOS)
    }

    /// Lets the pen detect while its switch is closed.
    pub fn gesd(&mut self) -> &mut Self {
        self.order(code::GESD)
    }

    /// Lets the pen detect whatever its switch.
    pub fn gensd(&mut self) -> &mut Self {
        self.order(code::GENSD)
    }

    /// Lets the pen detect nothing.
    pub fn gdpd(&mut self) -> &mut Self {
        self.order(code::GDPD)
    }

    /// Defers detects: one is remembered for GTDD and GTND, and does not interrupt.
    pub fn gdrd(&mut self) -> &mut Self {
        self.order(code::GDRD)
    }

    /// Lets detects interrupt again. One that is remembered does so now.
    pub fn gpdi(&mut self) -> &mut Self {
        self.order(code::GPDI)
    }

    /// Does nothing.
    pub fn gnop2(&mut self) -> &mut Self {
        self.order(code::GNOP2)
    }

    /// Does nothing with `halfword`, and so is the place to keep a constant or a variable.
    pub fn gnop4(&mut self, halfword: u16) -> &mut Self {
        self.order(code::GNOP4).data(&halfword.to_be_bytes())
    }

    /// Transfers to `label`.
    pub fn gtru(&mut self, label: L) -> &mut Self {
        self.order(code::GTRU).address(Target::Label(label, Part::Order))
    }

    /// GTRU to the first order. Most pictures end with it.
    pub fn repeat(&mut self) -> &mut Self {
        self.order(code::GTRU).address(Target::Offset(0))
    }

    /// Transfers to `label` if a detect is remembered, and forgets it.
    pub fn gtdd(&mut self, label: L) -> &mut Self {
        self.order(code::GTDD).address(Target::Label(label, Part::Order))
    }

    /// Transfers to `label` if no detect is remembered. One that is, it forgets.
    pub fn gtnd(&mut self, label: L) -> &mut Self {
        self.order(code::GTND).address(Target::Label(label, Part::Order))
    }

    /// GTND past the orders that `then` adds, so that they run only after a deferred detect.
    pub fn if_detected(&mut self, then: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        let skip = self.references.len();
        then(self.order(code::GTND).address(Target::Offset(0)));
        self.references[skip].target = Target::Offset(self.bytes.len());
        self.mode = None;
        self
    }

    /// Stores the beam's position in the [`move_to`](Self::move_to), [`point_at`](Self::point_at) or
    /// [`line_to`](Self::line_to) at `label`.
    pub fn gsxy(&mut self, label: L) -> &mut Self {
        self.order(code::GSXY).address(Target::Label(label, Part::Position))
    }

    /// Makes the GTRU, GTDD or GTND at `transfer` go to `destination`, as a subroutine's caller does.
    pub fn gmva(&mut self, transfer: L, destination: L) -> &mut Self {
        self.order(code::GMVA).address(Target::Label(transfer, Part::Destination));
        self.address(Target::Label(destination, Part::Order))
    }

    /// Stores `operand` in the order at `label`.
    pub fn gmvd(&mut self, label: L, operand: Operand) -> &mut Self {
        let (part, halfword) = match operand {
            Operand::MoveBy(dx, dy) => (Part::Increments, incremental(dx, dy, Beam::Blanked)),
            Operand::DrawBy(dx, dy) => (Part::Increments, incremental(dx, dy, Beam::Lit)),
            Operand::Count(count) => (Part::Count, Ok(count.to_be_bytes())),
            Operand::Halfword(halfword) => (Part::Halfword, Ok(halfword.to_be_bytes())),
        };
        self.order(code::GMVD).address(Target::Label(label, part)).checked(halfword)
    }

    /// 3250 only: takes one from its count, and transfers to `label` unless that leaves zero.
    ///
    /// The count stays used up, so a loop starts with a [GMVD](Self::gmvd) that sets it again.
    pub fn gtct(&mut self, label: L, count: u16) -> &mut Self {
        self.needs_3250 = true;
        self.order(code::GEOS).data(&[code::ORDER, code::GTCT]);
        self.address(Target::Label(label, Part::Order));
        self.variables.push(self.bytes.len()..self.bytes.len() + 2);
        self.data(&count.to_be_bytes())
    }

    /// 3250 only: GSRT, with control of the keyboards and of the manual input register.
    pub fn gsrte(&mut self, keyboards: Keyboards, input: Option<ManualInput<L>>) -> &mut Self {
        let (function, target) = match input {
            None => return self.extended_timer(keyboards, 0b000),
            Some(ManualInput::Test(label)) => (0b100, Target::Label(label, Part::Order)),
            Some(ManualInput::End(label)) => (0b101, Target::Label(label, Part::Halfword)),
            Some(ManualInput::Cancel(label)) => (0b110, Target::Label(label, Part::Halfword)),
            Some(ManualInput::FunctionKey(label)) => (0b111, Target::Label(label, Part::Halfword)),
        };
        self.extended_timer(keyboards, function).address(target)
    }

    /// 3250 only: a GSRTE that sets function key `number`, with its own GNOP4. This is how a deferred
    /// detect reaches the host while the picture stays lit.
    pub fn simulate_function_key(&mut self, number: u8) -> &mut Self {
        const OVERLAY: u8 = 0xFF;
        if number >= 32 {
            return self.fail(OrderError::FunctionKey(number));
        }
        let halfword = self.order(code::GNOP4).bytes.len();
        self.data(&[number, OVERLAY]);
        self.extended_timer(Keyboards::Enable, 0b111).address(Target::Offset(halfword))
    }

    fn extended_timer(&mut self, keyboards: Keyboards, function: u8) -> &mut Self {
        self.needs_3250 = true;
        let disable = if keyboards == Keyboards::Disable { 0b1000 } else { 0 };
        self.order(code::GSRT).data(&[0, disable | function])
    }
}
