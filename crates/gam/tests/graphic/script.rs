//! A display that follows a script.

use bytes::BytesMut;
use ibm2848_code::{
    Ebcdic,
    local::{Ccw, Ending, HostFrame, Sense, UnitFrame, UnitStatus},
};
use ibm2848_gam::{
    Dd,
    graphic::{Dcb, GraphicModel},
};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
};

use crate::hex;

pub struct Peer {
    stream: TcpStream,
    input: BytesMut,
}

pub async fn listen(device: &str) -> (TcpListener, Dd) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap().to_string();
    (listener, Dd::new("GRAPHIC", address, [device.parse().unwrap()]))
}

/// Display A0, just opened.
pub async fn open(model: GraphicModel) -> (Dcb, Peer) {
    let (listener, dd) = listen("A0").await;
    let (dcb, peer) = tokio::join!(Dcb::open(&dd), Peer::opened(&listener, model));
    (dcb.unwrap(), peer)
}

impl Peer {
    pub async fn accept(listener: &TcpListener, answer: UnitFrame) -> Self {
        let (stream, _) = listener.accept().await.unwrap();
        stream.set_nodelay(true).unwrap();
        let mut peer = Self { stream, input: BytesMut::new() };
        assert!(matches!(peer.receive().await, Some(HostFrame::Attach { .. })));
        peer.send(answer).await;
        peer
    }

    pub async fn opened(listener: &TcpListener, model: GraphicModel) -> Self {
        let mut peer = Self::accept(listener, UnitFrame::AttachedGraphic(model)).await;
        let reset = if model == GraphicModel::Ibm3250 { "07 FFFF, " } else { "" };
        peer.chain(&format!("{reset}0E 3 > 000000, 07 0000, 01 {}", "00".repeat(8192))).await;
        peer
    }

    /// Runs `operation`, and expects it to be the channel program of `script`.
    pub async fn expect<T>(&mut self, script: &str, operation: impl Future<Output = T>) -> T {
        tokio::join!(operation, self.chain(script)).0
    }

    /// Expects one chain. A step is a command's code and its data or count, and perhaps `> INPUT` or
    /// `! SENSE`. A step `^STATUS` is an interrupt, which comes just before the next answer.
    pub async fn chain(&mut self, script: &str) {
        let mut steps = script.split(',').map(str::trim).peekable();
        assert_eq!(self.receive().await, Some(HostFrame::BeginChain));
        while let Some(early) = steps.next_if(|step| step.starts_with('^')) {
            self.interrupt(hex(&early[1..])[0]).await;
        }
        self.send(UnitFrame::ChainBegun).await;
        for step in steps {
            match step.strip_prefix('^') {
                Some(status) => self.interrupt(hex(status)[0]).await,
                None => self.command(step).await,
            }
        }
        assert_eq!(self.receive().await, Some(HostFrame::EndChain));
    }

    async fn command(&mut self, step: &str) {
        let Some(HostFrame::Command(ccw)) = self.receive().await else { panic!("no {step}") };
        let (command, answer) = step.split_at(step.find(['>', '!']).unwrap_or(step.len()));
        assert_eq!(describe(&ccw), command.replace(' ', ""));
        let unused = ccw.count() - u16::try_from(ccw.data().len()).unwrap();
        let ending = match answer.split_at_checked(1) {
            Some((">", input)) => {
                let data: Vec<_> = hex(input).into_iter().map(Ebcdic).collect();
                let residual = unused - u16::try_from(data.len()).unwrap();
                Ending { data, ..Ending::normal(residual) }
            }
            Some((_, sense)) => Ending {
                status: UnitStatus::UNIT_CHECK,
                sense: Sense::from_bits_retain(hex(sense)[0]),
                ..Ending::normal(ccw.count())
            },
            None => Ending::normal(unused),
        };
        self.send(UnitFrame::Ended(ending)).await;
    }

    pub async fn interrupt(&mut self, status: u8) {
        self.send(UnitFrame::Interrupt(UnitStatus::from_bits_retain(status))).await;
    }

    async fn send(&mut self, frame: UnitFrame) {
        let mut output = BytesMut::new();
        frame.encode(&mut output);
        self.stream.write_all(&output).await.unwrap();
    }

    /// `None` when the host hangs up.
    pub async fn receive(&mut self) -> Option<HostFrame> {
        loop {
            if let Some(frame) = HostFrame::decode(&mut self.input).unwrap() {
                return Some(frame);
            }
            self.stream.read_buf(&mut self.input).await.ok().filter(|count| *count > 0)?;
        }
    }
}

fn describe(ccw: &Ccw) -> String {
    let operand = match ccw.data() {
        [] => ccw.count().to_string(),
        data => data.iter().map(Ebcdic::to_string).collect(),
    };
    format!("{:02X}{operand}", ccw.code())
}
