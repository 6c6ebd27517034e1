//! The channel programs that TCAM's IOGENER builds for the remote 2260, for unit A0.

use super::{
    btam::{EOT, ETX, STX, ascii8},
    channel::{CC, CD, Ccw, READ, SLI, WRITE, address_of},
};

pub const RESET: [u8; 4] = [STX, EOT, EOT, EOT];
pub const PADDING: u8 = 0xDF;

/// The commands of a selection.
pub const TO_WRITE: u8 = 0xA0;
pub const TO_ERASE: u8 = 0xE0;

/// STX, `text` and ETX, as they lie in a buffer.
pub fn framed(text: &str) -> Vec<u8> {
    [&[STX][..], &ascii8(text), &[ETX]].concat()
}

pub fn select(device: u8, command: u8) -> Vec<Ccw> {
    vec![
        Ccw::output(WRITE, CD | SLI, &RESET),
        Ccw::output(WRITE, CC | SLI, &[0xA0, device, command]),
        Ccw::input(READ, 0, 9),
    ]
}

/// `program`, chained on to a write of `data` and a read of its response.
fn then_write(mut program: Vec<Ccw>, data: &[u8], response: Ccw) -> Vec<Ccw> {
    program.last_mut().unwrap().flags |= CC | SLI;
    [program, vec![Ccw::output(WRITE, CC | SLI, data), response]].concat()
}

/// `before`, and a poll that ends in a TIC to the buffers that follow.
fn poll_after(mut before: Vec<Ccw>, device: u8) -> Vec<Ccw> {
    before.extend([
        Ccw::output(WRITE, CC | SLI, &RESET),
        Ccw::output(WRITE, CC | SLI, &[0xA0, device, 0x40]),
        Ccw::input(READ, CD, 2),
        Ccw::tic(address_of(before.len() + 4)),
    ]);
    before
}

pub fn poll(device: u8) -> Vec<Ccw> {
    poll_after(Vec::new(), device)
}

/// TSO shows START, and polls.
pub fn prompt(device: u8) -> Vec<Ccw> {
    let response = Ccw::input(READ, CC | SLI, 1);
    poll_after(then_write(select(device, TO_WRITE), &[STX, 0xBD, ETX], response), device)
}

/// TSO's erase (IEDAYM).
pub fn erase(device: u8) -> Vec<Ccw> {
    then_write(select(device, TO_ERASE), &[STX, ETX], Ccw::input(READ, 0, 2))
}

/// The program of its own that reads the response to a text.
pub fn response() -> Vec<Ccw> {
    vec![Ccw::input(READ, SLI, 9)]
}

/// ACK to go on with a general poll, or NAK to have the message again. Buffers follow.
pub fn respond(response: u8) -> Vec<Ccw> {
    vec![Ccw::output(WRITE, CC | SLI, &[response])]
}

pub fn generated_reply(text: &str) -> Vec<Ccw> {
    vec![Ccw::output(WRITE, CC | SLI, &framed(text)), Ccw::input(READ, 0, 2)]
}
