//! The two ways in which IBM's access methods give buffers to a channel program that is running.

use super::{
    channel::{CC, CD, Ccw, PCI, READ, SKIP, SLI, address_of},
    program::{Change, Program},
};

/// CCWs that write `data` in parts of `size` bytes.
pub fn writing(code: u8, data: &[u8], size: u16) -> Vec<Ccw> {
    let mut parts: Vec<Ccw> =
        data.chunks(size.into()).map(|part| Ccw::output(code, CD | SLI, part)).collect();
    parts.last_mut().unwrap().flags = SLI;
    parts
}

/// CCWs that read in parts of `size` bytes, with room to spare after `length`.
pub fn reading(length: usize, size: u16) -> Vec<Ccw> {
    vec![Ccw::input(READ, CD | SLI, size); length / usize::from(size) + 2]
}

/// TCAM's mark for "no further buffer yet": a TIC to an address that ends in 02.
pub fn no_buffer() -> Ccw {
    Ccw::tic(2)
}

/// BTAM's dynamic buffering (IGG019MA, IGG019MC): after `before`, a ring of data, fence, data, fence.
/// Each PCI gives the other data CCW its buffer and a fence, and then opens its own fence. The last
/// buffer of a write chains to `after`.
pub fn ring(before: &[Ccw], buffers: &[Ccw], after: &[Ccw]) -> Program {
    let place = |buffer: usize| before.len() + 2 * (buffer % 2);
    let onward = |buffer: usize| address_of(place(buffer + 1));
    let with_fence = |buffer: usize| {
        let mut data = buffers[buffer].clone();
        data.flags |= PCI;
        let fence = if data.code == READ {
            Ccw::input(READ, SLI | SKIP | PCI, 192).at(onward(buffer))
        } else if data.flags & CD != 0 {
            Ccw::tic(onward(buffer) | 1)
        } else {
            data.flags |= if after.is_empty() { 0 } else { CC };
            Ccw::tic(address_of(before.len() + 4))
        };
        [data, fence]
    };
    let supply = |buffer: usize| {
        let [data, fence] = with_fence(buffer);
        let opening = Ccw::tic(onward(buffer - 1));
        vec![(place(buffer), data), (place(buffer) + 1, fence), (place(buffer - 1) + 1, opening)]
    };
    Program {
        at_pci: (1..buffers.len()).map(supply).collect(),
        ..Program::new(&[before, &with_fence(0), &[no_buffer(), no_buffer()], after].concat())
    }
}

/// How TCAM is generated (IEDQGA). A buffer is a row of units, each a CCW and a TIC.
#[derive(Debug, Clone, Copy)]
pub struct Units {
    pub in_a_buffer: usize,
    /// `PCI=(A,A)`: each buffer's PCI brings one more. Otherwise all are assigned at the start.
    pub pci: bool,
}

impl Units {
    /// A read starts with two buffers. A write starts with one, and the second is linked when the
    /// message handler is done with it.
    pub fn after(self, before: &[Ccw], units: &[Ccw]) -> Program {
        let mut program = Program::new(before);
        let mut links: Vec<Change> = Vec::new();
        for (number, unit) in units.iter().enumerate() {
            let pci = if self.pci && number % self.in_a_buffer == 0 { PCI } else { 0 };
            program.ccws.push(Ccw { flags: unit.flags | pci, ..unit.clone() });

            let place = program.ccws.len();
            let onward = Ccw::tic(address_of(place + 1));
            if number + 1 == units.len() {
                program.ccws.push(no_buffer());
            } else if (number + 1) % self.in_a_buffer == 0 {
                program.ccws.push(no_buffer());
                links.push((place, onward));
            } else {
                program.ccws.push(onward);
            }
        }

        let assigned = if self.pci { links.len().min(1) } else { links.len() };
        program.at_pci = links.drain(assigned..).map(|link| vec![link]).collect();
        if units[0].code == READ {
            for (place, onward) in links {
                program.ccws[place] = onward;
            }
        } else {
            program.after_start = links;
        }
        program
    }
}
