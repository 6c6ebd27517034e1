//! A replay against the machine itself.

use std::{collections::BTreeMap, time::Duration};

use bytes::BytesMut;
use ibm2848_code::local::{Ccw, Ending, GraphicModel, UnitFrame};
use ibm2848_graphic_unit::{DisplayId, GraphicUnit};

use super::player::Target;
use crate::{
    ReplayError,
    graphic::{ExpectedPicture, Record, Step},
    replay::{Failure, take_expected},
};

/// How much of the machine's time a step with no time of its own may wait for what it expects.
const PATIENCE: Duration = Duration::from_secs(10);

/// Longer than a press of the pen lasts, and no whole number of frames.
const PAUSE: Duration = Duration::from_millis(1_110);

/// How much time passes before a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pace {
    /// As the trace says, and none where it says nothing.
    Recorded,
    /// None.
    Fast,
    /// A pause before everything that a host or a person does.
    Slow,
}

pub(super) struct Core {
    unit: GraphicUnit,
    pace: Pace,
    /// Whether this step may wait for what it expects.
    may_wait: bool,
    passes_left: u64,
    /// What each display that has a host has sent to it.
    unread: BTreeMap<DisplayId, BytesMut>,
}

impl Core {
    /// The replay is unsuitable once the programs have run `most_passes` times, each for about a frame.
    pub fn new(model: GraphicModel, pace: Pace, most_passes: u64) -> Self {
        let (unit, unread) = (GraphicUnit::new(model), BTreeMap::new());
        Self { unit, pace, may_wait: false, passes_left: most_passes, unread }
    }

    fn advance_to(&mut self, time: Duration) -> Result<(), Failure> {
        while self.run_pass(time)? {}
        self.unit.advance_to(time);
        Ok(())
    }

    /// Says whether a program had anything to do before `end`.
    fn run_pass(&mut self, end: Duration) -> Result<bool, Failure> {
        let Some(due) = self.unit.deadline().filter(|due| *due <= end) else { return Ok(false) };
        self.passes_left = self.passes_left.checked_sub(1).ok_or_else(|| {
            ReplayError::Unsuitable("its programs run for too long to be replayed".to_owned())
        })?;
        self.unit.advance_to(due);
        self.present_interrupts();
        Ok(true)
    }

    /// Runs the programs, if this step may wait, until `attempt` gives what `is_final` likes.
    fn retry<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> T,
        is_final: impl Fn(&T) -> bool,
    ) -> Result<T, Failure> {
        let end = self.unit.now() + PATIENCE;
        loop {
            let result = attempt(self);
            if is_final(&result) || !self.may_wait || !self.run_pass(end)? {
                return Ok(result);
            }
        }
    }

    fn present_interrupts(&mut self) {
        for (id, unread) in &mut self.unread {
            while let Some(status) = self.unit.take_interrupt(*id) {
                UnitFrame::Interrupt(status).encode(unread);
            }
        }
    }
}

impl Target for Core {
    fn reach(&mut self, record: &Record) -> Result<(), Failure> {
        let time = record.time.filter(|_| self.pace == Pace::Recorded);
        self.may_wait = time.is_none();
        let is_answer = matches!(record.step, Step::Ended(..) | Step::Interrupt(..));
        let pause = if self.pace == Pace::Slow && !is_answer { PAUSE } else { Duration::ZERO };
        self.advance_to(time.unwrap_or(self.unit.now() + pause))
    }

    fn send(&mut self, id: DisplayId, command: Option<&Ccw>) -> Result<(), Failure> {
        self.unread.entry(id).or_default();
        self.present_interrupts();
        if let Some(ccw) = command {
            UnitFrame::Ended(self.unit.execute(id, ccw)).encode(self.unread.entry(id).or_default());
            self.present_interrupts();
        }
        Ok(())
    }

    fn reset(&mut self, id: DisplayId) -> Result<(), Failure> {
        self.send(id, None)?;
        self.unit.reset(id);
        UnitFrame::Ended(Ending::normal(0)).encode(self.unread.entry(id).or_default());
        Ok(())
    }

    fn receive(&mut self, id: DisplayId, expected: &[u8]) -> Result<Option<Vec<u8>>, Failure> {
        self.retry(
            |core| take_expected(core.unread.get_mut(&id)?, expected),
            |found| found.as_ref().is_none_or(|found| !found.is_empty()),
        )
    }

    fn hang_up(&mut self, id: DisplayId) {
        if self.unread.remove(&id).is_some() {
            self.unit.hang_up(id);
        }
    }

    fn operate(&mut self, step: &Step) -> Result<(), Failure> {
        match step {
            Step::Keys(id, keys) => self
                .retry(|core| core.unit.press(*id, keys), Result::is_ok)?
                .map_err(|refusal| Failure::Differs(refusal.to_string()))?,
            Step::Pen(id, pen) => self.unit.hold_pen(*id, *pen),
            Step::Tap(id, at) => {
                self.unit.tap(*id, *at);
                self.present_interrupts();
                // The daemon's route, too, returns when the beam has been by.
                self.retry(|core| core.unit.display(*id).has_press(), |waits| !waits)?;
            }
            Step::Wipe(id) => self.unit.wipe(*id),
            Step::Fail(id, check) => self.unit.fail(*id, *check),
            Step::Power(on) => self.unit.set_switched_on(*on),
            _ => {}
        }
        self.present_interrupts();
        Ok(())
    }

    fn look(
        &mut self,
        id: DisplayId,
        expected: &ExpectedPicture,
    ) -> Result<Option<ExpectedPicture>, Failure> {
        let look = |core: &mut Self| ExpectedPicture::of(&core.unit, id);
        self.retry(look, |found| expected.is_met_by(found)).map(Some)
    }
}
