//! A connection that has just been made.

use std::net::SocketAddr;

use tokio::net::TcpStream;
use tokio_util::sync::CancellationToken;

pub struct Incoming {
    pub stream: TcpStream,
    pub peer: SocketAddr,
    pub handshake: Handshake,
}

/// The time until a connection has said what it wants, in which it may be closed to make room.
#[derive(Clone)]
pub struct Handshake(CancellationToken);

impl Handshake {
    /// One that is cut short by `stop`.
    pub fn new(stop: &CancellationToken) -> Self {
        Self(stop.child_token())
    }

    /// `None` if it was cut short.
    pub async fn run<T>(self, steps: impl Future<Output = T>) -> Option<T> {
        let outcome = self.0.run_until_cancelled(steps).await;
        self.0.cancel();
        outcome
    }

    pub fn cut_short(&self) {
        self.0.cancel();
    }

    pub fn is_over(&self) -> bool {
        self.0.is_cancelled()
    }
}
