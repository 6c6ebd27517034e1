//! A line that waits for its host's call.

use std::{collections::VecDeque, sync::Arc};

use tokio::{net::TcpListener, task::JoinSet};
use tokio_util::sync::CancellationToken;
use tracing::{Instrument, warn};

use super::{
    handler::Handler,
    incoming::{Handshake, Incoming},
};
use crate::net;

/// Accepts connections until `stop`, and gives the tasks of those that are still open.
pub async fn run(
    listener: TcpListener,
    handler: impl Handler,
    stop: &CancellationToken,
) -> JoinSet<bool> {
    let handler = Arc::new(handler);
    let (line, most_handshakes) = (handler.line(), handler.most_handshakes());
    let mut handshakes: VecDeque<Handshake> = VecDeque::new();
    let mut connections = JoinSet::new();
    while let Some((stream, peer)) = stop.run_until_cancelled(net::accept(&listener)).await {
        while connections.try_join_next().is_some() {}
        line.connections().made.increment();
        if !line.config().allows(peer.ip()) {
            warn!(%peer, "closed a connection from a network that `allow` does not list");
            line.connections().refused.increment();
            continue;
        }
        handshakes.retain(|handshake| !handshake.is_over());
        if handshakes.len() >= most_handshakes
            && let Some(oldest) = handshakes.pop_front()
        {
            warn!(
                "closed the oldest of {most_handshakes} connections that have not addressed a unit"
            );
            line.connections().refused.increment();
            oldest.cut_short();
        }
        let incoming = Incoming { stream, peer, handshake: Handshake::new(stop) };
        handshakes.push_back(incoming.handshake.clone());
        let handler = Arc::clone(&handler);
        connections.spawn(async move { handler.serve(incoming).await }.in_current_span());
        // Let it speak, so that a burst behind it cannot close a host that has already sent its sequence.
        tokio::task::yield_now().await;
    }
    connections
}
