//! A replay over TCP, against any 2848.

use std::{
    collections::{BTreeMap, btree_map},
    io::{self, Read, Write},
    net::{Shutdown, SocketAddr, TcpStream},
    thread,
    time::{Duration, Instant},
};

use bytes::BytesMut;
use ibm2848_code::{
    Station, Wire,
    local::{HostFrame, UnitFrame},
};

use super::{Failure, Link, ReplayError, Target, operator::Operator, take_expected};
use crate::{ExpectedScreen, Step, Trace};

/// The most that is kept of a 2848 that will not stop talking.
const MOST_UNREAD: usize = 128 * 1024;

/// Where a running 2848 is, and how long to wait for it.
#[derive(Clone)]
pub struct Peer {
    pub(super) line: SocketAddr,
    wire: Wire,
    pub(super) http: Option<SocketAddr>,
    pub(super) token: Option<String>,
    pub(super) patience: Duration,
    silence: Duration,
}

impl std::fmt::Debug for Peer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Peer")
            .field("line", &self.line)
            .field("http", &self.http)
            .finish_non_exhaustive()
    }
}

impl Peer {
    /// A 2848 that listens on `line`.
    pub fn new(line: SocketAddr, wire: Wire) -> Self {
        Self {
            line,
            wire,
            http: None,
            token: None,
            patience: Duration::from_secs(2),
            silence: Duration::from_millis(250),
        }
    }

    /// Where `ibm2848d` has its HTTP routes. Without them, screens and papers go unchecked, and a
    /// trace in which a person acts cannot be played.
    pub fn with_http(self, http: SocketAddr) -> Self {
        Self { http: Some(http), ..self }
    }

    /// The token that the HTTP routes want.
    pub fn with_token(self, token: impl Into<String>) -> Self {
        Self { token: Some(token.into()), ..self }
    }

    /// How long an answer may take, beyond the time that a 1200-baud line needs. 2 s by default.
    pub fn with_patience(self, patience: Duration) -> Self {
        Self { patience, ..self }
    }

    /// How long a quiet line counts as silence. 250 ms by default.
    pub fn with_silence(self, silence: Duration) -> Self {
        Self { silence, ..self }
    }

    pub(super) fn wire(&self) -> Wire {
        self.wire
    }

    pub(super) fn open(&self, trace: &Trace) -> Result<Session<'_>, ReplayError> {
        let needs_person = |step: &Step| {
            matches!(
                step,
                Step::Keys(..) | Step::Printer(..) | Step::Power(..) | Step::BufferParityError(_)
            )
        };
        if let (None, Some((line, _))) =
            (self.http, trace.steps.iter().find(|(_, step)| needs_person(step)))
        {
            return Err(ReplayError::Unsuitable(format!(
                "line {line} needs an operator: give the daemon's HTTP address"
            )));
        }
        let operator = self.http.map(|http| Operator::prepare(self, http, trace)).transpose()?;
        Ok(Session { peer: self, operator, connections: BTreeMap::new(), unanswered: 0 })
    }
}

pub(super) struct Session<'a> {
    peer: &'a Peer,
    operator: Option<Operator>,
    connections: BTreeMap<Link, Connection>,
    /// Bytes sent since the last answer. The 2848 may not have acted on them yet.
    unanswered: u32,
}

struct Connection {
    stream: TcpStream,
    unread: BytesMut,
}

impl Connection {
    fn open(peer: &Peer, link: Link) -> io::Result<Self> {
        let stream = TcpStream::connect_timeout(&peer.line, peer.patience)?;
        stream.set_nodelay(true)?;
        let mut connection = Self { stream, unread: BytesMut::new() };
        let Some(Station { unit, device }) = link else { return Ok(connection) };
        let mut attach = BytesMut::new();
        HostFrame::Attach { unit: Some(unit), device }.encode(&mut attach);
        connection.stream.write_all(&attach)?;
        loop {
            match UnitFrame::decode(&mut connection.unread).map_err(io::Error::other)? {
                Some(UnitFrame::Attached(_)) => return Ok(connection),
                Some(other) => return Err(io::Error::other(format!("it answered {other:?}"))),
                None if connection.read(peer.patience) => {}
                None => return Err(io::Error::other("it did not answer as a local 2848 does")),
            }
        }
    }

    /// Says whether anything came within `wait`. A broken connection is a silent one.
    fn read(&mut self, wait: Duration) -> bool {
        let mut bytes = [0; 2048];
        let waiting = self.stream.set_read_timeout(Some(wait.max(Duration::from_millis(1))));
        let length = waiting.and_then(|()| self.stream.read(&mut bytes)).unwrap_or(0);
        self.unread.extend_from_slice(&bytes[..length]);
        length > 0 && self.unread.len() < MOST_UNREAD
    }
}

impl Session<'_> {
    fn patience(&self) -> Duration {
        const SLOWEST_CHARACTER: Duration = Duration::from_micros(8_334);
        self.peer.patience + SLOWEST_CHARACTER * self.unanswered
    }

    /// A person's request travels apart from the line, and must not overtake what was sent on it.
    fn let_line_settle(&mut self) {
        if self.unanswered > 0 {
            thread::sleep(self.peer.silence);
        }
    }

    /// Tries until `is_final` likes the result, or patience runs out.
    fn retry<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Operator) -> T,
        is_final: impl Fn(&T) -> bool,
    ) -> Option<T> {
        self.operator.as_ref()?;
        self.let_line_settle();
        let deadline = Instant::now() + self.patience();
        loop {
            let result = attempt(self.operator.as_mut()?);
            if is_final(&result) || Instant::now() > deadline {
                return Some(result);
            }
            thread::sleep(Duration::from_millis(10));
        }
    }
}

impl Target for Session<'_> {
    fn send(&mut self, link: Link, bytes: &[u8]) -> Result<(), Failure> {
        let unreachable = |cause| ReplayError::Unreachable {
            what: format!("the 2848 at {}", self.peer.line),
            cause,
        };
        let connection = match self.connections.entry(link) {
            btree_map::Entry::Occupied(entry) => entry.into_mut(),
            btree_map::Entry::Vacant(entry) => {
                entry.insert(Connection::open(self.peer, link).map_err(unreachable)?)
            }
        };
        connection.stream.write_all(bytes).map_err(unreachable)?;
        self.unanswered =
            self.unanswered.saturating_add(bytes.len().try_into().unwrap_or(u32::MAX));
        Ok(())
    }

    fn receive(&mut self, link: Link, expected: &[u8]) -> Result<Option<Vec<u8>>, Failure> {
        let patience = self.patience();
        let Some(connection) = self.connections.get_mut(&link) else {
            return Ok(take_expected(&mut BytesMut::new(), expected));
        };
        while connection.unread.len() < expected.len()
            && expected.starts_with(&connection.unread)
            && connection.read(patience)
        {}
        if expected.is_empty() || !connection.unread.starts_with(expected) {
            while connection.read(self.peer.silence) {}
        } else {
            self.unanswered = 0;
        }
        Ok(take_expected(&mut connection.unread, expected))
    }

    fn links(&self) -> Vec<Link> {
        self.connections.keys().copied().collect()
    }

    /// Waits for the 2848 to close its side, which shows that it has let go of the line.
    fn hang_up(&mut self, link: Link) {
        if let Some(mut connection) = self.connections.remove(&link)
            && connection.stream.shutdown(Shutdown::Write).is_ok()
        {
            while connection.read(self.peer.patience) {}
        }
        self.unanswered = 0;
    }

    fn operate(&mut self, step: &Step) -> Result<(), Failure> {
        self.retry(
            |operator| operator.operate(step),
            |result| !matches!(result, Err(Failure::Differs(_))),
        )
        .unwrap_or(Ok(()))
    }

    fn look(
        &mut self,
        at: Station,
        is_right: &dyn Fn(&ExpectedScreen) -> bool,
    ) -> Result<Option<ExpectedScreen>, Failure> {
        self.retry(|operator| operator.look(at), |result| result.as_ref().map_or(true, is_right))
            .transpose()
    }
}
