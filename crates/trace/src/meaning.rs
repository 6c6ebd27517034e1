//! Says in words what a transmission or a channel command means.

use ibm2848_code::{
    Character, Command, LineChar, Received, Row, Sender, Station, Text,
    local::{Ccw, Ending, LocalCommand, Operation, Sense, UnitStatus},
};

use crate::follower::Role;

/// The last thing said, which gives the next one its meaning.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Turn {
    #[default]
    Nothing,
    Polled,
    AskedToWrite,
    HostBlock,
    UnitBlock,
    Acknowledged,
}

/// One transmission being put into words.
pub(crate) struct Reading<'a> {
    sender: Sender,
    turn: &'a mut Turn,
    phrases: Vec<String>,
    text: Text,
    row: Option<Row>,
}

impl<'a> Reading<'a> {
    pub fn new(sender: Sender, turn: &'a mut Turn) -> Self {
        Self { sender, turn, phrases: Vec::new(), text: Text::default(), row: None }
    }

    /// `selection` is the follower's, after this character.
    pub fn take(&mut self, received: Received, role: Role, selection: Option<(Station, Command)>) {
        let character = received.character;
        if !received.parity_ok {
            self.say("bad parity");
        }
        match (role, self.sender) {
            (Role::Command, _) => self.sequence(selection),
            (Role::Address, _) => self.row = Row::from_ascii8(character.into()),
            (Role::Text, Sender::ControlUnit) if character == LineChar::CAN => {
                self.say("buffer parity error");
            }
            (Role::Text, _) if character == LineChar::STX => {}
            (Role::Text, _) => self.text.extend(Character::stored_for(character)),
            (Role::End, _) => self.block(selection),
            (Role::Lrc { right: false }, _) => self.say("wrong LRC"),
            (Role::Control, Sender::Host) if received.parity_ok => self.host_control(character),
            (Role::Control, Sender::ControlUnit) if received.parity_ok => {
                self.unit_control(character);
            }
            _ => {}
        }
    }

    pub fn finish(mut self, opened_sequence: bool) -> String {
        if !self.text.is_empty() {
            self.say(&format!("part of a block: {}", excerpt(&self.text)));
        }
        if self.phrases.is_empty() && opened_sequence {
            self.say("deselects every unit");
        }
        self.phrases.join("; ")
    }

    fn say(&mut self, phrase: &str) {
        const MOST_PHRASES: usize = 8;
        if self.phrases.len() < MOST_PHRASES && !self.phrases.iter().any(|said| said == phrase) {
            self.phrases.push(phrase.to_owned());
        }
    }

    fn sequence(&mut self, selection: Option<(Station, Command)>) {
        let Some((station, command)) = selection else {
            return self.say("not a valid addressing sequence");
        };
        let (phrase, turn) = match command {
            Command::Poll if station.is_general_poll() => {
                (format!("general poll of unit {}", station.unit), Turn::Polled)
            }
            Command::Poll => (format!("poll of {station}"), Turn::Polled),
            Command::ReadBuffer => (format!("read the whole buffer of {station}"), Turn::Polled),
            Command::Write => (format!("write to {station}"), Turn::AskedToWrite),
            Command::WriteAtLine => {
                (format!("write at a line address of {station}"), Turn::AskedToWrite)
            }
            Command::EraseWrite => (format!("erase and write {station}"), Turn::AskedToWrite),
        };
        self.say(&phrase);
        *self.turn = turn;
    }

    fn block(&mut self, selection: Option<(Station, Command)>) {
        let text = excerpt(&std::mem::take(&mut self.text));
        let device =
            selection.map_or_else(|| "no device".to_owned(), |(station, _)| station.to_string());
        let (phrase, turn) = match (self.sender, self.row.take()) {
            (Sender::Host, Some(row)) => {
                (format!("{text} for row {row} of {device}"), Turn::HostBlock)
            }
            (Sender::Host, None) => (format!("{text} for {device}"), Turn::HostBlock),
            (Sender::ControlUnit, _) => (format!("{device} sends {text}"), Turn::UnitBlock),
        };
        self.say(&phrase);
        *self.turn = turn;
    }

    fn host_control(&mut self, character: LineChar) {
        let (phrase, turn) = match (*self.turn, character) {
            (Turn::UnitBlock, LineChar::ACK) => ("acknowledges the block", Turn::Acknowledged),
            (Turn::UnitBlock, LineChar::STX) => ("acknowledges the block", Turn::Nothing),
            (Turn::UnitBlock, LineChar::NAK) => ("asks for the block again", Turn::Polled),
            (Turn::UnitBlock, LineChar::EOT | LineChar::SOH) => {
                ("leaves the block unacknowledged", Turn::Nothing)
            }
            _ => return,
        };
        self.say(phrase);
        *self.turn = turn;
    }

    fn unit_control(&mut self, character: LineChar) {
        self.say(match (*self.turn, character) {
            (Turn::Polled, LineChar::EOT) => "nothing to send",
            (Turn::Acknowledged, LineChar::EOT) => "nothing more to send",
            (Turn::Polled | Turn::AskedToWrite, LineChar::NAK) => "the printer is not ready",
            (Turn::AskedToWrite, LineChar::EOT) => "the printer is busy",
            (Turn::AskedToWrite, LineChar::ACK) => "ready for text",
            (Turn::HostBlock, LineChar::ACK) => "block accepted",
            (Turn::HostBlock, LineChar::NAK) => "block refused: send it again",
            (Turn::HostBlock, LineChar::EOT) => "data lost: the printer could not take the block",
            (_, LineChar::STX) => return,
            _ => "out of turn",
        });
        *self.turn = Turn::Nothing;
    }
}

fn excerpt(text: &Text) -> String {
    const LONGEST: usize = 40;
    match text.len() {
        0 => "no text".to_owned(),
        1..=LONGEST => format!("\"{}\"", text.shown()),
        length => format!("{length} characters"),
    }
}

pub(crate) fn ccw(ccw: &Ccw) -> String {
    let Some(command) = LocalCommand::from_code(ccw.code()) else {
        return "not a command of the 2848".to_owned();
    };
    let phrase = match command.operation {
        Operation::Write => "write",
        Operation::WriteAtLine => "write at a line address",
        Operation::Erase => "erase the screen",
        Operation::ReadManualInput => "read the message and erase its START",
        Operation::ShortRead => "read the message and leave its START",
        Operation::ReadBuffer => "read the whole buffer",
        Operation::NoOp => "no operation",
        Operation::Sense => "read the sense byte",
    };
    format!("{phrase}{}", if command.leaves_locked { ", leaving the keyboard locked" } else { "" })
}

pub(crate) fn ending(ending: &Ending) -> &'static str {
    match ending.sense {
        Sense::COMMAND_REJECT => "unit check: command reject",
        Sense::INTERVENTION_REQUIRED => "unit check: intervention required",
        Sense::EQUIPMENT_CHECK => "unit check: equipment check",
        _ if ending.status.contains(UnitStatus::UNIT_CHECK) => "unit check",
        _ if ending.more => "done; the record was longer than the count",
        _ if ending.residual > 0 => "done, with part of the count unused",
        _ => "done",
    }
}

pub(crate) fn interrupt(status: UnitStatus) -> &'static str {
    if status.contains(UnitStatus::ATTENTION) {
        "attention: ENTER was pressed"
    } else {
        "the device has become ready"
    }
}
