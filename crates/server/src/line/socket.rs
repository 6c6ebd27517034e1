//! A host's socket, with what has been read from it and what waits to be written.

use std::io;

use tokio::{io::AsyncReadExt, net::TcpStream};
use tracing::debug;

use super::express::{Lane, Ticket};
use crate::net;

/// The most that is read at a time, and so the most work between two chances for other lines.
pub const READ_SIZE: usize = 1024;

pub struct Socket {
    /// `None` while it is lent to `lane`, or if it broke there.
    stream: Option<TcpStream>,
    lane: Option<Lane>,
    /// Polls that a lane which has closed answered last.
    answered: u64,
    wants_quick_acknowledgement: bool,
    /// The last read. The 2848 has had the part before `taken`.
    inbox: Vec<u8>,
    taken: usize,
    pub outbox: Vec<u8>,
    has_closed: bool,
}

impl Socket {
    pub fn new(stream: TcpStream, first_bytes: Vec<u8>, wants_quick_acknowledgement: bool) -> Self {
        Self {
            stream: Some(stream),
            lane: None,
            answered: 0,
            wants_quick_acknowledgement,
            inbox: first_bytes,
            taken: 0,
            outbox: Vec::new(),
            has_closed: false,
        }
    }

    pub fn has_input(&self) -> bool {
        self.taken < self.inbox.len()
    }

    pub fn has_closed(&self) -> bool {
        self.has_closed
    }

    pub fn take_byte(&mut self) -> Option<u8> {
        self.inbox.get(self.taken).copied().inspect(|_| self.taken += 1)
    }

    /// The bytes of the last read, if exactly `length` of them have been taken and none is left.
    pub fn whole_read_of(&self, length: usize) -> Option<&[u8]> {
        (self.taken == length && !self.has_input()).then_some(&self.inbox)
    }

    /// Writes what the system will take without waiting.
    pub fn flush(&mut self) {
        while let Some(stream) = self.stream.as_ref().filter(|_| !self.outbox.is_empty()) {
            match stream.try_write(&self.outbox) {
                Ok(written) => drop(self.outbox.drain(..written)),
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => return,
                // The host has gone, but what it sent before still counts. The next read ends the connection.
                Err(_) => self.outbox.clear(),
            }
        }
    }

    /// Waits for input, or for room to write. Says whether it has read. It is safe to drop.
    pub async fn wait(&mut self) -> bool {
        if let Some(lane) = &mut self.lane {
            let returned = lane
                .closed()
                .await
                .inspect_err(|error| debug!(%error, "the host's socket has broken"));
            self.answered += lane.take_answered();
            self.has_closed = returned.is_err();
            (self.stream, self.inbox) =
                returned.map(|(stream, unanswered)| (Some(stream), unanswered)).unwrap_or_default();
            (self.lane, self.taken) = (None, 0);
            return true;
        }
        let wants_input = !self.has_closed && !self.has_input();
        let Some(stream) = &mut self.stream else { return std::future::pending().await };
        if wants_input {
            self.inbox.clear();
            self.inbox.reserve_exact(READ_SIZE);
            self.taken = 0;
            if self.wants_quick_acknowledgement {
                net::acknowledge_quickly(stream);
            }
        }
        let (mut reader, writer) = stream.split();
        tokio::select! {
            biased;
            read = reader.read_buf(&mut self.inbox), if wants_input => {
                let read = read.inspect_err(|error| debug!(%error, "cannot read from the host"));
                self.has_closed = read.unwrap_or(0) == 0;
                true
            }
            _ = writer.writable(), if !self.outbox.is_empty() => false,
            else => std::future::pending().await,
        }
    }

    /// Lends it to the express lane. Nothing may be waiting in either direction.
    pub fn lend(&mut self, ticket: Ticket, eot: u8) {
        if let Some(stream) = self.stream.take() {
            self.lane = Some(Lane::open(stream, ticket, eot));
        }
    }

    /// Recalls it from the express lane, and gives the number of polls answered there since the last call.
    pub fn recall(&mut self) -> u64 {
        let lately =
            self.lane.as_ref().inspect(|lane| lane.recall()).map_or(0, Lane::take_answered);
        lately + std::mem::take(&mut self.answered)
    }
}
