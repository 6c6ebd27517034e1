//! The commands and the status of a 2250.

use crate::harness::channel::{CC, Ccw, SENSE, SLI};

pub const STOP: u8 = 0x07;
pub const ALARM: u8 = 0x0B;
pub const READ_MANUAL_INPUT: u8 = 0x0E;
pub const INSERT_CURSOR: u8 = 0x0F;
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
