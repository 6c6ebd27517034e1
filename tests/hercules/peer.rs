//! The far end of the module's connection, played by the test itself.

use std::{
    io::{ErrorKind, Read, Write},
    net::{SocketAddr, TcpListener, TcpStream},
};

use crate::{
    harness::{Guest, btam::ETX},
    support::{PATIENCE, wait_for},
};

/// A time-out that no test reaches.
pub const PATIENT: &str = "timeout=600000";

/// Line characters with even parity.
pub fn even(characters: &[u8]) -> Vec<u8> {
    characters
        .iter()
        .map(|bits| if bits.count_ones() % 2 == 1 { bits | 0x80 } else { *bits })
        .collect()
}

/// STX, `text`, ETX and the LRC, as on the line.
pub fn block(text: &str) -> Vec<u8> {
    let lrc = text.bytes().fold(ETX, |sum, character| sum ^ character);
    even(&[b"\x02", text.as_bytes(), &[ETX, lrc]].concat())
}

/// BTAM's sequence for device A0 of unit A0, as on the line. A poll is `b' '`, a write `b'@'`.
pub fn addressing(command: u8) -> Vec<u8> {
    even(&[&[0x02][..], &[0x04; 15], &[b'@', b'@', command]].concat())
}

pub struct Peer {
    listener: TcpListener,
    connection: Option<TcpStream>,
}

impl Peer {
    pub fn listen() -> Self {
        Self::listen_at(([127, 0, 0, 1], 0).into())
    }

    pub fn listen_at(address: SocketAddr) -> Self {
        let listener = TcpListener::bind(address).unwrap();
        listener.set_nonblocking(true).unwrap();
        Self { listener, connection: None }
    }

    /// A peer, and a guest whose 2701 leads to it.
    pub fn with_2701(options: &str) -> (Self, Guest) {
        let peer = Self::listen();
        let guest = Guest::with_module(&format!("0040 2701 connect={} {options}", peer.address()));
        (peer, guest)
    }

    pub fn address(&self) -> SocketAddr {
        self.listener.local_addr().unwrap()
    }

    fn connection(&mut self) -> &mut TcpStream {
        self.connection.get_or_insert_with(|| {
            let (connection, _) = wait_for("a call", || self.listener.accept().ok());
            connection.set_nonblocking(false).unwrap();
            connection.set_nodelay(true).unwrap();
            connection.set_read_timeout(Some(PATIENCE)).unwrap();
            connection
        })
    }

    #[track_caller]
    pub fn expect(&mut self, expected: &[u8]) -> &mut Self {
        let mut received = vec![0; expected.len()];
        self.connection().read_exact(&mut received).unwrap();
        assert_eq!(received, expected);
        self
    }

    /// What one system call reads.
    pub fn read_once(&mut self) -> Vec<u8> {
        let mut received = vec![0; 4096];
        let length = self.connection().read(&mut received).unwrap();
        received[..length].to_vec()
    }

    #[track_caller]
    pub fn send(&mut self, bytes: &[u8]) -> &mut Self {
        self.connection().write_all(bytes).unwrap();
        self
    }

    /// Sends to a module that may have hung up already.
    pub fn offer(&mut self, bytes: &[u8]) {
        let _ = self.connection().write_all(bytes);
    }

    /// Checks that the module sends nothing more and hangs up. What follows is on its next call.
    #[track_caller]
    pub fn expect_hang_up(&mut self) {
        match self.connection().read(&mut [0]) {
            Ok(length) => assert_eq!(length, 0, "the module sent more"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::ConnectionReset),
        }
        self.hang_up();
    }

    pub fn hang_up(&mut self) {
        self.connection = None;
    }
}
