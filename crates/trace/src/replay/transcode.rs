//! Puts the transmissions of a trace onto a wire, which need not be the one that it was written for.

use ibm2848_code::{Parity, Wire};

use crate::{
    Step,
    follower::{Follower, Role},
};

const PARITY_BIT: u8 = 0x80;

pub(super) struct Transcoder {
    from: Wire,
    to: Wire,
    follower: Follower,
}

impl Transcoder {
    pub fn new(from: Wire, to: Wire) -> Self {
        Self { from, to, follower: Follower::new(from.carries_lrc()) }
    }

    /// The bytes of a transmission, or what the wire lacks for it. Other steps have no bytes.
    pub fn bytes(&mut self, step: &Step) -> Result<Vec<u8>, &'static str> {
        let mut bytes = Vec::new();
        if matches!(step, Step::HangUp(_)) {
            self.follower.reset();
        }
        let Step::Transmission(sender, characters) = step else { return Ok(bytes) };
        for received in characters {
            if !received.parity_ok && self.to.parity().is_none_or(|parity| parity == Parity::None) {
                return Err("even or odd parity");
            }
            let byte = self.to.encode(*sender, received.character)
                ^ if received.parity_ok { 0 } else { PARITY_BIT };
            match self.follower.follow(*sender, *received) {
                Role::Lrc { right: false } if !self.to.carries_lrc() => return Err("an LRC"),
                Role::Lrc { right: true } if !self.to.carries_lrc() => {}
                Role::End if self.to.carries_lrc() && !self.from.carries_lrc() => {
                    bytes.extend([byte, self.to.encode(*sender, self.follower.lrc())]);
                }
                _ => bytes.push(byte),
            }
        }
        Ok(bytes)
    }
}
