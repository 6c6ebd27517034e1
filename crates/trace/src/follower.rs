//! Listens to both ends of a remote line, and tells what part each character plays.

use ibm2848_code::{Command, DeviceAddress, LineChar, Lrc, Received, Sender, Station, UnitAddress};

/// The part that a character plays.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Line control, or a character that has no place where it stands.
    Control,
    /// A unit, device or line address.
    Address,
    /// The last character of an addressing sequence.
    Command,
    Text,
    /// The ETX that closes a block.
    End,
    Lrc {
        right: bool,
    },
}

#[derive(Debug, Clone, Copy, Default)]
enum Expected {
    #[default]
    Control,
    Unit,
    Device(LineChar),
    Command(LineChar, LineChar),
    BlockAddress,
    Text,
    Lrc,
}

/// It goes by the form of the conversation alone, so it needs no knowledge of the installation.
#[derive(Debug, Clone)]
pub(crate) struct Follower {
    has_lrc: bool,
    speaker: Sender,
    expected: Expected,
    lrc: Lrc,
    /// The last valid addressing sequence. A block from a device puts that device in it.
    pub selection: Option<(Station, Command)>,
}

impl Follower {
    pub fn new(has_lrc: bool) -> Self {
        Self {
            has_lrc,
            speaker: Sender::Host,
            expected: Expected::Control,
            lrc: Lrc::default(),
            selection: None,
        }
    }

    pub fn reset(&mut self) {
        *self = Self::new(self.has_lrc);
    }

    /// The right LRC for the last block.
    pub fn lrc(&self) -> LineChar {
        self.lrc.value()
    }

    pub fn follow(&mut self, sender: Sender, received: Received) -> Role {
        if std::mem::replace(&mut self.speaker, sender) != sender {
            self.expected = Expected::Control;
        }
        let character = received.character;
        let (role, expected) = match (self.expected, received.sound()) {
            (Expected::Lrc, _) => (Role::Lrc { right: character == self.lrc() }, Expected::Control),
            (_, Some(LineChar::EOT | LineChar::SOH)) if sender == Sender::Host => {
                (Role::Control, Expected::Unit)
            }
            (Expected::BlockAddress | Expected::Text, sound) => {
                self.lrc.add(character);
                self.in_block(sender, sound)
            }
            (_, Some(LineChar::STX)) => (Role::Control, self.open_block(sender)),
            (Expected::Control, _) => (Role::Control, Expected::Control),
            _ if character.name().is_some() => (Role::Control, Expected::Control),
            (Expected::Unit, _) => (Role::Address, Expected::Device(character)),
            (Expected::Device(unit), _) => (Role::Address, Expected::Command(unit, character)),
            (Expected::Command(unit, device), _) => {
                let station = UnitAddress::from_line(unit).zip(DeviceAddress::from_line(device));
                self.selection = station
                    .map(|(unit, device)| Station { unit, device })
                    .zip(Command::from_line(character));
                (Role::Command, Expected::Control)
            }
        };
        self.expected = expected;
        role
    }

    fn open_block(&mut self, sender: Sender) -> Expected {
        self.lrc = Lrc::default();
        let at_line = matches!(self.selection, Some((_, Command::WriteAtLine)));
        if sender == Sender::ControlUnit || at_line {
            Expected::BlockAddress
        } else {
            Expected::Text
        }
    }

    fn in_block(&mut self, sender: Sender, sound: Option<LineChar>) -> (Role, Expected) {
        match (self.expected, sound) {
            (_, Some(LineChar::ETX)) => {
                (Role::End, if self.has_lrc { Expected::Lrc } else { Expected::Control })
            }
            (Expected::BlockAddress, _) => {
                let device = sound
                    .and_then(DeviceAddress::from_line)
                    .filter(|_| sender == Sender::ControlUnit);
                if let (Some((station, _)), Some(device)) = (&mut self.selection, device) {
                    station.device = device;
                }
                (Role::Address, Expected::Text)
            }
            _ => (Role::Text, Expected::Text),
        }
    }
}
