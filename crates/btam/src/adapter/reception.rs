//! The rules by which a Type III adapter ends a read.

use ibm2848_code::{LineChar, Lrc, Received, Wire};

use crate::Cause;

/// Twice what the largest screen holds. A block that runs on past this is not one.
const LONGEST_BLOCK: usize = 1920;

/// A sound answer from a 2848.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answer {
    Ack,
    Nak,
    Eot,
    Block,
}

/// How an answer came to an end.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum End {
    Sound(Answer),
    /// A block reached its ETX, and failed a check.
    Damaged(Cause),
    /// It was not an answer, so there is no telling where it stops.
    Lost(Cause),
}

#[derive(Debug, Default)]
struct Block {
    length: usize,
    lrc: Lrc,
    fault: Option<Cause>,
    awaits_lrc: bool,
}

/// Follows the characters from a 2848, one answer after another.
#[derive(Debug, Default)]
pub(super) struct Reception(Option<Block>);

impl Reception {
    pub fn is_in_block(&self) -> bool {
        self.0.is_some()
    }

    /// Takes a character. Gives what goes into storage, and the end if this is it.
    pub fn take(&mut self, wire: Wire, received: Received) -> (Option<LineChar>, Option<End>) {
        let (stored, end) = match &mut self.0 {
            None => self.begin(received),
            Some(block) if block.awaits_lrc => (false, Some(block.check(received))),
            Some(block) => (true, block.take(wire, received)),
        };
        if end.is_some() {
            self.0 = None;
        }
        (stored.then_some(received.character), end)
    }

    fn begin(&mut self, received: Received) -> (bool, Option<End>) {
        let answer = match received.sound() {
            Some(LineChar::STX) => {
                self.0 = Some(Block::default());
                return (true, None);
            }
            Some(LineChar::ACK) => Answer::Ack,
            Some(LineChar::NAK) => Answer::Nak,
            Some(LineChar::EOT) => Answer::Eot,
            Some(_) => return (false, Some(End::Lost(Cause::Garbled))),
            None => return (false, Some(End::Lost(Cause::BadParity))),
        };
        (true, Some(End::Sound(answer)))
    }
}

impl Block {
    fn take(&mut self, wire: Wire, received: Received) -> Option<End> {
        self.length += 1;
        self.lrc.add(received.character);
        match received.sound() {
            _ if self.length > LONGEST_BLOCK => return Some(End::Lost(Cause::AreaFull)),
            Some(LineChar::ETX) if wire.carries_lrc() => self.awaits_lrc = true,
            Some(LineChar::ETX) => return Some(self.verdict()),
            Some(LineChar::CAN) => self.fault = Some(Cause::Cancelled),
            Some(LineChar::STX | LineChar::EOT | LineChar::ACK | LineChar::NAK) => {
                return Some(End::Lost(Cause::Garbled));
            }
            Some(_) => {}
            None => self.fault = Some(Cause::BadParity),
        }
        None
    }

    fn check(&mut self, lrc: Received) -> End {
        if lrc.sound() != Some(self.lrc.value()) {
            self.fault.get_or_insert(Cause::BadLrc);
        }
        self.verdict()
    }

    fn verdict(&mut self) -> End {
        self.fault.take().map_or(End::Sound(Answer::Block), End::Damaged)
    }
}

/// Whether `bytes` are one sound answer, with nothing after it.
pub(super) fn is_one_answer(wire: Wire, mut bytes: impl Iterator<Item = Received>) -> bool {
    let mut reception = Reception::default();
    let end = bytes.find_map(|received| reception.take(wire, received).1);
    matches!(end, Some(End::Sound(_))) && bytes.next().is_none()
}
