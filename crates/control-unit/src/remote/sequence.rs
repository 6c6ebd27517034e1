//! The addressing sequence: EOT or SOH, unit, device, command.

use ibm2848_code::{Command, DeviceAddress, LineChar, Received, Station, UnitAddress};

use super::text::leading_text;

/// Picks addressing sequences out of the characters on a line in control mode.
#[derive(Debug, Clone, Copy, Default)]
pub struct Addressing(Expected);

#[derive(Debug, Clone, Copy, Default)]
enum Expected {
    #[default]
    Opening,
    Unit,
    Device(UnitAddress),
    Command(Station),
}

impl Addressing {
    /// Takes one character, and gives the sequence that it completes. After bad parity, or a
    /// character that does not belong, nothing counts until the next EOT or SOH.
    pub fn receive(&mut self, received: Received) -> Option<(Station, Command)> {
        let expected = std::mem::take(&mut self.0);
        let character: LineChar = received.sound()?;
        self.0 = match expected {
            _ if character.opens_sequence() => Expected::Unit,
            Expected::Opening => return None,
            Expected::Unit => Expected::Device(UnitAddress::from_line(character)?),
            Expected::Device(unit) => {
                Expected::Command(Station { unit, device: DeviceAddress::from_line(character)? })
            }
            Expected::Command(station) => return Some((station, Command::from_line(character)?)),
        };
        None
    }

    /// How many of `characters`, from the front, it would pass over without a change.
    pub fn ignores(self, characters: &[Received]) -> usize {
        match self.0 {
            Expected::Opening => leading_text(characters).len(),
            _ => 0,
        }
    }
}
