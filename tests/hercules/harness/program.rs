//! A channel program with the changes that the guest makes while it runs, and its place in storage.

use std::ops::Range;

use super::channel::{Ccw, SKIP, START, address_of};

/// Fills the room for a read. No 2848 sends it, in ASCII-8 or in EBCDIC.
pub const UNTOUCHED: u8 = 0x3F;

/// A CCW, and the number of the one that it replaces.
pub type Change = (usize, Ccw);

#[derive(Debug, Clone, Default)]
pub struct Program {
    pub ccws: Vec<Ccw>,
    pub after_start: Vec<Change>,
    /// The changes for the first PCI, for the second, and so on.
    pub at_pci: Vec<Vec<Change>>,
    /// The instructions that the guest spends, disabled, before each group of changes.
    pub delay: u32,
}

/// Storage from [`START`]: the CCWs, the changes, what is written, and the room for what is read.
pub struct Image {
    pub bytes: Vec<u8>,
    pub changes: usize,
    pub input: Range<usize>,
}

impl Program {
    pub fn new(ccws: &[Ccw]) -> Self {
        Self { ccws: ccws.to_vec(), ..Self::default() }
    }

    pub fn with_delay(self, delay: u32) -> Self {
        Self { delay, ..self }
    }

    pub fn image(&self) -> Image {
        let groups = || [&self.after_start].into_iter().chain(&self.at_pci);
        let all_ccws = self.ccws.iter().chain(groups().flatten().map(|(_, ccw)| ccw));
        let output: Vec<u8> = all_ccws.flat_map(|ccw| ccw.data.iter().copied()).collect();

        let changes = START + 8 * self.ccws.len();
        let entries = groups().map(|group| group.len() + 1).sum::<usize>() + 1;
        let mut next_output = changes + 16 * entries;
        let first_input = next_output + output.len();
        let mut next_input = first_input;
        let mut assemble = |ccw: &Ccw| {
            let next = if ccw.data.is_empty() { &mut next_input } else { &mut next_output };
            let [_, a, b, c] = word(ccw.address.unwrap_or(*next));
            if ccw.address.is_none() && ccw.flags & SKIP == 0 {
                *next += usize::from(ccw.count);
            }
            let [high, low] = ccw.count.to_be_bytes();
            [ccw.code, a, b, c, ccw.flags, 0, high, low]
        };

        let mut bytes: Vec<u8> = self.ccws.iter().flat_map(&mut assemble).collect();
        for group in groups() {
            for (number, ccw) in group {
                bytes.extend([&word(address_of(*number))[..], &[0; 4], &assemble(ccw)].concat());
            }
            bytes.extend([0; 16]);
        }
        bytes.extend([0xFF; 16]);
        bytes.extend(output);
        bytes.resize(next_input - START, UNTOUCHED);
        Image { bytes, changes, input: first_input..next_input }
    }
}

pub fn word(number: usize) -> [u8; 4] {
    u32::try_from(number).unwrap().to_be_bytes()
}
