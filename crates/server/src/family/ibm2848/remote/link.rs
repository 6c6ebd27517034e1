//! The wire between a host's socket and the 2848s: its format, its pace and its faults.

use std::{
    borrow::Cow,
    future::poll_fn,
    io::ErrorKind,
    mem::MaybeUninit,
    pin::Pin,
    task::{Context, Poll, ready},
};

use ibm2848_code::{Encoder, LineChar, Received, Sender, Wire};
use tokio::{
    io::{AsyncRead, ReadBuf},
    net::TcpStream,
    time::Instant,
};
use tracing::debug;

use super::transit::Transit;
use crate::{config, family::ibm2848::state::Injector, limits, net};

/// The most that is read at a time, and so the most work between two chances for other lines.
pub const READ_SIZE: usize = 1024;

pub struct Link {
    stream: TcpStream,
    wire: Wire,
    pub inbound: Transit<Received>,
    outbound: Transit<u8>,
    has_closed: bool,
}

impl Link {
    pub fn new(stream: TcpStream, config: &config::Line) -> Self {
        let (inbound, outbound) = (Transit::new(config.baud), Transit::new(config.baud));
        Self { stream, wire: config.wire, inbound, outbound, has_closed: false }
    }

    /// Whether the host will send no more.
    pub fn has_closed(&self) -> bool {
        self.has_closed
    }

    pub fn has_output(&self) -> bool {
        !self.outbound.is_empty()
    }

    /// Whether a character has arrived, and there is room for its answer.
    pub fn can_receive(&mut self) -> bool {
        self.has_room() && !self.inbound.arrived().is_empty()
    }

    /// A host that does not read its answers gets no more.
    fn has_room(&self) -> bool {
        self.outbound.len() < limits::UNREAD_ANSWERS
    }

    /// When a character arrives at either end of a paced line.
    pub fn deadline(&self) -> Option<Instant> {
        let next_in = self.inbound.deadline().filter(|_| self.has_room());
        next_in.into_iter().chain(self.outbound.deadline()).min()
    }

    /// Starts bytes from the host on their way.
    pub fn receive(&mut self, bytes: &[u8], injector: &mut Injector) {
        let bytes = injector.carry(Sender::Host, bytes);
        self.wire.decode_all(Sender::Host, &bytes, self.inbound.tail());
    }

    /// Starts an answer on its way.
    pub fn send(&mut self, answer: &[LineChar], injector: &mut Injector) {
        let bytes = self.outbound.tail();
        let start = bytes.len();
        Encoder::new(self.wire, Sender::ControlUnit).encode_all(answer, bytes);
        if let Cow::Owned(damaged) = injector.carry(Sender::ControlUnit, &bytes[start..]) {
            bytes.splice(start.., damaged);
        }
    }

    /// Writes what has arrived at the host's end, as far as the system takes it without waiting.
    pub fn flush(&mut self) {
        while let bytes @ [_, ..] = self.outbound.arrived() {
            let written = match self.stream.try_write(bytes) {
                Ok(written) => written,
                Err(error) if error.kind() == ErrorKind::WouldBlock => return,
                // The host has gone, but what it sent before still counts. The next read will tell.
                Err(_) => bytes.len(),
            };
            self.outbound.take(written);
        }
    }

    /// Waits for input, or for room to write. It is safe to drop.
    pub async fn wait(&mut self, injector: &mut Injector) {
        let wants_input = !self.has_closed && self.inbound.is_empty();
        if wants_input && self.wire == Wire::Hercules2703 {
            net::acknowledge_quickly(&self.stream);
        }
        poll_fn(|context| {
            if wants_input && self.poll_read(context, injector).is_ready() {
                Poll::Ready(())
            } else if self.outbound.is_backed_up() {
                self.stream.poll_write_ready(context).map(drop)
            } else {
                Poll::Pending
            }
        })
        .await;
    }

    /// The buffer is on the stack, so that a line which waits does not hold one.
    fn poll_read(&mut self, context: &mut Context<'_>, injector: &mut Injector) -> Poll<()> {
        let mut buffer = [MaybeUninit::uninit(); READ_SIZE];
        let mut buffer = ReadBuf::uninit(&mut buffer);
        if let Err(error) = ready!(Pin::new(&mut self.stream).poll_read(context, &mut buffer)) {
            debug!(%error, "cannot read from the host");
        }
        self.has_closed = buffer.filled().is_empty();
        self.receive(buffer.filled(), injector);
        Poll::Ready(())
    }
}
