//! A client's socket: inputs come out of it, and writing to it never waits.

use std::{io::ErrorKind, time::Duration};

use socket2::SockRef;
use tokio::{
    io::AsyncWriteExt,
    net::TcpStream,
    task::coop::cooperative,
    time::{Instant, sleep_until, timeout},
};
use tracing::debug;

use super::input::{Decoded, Decoder, Input};
use crate::operator::or_never;

/// Longer than the pieces of one sequence or one request are apart.
const PAUSE: Duration = Duration::from_secs(1);
/// How long the last words may wait for XON, and then how long they may take.
const FAREWELL: Duration = Duration::from_secs(2);
/// What the system may keep for a slow terminal. The less it is, the sooner that sees the newest screen.
const SEND_BUFFER: usize = 4 * 1024;
/// With this many inputs not taken, or bytes of replies not sent, the client's input waits.
const BACKLOG: usize = 4 * 1024;

/// What [`Connection::exchange`] has seen.
#[derive(PartialEq, Eq)]
pub enum Event {
    Progress,
    Pause,
}

pub struct Connection {
    stream: TcpStream,
    pub decoder: Decoder,
    /// Inputs that have not been taken, and replies that have not been sent.
    decoded: Decoded,
    /// Bytes for the terminal. XOFF stops these, but not the replies, which only the client sees.
    output: Vec<u8>,
    pause_at: Option<Instant>,
    has_ended: bool,
}

impl Connection {
    pub fn new(stream: TcpStream) -> Self {
        let socket = SockRef::from(&stream);
        // A Synch sends one byte of `IAC DM` as urgent data. Without it the other would be a key.
        let tuned = socket.set_out_of_band_inline(true);
        if let Err(error) = tuned.and_then(|()| socket.set_send_buffer_size(SEND_BUFFER)) {
            debug!(%error, "cannot set a socket's options");
        }
        Self {
            stream,
            decoder: Decoder::default(),
            decoded: Decoded::default(),
            output: Vec::new(),
            pause_at: None,
            has_ended: false,
        }
    }

    /// Whether no more input will come. The client may still be reading.
    pub fn has_ended(&self) -> bool {
        self.has_ended || self.decoder.is_other_protocol()
    }

    pub fn inputs(&mut self) -> &mut Vec<Input> {
        &mut self.decoded.inputs
    }

    /// Whether the terminal has been sent all so far, and will take more.
    pub fn is_ready_for_output(&self) -> bool {
        self.output.is_empty() && !self.is_output_stopped()
    }

    pub fn send_commands(&mut self, commands: &[u8]) {
        self.decoded.replies.extend(commands);
    }

    /// UTF-8 has no byte that telnet would take for a command.
    pub fn send(&mut self, text: &str) {
        self.output.extend(text.as_bytes());
    }

    /// Writes a little, or reads a little if `may_read`. It is safe to cancel.
    pub async fn exchange(&mut self, may_read: bool) -> Event {
        let backlog = self.decoded.inputs.len().max(self.decoded.replies.len());
        let may_read = may_read && !self.has_ended() && backlog < BACKLOG;
        let sends_replies = !self.decoded.replies.is_empty() || self.is_output_stopped();
        let unsent = if sends_replies { &mut self.decoded.replies } else { &mut self.output };
        let (reader, mut writer) = self.stream.split();
        tokio::select! {
            biased;
            written = writer.write(unsent), if !unsent.is_empty() => {
                // Keys from a client that has stopped listening still count.
                unsent.drain(..written.unwrap_or(unsent.len()));
            }
            _ = cooperative(reader.readable()), if may_read => self.receive(),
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
        let _still_stopped = timeout(FAREWELL, async {
            while self.is_output_stopped() {
                self.inputs().clear();
                self.exchange(true).await;
            }
        })
        .await;
        let _gone = timeout(FAREWELL, async {
            self.stream.write_all(&[self.decoded.replies, self.output].concat()).await?;
            self.stream.shutdown().await?;
            // Closing with input unread would reset the connection, and lose the last words.
            tokio::io::copy(&mut self.stream, &mut tokio::io::sink()).await
        })
        .await;
    }

    /// No XON can come from a client whose input has ended.
    fn is_output_stopped(&self) -> bool {
        self.decoder.is_output_stopped() && !self.has_ended()
    }

    fn receive(&mut self) {
        let mut buffer = [0; 1024];
        // `read` takes a short read to mean that nothing is left, which is not so at urgent data.
        let bytes = match self.stream.try_read(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => return,
            read => &buffer[..read.unwrap_or(0)],
        };
        self.pause_at = Some(Instant::now() + PAUSE);
        if bytes.is_empty() {
            self.decoder.pause(&mut self.decoded);
            self.has_ended = true;
        } else if has_urgent_data(&self.stream) {
            // A read stops short of urgent data, so all of these bytes came before it.
            self.decoder.feed_before_synch(bytes, &mut self.decoded);
        } else {
            self.decoder.feed(bytes, &mut self.decoded);
        }
    }
}

#[cfg(unix)]
fn has_urgent_data(stream: &TcpStream) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    let mut asked = [PollFd::new(stream, PollFlags::PRI)];
    poll(&mut asked, Some(&Timespec::default())).is_ok()
        && asked[0].revents().contains(PollFlags::PRI)
}

/// Here a Synch overtakes nothing.
#[cfg(not(unix))]
fn has_urgent_data(_: &TcpStream) -> bool {
    false
}
