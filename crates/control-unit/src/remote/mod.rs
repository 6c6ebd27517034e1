//! The line discipline of the remote 2848, as `docs/protocol.md` gives it.

mod answer;
mod poll;
mod sequence;
mod text;
mod write;

use ibm2848_code::{Command, LineChar, Received, Station, Wire};

pub use self::{
    answer::{Answer, Reply},
    sequence::Addressing,
};
use self::{
    poll::Sent,
    write::{Block, Selection},
};
use crate::{ControlUnit, Units};

/// Where a conversation stands.
#[derive(Debug, Clone, Default)]
enum State {
    /// No unit is selected.
    #[default]
    Deselected,
    /// A poll found nothing, and the caller has not sent the answer yet.
    PolledInVain(Station),
    /// A block has gone out, and the host owes an answer.
    Sent(Sent),
    /// A device is selected for writing, between blocks.
    Selected(Selection),
    /// A block is coming in.
    Receiving(Block),
    /// A block has ended, and the next character is its LRC whatever it looks like.
    AwaitingLrc(Block),
    /// A block is in the printer's buffer, and the caller is printing it.
    Printing(Selection),
}

impl State {
    fn selected(&self) -> Option<Station> {
        match self {
            Self::Deselected => None,
            Self::PolledInVain(station) => Some(*station),
            Self::Sent(sent) => Some(sent.station),
            Self::Selected(selection) | Self::Printing(selection) => Some(selection.station),
            Self::Receiving(block) | Self::AwaitingLrc(block) => Some(block.selection.station),
        }
    }
}

/// The 2848s' side of a line.
///
/// Give each character from the host to [`receive`](Self::receive). After a reply other than
/// [`Reply::Now`], call [`resume`](Self::resume) before the next character. When the host's
/// connection ends, call [`hang_up`](Self::hang_up).
#[derive(Debug, Clone)]
pub struct Discipline {
    expects_lrc: bool,
    addressing: Addressing,
    state: State,
}

impl Discipline {
    /// A line on which no unit is selected.
    pub fn new(wire: Wire) -> Self {
        Self {
            expects_lrc: wire.carries_lrc(),
            addressing: Addressing::default(),
            state: State::Deselected,
        }
    }

    /// Takes one character from the host. `None` is silence.
    pub fn receive(&mut self, units: &mut Units, received: Received) -> Option<Reply> {
        units.counts.parity_errors += u64::from(!received.parity_ok);
        let is_lrc = matches!(self.state, State::AwaitingLrc(_));
        let opens_sequence = !is_lrc && received.sound().is_some_and(LineChar::opens_sequence);
        if opens_sequence
            || self.state.selected().is_some_and(|station| answering(units, station).is_none())
        {
            self.hang_up(units);
        }

        let (state, reply) = match (std::mem::take(&mut self.state), received.sound()) {
            (State::Deselected, _) => {
                let (station, command) = self.addressing.receive(received)?;
                let step = select(units, station, command)?;
                if command == Command::Poll {
                    units.counts.polls += 1;
                    units.note_poll(station);
                }
                step
            }
            (State::Sent(sent), Some(LineChar::ACK)) => sent.acknowledge(units),
            (State::Sent(sent), Some(LineChar::NAK)) => {
                units.counts.repeats += 1;
                sent.send(units)
            }
            (State::Sent(sent), Some(LineChar::STX)) => {
                sent.deliver(units);
                (State::Receiving(Block::new(Selection::new(sent.station, Command::Write))), None)
            }
            (State::Selected(selection), Some(LineChar::STX)) => {
                (State::Receiving(Block::new(selection)), None)
            }
            (State::Receiving(mut block), Some(LineChar::ETX)) => {
                block.receive_etx(units);
                if self.expects_lrc {
                    (State::AwaitingLrc(block), None)
                } else {
                    block.finish(units, None)
                }
            }
            (State::Receiving(mut block), _) => {
                block.receive(units, received);
                (State::Receiving(block), None)
            }
            (State::AwaitingLrc(block), _) => block.finish(units, Some(received)),
            (unchanged, _) => (unchanged, None),
        };
        self.state = state;
        reply
    }

    /// As [`receive`](Self::receive) for the first of `characters`, but in a block it takes all the
    /// text that stands before the next control character. Says how many it has taken.
    pub fn receive_next(
        &mut self,
        units: &mut Units,
        characters: &[Received],
    ) -> (usize, Option<Reply>) {
        if let State::Receiving(block) = &mut self.state
            && answering(units, block.selection.station).is_some()
            && let text @ [_, ..] = text::leading_text(characters)
        {
            block.receive_text(units, text);
            return (text.len(), None);
        }
        characters.first().map_or((0, None), |first| (1, self.receive(units, *first)))
    }

    /// The answer that a [`Reply::NothingToSend`] or [`Reply::AfterPrinting`] left open, if there is one.
    ///
    /// A poll is looked at afresh, so a message that was entered meanwhile is sent.
    pub fn resume(&mut self, units: &mut Units) -> Option<Answer> {
        let (state, reply) = match std::mem::take(&mut self.state) {
            State::PolledInVain(station) => match select(units, station, Command::Poll)? {
                (State::PolledInVain(_), _) => poll::negative(units, station),
                found => found,
            },
            State::Printing(selection) => selection.after_printing(units),
            unchanged => (unchanged, None),
        };
        self.state = state;
        if let Some(Reply::Now(answer)) = reply { Some(answer) } else { None }
    }

    /// Deselects every unit. A message that was not acknowledged stays pending.
    pub fn hang_up(&mut self, units: &mut Units) {
        if let Some(station) = std::mem::take(&mut self.state).selected() {
            release(units, station);
            units.finish_writing(station);
        }
        self.addressing = Addressing::default();
    }

    /// Whether a block has begun to come in and has not been answered, or has gone out and has not
    /// been acknowledged.
    pub fn has_block_in_hand(&self) -> bool {
        matches!(
            self.state,
            State::Sent(_) | State::Receiving(_) | State::AwaitingLrc(_) | State::Printing(_)
        )
    }
}

/// The next state, and what goes to the host.
type Step = (State, Option<Reply>);

fn answer(state: State, answer: Answer) -> Step {
    (state, Some(Reply::Now(answer)))
}

fn answering(units: &Units, station: Station) -> Option<&ControlUnit> {
    units.unit(station.unit).filter(|unit| unit.is_switched_on())
}

fn release(units: &mut Units, station: Station) {
    units.with_printer(station, |printer| printer.reserved = false);
}

/// Acts on a whole addressing sequence. `None` is silence: an unknown unit or device, or a command
/// that needs a feature which is not installed.
fn select(units: &mut Units, station: Station, command: Command) -> Option<Step> {
    let unit = answering(units, station)?;
    let is_display = unit.display(station.device).is_some();
    let is_printer = units.printer(station).is_some();
    match command {
        Command::Poll if station.is_general_poll() => poll::general(units, station),
        Command::Poll if is_printer => poll::printer(units, station),
        Command::Poll => poll::display(units, station),
        Command::ReadBuffer => poll::buffer(units, station),
        Command::Write if is_printer => Selection::printer(units, station),
        Command::WriteAtLine if !unit.config().line_addressing => None,
        Command::Write | Command::WriteAtLine | Command::EraseWrite => is_display
            .then(|| answer(State::Selected(Selection::new(station, command)), Answer::Ack)),
    }
}
