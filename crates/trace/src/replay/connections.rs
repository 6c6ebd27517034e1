//! The host's connections in a replay over TCP.

use std::{
    collections::{BTreeMap, btree_map},
    io::{self, Read, Write},
    net::{Shutdown, TcpStream},
    thread,
    time::{Duration, Instant},
};

use bytes::BytesMut;
use ibm2848_code::local::{HostFrame, UnitFrame};

use super::{Failure, Link, Peer, ReplayError, take_expected};

/// The most that is kept of a 2848 that will not stop talking.
const MOST_UNREAD: usize = 128 * 1024;

pub(crate) struct Connections<'a> {
    peer: &'a Peer,
    device: Device<'a>,
    open: BTreeMap<Link, Connection>,
    /// Bytes sent since the last answer. The 2848 may not have acted on them yet.
    unanswered: u32,
}

/// What should be at the other end.
struct Device<'a> {
    name: &'a str,
    /// Judges the answer to an attach.
    is_right: Box<dyn Fn(&UnitFrame) -> bool>,
}

struct Connection {
    stream: TcpStream,
    unread: BytesMut,
}

impl Connection {
    fn open(peer: &Peer, link: Link, device: &Device<'_>) -> io::Result<Self> {
        let stream = TcpStream::connect_timeout(&peer.line, peer.patience)?;
        stream.set_nodelay(true)?;
        let mut connection = Self { stream, unread: BytesMut::new() };
        let Some(station) = link else { return Ok(connection) };
        let mut attach = BytesMut::new();
        HostFrame::Attach { unit: Some(station.unit), device: station.device }.encode(&mut attach);
        connection.stream.write_all(&attach)?;
        loop {
            match UnitFrame::decode(&mut connection.unread).map_err(io::Error::other)? {
                Some(answer) if (device.is_right)(&answer) => return Ok(connection),
                Some(UnitFrame::Refused(reason)) => {
                    return Err(io::Error::other(format!("it refused: {reason:?}")));
                }
                Some(_) => {
                    return Err(io::Error::other(format!("its device is not a {}", device.name)));
                }
                None if connection.read(peer.patience) => {}
                None => {
                    return Err(io::Error::other(format!(
                        "it did not answer as a local {} does",
                        device.name
                    )));
                }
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

impl<'a> Connections<'a> {
    /// `name` is the machine's, for messages, and `is_right` knows it by its answer to an attach.
    pub fn new(
        peer: &'a Peer,
        name: &'a str,
        is_right: impl Fn(&UnitFrame) -> bool + 'static,
    ) -> Self {
        let device = Device { name, is_right: Box::new(is_right) };
        Self { peer, device, open: BTreeMap::new(), unanswered: 0 }
    }

    /// Connects `link` if it is not connected, and sends `bytes` on it.
    pub fn send(&mut self, link: Link, bytes: &[u8]) -> Result<(), Failure> {
        let unreachable = |cause| ReplayError::Unreachable {
            what: format!("the {} at {}", self.device.name, self.peer.line),
            cause,
        };
        let connection = match self.open.entry(link) {
            btree_map::Entry::Occupied(entry) => entry.into_mut(),
            btree_map::Entry::Vacant(entry) => {
                entry.insert(Connection::open(self.peer, link, &self.device).map_err(unreachable)?)
            }
        };
        connection.stream.write_all(bytes).map_err(unreachable)?;
        self.unanswered =
            self.unanswered.saturating_add(bytes.len().try_into().unwrap_or(u32::MAX));
        Ok(())
    }

    /// Takes `expected` off `link` if that is what comes, and otherwise gives all that came.
    pub fn receive(&mut self, link: Link, expected: &[u8]) -> Option<Vec<u8>> {
        let patience = self.patience();
        let Some(connection) = self.open.get_mut(&link) else {
            return take_expected(&mut BytesMut::new(), expected);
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
        take_expected(&mut connection.unread, expected)
    }

    pub fn links(&self) -> Vec<Link> {
        self.open.keys().copied().collect()
    }

    /// Waits for the 2848 to close its side, which shows that it has let go of the line.
    pub fn hang_up(&mut self, link: Link) {
        if let Some(mut connection) = self.open.remove(&link)
            && connection.stream.shutdown(Shutdown::Write).is_ok()
        {
            while connection.read(self.peer.patience) {}
        }
        self.unanswered = 0;
    }

    /// Repeats a person's act for as long as it is refused, or until patience runs out.
    pub fn until_taken(&self, act: impl FnMut() -> Result<(), Failure>) -> Result<(), Failure> {
        self.retry(act, |result| !matches!(result, Err(Failure::Differs(_))))
    }

    /// Looks until `is_right` likes what is seen, or patience runs out.
    pub fn until_right<T>(
        &self,
        look: impl FnMut() -> Result<T, Failure>,
        is_right: &dyn Fn(&T) -> bool,
    ) -> Result<T, Failure> {
        self.retry(look, |result| result.as_ref().map_or(true, is_right))
    }

    fn retry<T>(&self, mut attempt: impl FnMut() -> T, is_final: impl Fn(&T) -> bool) -> T {
        // A person's request travels apart from the line, and must not overtake what was sent on it.
        if self.unanswered > 0 {
            thread::sleep(self.peer.silence);
        }
        let deadline = Instant::now() + self.patience();
        loop {
            let result = attempt();
            if is_final(&result) || Instant::now() > deadline {
                return result;
            }
            thread::sleep(Duration::from_millis(10));
        }
    }

    fn patience(&self) -> Duration {
        const SLOWEST_CHARACTER: Duration = Duration::from_micros(8_334);
        self.peer.patience + SLOWEST_CHARACTER * self.unanswered
    }
}
