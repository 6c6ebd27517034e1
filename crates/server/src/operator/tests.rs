//! Operators at a real line, on a virtual clock.

mod resets;
mod typing;
mod visitors;

use std::{
    io::{Read, Write},
    net::{SocketAddr, TcpStream},
    path::Path,
    time::Duration,
};

use ibm2848_code::{Ascii8, Text};
use ibm2848_control_unit::Keys;
use tokio::{
    task::{JoinSet, spawn_blocking},
    time::{Instant, sleep},
};
use tokio_util::sync::CancellationToken;

use super::{Notice, Operator, Pool, Request, Role, Stroke};
use crate::{
    config::Config,
    line::{Connector, Line, LineHandle, Memory, StationHandle},
    net,
};

const SECOND: Duration = Duration::from_secs(1);

/// A line with one unit of 6 rows of 40, and its pool.
struct Installation {
    line: LineHandle,
    pool: Pool,
    address: SocketAddr,
    _tasks: JoinSet<()>,
}

impl Installation {
    fn new(is_public: bool, line: &str, unit: &str) -> Self {
        let toml = format!(
            "[[line]]\nlisten = '127.0.0.1:0'\nwire = 'ascii8'\n{line}\n[[line.unit]]\nmodel = 1\n{unit}"
        );
        let mut config = Config::parse(Path::new("test.toml"), toml.as_bytes()).unwrap();
        let line =
            Line::new(config.lines.remove(0), Memory { history: 1024, paper: 1024 }).unwrap();
        let (handle, mut tasks) = (line.handle().clone(), JoinSet::new());
        let listener = net::listen("127.0.0.1:0".parse().unwrap()).unwrap();
        let address = listener.local_addr().unwrap();
        line.spawn(Connector::Listen(listener), &CancellationToken::new(), &mut tasks);
        let pool = Pool::start(vec![handle.clone()], is_public, CancellationToken::new());
        Self { line: handle, pool, address, _tasks: tasks }
    }

    fn first(&self) -> StationHandle {
        self.line.stations().next().unwrap()
    }

    fn request(&self, role: Role) -> Request {
        self.pool.request(role, None).unwrap()
    }

    async fn operator(&self, role: Role) -> Operator {
        admit(self.request(role)).await.0
    }

    fn host(&self) -> Host {
        Host(TcpStream::connect(self.address).unwrap())
    }
}

/// Also says how long the request has waited.
async fn admit(mut request: Request) -> (Operator, Duration) {
    let began = Instant::now();
    loop {
        request = match request.granted() {
            Ok(lease) => return (Operator::new(lease).await.unwrap(), began.elapsed()),
            Err(request) => request,
        };
        tokio::time::timeout(3600 * SECOND, request.changed()).await.expect("it is never granted");
    }
}

/// A host of the first display. The clock stands still during its exchanges, which block.
struct Host(TcpStream);

impl Host {
    const STX: u8 = 0x02;
    const ETX: u8 = 0x03;
    const EOT: u8 = 0x04;
    const ACK: u8 = 0x06;

    /// Sends `bytes`, and reads up to `last`.
    async fn exchange(&self, bytes: Vec<u8>, last: u8) -> Vec<u8> {
        let mut stream = self.0.try_clone().unwrap();
        let exchange = move || {
            stream.set_read_timeout(Some(60 * SECOND)).unwrap();
            stream.write_all(&bytes).unwrap();
            let mut answer = Vec::new();
            while answer.last() != Some(&last) {
                let mut byte = [0];
                stream.read_exact(&mut byte).unwrap();
                answer.extend(byte);
            }
            answer
        };
        spawn_blocking(exchange).await.unwrap()
    }

    /// Takes the message that has been entered, and checks that it is `expected`.
    async fn take(&self, expected: &str) {
        let block = self.exchange(vec![Self::EOT, 0xA0, 0xA0, 0x40], Self::ETX).await;
        assert_eq!(block[2..block.len() - 1], ascii8(expected));
        self.exchange(vec![Self::ACK], Self::EOT).await;
    }

    /// Erases and writes.
    async fn write(&self, text: &str) {
        self.exchange(vec![Self::EOT, 0xA0, 0xA0, 0xE0], Self::ACK).await;
        self.exchange([&[Self::STX], &ascii8(text)[..], &[Self::ETX]].concat(), Self::ACK).await;
    }
}

fn ascii8(text: &str) -> Vec<u8> {
    let text = Text::parse(text).unwrap();
    text.iter().map(|&character| Ascii8::from_line(character.into()).0).collect()
}

async fn offer(operator: &mut Operator, strokes: Vec<Stroke>) -> Option<Notice> {
    operator.offer(strokes);
    operator.work().await.unwrap();
    operator.take_notice()
}

async fn press(operator: &mut Operator, keys: &str) -> Option<Notice> {
    offer(operator, keys.parse::<Keys>().unwrap().iter().copied().map(Stroke::Key).collect()).await
}

/// Lets time pass, with the operator working as its transport would have it.
async fn attend(operator: &mut Operator, time: Duration) {
    let mut over = std::pin::pin!(sleep(time));
    loop {
        operator.work().await.unwrap();
        tokio::select! {
            biased;
            changed = operator.changed() => changed.unwrap(),
            () = &mut over => return,
        }
    }
}

/// What the operator is shown.
async fn screen(operator: &Operator) -> String {
    // The line publishes what the last keys did before it answers another call.
    operator.display().view().await.unwrap();
    let view = operator.view();
    view.rows.iter().map(|row| row.trim_end()).collect::<Vec<_>>().join("\n").trim_end().to_owned()
}
