//! From a client's bytes to what was typed, with no I/O. Where the bytes are cut changes nothing.

use super::{
    protocol::Protocol,
    stranger::{self, Verdict},
    terminal::{Input, Terminal},
};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Decoded {
    pub inputs: Vec<Input>,
    /// Bytes to send to the client.
    pub replies: Vec<u8>,
}

#[derive(Debug)]
pub struct Decoder {
    verdict: Verdict,
    /// The first bytes, until they have been judged.
    opening: Vec<u8>,
    /// How many of them have been decoded all the same, after a pause.
    released: usize,
    protocol: Protocol,
    terminal: Terminal,
}

impl Decoder {
    pub fn new() -> Self {
        Self {
            verdict: Verdict::Undecided,
            opening: Vec::new(),
            released: 0,
            protocol: Protocol::default(),
            terminal: Terminal::default(),
        }
    }

    /// Whether the client speaks some other protocol. Nothing more is decoded then.
    pub fn is_stranger(&self) -> bool {
        self.verdict == Verdict::Stranger
    }

    /// Whether bytes are held back because they may begin an HTTP request.
    pub fn is_wary(&self) -> bool {
        self.released < self.opening.len()
    }

    pub fn sends_each_key(&self) -> bool {
        self.protocol.sends_each_key()
    }

    pub fn feed(&mut self, bytes: &[u8], decoded: &mut Decoded) {
        for &byte in bytes {
            match self.verdict {
                Verdict::Person => self.decode(byte, decoded),
                Verdict::Stranger => return,
                Verdict::Undecided => {
                    self.opening.push(byte);
                    self.verdict = stranger::judge(&self.opening);
                    if self.verdict == Verdict::Person {
                        self.release(decoded);
                    }
                }
            }
        }
    }

    /// Nothing has come for longer than a program would take, so somebody is typing. What was held
    /// back is released. It holds no line end, and a request is still known before it reaches one.
    pub fn pause(&mut self, decoded: &mut Decoded) {
        if !self.is_stranger() {
            self.release(decoded);
            self.terminal.pause(&mut decoded.inputs);
        }
    }

    fn release(&mut self, decoded: &mut Decoded) {
        while let Some(&byte) = self.opening.get(self.released) {
            self.released += 1;
            self.decode(byte, decoded);
        }
    }

    fn decode(&mut self, byte: u8, decoded: &mut Decoded) {
        if let Some(data) = self.protocol.feed(byte, &mut decoded.replies) {
            self.terminal.feed(data, &mut decoded.inputs);
        }
    }
}
