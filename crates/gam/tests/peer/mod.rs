// A scripted 2848 on loopback, for this crate's tests and for the examples in its documentation.

use bytes::BytesMut;
use ibm2848_code::{
    Model, Text,
    local::{Ccw, Device, Ending, HostFrame, UnitFrame, UnitStatus},
};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
};

pub const DISPLAY: Device = Device {
    is_printer: false,
    model: Model::TwentyOne,
    line_addressing: true,
    nondestructive_cursor: true,
    keyboard: true,
};

/// The 2848's end of one connection.
pub struct Peer {
    pub stream: TcpStream,
    input: BytesMut,
}

impl Peer {
    pub async fn accept(listener: &TcpListener) -> Self {
        let (stream, _) = listener.accept().await.unwrap();
        let mut peer = Self { stream, input: BytesMut::new() };
        assert!(matches!(peer.receive().await, Some(HostFrame::Attach { .. })));
        peer
    }

    pub async fn send(&mut self, frame: UnitFrame) {
        let mut output = BytesMut::new();
        frame.encode(&mut output);
        self.stream.write_all(&output).await.unwrap();
    }

    /// The next command, or `None` when the host hangs up.
    pub async fn command(&mut self) -> Option<Ccw> {
        match self.receive().await? {
            HostFrame::Command(ccw) => Some(ccw),
            other => panic!("{other:?} is not a command"),
        }
    }

    /// Ends `ccw` normally. A read finds `text`.
    pub async fn end(&mut self, ccw: &Ccw, text: &str) {
        let is_read = ccw.code() & 0x03 == 0x02;
        let text = Text::parse(if is_read { text } else { "" }).unwrap();
        let data = ibm2848_gam::grasp::ebcdic(&text);
        let residual = ccw.count() - u16::try_from(data.len() + ccw.data().len()).unwrap();
        self.send(UnitFrame::Ended(Ending { data, ..Ending::normal(residual) })).await;
    }

    async fn receive(&mut self) -> Option<HostFrame> {
        loop {
            if let Some(frame) = HostFrame::decode(&mut self.input).unwrap() {
                return Some(frame);
            }
            self.stream.read_buf(&mut self.input).await.ok().filter(|count| *count > 0)?;
        }
    }
}

pub fn listen() -> (TcpListener, String) {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let address = listener.local_addr().unwrap().to_string();
    (TcpListener::from_std(listener).unwrap(), address)
}

/// The address of a 2848 at whose every display `message` has been entered.
pub fn entering(message: &'static str) -> String {
    let (listener, address) = listen();
    tokio::spawn(async move {
        loop {
            let mut peer = Peer::accept(&listener).await;
            tokio::spawn(async move {
                peer.send(UnitFrame::Attached(DISPLAY)).await;
                peer.send(UnitFrame::Interrupt(UnitStatus::ATTENTION)).await;
                while let Some(ccw) = peer.command().await {
                    peer.end(&ccw, message).await;
                }
            });
        }
    });
    address
}
