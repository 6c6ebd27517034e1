//! Getting a connection: by listening or dialling, and then by a handshake that says what it is for.

mod diagnosis;
mod dial;
mod exclusive;
mod handler;
mod incoming;
mod listen;
mod local;
mod remote;

use tokio::{net::TcpListener, task::JoinSet};
use tokio_util::sync::CancellationToken;

use self::handler::Handler;
use super::handle::{LineHandle, Request};

/// Where a line's connections come from.
pub enum Connector {
    Listen(TcpListener),
    Dial(String),
}

impl Connector {
    /// Makes connections until `stop`, tells the line, and returns when the last one is over.
    pub(super) async fn run(self, line: LineHandle, stop: CancellationToken) {
        let handler = Handler::new(line.clone());
        let connections = match self {
            Self::Listen(listener) => listen::run(listener, handler, &stop).await,
            Self::Dial(address) => {
                stop.run_until_cancelled(Box::pin(dial::run(&address, handler, &stop))).await;
                JoinSet::new()
            }
        };
        let _stopped = line.request(Request::Stop).await;
        connections.join_all().await;
    }
}
