//! Getting a connection: by listening or dialling.

mod dial;
mod exclusive;
mod handler;
mod incoming;
mod listen;

use tokio::{net::TcpListener, task::JoinSet};
use tokio_util::sync::CancellationToken;

pub use self::{exclusive::Exclusive, handler::Handler, incoming::Incoming};
use super::handle::{LineHandle, Request};

/// Where a line's connections come from.
pub enum Connector {
    Listen(TcpListener),
    Dial(String),
}

impl Connector {
    /// Makes connections until `stop`, tells the line, and returns when the last one is over.
    pub(super) async fn run<H: Handler>(self, line: LineHandle, stop: CancellationToken) {
        let handler = H::new(line.clone());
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
