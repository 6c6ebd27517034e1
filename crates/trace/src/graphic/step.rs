//! The things that can happen at a vector display, and when.

use std::time::Duration;

use ibm2848_code::{
    DeviceAddress, Station, UnitAddress,
    local::{Ccw, Ending, UnitStatus},
};
use ibm2848_graphic_unit::{Check, DisplayId, Keys, Pen, Point};

use super::ExpectedPicture;
use crate::record::OVERHEAD;

/// One step of a conversation. Each input is one call of a
/// [`GraphicUnit`](ibm2848_graphic_unit::GraphicUnit).
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A host connects to a display, and is given its interrupts from now on.
    Attach(DisplayId),
    /// That host's connection drops.
    HangUp(DisplayId),
    /// A host starts a command.
    Command(DisplayId, Ccw),
    /// A display ends a command.
    Ended(DisplayId, Ending),
    /// A display presents status by itself.
    Interrupt(DisplayId, UnitStatus),
    /// An operator presses keys, and they are taken.
    Keys(DisplayId, Keys),
    /// The pen is held on the glass, or taken off.
    Pen(DisplayId, Option<Pen>),
    /// One press and release of the pen.
    Tap(DisplayId, Point),
    /// What an operator has left is taken back.
    Wipe(DisplayId),
    /// A system reset or a selective reset.
    Reset(DisplayId),
    /// The hardware fails.
    Fail(DisplayId, Check),
    /// The unit is switched on or off.
    Power(bool),
    /// What a display shows at this point.
    Picture(DisplayId, ExpectedPicture),
}

/// A step with the machine's time, as it is kept until a [`Scribe`](super::Scribe) puts it into words.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record {
    /// A trace that was written by hand may leave it out.
    pub(super) time: Option<Duration>,
    pub(super) step: Step,
}

impl Record {
    /// `step` happens at `time`, which is the unit's own.
    pub fn new(time: Duration, step: Step) -> Self {
        // A command takes no time, so its ending needs none.
        Self { time: (!matches!(step, Step::Ended(..))).then_some(time), step }
    }

    /// About how many bytes of memory it takes in a queue.
    pub fn size(&self) -> usize {
        let contents = match &self.step {
            Step::Command(_, ccw) => ccw.data().len(),
            Step::Ended(_, ending) => ending.data.len(),
            Step::Keys(_, keys) => size_of_val(&keys[..]),
            Step::Picture(_, picture) => size_of_val(&picture.elements[..]),
            _ => 0,
        };
        size_of::<Self>() + OVERHEAD + contents
    }

    /// Whether it can be read without what came before it. An ending needs its command.
    pub fn stands_alone(&self) -> bool {
        !matches!(self.step, Step::Ended(..))
    }
}

/// The address of a display on its line.
pub(super) fn station(display: DisplayId) -> Station {
    let device = DeviceAddress::all().nth(display.index()).unwrap_or(DeviceAddress::FIRST);
    Station { unit: UnitAddress::A0, device }
}
