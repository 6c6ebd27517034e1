//! The channel programs of BTAM's device module for the remote 2260, IGG019M3, for unit A0.

use super::channel::{CC, CD, Ccw, READ, SKIP, SLI, WRITE};

pub const STX: u8 = 0x02;
pub const ETX: u8 = 0x03;
pub const EOT: u8 = 0x04;
pub const ACK: u8 = 0x06;
pub const NAK: u8 = 0x15;
pub const CAN: u8 = 0x18;

pub const GENERAL_POLL: u8 = 0xFF;
/// The room for a read: STX, the device, a full screen, CAN and ETX.
pub const ROOM: u16 = 964;

/// ASCII as it lies in storage. `]` is START.
pub fn ascii8(text: &str) -> Vec<u8> {
    let offset = |byte: u8| [0x00, 0x20, 0x60, 0x80][usize::from(byte / 0x20)];
    text.bytes().map(|byte| byte + offset(byte)).collect()
}

/// What a read stores for `text` from `device`.
pub fn message(device: u8, text: &str) -> Vec<u8> {
    [&[STX, device][..], &ascii8(text), &[ETX]].concat()
}

/// The three CCWs that open a sequence.
pub fn select(device: u8, command: u8) -> Vec<Ccw> {
    vec![
        Ccw::output(WRITE, CD, &[&[STX][..], &[EOT; 15]].concat()),
        Ccw::output(WRITE, CD, &[0xA0, device]),
        Ccw::output(WRITE, CC | SLI, &[command]),
    ]
}

fn read_with(device: u8, command: u8) -> Vec<Ccw> {
    [select(device, command), vec![Ccw::input(READ, CD, 2), Ccw::input(READ, SLI, ROOM - 2)]]
        .concat()
}

fn write_with(device: u8, command: u8, text: &str) -> Vec<Ccw> {
    [select(device, command), vec![Ccw::input(READ, CC, 1)], write_continue(text)].concat()
}

fn reply(response: u8) -> Vec<Ccw> {
    vec![Ccw::output(WRITE, CC | SLI, &[response]), Ccw::input(READ, SLI, ROOM)]
}

/// READ TI.
pub fn read_initial(device: u8) -> Vec<Ccw> {
    read_with(device, 0x40)
}

/// READ TT.
pub fn read_continue() -> Vec<Ccw> {
    reply(ACK)
}

/// READ TP.
pub fn read_repeat() -> Vec<Ccw> {
    reply(NAK)
}

pub fn read_skip() -> Vec<Ccw> {
    vec![Ccw::input(READ, SLI | SKIP, ROOM)]
}

/// READ TB.
pub fn read_buffer(device: u8) -> Vec<Ccw> {
    read_with(device, 0x50)
}

/// WRITE TI.
pub fn write_initial(device: u8, text: &str) -> Vec<Ccw> {
    write_with(device, 0xA0, text)
}

/// WRITE TL.
pub fn write_at_line(device: u8, row: u8, text: &str) -> Vec<Ccw> {
    write_with(device, 0xB0, &format!("{}{text}", char::from(b'0' + row - 1)))
}

/// WRITE TS.
pub fn write_erase(device: u8, text: &str) -> Vec<Ccw> {
    write_with(device, 0xE0, text)
}

/// WRITE TT.
pub fn write_continue(text: &str) -> Vec<Ccw> {
    vec![
        Ccw::output(WRITE, CD, &[STX]),
        Ccw::output(WRITE, CC | SLI, &[ascii8(text), vec![ETX]].concat()),
        Ccw::input(READ, 0, 1),
    ]
}

/// WRITE TA.
pub fn write_positive() -> Vec<Ccw> {
    vec![Ccw::output(WRITE, SLI, &[STX, EOT, EOT, EOT])]
}

/// WRITE TN.
pub fn write_negative() -> Vec<Ccw> {
    vec![Ccw::output(WRITE, SLI, &[EOT; 3])]
}

/// The form "with reset" of a program: TIR for TI, and so on.
pub fn with_reset(mut program: Vec<Ccw>) -> Vec<Ccw> {
    program.last_mut().unwrap().flags |= CC;
    [program, write_positive()].concat()
}
