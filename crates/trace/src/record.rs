//! What a recorder keeps of each step until somebody wants to read it.

use ibm2848_code::Received;
use ibm2848_control_unit::remote::{Addressing, Answer};

use crate::Step;

/// EOT or SOH, unit, device, command.
pub(crate) const SEQUENCE_LENGTH: usize = 4;

/// A queue's spare room for a record, and what the allocator adds.
pub(crate) const OVERHEAD: usize = 48;

/// A line of a trace that has not been put into words: see [`Scribe::record`](crate::Scribe::record).
///
/// Making one costs no more than copying its characters.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record(pub(crate) Kind);

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Kind {
    Heard(Box<[Received]>),
    Answered(Answer),
    Silence,
    IdlePolls(u64),
    Other(Box<Step>),
}

impl Record {
    /// About how many bytes of memory it takes in a queue.
    pub fn size(&self) -> usize {
        let contents = match &self.0 {
            Kind::Heard(characters) => size_of_val(&**characters),
            Kind::Answered(answer) => answer.characters().len(),
            Kind::Silence | Kind::IdlePolls(_) => 0,
            Kind::Other(step) => size_of::<Step>() + contents_of(step),
        };
        size_of::<Self>() + OVERHEAD + contents
    }

    /// Whether the host ends it by addressing a device. What follows can be read without what came before.
    pub fn ends_with_addressing(&self) -> bool {
        let Kind::Heard(characters) = &self.0 else { return false };
        let mut addressing = Addressing::default();
        let last = characters.last_chunk::<SEQUENCE_LENGTH>();
        last.is_some_and(|last| last.iter().any(|heard| addressing.receive(*heard).is_some()))
    }
}

fn contents_of(step: &Step) -> usize {
    let text = |rows: &[String]| size_of_val(rows) + rows.iter().map(String::len).sum::<usize>();
    match step {
        Step::Transmission(_, characters) => size_of_val(&characters[..]),
        Step::Keys(_, keys) => size_of_val(&keys[..]),
        Step::Command(_, command) => command.data().len(),
        Step::Ended(_, ending) => ending.data.len(),
        Step::Screen(_, screen) => text(&screen.rows),
        Step::Paper(_, lines) => text(lines),
        _ => 0,
    }
}
