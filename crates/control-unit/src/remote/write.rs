//! Writes: the blocks that come from the host, to a screen or to the printer.

use std::{iter, mem};

use ibm2848_code::{
    Character, Command, LineChar, Lrc, PRINTER_CAPACITY, Received, Row, Station, Text,
    dialogue::Writing,
};

use super::{Answer, Reply, State, Step, answer, poll::reserve, text::stored};
use crate::{Printer, PrinterState, Screen, Units};

/// A device that is selected for writing.
#[derive(Debug, Clone, Copy)]
pub(super) struct Selection {
    pub station: Station,
    /// What the next block does.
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
            if printer.is_busy_for_operator() {
                printer.reserved = true;
            } else {
                reserve(printer)?;
            }
            printer.requested = false;
            Ok(())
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
    /// No text has come. The screen is untouched, for EOT may follow.
    Opened,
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
    /// Whether the last character was STX.
    follows_stx: bool,
    /// Characters that are check symbols if the block goes on, and part of a reset if EOT comes.
    in_doubt: usize,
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
            follows_stx: true,
            in_doubt: 0,
            to_print: Text::default(),
        }
    }

    /// Takes any character but ETX.
    pub fn receive(&mut self, units: &mut Units, received: Received) {
        let is_stx = received.sound() == Some(LineChar::STX);
        // Hosts reset with STX and EOTs, so a damaged character after STX may have been an EOT.
        if is_stx || (self.follows_stx && !received.parity_ok) {
            self.check(&[received]);
            self.in_doubt = self.in_doubt.saturating_add(1);
            self.follows_stx = is_stx;
        } else {
            self.receive_text(units, &[received]);
        }
    }

    /// Takes characters that are certainly text.
    pub fn receive_text(&mut self, units: &mut Units, text: &[Received]) {
        self.check(text);
        self.follows_stx = false;
        let station = self.selection.station;
        let doubted = iter::repeat_n(Character::CHECK, mem::take(&mut self.in_doubt));
        if units.printer(station).is_some() {
            let room = PRINTER_CAPACITY + 1 - self.to_print.len();
            self.to_print.extend(doubted.chain(stored(text)).take(room));
        } else {
            units.with_display(station, |display| {
                let screen = display.screen_to_write();
                self.begin(screen);
                self.store(screen, doubted);
                self.store(screen, stored(text));
            });
        }
    }

    pub fn receive_etx(&mut self, units: &mut Units) {
        self.receive_text(units, &[]);
        self.lrc.add(LineChar::ETX);
    }

    /// Answers the whole block. `lrc` is `None` on a wire that has none.
    pub fn finish(self, units: &mut Units, lrc: Option<Received>) -> Step {
        let sound = !self.damaged && lrc.is_none_or(|lrc| lrc.sound() == Some(self.lrc.value()));
        units.counts.lrc_errors += u64::from(!sound && !self.damaged);
        if units.printer(self.selection.station).is_some() {
            self.finish_for_printer(units, sound)
        } else {
            self.finish_for_screen(units, sound)
        }
    }

    fn finish_for_screen(self, units: &mut Units, sound: bool) -> Step {
        let Selection { station, command, .. } = self.selection;
        let retry_from = match self.progress {
            Progress::Storing { .. } if sound => {
                units.counts.writes += 1;
                units.with_display(station, |display| {
                    display.count_write();
                    display.dialogue_mut().set_writing(Writing::BetweenBlocks);
                });
                let next = if command == Command::EraseWrite { Command::Write } else { command };
                return answer(State::Selected(Selection::new(station, next)), Answer::Ack);
            }
            Progress::Storing { from } => Some(from),
            _ => None,
        };
        answer(State::Selected(Selection { station, command, retry_from }), Answer::Nak)
    }

    fn finish_for_printer(self, units: &mut Units, sound: bool) -> Step {
        let Self { selection, to_print, .. } = self;
        if to_print.len() > PRINTER_CAPACITY {
            units.counts.overruns += 1;
            return answer(State::Selected(selection), Answer::Eot);
        }
        let load = |printer: &mut Printer| load(printer, to_print);
        if sound && units.with_printer(selection.station, load) == Some(true) {
            (State::Printing(selection), Some(Reply::AfterPrinting))
        } else {
            answer(State::Selected(selection), Answer::Nak)
        }
    }

    fn check(&mut self, characters: &[Received]) {
        for received in characters {
            self.lrc.add(received.character);
            self.damaged |= !received.parity_ok;
        }
    }

    /// Carries out the command, once it is sure that text and not a reset follows STX.
    fn begin(&mut self, screen: &mut Screen) {
        if self.progress != Progress::Opened {
            return;
        }
        match (self.selection.command, self.selection.retry_from) {
            (Command::EraseWrite, _) => screen.erase(),
            (Command::Write, Some(from)) => screen.move_to(from),
            _ => {}
        }
        self.progress = match self.selection.command {
            Command::WriteAtLine => Progress::AwaitingLineAddress,
            _ => Progress::Storing { from: screen.cursor_index() },
        };
    }

    fn store(&mut self, screen: &mut Screen, mut text: impl Iterator<Item = Character>) {
        if self.progress == Progress::AwaitingLineAddress
            && let Some(address) = text.next()
        {
            let start = Row::from_ascii8(address.into()).and_then(|row| screen.start_of(row));
            self.progress = start.map_or(Progress::Discarding, |from| {
                screen.move_to(from);
                Progress::Storing { from }
            });
        }
        if matches!(self.progress, Progress::Storing { .. }) {
            screen.store_all(text);
        }
    }
}

/// Says whether the printer has taken `text`. One that is selected is never too busy for it.
fn load(printer: &mut Printer, text: Text) -> bool {
    let is_ready = printer.state() != PrinterState::NotReady;
    if is_ready {
        printer.load(text);
    } else {
        printer.requested = true;
    }
    is_ready
}
