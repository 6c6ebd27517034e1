//! Goes through the steps of a trace.

use std::collections::BTreeMap;

use bytes::BytesMut;
use ibm2848_code::local::{Ccw, Ending, GraphicModel, UnitFrame};
use ibm2848_graphic_unit::DisplayId;

use crate::{
    ReplayError, Replayed,
    graphic::{ExpectedPicture, Record, Scribe, Step, step::station},
    parse::local::Answer,
    replay::{Failure, difference, take_expected},
};

/// A unit that a trace can be played against.
pub(super) trait Target {
    /// Lets the time pass that comes before `record`.
    fn reach(&mut self, record: &Record) -> Result<(), Failure>;
    /// Attaches to the display if it is not attached, and starts `command`.
    fn send(&mut self, id: DisplayId, command: Option<&Ccw>) -> Result<(), Failure>;
    /// As [`send`](Self::send), with a reset for the command.
    fn reset(&mut self, id: DisplayId) -> Result<(), Failure>;
    /// Takes `expected` off the connection if that is what comes, and otherwise gives all that came.
    /// Nothing expected means silence.
    fn receive(&mut self, id: DisplayId, expected: &[u8]) -> Result<Option<Vec<u8>>, Failure>;
    fn hang_up(&mut self, id: DisplayId);
    /// Does what a person would: keys, the pen, power or a fault.
    fn operate(&mut self, step: &Step) -> Result<(), Failure>;
    /// The picture, once it is as `expected` or waiting is of no more use. None if it cannot be seen.
    fn look(
        &mut self,
        id: DisplayId,
        expected: &ExpectedPicture,
    ) -> Result<Option<ExpectedPicture>, Failure>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Exact,
    /// An interrupt may overtake endings, as it does when the host is slower than the trace's was.
    InterruptsMayBeEarly,
}

pub(super) fn play(
    model: GraphicModel,
    records: &[(usize, Record)],
    target: &mut dyn Target,
    order: Order,
) -> Result<Replayed, ReplayError> {
    let mut player = Player::new(model, target, order);
    let mut replayed = Replayed::default();
    for (line, record) in records {
        let checked = player.step(record).map_err(|failure| failure.at(*line))?;
        *(if checked { &mut replayed.steps } else { &mut replayed.unchecked }) += 1;
    }
    let last_line = records.last().map_or(1, |(line, _)| *line);
    for id in DisplayId::ALL {
        player.expect_silence(id).map_err(|failure| failure.at(last_line))?;
    }
    Ok(replayed)
}

pub(super) struct Player<'a> {
    target: &'a mut dyn Target,
    order: Order,
    /// Interrupts that have come before their step.
    early: BTreeMap<DisplayId, BytesMut>,
    /// Follows the conversation, so that a difference can be shown in its context.
    scribe: Scribe,
}

impl<'a> Player<'a> {
    pub fn new(model: GraphicModel, target: &'a mut dyn Target, order: Order) -> Self {
        Self { target, order, early: BTreeMap::new(), scribe: Scribe::new(model) }
    }

    /// Says whether the step could be checked.
    pub fn step(&mut self, record: &Record) -> Result<bool, Failure> {
        self.target.reach(record)?;
        self.scribe.skip(record);
        match &record.step {
            Step::Attach(id) => self.target.send(*id, None)?,
            Step::Command(id, ccw) => self.target.send(*id, Some(ccw))?,
            Step::Ended(id, ending) => {
                self.target.send(*id, None)?;
                self.expect_ending(*id, &encoded(&UnitFrame::Ended(ending.clone())))?;
            }
            Step::Interrupt(id, status) => {
                self.target.send(*id, None)?;
                self.expect(*id, &encoded(&UnitFrame::Interrupt(*status)))?;
            }
            Step::Reset(id) => {
                self.target.reset(*id)?;
                self.expect_ending(*id, &encoded(&UnitFrame::Ended(Ending::normal(0))))?;
            }
            Step::HangUp(id) => {
                self.expect_silence(*id)?;
                self.target.hang_up(*id);
            }
            Step::Picture(id, expected) => return self.compare(*id, expected),
            other => self.target.operate(other)?,
        }
        Ok(true)
    }

    fn expect_ending(&mut self, id: DisplayId, expected: &[u8]) -> Result<(), Failure> {
        /// For a key, a stop and the power. The first two need a command before they can come again.
        const MOST_INTERRUPTS: usize = 3;
        let mut overtaking = if self.order == Order::Exact { 0 } else { MOST_INTERRUPTS };
        while let Some(found) = self.target.receive(id, expected)? {
            match UnitFrame::decode(&mut found.as_slice().into()) {
                Ok(Some(frame @ UnitFrame::Interrupt(_))) if overtaking > 0 => {
                    overtaking -= 1;
                    self.target.receive(id, &encoded(&frame))?;
                    frame.encode(self.early.entry(id).or_default());
                }
                _ => return Err(self.differs(id, expected, &found)),
            }
        }
        Ok(())
    }

    fn expect_silence(&mut self, id: DisplayId) -> Result<(), Failure> {
        self.expect(id, &[])
    }

    fn expect(&mut self, id: DisplayId, expected: &[u8]) -> Result<(), Failure> {
        let found = match self.early.get_mut(&id).filter(|early| !early.is_empty()) {
            Some(early) => take_expected(early, expected),
            None => self.target.receive(id, expected)?,
        };
        found.map_or(Ok(()), |found| Err(self.differs(id, expected, &found)))
    }

    fn differs(&self, id: DisplayId, expected: &[u8], found: &[u8]) -> Failure {
        let write = |answer| {
            let step = match answer {
                Answer::Ended(ending) => Step::Ended(id, ending),
                Answer::Interrupt(status) => Step::Interrupt(id, status),
            };
            self.scribe.clone().record(&Record { time: None, step })
        };
        Failure::Differs(difference::bytes(expected, found, |bytes| match bytes {
            [] => format!("nothing from {}", station(id)),
            _ => difference::frame(bytes, write),
        }))
    }

    fn compare(&mut self, id: DisplayId, expected: &ExpectedPicture) -> Result<bool, Failure> {
        let Some(found) = self.target.look(id, expected)? else { return Ok(false) };
        if expected.is_met_by(&found) {
            return Ok(true);
        }
        let (wanted, actual) = (&expected.state, expected.state.asked_of(&found.state));
        let difference = difference::rows(&expected.rows(), &found.rows())
            .filter(|_| *wanted == actual)
            .unwrap_or_else(|| {
                format!("differs in its state\n  expected{wanted}\n  found   {actual}")
            });
        Err(Failure::Differs(format!("{} {difference}", station(id))))
    }
}

fn encoded(frame: &UnitFrame) -> BytesMut {
    let mut bytes = BytesMut::new();
    frame.encode(&mut bytes);
    bytes
}
