//! A client's socket: inputs come out of it, and writing to it never waits.

use std::time::Duration;

use socket2::SockRef;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    time::{Instant, sleep_until, timeout},
};
use tracing::debug;

use super::{
    decoder::{Decoded, Decoder},
    terminal::Input,
};
use crate::operator::or_never;

/// Longer than the pieces of one sequence or one request are apart.
const PAUSE: Duration = Duration::from_secs(1);
/// How long the last words may take.
const FAREWELL: Duration = Duration::from_secs(2);
/// What the system may keep for a client that does not read: a few whole drawings.
const SEND_BUFFER: usize = 32 * 1024;

/// What [`Client::exchange`] has seen.
#[derive(PartialEq, Eq)]
pub enum Event {
    Progress,
    Pause,
}

pub struct Client {
    stream: TcpStream,
    pub decoder: Decoder,
    /// Inputs that have not been taken, and bytes that have not been sent.
    decoded: Decoded,
    pause_at: Option<Instant>,
    has_ended: bool,
}

impl Client {
    pub fn new(stream: TcpStream) -> Self {
        if let Err(error) = SockRef::from(&stream).set_send_buffer_size(SEND_BUFFER) {
            debug!(%error, "cannot set a socket's buffer");
        }
        Self {
            stream,
            decoder: Decoder::new(),
            decoded: Decoded::default(),
            pause_at: None,
            has_ended: false,
        }
    }

    /// Whether no more input will come. The client may still be reading.
    pub fn has_ended(&self) -> bool {
        self.has_ended || self.decoder.is_stranger()
    }

    pub fn inputs(&mut self) -> &mut Vec<Input> {
        &mut self.decoded.inputs
    }

    pub fn has_unsent(&self) -> bool {
        !self.decoded.replies.is_empty()
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.decoded.replies.extend(bytes.as_ref());
    }

    /// Writes a little, or reads a little if `may_read`. It is safe to cancel.
    pub async fn exchange(&mut self, may_read: bool) -> Event {
        let may_read = may_read && !self.has_ended();
        let (mut reader, mut writer) = self.stream.split();
        let unsent = &mut self.decoded.replies;
        let mut buffer = [0; 1024];
        tokio::select! {
            biased;
            written = writer.write(unsent), if !unsent.is_empty() => {
                // Keys from a client that has stopped listening still count.
                unsent.drain(..written.unwrap_or(unsent.len()));
            }
            read = reader.read(&mut buffer), if may_read => {
                if let Ok(length @ 1..) = read {
                    self.decoder.feed(&buffer[..length], &mut self.decoded);
                    self.pause_at = Some(Instant::now() + PAUSE);
                } else {
                    self.decoder.pause(&mut self.decoded);
                    self.has_ended = true;
                }
            }
            () = or_never(self.pause_at.filter(|_| may_read).map(sleep_until)) => {
                self.pause_at = None;
                self.decoder.pause(&mut self.decoded);
                return Event::Pause;
            }
        }
        Event::Progress
    }

    /// Sends what is unsent, and closes.
    pub async fn close(mut self) {
        let close = async {
            self.stream.write_all(&self.decoded.replies).await?;
            self.stream.shutdown().await?;
            // Closing with input unread would reset the connection, and lose the last words.
            tokio::io::copy(&mut self.stream, &mut tokio::io::sink()).await
        };
        let _gone = timeout(FAREWELL, close).await;
    }
}
