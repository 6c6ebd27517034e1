//! A host that does as little as it can: prepared bytes on a blocking socket.

use std::{
    io::{Read, Write},
    net::{SocketAddr, TcpStream},
};

use ibm2848_code::{Character, Command, Encoder, LineChar, Sender, Station, Wire};

use crate::support::PATIENCE;

pub fn bytes(characters: impl IntoIterator<Item = LineChar>) -> Vec<u8> {
    let mut bytes = Vec::new();
    Encoder::new(Wire::default(), Sender::Host).encode(characters, &mut bytes);
    bytes
}

pub fn sequence(station: Station, command: Command) -> Vec<u8> {
    bytes([LineChar::EOT; 3].into_iter().chain([
        station.unit.into(),
        station.device.into(),
        command.into(),
    ]))
}

pub fn general_poll() -> Vec<u8> {
    sequence("A0FF".parse().unwrap(), Command::Poll)
}

/// 960 characters, which `variant` chooses.
pub fn screen_text(variant: usize) -> impl Iterator<Item = LineChar> {
    let letters: Vec<LineChar> =
        Character::all().filter(|shown| !shown.is_symbol()).map(Into::into).collect();
    let first = variant % letters.len();
    letters.into_iter().cycle().skip(first).take(960)
}

/// The sequence and the block that fill a screen with [`screen_text`].
pub fn screenful(station: Station, variant: usize) -> [Vec<u8>; 2] {
    [
        sequence(station, Command::EraseWrite),
        bytes([LineChar::STX].into_iter().chain(screen_text(variant)).chain([LineChar::ETX])),
    ]
}

pub struct Host(TcpStream);

impl Host {
    pub fn connect(address: SocketAddr) -> Self {
        let stream = TcpStream::connect(address).unwrap();
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Self(stream)
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.0.write_all(bytes).unwrap();
    }

    /// The first character of an answer that comes in one segment.
    pub fn answer(&mut self) -> LineChar {
        let mut answer = [0; 64];
        assert_ne!(self.0.read(&mut answer).unwrap(), 0);
        LineChar::from_bits(answer[0])
    }

    /// Checks every byte of the answer.
    pub fn exchange(&mut self, sent: &[u8], expected: &[u8]) {
        let mut answer = [0; 1024];
        self.send(sent);
        self.0.read_exact(&mut answer[..expected.len()]).unwrap();
        assert_eq!(answer[..expected.len()], *expected);
    }

    pub fn poll_in_vain(&mut self, poll: &[u8]) {
        self.send(poll);
        assert_eq!(self.answer(), LineChar::EOT);
    }

    pub fn write(&mut self, sequence_and_block: &[Vec<u8>; 2]) {
        for transmission in sequence_and_block {
            self.send(transmission);
            assert_eq!(self.answer(), LineChar::ACK);
        }
    }
}
