//! What the screen holds, and what each message and each pick does to it.

mod messages;
mod os;
mod requests;
#[cfg(test)]
mod tests;
mod units;

use std::{mem::take, ops::RangeInclusive};

use ibm2848_gam::graphic::displayable;
pub(super) use messages::Message;
use messages::Messages;
use os::Meaning;
use requests::Requests;
pub(super) use units::Units;

pub(super) const COLUMNS: u8 = 74;

/// The manual's lines, which count from 0.
pub(super) const WTO_LINES: RangeInclusive<u8> = 3..=39;
pub(super) const UNITS_LINES: RangeInclusive<u8> = 8..=25;
pub(super) const COMMANDS_LINES: RangeInclusive<u8> = 26..=34;

/// A message on the screen. It keeps its number as it moves, so a pick never falls on its neighbour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Wto(u64),
    Wtor(u64),
}

/// What the pen can pick.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Pick {
    Message(Place),
    Yes(Place),
    No(Place),
    All(Place),
    Units,
    EraseUnits,
    Commands,
    Verb(usize),
    EraseCommand,
    Hold(bool),
    Print(bool),
    Restart,
    Exit,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Commands {
    List,
    Format(usize),
}

#[derive(Debug)]
pub(super) struct Screen {
    pub messages: Messages,
    pub requests: Requests,
    pub units: Units,
    pub commands: Option<Commands>,
    /// The message that shows YES, NO and ALL.
    pub flagged: Option<Place>,
    pub prints: bool,
    is_printer_behind: bool,
    /// The buffer address of the asynchronous error that has taken the screen.
    pub error: Option<u16>,
    pub exit: Option<String>,
    count: u64,
    alarm: bool,
}

impl Screen {
    pub fn new() -> Self {
        Self {
            messages: Messages::default(),
            requests: Requests::default(),
            units: Units::default(),
            commands: None,
            flagged: None,
            prints: true,
            is_printer_behind: false,
            error: None,
            exit: None,
            count: 0,
            alarm: false,
        }
    }

    /// Takes a line from the system.
    pub fn receive(&mut self, line: &str) {
        self.messages.unfinished.clear();
        if self.units.take(line) {
            return;
        }
        if let Some(message) = self.message(line) {
            let meaning = os::meaning(line);
            self.messages.is_from_nip =
                (self.messages.is_from_nip || meaning == Meaning::Ipl) && line.starts_with("IEA");
            self.alarm |= self.requests.receive(meaning, &message);
            self.alarm |= self.messages.add(message);
        }
    }

    pub fn set_unfinished(&mut self, start: &str) {
        self.messages.unfinished = one_line(start);
    }

    /// Takes a line that the operator has sent to the system.
    pub fn entered(&mut self, line: &str) {
        self.alarm |= self.requests.entered(line);
        self.note(line);
    }

    /// Shows a line that is not the system's, and so asks and answers nothing.
    pub fn note(&mut self, line: &str) {
        if let Some(message) = self.message(line) {
            self.alarm |= self.messages.add(message);
        }
    }

    pub fn pick(&mut self, pick: Pick) {
        self.flagged = None;
        match pick {
            Pick::Message(place) => self.flagged = Some(place),
            Pick::Yes(Place::Wto(number)) => self.messages.delete(&[number]),
            Pick::Yes(Place::Wtor(number)) => self.alarm |= self.requests.delete(number),
            Pick::All(Place::Wto(last)) => {
                let shown = self.wto_lines().into_iter().map(|(_, message)| message.number);
                self.messages.delete(&shown.filter(|number| *number <= last).collect::<Vec<_>>());
            }
            Pick::EraseUnits => self.units.erase(),
            Pick::Commands => self.commands = Some(Commands::List),
            Pick::Verb(verb) => self.commands = Some(Commands::Format(verb)),
            Pick::EraseCommand => self.commands = None,
            Pick::Hold(holds) => self.messages.hold(holds),
            Pick::Print(prints) => self.prints = prints,
            Pick::Restart => self.error = None,
            Pick::No(_) | Pick::All(Place::Wtor(_)) | Pick::Units | Pick::Exit => {}
        }
    }

    /// The messages, the warnings and the options come back after an error. Nothing else does.
    pub fn fail(&mut self, address: u16) {
        (self.error, self.commands, self.flagged) = (Some(address), None, None);
        self.units.erase();
    }

    /// Whether the system is kept waiting for the hard copy.
    pub const fn is_printer_behind(&self) -> bool {
        self.is_printer_behind
    }

    pub fn set_printer_behind(&mut self, is_behind: bool) {
        self.alarm |= is_behind && !self.is_printer_behind;
        self.is_printer_behind = is_behind;
    }

    /// Whether the alarm is due. Asking is sounding it.
    pub fn take_alarm(&mut self) -> bool {
        take(&mut self.alarm)
    }

    /// The messages that show, each with its line, from the bottom up. They go round the tables.
    pub fn wto_lines(&self) -> Vec<(u8, &Message)> {
        let is_covered = |line: &u8| {
            self.units.table().is_some() && UNITS_LINES.contains(line)
                || self.commands.is_some() && COMMANDS_LINES.contains(line)
        };
        let free = WTO_LINES.rev().filter(|line| !is_covered(line));
        let under_prompt = usize::from(self.messages.prompt().is_some());
        free.skip(under_prompt).zip(self.messages.shown().rev()).collect()
    }

    /// `None` for a blank line, which the pen could not delete.
    fn message(&mut self, line: &str) -> Option<Message> {
        let text = one_line(line);
        self.count += 1;
        (!text.is_empty()).then_some(Message { number: self.count, text })
    }
}

fn one_line(line: &str) -> String {
    let start: String = line.chars().take(COLUMNS.into()).collect();
    let shown: String = displayable(&start).chars().take(COLUMNS.into()).collect();
    shown.trim_end().into()
}
