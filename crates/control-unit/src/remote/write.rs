//! Writes: the blocks that come from the host, to a screen or to the printer.

use ibm2848_code::{
    Character, Command, LineChar, Lrc, PRINTER_CAPACITY, Received, Row, Station, Text,
};

use super::{Answer, Reply, State, Step, answer, poll::reserve};
use crate::{Screen, Units};

/// A device that is selected for writing. The command stays in force for every block.
#[derive(Debug, Clone, Copy)]
pub(super) struct Selection {
    pub station: Station,
    command: Command,
    /// Where the last block began, if it failed: the host will send it again.
    retry_from: Option<usize>,
}

impl Selection {
    pub fn new(station: Station, command: Command) -> Self {
        Self { station, command, retry_from: None }
    }

    pub fn printer(units: &mut Units, station: Station) -> Option<Step> {
        let reserved = units.with_printer(station, |printer| {
            reserve(printer).map(|()| printer.requested = false)
        })?;
        Some(match reserved {
            Ok(()) => answer(State::Selected(Self::new(station, Command::Write)), Answer::Ack),
            Err(refusal) => answer(State::Deselected, refusal),
        })
    }

    /// A block that is still in the buffer could not be printed. The host keeps it, and we do not.
    pub fn after_printing(self, units: &mut Units) -> Step {
        let failed = units.with_printer(self.station, |printer| {
            printer.requested = printer.abandon();
            printer.requested
        });
        let printed = failed == Some(false);
        units.counts.writes += u64::from(printed);
        answer(State::Selected(self), if printed { Answer::Ack } else { Answer::Nak })
    }
}

/// How far a block for a screen has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Progress {
    /// Only STX. The screen is untouched, for EOT may follow.
    Opened,
    /// STX and a damaged character, which may have been the first EOT of a reset.
    OpenedDamaged,
    AwaitingLineAddress,
    Storing {
        from: usize,
    },
    /// The line address was wrong, so the text has no place.
    Discarding,
}

/// A block from its STX onward.
#[derive(Debug, Clone)]
pub(super) struct Block {
    pub selection: Selection,
    progress: Progress,
    lrc: Lrc,
    damaged: bool,
    /// For a printer: at most one character more than it holds.
    to_print: Text,
}

impl Block {
    pub fn new(selection: Selection) -> Self {
        Self {
            selection,
            progress: Progress::Opened,
            lrc: Lrc::default(),
            damaged: false,
            to_print: Text::default(),
        }
    }

    /// Takes a character of the text.
    pub fn receive(&mut self, units: &mut Units, received: Received) {
        self.lrc.add(received.character);
        self.damaged |= !received.parity_ok;
        let station = self.selection.station;
        if units.printer(station).is_some() {
            self.to_print.extend(
                stored(received.sound()).filter(|_| self.to_print.len() <= PRINTER_CAPACITY),
            );
        } else if self.progress == Progress::Opened && !received.parity_ok {
            self.progress = Progress::OpenedDamaged;
        } else {
            units.with_display(station, |display| {
                self.begin(display.screen_mut());
                self.store(display.screen_mut(), received.sound());
            });
        }
    }

    pub fn receive_etx(&mut self, units: &mut Units) {
        self.lrc.add(LineChar::ETX);
        units.with_display(self.selection.station, |display| self.begin(display.screen_mut()));
    }

    /// Answers the whole block. `lrc` is `None` on a wire that has none.
    pub fn finish(self, units: &mut Units, lrc: Option<Received>) -> Step {
        let sound = !self.damaged && lrc.is_none_or(|lrc| lrc.sound() == Some(self.lrc.value()));
        units.counts.lrc_errors += u64::from(!sound && !self.damaged);
        if units.printer(self.selection.station).is_some() {
            return self.finish_for_printer(units, sound);
        }
        let (retry_from, verdict) = match self.progress {
            Progress::Storing { .. } if sound => (None, Answer::Ack),
            Progress::Storing { from } => (Some(from), Answer::Nak),
            _ => (None, Answer::Nak),
        };
        units.counts.writes += u64::from(verdict == Answer::Ack);
        answer(State::Selected(Selection { retry_from, ..self.selection }), verdict)
    }

    fn finish_for_printer(self, units: &mut Units, sound: bool) -> Step {
        let loaded = if self.to_print.len() > PRINTER_CAPACITY {
            units.counts.overruns += 1;
            Some(Err(Answer::Eot))
        } else if sound {
            units.with_printer(self.selection.station, |printer| {
                reserve(printer).map(|()| printer.load(self.to_print))
            })
        } else {
            None
        };
        match loaded.unwrap_or(Err(Answer::Nak)) {
            Ok(()) => (State::Printing(self.selection), Some(Reply::AfterPrinting)),
            Err(refusal) => answer(State::Selected(self.selection), refusal),
        }
    }

    /// Carries out the command, once it is sure that text and not a reset follows STX.
    fn begin(&mut self, screen: &mut Screen) {
        let held_back = match self.progress {
            Progress::Opened => false,
            Progress::OpenedDamaged => true,
            _ => return,
        };
        match (self.selection.command, self.selection.retry_from) {
            (Command::EraseWrite, _) => screen.erase(),
            (Command::Write, Some(from)) => screen.move_to(from),
            _ => {}
        }
        self.progress = match self.selection.command {
            Command::WriteAtLine => Progress::AwaitingLineAddress,
            _ => Progress::Storing { from: screen.cursor_index() },
        };
        if held_back {
            self.store(screen, None);
        }
    }

    /// `code` is `None` for a character with bad parity.
    fn store(&mut self, screen: &mut Screen, code: Option<LineChar>) {
        let Some(character) = stored(code) else { return };
        match self.progress {
            Progress::Storing { .. } => screen.store(character),
            Progress::AwaitingLineAddress => {
                let row = code.and_then(|code| Row::from_ascii8(code.into()));
                self.progress =
                    row.and_then(|row| screen.start_of(row)).map_or(Progress::Discarding, |from| {
                        screen.move_to(from);
                        Progress::Storing { from }
                    });
            }
            Progress::Opened | Progress::OpenedDamaged | Progress::Discarding => {}
        }
    }
}

fn stored(code: Option<LineChar>) -> Option<Character> {
    code.map_or(Some(Character::CHECK), Character::stored_for)
}
