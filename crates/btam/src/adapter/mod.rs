//! The 2701 Type III adapter.

mod conversation;
mod exchange;
mod link;
mod net;
mod reception;

use std::{
    io,
    net::SocketAddr,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::Duration,
};

use ibm2848_code::{Sender, Wire};
use tokio::{
    io::{AsyncRead, AsyncWrite},
    net::ToSocketAddrs,
};

use self::{
    conversation::Conversation,
    link::{Endpoint, Link},
    net::Listeners,
};
pub(crate) use self::{conversation::Expect, reception::Answer};
use crate::Cause;

/// A start bit, seven data bits, the VRC and a stop bit.
const BITS_PER_CHARACTER: u32 = 10;

/// A 2701 Type III adapter: the host's end of one line.
///
/// It turns ASCII-8 into the wire format and back, makes and checks VRC and LRC, times out, and
/// connects again when the connection has gone. Give it to [`Terminals::new`](crate::Terminals::new)
/// or [`Dcb::open`](crate::Dcb::open).
///
/// ```
/// use std::time::Duration;
/// use ibm2848_btam::{Adapter, Wire};
///
/// let adapter = Adapter::dial("127.0.0.1:2848").wire(Wire::Ascii8).timeout(Duration::from_secs(5));
/// ```
///
/// # Late answers
///
/// Answers carry no numbers, so after a time-out, a garbled answer or an unasked one, the adapter
/// trusts nothing until the 2848 has answered again and has then been silent for a whole time-out.
/// This keeps each answer with its own transmission, provided that a 2848 which has just answered
/// one transmission answers the next in time.
#[derive(Debug)]
pub struct Adapter {
    link: Link,
    wire: Wire,
    timeout: Duration,
    character_time: Duration,
    conversation: Conversation,
    connections: Arc<AtomicU64>,
}

impl Adapter {
    /// How long a 2848 may stay silent, unless [`timeout`](Self::timeout) says otherwise.
    pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(2);

    fn new(endpoint: Endpoint) -> Self {
        Self {
            link: Link::new(endpoint),
            wire: Wire::default(),
            timeout: Self::DEFAULT_TIMEOUT,
            character_time: Duration::ZERO,
            conversation: Conversation::default(),
            connections: Arc::default(),
        }
        .baud(1200)
    }

    /// An adapter that dials `host:port` whenever it needs a connection. It tries each address of a
    /// name in turn.
    pub fn dial(address: impl std::fmt::Display) -> Self {
        Self::new(Endpoint::Dial(address.to_string()))
    }

    /// An adapter that a 2848 dials, at any address of the name. With no connection, an operation
    /// waits for a call until RESETPL or CLOSE halts it.
    pub async fn listen(address: impl ToSocketAddrs) -> io::Result<Self> {
        Ok(Self::new(Endpoint::Listen(Listeners::bind(address).await?)))
    }

    /// An adapter on a stream that is open already, such as a serial port. It cannot reconnect.
    pub fn on_stream(stream: impl AsyncRead + AsyncWrite + Send + Sync + Unpin + 'static) -> Self {
        let mut adapter = Self::new(Endpoint::Given);
        adapter.link.stream = Some(Box::new(stream));
        adapter
    }

    /// Sets the wire format. It is `ascii` with even parity at first.
    pub fn wire(self, wire: Wire) -> Self {
        Self { wire, ..self }
    }

    /// Sets how long a 2848 may stay silent before or within an answer, and how long dialling may
    /// take. It must be longer than the 2848 holds a negative answer. A day is the most.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: timeout.min(Duration::from_hours(24)), ..self }
    }

    /// Sets the lowest speed that the line may have: the time-out starts only when a transmission
    /// would have gone in at that speed. It is 1200 at first, and 0 means that the line is unpaced.
    pub fn baud(self, baud: u32) -> Self {
        let character_time = (Duration::from_secs(1) * BITS_PER_CHARACTER).checked_div(baud);
        Self { character_time: character_time.unwrap_or_default(), ..self }
    }

    /// Shows `monitor` every byte that is sent or received.
    pub fn monitor(mut self, monitor: impl FnMut(Sender, &[u8]) + Send + Sync + 'static) -> Self {
        self.link.monitor = Some(Box::new(monitor));
        self
    }

    /// Where it listens, if it does. Of a name's addresses this is the first.
    pub fn local_addr(&self) -> Option<SocketAddr> {
        match &self.link.endpoint {
            Endpoint::Listen(listeners) => listeners.first_address(),
            Endpoint::Dial(_) | Endpoint::Given => None,
        }
    }

    pub(crate) const fn time_limit(&self) -> Duration {
        self.timeout
    }

    /// Counts the connections that have been made, and can be read while an operation runs.
    pub(crate) fn connection_counter(&self) -> Arc<AtomicU64> {
        self.connections.clone()
    }

    pub(crate) fn is_connected(&mut self) -> bool {
        self.link.look();
        self.link.stream.is_some()
    }

    /// Gets a new connection, on which nothing is owed.
    pub(crate) async fn connect(&mut self) -> Result<(), Cause> {
        self.link.connect(self.timeout).await?;
        self.conversation = Conversation::default();
        self.connections.fetch_add(1, Ordering::Relaxed);
        Ok(())
    }

    /// OPEN's part. Like IBM's no-op, it sends nothing and waits for no call.
    pub(crate) async fn open(&mut self) -> Result<(), Cause> {
        if self.local_addr().is_some() || self.is_connected() {
            return Ok(());
        }
        self.connect().await
    }

    /// Lets the 2848 see the end of this connection before anyone makes the next.
    pub(crate) async fn close(&mut self) {
        self.link.close(self.timeout.min(Duration::from_millis(500))).await;
    }
}
