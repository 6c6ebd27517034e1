//! The connection under an adapter: bytes in and out, with no notion of what they mean.

use std::{collections::VecDeque, fmt, io, time::Duration};

use futures_util::FutureExt;
use ibm2848_code::Sender;
use tokio::{
    io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt},
    time::timeout,
};

use super::net::{Listeners, dial};
use crate::Cause;

/// No 2848 sends this much unasked, so a peer that does is cut off.
const INPUT_LIMIT: usize = 16 * 1024;

pub(super) trait Stream: AsyncRead + AsyncWrite + Send + Sync + Unpin {}

impl<S: AsyncRead + AsyncWrite + Send + Sync + Unpin> Stream for S {}

pub(super) type Monitor = Box<dyn FnMut(Sender, &[u8]) + Send + Sync>;

/// Where connections come from.
#[derive(Debug)]
pub(super) enum Endpoint {
    Dial(String),
    Listen(Listeners),
    /// The caller gave one stream, and there is no other.
    Given,
}

pub(super) struct Link {
    pub endpoint: Endpoint,
    pub stream: Option<Box<dyn Stream>>,
    pub monitor: Option<Monitor>,
    /// What has arrived and has not been read.
    pub input: VecDeque<u8>,
}

impl Link {
    pub fn new(endpoint: Endpoint) -> Self {
        Self { endpoint, stream: None, monitor: None, input: VecDeque::new() }
    }

    /// Dials, giving up on each address after `limit`, or waits for a call for as long as it takes.
    pub async fn connect(&mut self, limit: Duration) -> Result<(), Cause> {
        let stream = match &self.endpoint {
            Endpoint::Dial(address) => dial(address.as_str(), limit)
                .await
                .map_err(|error| no_connection(&format!("cannot connect to {address}"), &error))?,
            Endpoint::Listen(listeners) => {
                let call = listeners.accept().await;
                call.map_err(|error| no_connection("cannot accept a call", &error))?
            }
            Endpoint::Given => return Err(closed()),
        };
        stream.set_nodelay(true).map_err(|error| broken(&error))?;
        tracing::debug!(peer = ?stream.peer_addr().ok(), "line connected");
        self.input.clear();
        self.stream = Some(Box::new(stream));
        Ok(())
    }

    pub async fn send(&mut self, bytes: &[u8], limit: Duration) -> Result<(), Cause> {
        let stream = self.stream.as_mut().ok_or_else(closed)?;
        let sending = async {
            stream.write_all(bytes).await?;
            stream.flush().await
        };
        if let Err(error) = timeout(limit, sending).await.unwrap_or_else(|late| Err(late.into())) {
            return Err(self.hang_up(broken(&error)));
        }
        self.report(Sender::Host, bytes);
        Ok(())
    }

    /// Adds to the input whatever arrives next. It is safe to cancel.
    pub async fn receive(&mut self) -> Result<(), Cause> {
        if self.input.len() > INPUT_LIMIT {
            return Err(self.hang_up(Cause::NoConnection("the peer never stops sending".into())));
        }
        let mut bytes = [0; 1024];
        match self.stream.as_mut().ok_or_else(closed)?.read(&mut bytes).await {
            Ok(0) => Err(self.hang_up(closed())),
            Ok(count) => {
                self.report(Sender::ControlUnit, &bytes[..count]);
                self.input.extend(&bytes[..count]);
                Ok(())
            }
            Err(error) => Err(self.hang_up(broken(&error))),
        }
    }

    /// Takes in what has arrived already, which may be the end of the connection.
    pub fn look(&mut self) {
        while let Some(Ok(())) = tokio::task::unconstrained(self.receive()).now_or_never() {}
    }

    /// Takes in everything until the line has been silent for `silence`.
    pub async fn hear_out(&mut self, silence: Duration) -> Result<(), Cause> {
        while let Ok(received) = timeout(silence, self.receive()).await {
            received?;
        }
        Ok(())
    }

    /// Closes our side, and gives the peer `limit` to read what was sent and close its own.
    pub async fn close(&mut self, limit: Duration) {
        let closing = async {
            if let Some(stream) = &mut self.stream
                && stream.shutdown().await.is_ok()
            {
                while self.receive().await.is_ok() {}
            }
        };
        // A peer that stays on is no fault of the line.
        let _ = timeout(limit, closing).await;
        self.stream = None;
    }

    fn hang_up(&mut self, cause: Cause) -> Cause {
        tracing::debug!(%cause, "line disconnected");
        self.stream = None;
        cause
    }

    fn report(&mut self, sender: Sender, bytes: &[u8]) {
        tracing::trace!(?sender, "{bytes:02X?}");
        if let Some(monitor) = &mut self.monitor {
            monitor(sender, bytes);
        }
    }
}

fn no_connection(what: &str, error: &io::Error) -> Cause {
    Cause::NoConnection(format!("{what}: {error}"))
}

fn broken(error: &io::Error) -> Cause {
    use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset};
    match error.kind() {
        // Windows calls it aborted where Unix has a broken pipe.
        ConnectionReset | ConnectionAborted | BrokenPipe => closed(),
        _ => no_connection("the connection broke", error),
    }
}

fn closed() -> Cause {
    Cause::NoConnection("the 2848 closed the connection, as it does if it has another host".into())
}

impl fmt::Debug for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Link")
            .field("endpoint", &self.endpoint)
            .field("connected", &self.stream.is_some())
            .finish_non_exhaustive()
    }
}
