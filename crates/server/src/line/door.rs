//! Where a line's connections come from: a listener, or dialling.

use std::{collections::VecDeque, io, net::SocketAddr, sync::Arc, time::Duration};

use ibm2848_control_unit::Attachment;
use tokio::{
    net::{TcpListener, TcpStream},
    sync::mpsc,
    task::JoinSet,
    time::{Instant, timeout},
};
use tokio_util::sync::CancellationToken;
use tracing::{Instrument, info, warn};

use super::{
    LineHandle,
    candidate::{self, Claim},
    local,
    seat::Seats,
};
use crate::{
    limits,
    net::{self, Backoff},
};

pub enum Door {
    Listen(TcpListener),
    Dial(String),
}

/// What a connection needs of its line.
pub(super) struct Hall {
    pub line: LineHandle,
    pub claims: mpsc::Sender<Claim>,
    pub seats: Seats,
    pub stop: CancellationToken,
}

/// A connection that holds nothing yet.
pub(super) struct Newcomer {
    pub stream: TcpStream,
    pub peer: SocketAddr,
    /// Cancelled by the door to close it. It cancels this itself once it has a seat, or ends.
    pub waiting: CancellationToken,
}

impl Door {
    pub(super) async fn run(
        self,
        line: LineHandle,
        claims: mpsc::Sender<Claim>,
        stop: CancellationToken,
    ) {
        let hall = Arc::new(Hall { line, claims, seats: Seats::default(), stop });
        match self {
            Self::Listen(listener) => listen(listener, &hall).await,
            Self::Dial(address) => drop(hall.stop.run_until_cancelled(dial(&address, &hall)).await),
        }
    }
}

async fn listen(listener: TcpListener, hall: &Arc<Hall>) {
    let config = hall.line.config();
    let is_local = config.attachment == Attachment::Local;
    // A local host opens a connection for each device, all at once.
    let most_waiting =
        limits::SILENT_CONNECTIONS + if is_local { hall.line.stations().count() } else { 0 };
    let mut waiting: VecDeque<CancellationToken> = VecDeque::new();
    let mut connections = JoinSet::new();
    while let Some((stream, peer)) = hall.stop.run_until_cancelled(net::accept(&listener)).await {
        while connections.try_join_next().is_some() {}
        hall.line.connections().made.increment();
        if !config.allow.is_empty()
            && !config.allow.iter().any(|network| network.contains(&peer.ip().to_canonical()))
        {
            warn!(%peer, "closed a connection from a network that `allow` does not list");
            hall.line.connections().refused.increment();
            continue;
        }
        waiting.retain(|newcomer| !newcomer.is_cancelled());
        if waiting.len() >= most_waiting
            && let Some(oldest) = waiting.pop_front()
        {
            warn!("closed the oldest of {most_waiting} connections that have not addressed a unit");
            hall.line.connections().refused.increment();
            oldest.cancel();
        }
        let newcomer = Newcomer { stream, peer, waiting: hall.stop.child_token() };
        waiting.push_back(newcomer.waiting.clone());
        let hall = Arc::clone(hall);
        let connection = async move {
            if is_local {
                local::serve(newcomer, &hall).await;
            } else {
                candidate::serve(newcomer, &hall).await;
            }
        };
        connections.spawn(connection.in_current_span());
        // Let it speak, so that a burst behind it cannot close a host that has already sent its sequence.
        tokio::task::yield_now().await;
    }
    drop(listener);
    connections.join_all().await;
}

async fn dial(address: &str, hall: &Hall) {
    const LONGEST_BACKOFF: Duration = Duration::from_secs(5);
    let new_backoff = || Backoff::new(Duration::from_millis(100), LONGEST_BACKOFF);
    let mut backoff = new_backoff();
    let mut has_complained = false;
    loop {
        match connect(address).await {
            Ok((stream, peer)) => {
                info!(%peer, "dialled the host");
                hall.line.connections().made.increment();
                has_complained = false;
                let began = Instant::now();
                let had_line = candidate::serve(
                    Newcomer { stream, peer, waiting: hall.stop.child_token() },
                    hall,
                )
                .await;
                if had_line || began.elapsed() > LONGEST_BACKOFF {
                    backoff = new_backoff();
                }
            }
            Err(error) if !std::mem::replace(&mut has_complained, true) => {
                warn!(address, %error, "cannot reach the host: redialling");
            }
            Err(_) => {}
        }
        backoff.wait().await;
    }
}

async fn connect(address: &str) -> io::Result<(TcpStream, SocketAddr)> {
    let stream = timeout(Duration::from_secs(10), TcpStream::connect(address)).await??;
    let peer = stream.peer_addr()?;
    // Dialling a free loopback port can connect the socket to itself, which would keep the host from it.
    if peer == stream.local_addr()? {
        return Err(io::ErrorKind::ConnectionRefused.into());
    }
    net::tune(&stream);
    Ok((stream, peer))
}
