//! A host of one 2250, which speaks the local frames in hexadecimal.

#![allow(dead_code, reason = "each test program uses its own part")]

use std::{
    collections::VecDeque,
    io::{Read, Write},
    net::{SocketAddr, TcpStream},
};

use crate::support::PATIENCE;

/// A diagonal, a point, and on the top line `PICK` at 1A and a field of four at 20.
pub const FORM: &str = "2A82 2A02 4064 00C8 0FA0 0BB8 2A00 0800 0100 2A02 4000 0FFC \
                        2A44 D7C9 C3D2 2A40 4040 4040 2AFF 0000";

pub struct GraphicHost {
    stream: TcpStream,
    interrupts: VecDeque<u8>,
    /// The body of the frame that said what the device is.
    pub attached: Vec<u8>,
}

fn bytes(hex: &str) -> Vec<u8> {
    let digits = hex.replace(' ', "");
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

impl GraphicHost {
    pub fn attach(line: SocketAddr, device: u8) -> Self {
        let stream = TcpStream::connect(line).unwrap();
        stream.set_nodelay(true).and_then(|()| stream.set_read_timeout(Some(PATIENCE))).unwrap();
        let mut host = Self { stream, interrupts: VecDeque::new(), attached: Vec::new() };
        host.attached = host.ask(0x01, &[&b"2848"[..], &[1, 0, device]].concat());
        host
    }

    /// Gives a write or a control command, and returns its status.
    pub fn send(&mut self, code: u8, data: &str) -> u8 {
        let data = bytes(data);
        let count = u16::try_from(data.len()).unwrap().to_be_bytes();
        self.ask(if code == 0x01 { 0x02 } else { 0x05 }, &[&[code][..], &count, &data].concat())[0]
    }

    /// Gives any other command, and returns its status and its data.
    pub fn read(&mut self, code: u8, count: u8) -> (u8, Vec<u8>) {
        let ending = self.ask(0x02, &[code, 0, count]);
        (ending[0], ending[5..].to_vec())
    }

    /// Writes orders at `address`, and starts them.
    pub fn run(&mut self, address: u16, orders: &str) {
        let address = format!("{address:04X}");
        for (code, data) in [(0x07, &*address), (0x01, orders), (0x27, &address)] {
            assert_eq!(self.send(code, data), 0x0C);
        }
    }

    /// Shows [`FORM`], with the cursor in its field.
    pub fn show_form(&mut self) {
        self.run(0, FORM);
        self.send(0x07, "0020");
        self.read(0x0F, 2);
        self.send(0x27, "0000");
    }

    pub fn begin_chain(&mut self) {
        self.ask(0x03, &[]);
    }

    pub fn end_chain(&mut self) {
        self.put(0x04, &[]);
    }

    pub fn interrupt(&mut self) -> u8 {
        self.interrupts.pop_front().unwrap_or_else(|| self.frame().1[0])
    }

    pub fn has_interrupt(&mut self) -> bool {
        self.read(0x03, 1);
        !self.interrupts.is_empty()
    }

    fn ask(&mut self, kind: u8, body: &[u8]) -> Vec<u8> {
        self.put(kind, body);
        loop {
            match self.frame() {
                (0x84, status) => self.interrupts.push_back(status[0]),
                (_, answer) => return answer,
            }
        }
    }

    fn put(&mut self, kind: u8, body: &[u8]) {
        let length = u16::try_from(body.len()).unwrap().to_be_bytes();
        self.stream.write_all(&[&[kind][..], &length, body].concat()).unwrap();
    }

    fn frame(&mut self) -> (u8, Vec<u8>) {
        let mut head = [0; 3];
        self.stream.read_exact(&mut head).unwrap();
        let mut body = vec![0; u16::from_be_bytes([head[1], head[2]]).into()];
        self.stream.read_exact(&mut body).unwrap();
        (head[0], body)
    }
}
