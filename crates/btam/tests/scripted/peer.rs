//! A 2848 that follows a script. Its bytes are worked out here, apart from the code under test.

use std::time::Duration;

use ibm2848_btam::{Adapter, Dcb, Decb, Line, LineGroup, Read, Station, Text, Write};
use tokio::{
    io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt},
    task::JoinHandle,
};

pub const ACK: &[u8] = &[0x06];
pub const NAK: &[u8] = &[0x95];
pub const EOT: &[u8] = &[0x84];
pub const EOTS: &[u8] = &[0x84; 3];
pub const RESET: &[u8] = &[0x82, 0x84, 0x84, 0x84];

/// Line characters with even parity.
pub fn even(characters: &[u8]) -> Vec<u8> {
    characters.iter().map(|bits| bits | if bits.count_ones() % 2 == 1 { 0x80 } else { 0 }).collect()
}

/// STX, `body`, ETX and the LRC. In a message the body starts with the device: `@` for A0, `A` for A1.
pub fn block(body: &str) -> Vec<u8> {
    let lrc = body.bytes().fold(0x03, |sum, character| sum ^ character);
    even(&[&[0x02], body.as_bytes(), &[0x03, lrc]].concat())
}

pub fn damaged(mut bytes: Vec<u8>, at: usize) -> Vec<u8> {
    bytes[at] ^= 0x08;
    bytes
}

fn addressing(device: u8, command: u8) -> Vec<u8> {
    even(&[0x04, 0x04, 0x04, 0x40, device, command])
}

pub fn poll(device: u8) -> Vec<u8> {
    addressing(device, 0x20)
}

pub fn general_poll() -> Vec<u8> {
    poll(0x7F)
}

pub fn read_buffer(device: u8) -> Vec<u8> {
    addressing(device, 0x30)
}

pub fn select(device: u8) -> Vec<u8> {
    addressing(device, 0x40)
}

pub fn select_to_erase(device: u8) -> Vec<u8> {
    addressing(device, 0x60)
}

pub enum Step {
    Hear(Vec<u8>),
    Say(Vec<u8>),
    Pause(Duration),
}

pub fn hear(bytes: impl AsRef<[u8]>) -> Step {
    Step::Hear(bytes.as_ref().to_vec())
}

pub fn say(bytes: impl AsRef<[u8]>) -> Step {
    Step::Say(bytes.as_ref().to_vec())
}

pub fn pause(milliseconds: u64) -> Step {
    Step::Pause(Duration::from_millis(milliseconds))
}

pub async fn play(stream: &mut (impl AsyncRead + AsyncWrite + Unpin), script: Vec<Step>) {
    for (index, step) in script.into_iter().enumerate() {
        match step {
            Step::Hear(expected) => {
                let mut heard = vec![0; expected.len()];
                let ended = stream.read_exact(&mut heard).await.is_err();
                assert!(
                    !ended && heard == expected,
                    "step {index}: {heard:02X?} for {expected:02X?}"
                );
            }
            Step::Say(bytes) => stream.write_all(&bytes).await.unwrap(),
            Step::Pause(time) => tokio::time::sleep(time).await,
        }
    }
}

#[must_use]
pub struct Peer(JoinHandle<()>);

impl Peer {
    /// Checks that the host sent all that the script expects, and nothing more before it closed.
    pub async fn verify(self) {
        self.0.await.unwrap();
    }
}

pub fn scripted(script: impl IntoIterator<Item = Step>) -> (Adapter, Peer) {
    let script = script.into_iter().collect();
    let (host, mut unit) = tokio::io::duplex(64 * 1024);
    let peer = tokio::spawn(async move {
        play(&mut unit, script).await;
        let mut more = Vec::new();
        unit.read_to_end(&mut more).await.unwrap();
        assert!(more.is_empty(), "the host also sent {more:02X?}");
    });
    (Adapter::on_stream(host), Peer(peer))
}

/// A group of one line, and the 2848 on it.
pub struct Bench {
    group: LineGroup,
    peer: Peer,
}

impl Bench {
    pub async fn new(dcb: Dcb, script: impl IntoIterator<Item = Step>) -> Self {
        let (adapter, peer) = scripted(script);
        Self { group: dcb.open([adapter]).await, peer }
    }

    pub async fn with_erropt(letters: &str, script: impl IntoIterator<Item = Step>) -> Self {
        Self::new(Dcb::new().erropt(letters.parse().unwrap()), script).await
    }

    pub fn line(&mut self) -> &mut Line {
        self.group.line(1).unwrap()
    }

    pub async fn read(&mut self, read: Read) -> Decb {
        self.line().read(read).unwrap();
        self.line().wait().await.unwrap()
    }

    pub async fn write(&mut self, write: Write) -> Decb {
        self.line().write(write).unwrap();
        self.line().wait().await.unwrap()
    }

    pub async fn verify(self) {
        assert!(self.group.close().await.is_empty());
        self.peer.verify().await;
    }
}

pub fn at(station: &str) -> Station {
    station.parse().unwrap()
}

pub fn text(written: &str) -> Text {
    written.parse().unwrap()
}
