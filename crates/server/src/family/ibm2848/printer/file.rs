//! A printer's file, and the text that it has not taken yet.

use std::{
    io::{self, ErrorKind},
    path::Path,
    time::Duration,
};

use tokio::time::Instant;
use tracing::{error, info, warn};

use crate::line::output::{self, Durability, Output};

/// Bytes that may wait for a slow reader. Beyond this, a host's block is refused.
const LONGEST_BACKLOG: usize = 64 * 1024;

/// How soon a pipe is tried again when it has no reader, or a slow one.
const PIPE_RETRY: Duration = Duration::from_millis(100);
/// How soon anything else is tried again, and how often a working pipe or device is looked at.
const RETRY: Duration = Duration::from_secs(2);

/// Why a printer's file takes no text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    DiskFull,
    NoReader,
    ReaderStalled,
    Unwritable,
}

impl From<&io::Error> for Failure {
    fn from(error: &io::Error) -> Self {
        match error.kind() {
            _ if output::is_full(error) => Self::DiskFull,
            ErrorKind::BrokenPipe => Self::NoReader,
            _ => Self::Unwritable,
        }
    }
}

pub struct PrinterFile {
    output: Output,
    backlog: Vec<u8>,
    /// Whether the last write left some of the backlog.
    is_behind: bool,
    failure: Option<Failure>,
    /// The length of the last block that was refused. A disk with less room is still full.
    room_needed: usize,
    flush_at: Option<Instant>,
}

impl PrinterFile {
    pub fn open(path: &Path) -> Self {
        let mut file = Self {
            output: Output::new(path, Durability::Synced),
            backlog: Vec::new(),
            is_behind: false,
            failure: None,
            room_needed: 1,
            flush_at: None,
        };
        let probed = probe(&mut file.output, file.room_needed);
        file.note(probed);
        file
    }

    pub fn failure(&self) -> Option<Failure> {
        self.failure
    }

    pub fn is_behind(&self) -> bool {
        self.is_behind
    }

    /// When to [`flush`](Self::flush).
    pub fn deadline(&self) -> Option<Instant> {
        self.flush_at
    }

    /// Keeps `text` until the file has taken it, however long that is.
    pub fn queue(&mut self, text: &str) {
        self.backlog.extend(text.as_bytes());
        self.flush_at = Some(Instant::now());
    }

    /// Says whether `text` is written, or waits only for a slow reader. If not, none of it is kept.
    pub async fn write(&mut self, text: &str) -> bool {
        if self.backlog.len() + text.len() > LONGEST_BACKLOG {
            warn!(file = ?self.output.path(), "the printer is not ready: its reader has stalled");
            self.failure = Some(Failure::ReaderStalled);
            return false;
        }
        let earlier = self.backlog.len();
        self.queue(text);
        self.flush().await;
        if self.failure.is_some() {
            self.backlog.truncate(earlier);
            self.is_behind = earlier > 0;
            self.room_needed = text.len().max(1);
        }
        self.failure.is_none()
    }

    /// Writes the backlog. With none, it finds out whether a block could be written.
    pub async fn flush(&mut self) {
        let (backlog, room_needed) = (self.backlog.clone(), self.room_needed);
        let write = move |output: &mut Output| match backlog.as_slice() {
            [] => probe(output, room_needed),
            bytes => output.append(bytes),
        };
        let written = self.output.unblocked(write).await;
        self.note(written);
    }

    pub fn log_lost_text(&self) {
        if !self.backlog.is_empty() {
            let (file, bytes) = (self.output.path(), self.backlog.len());
            error!(?file, bytes, "printed text is lost: the printer's file has not taken it");
        }
    }

    fn note(&mut self, written: io::Result<usize>) {
        let failure = match &written {
            Ok(taken) => {
                self.backlog = self.backlog.split_off(*taken);
                let stalled = |old: &Failure| *old == Failure::ReaderStalled;
                self.failure.filter(|old| stalled(old) && !self.backlog.is_empty())
            }
            Err(error) => Some(error.into()),
        };
        if failure != self.failure {
            let file = self.output.path();
            if let Err(error) = written {
                warn!(?file, %error, "the printer is not ready: its file cannot be written");
            } else {
                info!(?file, "the printer's file can be written again");
            }
        }
        self.failure = failure;
        self.is_behind = !self.backlog.is_empty();
        self.flush_at = self.retry_after().map(|wait| Instant::now() + wait);
    }

    fn retry_after(&self) -> Option<Duration> {
        match self.failure {
            Some(Failure::NoReader | Failure::ReaderStalled) => Some(PIPE_RETRY),
            Some(Failure::DiskFull | Failure::Unwritable) => Some(RETRY),
            None if self.is_behind => Some(PIPE_RETRY),
            None => self.output.file_length().is_none().then_some(RETRY),
        }
    }
}

fn probe(output: &mut Output, room_needed: usize) -> io::Result<usize> {
    let taken = output.append(&[])?;
    output.check_room(room_needed).map(|()| taken)
}
