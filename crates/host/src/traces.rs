//! `btam replay` and `btam explain`.

use std::{
    net::{SocketAddr, ToSocketAddrs},
    path::Path,
    time::Duration,
};

use ibm2848_code::Wire;
use ibm2848_trace::{Peer, ReplayError, Trace};

use crate::{
    Error,
    console::{bad_file, name_of, read_file, say},
};

/// The 2848 that a trace is played against.
#[derive(Clone)]
pub struct Replaying {
    /// Where its line listens, as `host:port`.
    pub line: String,
    /// Its wire format, if it is not the trace's own.
    pub wire: Option<Wire>,
    /// How long it may take to answer.
    pub timeout: Duration,
    /// Where `ibm2848d` has its HTTP routes, through which keys are pressed and screens are seen.
    pub http: Option<String>,
    /// The token that those routes want.
    pub token: Option<String>,
}

/// The token is left out.
impl std::fmt::Debug for Replaying {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Replaying").field("line", &self.line).finish_non_exhaustive()
    }
}

/// Checks a 2848 against the trace in `path`, up to the first difference. It blocks.
pub fn replay(path: &Path, against: &Replaying) -> Result<(), Error> {
    let trace = read(path)?;
    let mut peer = Peer::new(resolve(&against.line)?, against.wire.unwrap_or(trace.wire()))
        .with_patience(against.timeout);
    if let Some(http) = &against.http {
        peer = peer.with_http(resolve(http)?);
    }
    if let Some(token) = &against.token {
        peer = peer.with_token(token);
    }
    let name = name_of(path);
    let replayed = trace.replay(&peer).map_err(|error| match error {
        ReplayError::Unsuitable(_) => bad_file(path, error),
        _ => Error::Failed(format!("{name}: {error}")),
    })?;
    let unchecked = match replayed.unchecked {
        0 => String::new(),
        count => format!("; {count} screens or papers could not be checked without --http"),
    };
    say(format_args!("{name}: no difference in {} steps{unchecked}", replayed.steps))
}

/// Prints the trace in `path` with the meaning of each step.
pub fn explain(path: &Path) -> Result<(), Error> {
    say(read(path)?.explain().trim_end())
}

fn read(path: &Path) -> Result<Trace, Error> {
    Trace::from_bytes(&read_file(path)?).map_err(|error| bad_file(path, error))
}

/// A replay makes one call, and the daemon listens on IPv4 unless it is told otherwise.
fn resolve(address: &str) -> Result<SocketAddr, Error> {
    let found = address.to_socket_addrs().ok().and_then(|all| all.min_by_key(SocketAddr::is_ipv6));
    found.ok_or_else(|| Error::Failed(format!("cannot find the host in {address:?}")))
}
