//! A connection to a remote line, which has the line from the moment that it addresses a unit.

use std::net::SocketAddr;

use ibm2848_code::{Sender, Wire};
use ibm2848_control_unit::remote::Addressing;
use tokio::{io::AsyncReadExt, net::TcpStream, sync::oneshot};
use tracing::warn;

use super::{
    diagnosis,
    machine::Ibm2848,
    remote::{Connection, READ_SIZE},
};
use crate::{
    line::{
        LineHandle,
        connection::{Exclusive, Handler, Incoming},
    },
    net,
};

/// How much is kept of what came before the first sequence: more than BTAM's STX and 15 EOTs.
const KEPT: usize = 64;

pub struct RemoteHandler {
    line: LineHandle,
    exclusive: Exclusive,
}

impl Handler for RemoteHandler {
    fn new(line: LineHandle) -> Self {
        Self { line, exclusive: Exclusive::default() }
    }

    fn line(&self) -> &LineHandle {
        &self.line
    }

    fn serve(&self, incoming: Incoming) -> impl Future<Output = bool> {
        serve(incoming, &self.line, &self.exclusive)
    }
}

async fn serve(incoming: Incoming, line: &LineHandle, exclusive: &Exclusive) -> bool {
    let Incoming { mut stream, peer, handshake } = incoming;
    let accepted = handshake.run(async {
        let first_bytes = first_sequence(&mut stream, peer, line).await?;
        let guard = exclusive.lock(peer).await.inspect_err(|holder| {
            warn!(%peer, "closed a second host: the line belongs to {holder} until that one closes");
            line.connections().refused.increment();
        });
        Some((first_bytes, guard.ok()?))
    });
    // Boxed, so that a host which stays for months does not keep the memory of its handshake.
    let Some((first_bytes, _guard)) = Box::pin(accepted).await.flatten() else { return false };

    let (open, closed) = oneshot::channel();
    let connection = Box::new(Connection { stream, peer, first_bytes, open });
    if line.call_on(|units: &mut Ibm2848| units.connect(*connection)).await.is_ok() {
        let _dropped = closed.await;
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
