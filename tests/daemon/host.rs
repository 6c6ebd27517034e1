//! A host that is only a socket. Its bytes are ASCII-8, written out from the guide.

use std::{
    io::{Read, Write},
    net::{Shutdown, SocketAddr, TcpStream},
};

use crate::support::{Daemon, PATIENCE};

pub const STX: u8 = 0x02;
pub const ETX: u8 = 0x03;
pub const EOT: u8 = 0x04;
pub const ACK: u8 = 0x06;
pub const NAK: u8 = 0x15;
pub const GENERAL_POLL: [u8; 4] = [EOT, 0xA0, 0xFF, 0x40];
pub const WRITE_DISPLAY: [u8; 4] = [EOT, 0xA0, 0xA0, 0xA0];
pub const WRITE_PRINTER: [u8; 4] = [EOT, 0xA0, 0xA2, 0xA0];
/// STX, `HI`, new line, ETX.
pub const HI: [u8; 5] = [STX, 0xA8, 0xA9, 0x0A, ETX];

pub const DISPLAY: &str = "main.A0.A0";
pub const PRINTER: &str = "main.A0.A2";

/// A daemon on the `ascii8` wire.
pub fn daemon(args: &[&str]) -> Daemon {
    Daemon::start(&[&["--wire", "ascii8"], args].concat())
}

pub struct Host(pub TcpStream);

impl From<TcpStream> for Host {
    fn from(stream: TcpStream) -> Self {
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.set_nodelay(true).unwrap();
        Self(stream)
    }
}

impl Host {
    pub fn connect(address: SocketAddr) -> Self {
        TcpStream::connect(address).unwrap().into()
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.0.write_all(bytes).unwrap();
    }

    #[track_caller]
    pub fn expect(&mut self, expected: &[u8]) {
        let mut answer = vec![0; expected.len()];
        self.0.read_exact(&mut answer).unwrap();
        assert_eq!(answer, expected);
    }

    #[track_caller]
    pub fn exchange(&mut self, sent: &[u8], expected: &[u8]) {
        self.send(sent);
        self.expect(expected);
    }

    /// Says that nothing more will be sent, and reads until the daemon closes.
    pub fn finish(mut self) -> Vec<u8> {
        self.0.shutdown(Shutdown::Write).unwrap();
        let mut rest = Vec::new();
        self.0.read_to_end(&mut rest).unwrap();
        rest
    }

    #[track_caller]
    pub fn expect_closed(mut self) {
        let read = self.0.read(&mut [0]).map_err(|error| error.kind());
        assert!(matches!(read, Ok(0) | Err(std::io::ErrorKind::ConnectionReset)), "{read:?}");
    }
}
