//! A replay over TCP, against any 2848.

use std::{net::SocketAddr, time::Duration};

use ibm2848_code::{Station, Wire, local::UnitFrame};

use super::{Failure, Link, ReplayError, Target, connections::Connections, operator::Operator};
use crate::{ExpectedScreen, Step, Trace};

/// Where a running 2848 is, and how long to wait for it.
#[derive(Clone)]
pub struct Peer {
    pub(super) line: SocketAddr,
    wire: Wire,
    pub(crate) http: Option<SocketAddr>,
    pub(super) token: Option<String>,
    pub(super) patience: Duration,
    pub(super) silence: Duration,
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
        let first = trace.steps.iter().find(|(_, step)| needs_person(step));
        self.check_has_operator(first.map(|(line, _)| *line))?;
        let operator = self.http.map(|http| Operator::prepare(self, http, trace)).transpose()?;
        let is_2848 = |answer: &UnitFrame| matches!(answer, UnitFrame::Attached(_));
        Ok(Session { connections: Connections::new(self, "2848", is_2848), operator })
    }

    /// `needed_at` is the first line at which a person acts.
    pub(crate) fn check_has_operator(&self, needed_at: Option<usize>) -> Result<(), ReplayError> {
        needed_at.filter(|_| self.http.is_none()).map_or(Ok(()), |line| {
            Err(ReplayError::Unsuitable(format!(
                "line {line} needs an operator: give the daemon's HTTP address"
            )))
        })
    }
}

pub(super) struct Session<'a> {
    connections: Connections<'a>,
    operator: Option<Operator>,
}

impl Target for Session<'_> {
    fn send(&mut self, link: Link, bytes: &[u8]) -> Result<(), Failure> {
        self.connections.send(link, bytes)
    }

    fn receive(&mut self, link: Link, expected: &[u8]) -> Result<Option<Vec<u8>>, Failure> {
        Ok(self.connections.receive(link, expected))
    }

    fn links(&self) -> Vec<Link> {
        self.connections.links()
    }

    fn hang_up(&mut self, link: Link) {
        self.connections.hang_up(link);
    }

    fn operate(&mut self, step: &Step) -> Result<(), Failure> {
        let Some(operator) = &mut self.operator else { return Ok(()) };
        self.connections.until_taken(|| operator.operate(step))
    }

    fn look(
        &mut self,
        at: Station,
        is_right: &dyn Fn(&ExpectedScreen) -> bool,
    ) -> Result<Option<ExpectedScreen>, Failure> {
        let look =
            |operator: &Operator| self.connections.until_right(|| operator.look(at), is_right);
        self.operator.as_ref().map(look).transpose()
    }
}
