//! Hosts of the first display. The clock stands still during their exchanges, which block.

use std::{
    io::{Read, Write},
    net::{SocketAddr, TcpStream},
};

use bytes::BytesMut;
use ibm2848_code::{
    Ascii8, Character, DeviceAddress, Ebcdic, Text,
    local::{Ccw, HostFrame, Operation, UnitFrame},
};
use tokio::task::{spawn_blocking, yield_now};

use super::SECOND;

const STX: u8 = 0x02;
const ETX: u8 = 0x03;
const EOT: u8 = 0x04;
const ACK: u8 = 0x06;
const POLL: u8 = 0x40;

fn connect(address: SocketAddr) -> TcpStream {
    let stream = TcpStream::connect(address).unwrap();
    stream.set_nodelay(true).and_then(|()| stream.set_read_timeout(Some(60 * SECOND))).unwrap();
    stream
}

/// Sends `bytes`, and reads until the answer `is_whole`.
async fn exchange(stream: &TcpStream, bytes: &[u8], is_whole: fn(&[u8]) -> bool) -> Vec<u8> {
    let mut stream = stream.try_clone().unwrap();
    stream.write_all(bytes).unwrap();
    let read = move || {
        let mut answer = Vec::new();
        while !is_whole(&answer) {
            let mut byte = [0];
            stream.read_exact(&mut byte).unwrap();
            answer.extend(byte);
        }
        answer
    };
    spawn_blocking(read).await.unwrap()
}

/// Sends what gets no answer, and lets the line take it in.
async fn send(mut stream: &TcpStream, bytes: &[u8]) {
    stream.write_all(bytes).unwrap();
    for _ in 0..4 {
        yield_now().await;
    }
}

/// A host on a remote line.
pub struct Host(TcpStream);

impl Host {
    pub const ERASE_AND_WRITE: u8 = 0xE0;

    pub fn connect(address: SocketAddr) -> Self {
        Self(connect(address))
    }

    /// Takes the message that has been entered, if there is one.
    pub async fn poll(&self) -> Option<String> {
        let is_whole = |answer: &[u8]| matches!(answer.last(), Some(&(ETX | EOT)));
        let answer = exchange(&self.0, &[EOT, 0xA0, 0xA0, POLL], is_whole).await;
        let [STX, _device, text @ .., ETX] = &answer[..] else { return None };
        exchange(&self.0, &[ACK], |answer| answer == [EOT]).await;
        let character = |byte: &u8| Character::all().find(|it| Ascii8::from(*it).0 == *byte);
        Some(text.iter().map(|byte| character(byte).unwrap().to_char()).collect())
    }

    pub async fn take(&self, expected: &str) {
        assert_eq!(self.poll().await.as_deref(), Some(expected));
    }

    /// Erases and writes, in a selection of its own.
    pub async fn write(&self, text: &str) {
        self.select(Self::ERASE_AND_WRITE).await;
        self.block(text).await;
        self.deselect().await;
    }

    pub async fn select(&self, command: u8) {
        exchange(&self.0, &[EOT, 0xA0, 0xA0, command], |answer| answer == [ACK]).await;
    }

    pub async fn block(&self, text: &str) {
        self.begin_block(text).await;
        self.end_block("").await;
    }

    pub async fn begin_block(&self, text: &str) {
        send(&self.0, &[&[STX], &ascii8(text)[..]].concat()).await;
    }

    pub async fn end_block(&self, text: &str) {
        exchange(&self.0, &[&ascii8(text)[..], &[ETX]].concat(), |answer| answer == [ACK]).await;
    }

    pub async fn deselect(&self) {
        send(&self.0, &[EOT]).await;
    }
}

fn ascii8(text: &str) -> Vec<u8> {
    Text::parse(text).unwrap().iter().map(|&character| Ascii8::from(character).0).collect()
}

/// A host on a channel.
pub struct Channel {
    stream: TcpStream,
    has_attention: bool,
}

impl Channel {
    pub async fn attach(address: SocketAddr) -> Self {
        let mut channel = Self { stream: connect(address), has_attention: false };
        channel.ask(&HostFrame::Attach { unit: None, device: DeviceAddress::FIRST }).await;
        channel
    }

    /// Whether there has been an attention since the last call.
    pub async fn take_attention(&mut self) -> bool {
        self.read(Operation::NoOp).await;
        std::mem::take(&mut self.has_attention)
    }

    pub async fn read(&mut self, operation: Operation) -> String {
        let command = HostFrame::Command(Ccw::other(operation as u8, 960).unwrap());
        let UnitFrame::Ended(ending) = self.ask(&command).await else { panic!("no ending") };
        ending.data.iter().map(|code| Character::from_local(*code).unwrap().to_char()).collect()
    }

    /// Writes from the start of `row`, counted from 0.
    pub async fn write(&mut self, row: u8, text: &str) {
        let text = Text::parse(text).unwrap();
        let data = [Ebcdic(0xF0 + row)].into_iter().chain(text.iter().map(|it| it.to_local()));
        let ccw = Ccw::write(Operation::WriteAtLine as u8, data.collect()).unwrap();
        self.ask(&HostFrame::Command(ccw)).await;
    }

    pub async fn begin_chain(&mut self) {
        assert_eq!(self.ask(&HostFrame::BeginChain).await, UnitFrame::ChainBegun);
    }

    pub async fn end_chain(&mut self) {
        send(&self.stream, &encoded(&HostFrame::EndChain)).await;
    }

    async fn ask(&mut self, frame: &HostFrame) -> UnitFrame {
        let decode = |bytes: &[u8]| UnitFrame::decode(&mut bytes.into()).unwrap();
        let mut bytes = encoded(frame);
        loop {
            let is_whole = |bytes: &[u8]| UnitFrame::decode(&mut bytes.into()) != Ok(None);
            match decode(&exchange(&self.stream, &bytes.split(), is_whole).await).unwrap() {
                UnitFrame::Interrupt(_) => self.has_attention = true,
                answer => return answer,
            }
        }
    }
}

fn encoded(frame: &HostFrame) -> BytesMut {
    let mut bytes = BytesMut::new();
    frame.encode(&mut bytes);
    bytes
}
