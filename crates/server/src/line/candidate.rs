//! A connection to a remote line, up to the moment that it addresses a unit.

use std::net::SocketAddr;

use ibm2848_code::{Sender, Wire};
use ibm2848_control_unit::remote::Addressing;
use tokio::{io::AsyncReadExt, net::TcpStream, sync::oneshot};
use tracing::warn;

use super::{
    LineHandle, diagnosis,
    door::{Hall, Newcomer},
    socket::READ_SIZE,
};
use crate::net;

/// How much is kept of what came before the first sequence: more than BTAM's STX and 15 EOTs.
const KEPT: usize = 64;

/// A host for the line's task.
pub struct Claim {
    pub stream: TcpStream,
    pub peer: SocketAddr,
    /// The first addressing sequence, with what came just before and after it.
    pub first_bytes: Vec<u8>,
    /// To be dropped when the connection is over.
    pub connected: oneshot::Sender<()>,
}

/// Returns when the connection is over, and says whether it had the line.
pub(super) async fn serve(Newcomer { mut stream, peer, waiting }: Newcomer, hall: &Hall) -> bool {
    let seated = waiting.run_until_cancelled(async {
        let first_bytes = first_sequence(&mut stream, peer, &hall.line).await?;
        let seat = hall.seats.take(None, peer).await.inspect_err(|holder| {
            warn!(%peer, "closed a second host: the line belongs to {holder} until that one closes");
            hall.line.connections().refused.increment();
        });
        Some((first_bytes, seat.ok()?))
    });
    let seated = seated.await.flatten();
    waiting.cancel();
    let Some((first_bytes, _seat)) = seated else { return false };

    let (connected, over) = oneshot::channel();
    if hall.claims.send(Claim { stream, peer, first_bytes, connected }).await.is_ok() {
        hall.stop.run_until_cancelled(over).await;
    }
    true
}

/// Reads until a unit of the line is addressed. `None` if the connection ends first.
async fn first_sequence(
    stream: &mut TcpStream,
    peer: SocketAddr,
    line: &LineHandle,
) -> Option<Vec<u8>> {
    let config = line.config();
    let mut addressing = Addressing::default();
    let mut bytes = Vec::new();
    let mut has_advised = false;
    loop {
        bytes.drain(..bytes.len().saturating_sub(KEPT));
        let old = bytes.len();
        bytes.reserve_exact(READ_SIZE);
        if config.wire == Wire::Hercules2703 {
            net::acknowledge_quickly(stream);
        }
        stream.read_buf(&mut bytes).await.ok().filter(|length| *length > 0)?;
        if old < KEPT && net::is_from_a_browser(&bytes) {
            warn!(%peer, "closed an HTTP request: this port is for a host, and the page has its own");
            line.connections().refused.increment();
            return None;
        }
        if !has_advised && let Some(advice) = diagnosis::advice(config, &bytes) {
            warn!(%peer, "{advice}");
            has_advised = true;
        }
        let mut sequences = bytes[old..]
            .iter()
            .filter_map(|byte| addressing.receive(config.wire.decode(Sender::Host, *byte)));
        if sequences.any(|(station, _)| config.has_unit(station.unit)) {
            return Some(bytes);
        }
    }
}
