//! The commands and the status of a 2250.

use crate::harness::channel::{CC, Ccw, READ, SENSE, SLI, WRITE};

pub const READ_CURSOR: u8 = 0x06;
pub const STOP: u8 = 0x07;
pub const ALARM: u8 = 0x0B;
pub const READ_MANUAL_INPUT: u8 = 0x0E;
pub const INSERT_CURSOR: u8 = 0x0F;
pub const READ_POSITION: u8 = 0x12;
pub const SET_INDICATORS: u8 = 0x1B;
pub const REMOVE_CURSOR: u8 = 0x1F;
pub const START_AT: u8 = 0x27;

/// Attention with unit check.
pub const BUFFER_STOPPED: u8 = 0x82;

/// Set Buffer Address Register and Stop.
pub fn stop(address: u16) -> Ccw {
    Ccw::output(STOP, SLI, &address.to_be_bytes())
}

/// Set Buffer Address Register and Start.
pub fn start(address: u16) -> Ccw {
    Ccw::output(START_AT, 0, &address.to_be_bytes())
}

/// A command with no data, as IBM writes it: with a count of 2 and an address of 0.
pub fn immediate(code: u8) -> Ccw {
    Ccw::input(code, SLI, 2).at(0)
}

pub fn write(data: &[u8]) -> Ccw {
    Ccw::output(WRITE, SLI, data)
}

pub fn read(count: u16) -> Ccw {
    Ccw::input(READ, SLI, count)
}

pub fn read_manual_input() -> Ccw {
    Ccw::input(READ_MANUAL_INPUT, 0, 3)
}

pub fn read_position() -> Ccw {
    Ccw::input(READ_POSITION, 0, 4)
}

pub fn sense() -> Ccw {
    Ccw::input(SENSE, 0, 4)
}

/// The commands as one chain.
pub fn chain(commands: &[Ccw]) -> Vec<Ccw> {
    let mut program = commands.to_vec();
    for ccw in &mut program[..commands.len() - 1] {
        ccw.flags |= CC;
    }
    program
}
