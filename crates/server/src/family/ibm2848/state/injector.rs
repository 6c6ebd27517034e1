//! The seeded dice behind [`Faults`].

use std::borrow::Cow;

use fastrand::Rng;
use ibm2848_code::Sender;

use crate::config::Faults;

/// One damaged character in this many has two bits flipped, which its VRC cannot show.
const DOUBLE_ERRORS_ONE_IN: u8 = 16;

/// Each use has dice of its own, so the faults do not depend on how the directions interleave.
pub struct Injector {
    faults: Faults,
    from_host: Rng,
    from_unit: Rng,
    buffer: Rng,
}

impl Injector {
    pub fn new(faults: Faults) -> Self {
        let mut dice = Rng::with_seed(faults.seed);
        Self { faults, from_host: dice.fork(), from_unit: dice.fork(), buffer: dice.fork() }
    }

    pub fn faults(&self) -> &Faults {
        &self.faults
    }

    /// What arrives of `bytes`.
    pub fn carry<'a>(&mut self, sender: Sender, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        if self.faults.loss + self.faults.noise == 0.0 {
            return bytes.into();
        }
        bytes.iter().filter_map(|byte| self.carry_one(sender, *byte)).collect()
    }

    fn carry_one(&mut self, sender: Sender, mut byte: u8) -> Option<u8> {
        let dice = if sender == Sender::Host { &mut self.from_host } else { &mut self.from_unit };
        if happens(dice, self.faults.loss) {
            return None;
        }
        if happens(dice, self.faults.noise) {
            let bit = 1_u8 << dice.u8(..8);
            let second = if dice.u8(..DOUBLE_ERRORS_ONE_IN) == 0 {
                bit.rotate_left(dice.u32(1..8))
            } else {
                0
            };
            byte ^= bit | second;
        }
        Some(byte)
    }

    /// Whether the next read of a display's buffer finds a parity error.
    pub fn next_read_fails(&mut self) -> bool {
        happens(&mut self.buffer, self.faults.buffer_parity)
    }
}

fn happens(dice: &mut Rng, chance: f64) -> bool {
    chance > 0.0 && dice.f64() < chance
}

#[cfg(test)]
mod tests {
    use super::*;

    fn carried(seed: u64) -> Vec<Option<u8>> {
        let mut injector =
            Injector::new(Faults { seed, noise: 0.2, loss: 0.1, ..Faults::default() });
        (0..10_000).map(|_| injector.carry(Sender::Host, &[0]).first().copied()).collect()
    }

    #[test]
    fn the_seed_decides_the_faults() {
        assert_eq!(carried(1), carried(1));
        assert_ne!(carried(1), carried(2));
    }

    #[test]
    fn faults_come_as_often_as_asked() {
        let carried = carried(7);
        let count =
            |flipped| carried.iter().filter(|byte| byte.map(u8::count_ones) == flipped).count();
        // Expected: 1,000 lost, and of 1,800 damaged, 1,688 in one bit and 112 in two.
        assert!((900..1100).contains(&count(None)));
        assert!((1550..1830).contains(&count(Some(1))));
        assert!((75..150).contains(&count(Some(2))));
    }
}
