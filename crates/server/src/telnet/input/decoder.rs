//! From a client's bytes to what was typed. Where the bytes are cut changes nothing.

use super::{
    sniffer::{self, Verdict},
    terminal::{Input, Terminal},
};
use crate::telnet::protocol::{Protocol, Received};

const XON: u8 = 0x11;
const XOFF: u8 = 0x13;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Decoded {
    pub inputs: Vec<Input>,
    /// Telnet commands to send to the client.
    pub replies: Vec<u8>,
}

#[derive(Debug, Default)]
pub struct Decoder {
    verdict: Verdict,
    /// The first bytes, until they have been judged.
    opening: Vec<u8>,
    /// How many of them have been decoded all the same, after a pause.
    released: usize,
    pub protocol: Protocol,
    terminal: Terminal,
    is_output_stopped: bool,
    discards_data: bool,
}

impl Decoder {
    /// Whether the client speaks some other protocol. Nothing more is decoded then.
    pub fn is_other_protocol(&self) -> bool {
        self.verdict == Verdict::OtherProtocol
    }

    /// Whether bytes are held back because they may begin an HTTP request.
    pub fn is_holding_back(&self) -> bool {
        self.released < self.opening.len()
    }

    /// Whether the terminal has sent XOFF, and no XON since.
    pub fn is_output_stopped(&self) -> bool {
        self.is_output_stopped
    }

    pub fn feed(&mut self, bytes: &[u8], decoded: &mut Decoded) {
        for &byte in bytes {
            match self.verdict {
                Verdict::Terminal => self.decode(byte, decoded),
                Verdict::OtherProtocol => return,
                Verdict::Undecided => {
                    self.opening.push(byte);
                    self.verdict = sniffer::judge(&self.opening);
                    if self.verdict == Verdict::Terminal {
                        self.release(decoded);
                    }
                }
            }
        }
    }

    /// Takes bytes that a Synch has overtaken. Their commands count, and their keys do not.
    pub fn feed_before_synch(&mut self, bytes: &[u8], decoded: &mut Decoded) {
        self.discards_data = true;
        self.feed(bytes, decoded);
        self.discards_data = false;
    }

    /// Nothing has come for longer than a program would take, so somebody is typing. What was held
    /// back is released. It holds no line end, and a request is still known before it reaches one.
    pub fn pause(&mut self, decoded: &mut Decoded) {
        if !self.is_other_protocol() {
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
        match self.protocol.feed(byte, &mut decoded.replies) {
            // A terminal sends these at any moment, even in the middle of a sequence.
            Some(Received::Data(flow @ (XON | XOFF))) => self.is_output_stopped = flow == XOFF,
            Some(Received::Data(data)) if !self.discards_data => {
                self.terminal.feed(data, &mut decoded.inputs);
            }
            Some(Received::Signal(signal)) => decoded.inputs.push(Input::Signal(signal)),
            Some(Received::Data(_)) | None => {}
        }
    }
}
