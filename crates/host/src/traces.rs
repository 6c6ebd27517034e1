//! `btam replay` and `btam explain`.

use std::{
    io::{self, Read},
    net::{Shutdown, SocketAddr, TcpStream, ToSocketAddrs},
    path::Path,
    time::Duration,
};

use ibm2848_code::Wire;
use ibm2848_trace::{Peer, ReplayError, Replayed, Trace, graphic};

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

/// A trace of any kind of terminal.
enum AnyTrace {
    Ibm2848(Trace),
    Graphic(graphic::Trace),
}

impl AnyTrace {
    fn read(path: &Path) -> Result<Self, Error> {
        let bytes = read_file(path)?;
        let trace = if graphic::Trace::is_meant_by(&bytes) {
            graphic::Trace::from_bytes(&bytes).map(Self::Graphic)
        } else {
            Trace::from_bytes(&bytes).map(Self::Ibm2848)
        };
        trace.map_err(|error| bad_file(path, error))
    }

    fn wire(&self) -> Wire {
        match self {
            Self::Ibm2848(trace) => trace.wire(),
            Self::Graphic(_) => Wire::default(),
        }
    }

    fn replay(&self, peer: &Peer) -> Result<Replayed, ReplayError> {
        match self {
            Self::Ibm2848(trace) => trace.replay(peer),
            Self::Graphic(trace) => trace.replay(peer),
        }
    }

    fn explain(&self) -> String {
        match self {
            Self::Ibm2848(trace) => trace.explain(),
            Self::Graphic(trace) => trace.explain(),
        }
    }
}

/// Checks a 2848 against the trace in `path`, up to the first difference. It blocks.
pub fn replay(path: &Path, against: &Replaying) -> Result<(), Error> {
    let trace = AnyTrace::read(path)?;
    let line = answering(&addresses(&against.line)?, against.timeout);
    let mut peer =
        Peer::new(line, against.wire.unwrap_or(trace.wire())).with_patience(against.timeout);
    if let Some(http) = &against.http {
        peer = peer.with_http(answering(&addresses(http)?, against.timeout));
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
    say(AnyTrace::read(path)?.explain().trim_end())
}

/// There is at least one.
fn addresses(name: &str) -> Result<Vec<SocketAddr>, Error> {
    let found = name.to_socket_addrs().map(Vec::from_iter).ok().filter(|all| !all.is_empty());
    found.ok_or_else(|| Error::Failed(format!("cannot find the host in {name:?}")))
}

/// The first of `addresses` that takes a call. The last needs no trial: the replay's own call is that.
fn answering(addresses: &[SocketAddr], patience: Duration) -> SocketAddr {
    let last = addresses.len() - 1;
    let found = addresses[..last].iter().find(|address| try_call(address, patience).is_ok());
    *found.unwrap_or(&addresses[last])
}

/// A line has room for one host, so this waits until the 2848 has hung up too.
fn try_call(address: &SocketAddr, patience: Duration) -> io::Result<()> {
    let mut call = TcpStream::connect_timeout(address, patience)?;
    call.set_read_timeout(Some(patience))?;
    let _ = call.shutdown(Shutdown::Write).and_then(|()| call.read(&mut [0]));
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::net::TcpListener;

    use super::*;

    #[test]
    fn a_replay_goes_to_the_address_that_answers() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let open = listener.local_addr().unwrap();
        let closed = SocketAddr::new("::1".parse().unwrap(), open.port());
        std::thread::spawn(move || listener.incoming().for_each(drop));
        for addresses in [[closed, open], [open, closed]] {
            assert_eq!(answering(&addresses, Duration::from_mins(1)), open);
        }
    }
}
