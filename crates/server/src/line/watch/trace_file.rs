//! The file that `--trace` records in.

use std::{
    fs,
    io::{self, ErrorKind},
    path::{Path, PathBuf},
};

use tracing::{info, warn};

use super::recording::Scribe;
use crate::line::output::{Durability, Output, is_pipe};

const LIMIT_REACHED: &str = "# The trace has reached its size limit, and ends here.\n";
const READER_STALLED: &str = "# Its reader has fallen too far behind, and the trace ends here.\n";
pub const BEGINS_MIDWAY: &str =
    "# The conversation began before this point, so a replay may differ.\n";

/// How an operator has a trace begun again.
const BEGIN_AGAIN: &str =
    if cfg!(unix) { "send SIGHUP" } else { "restart ibm2848d (this system has no SIGHUP)" };

/// Bytes that may wait for the reader of a pipe.
const LONGEST_BACKLOG: usize = 1024 * 1024;

pub struct TraceFile<S> {
    output: Output,
    scribe: S,
    header: String,
    limit: u64,
    unwritten: Vec<u8>,
    /// How much of `unwritten` a pipe has already refused.
    backlog: usize,
    /// After a failure or at the limit, nothing is recorded until the file is reopened.
    has_ended: bool,
}

impl<S: Scribe> TraceFile<S> {
    /// Begins a trace. An older one is kept, as the first of `FILE.1`, `FILE.2` … that is free.
    pub fn create(path: &Path, header: String, scribe: S, limit: u64) -> io::Result<Self> {
        keep_old_trace(path)?;
        let mut output = Output::new(path, Durability::Cached);
        let taken = append(&mut output, header.as_bytes())?;
        let unwritten = header.as_bytes()[taken..].to_vec();
        let backlog = unwritten.len();
        Ok(Self { output, scribe, header, limit, unwritten, backlog, has_ended: false })
    }

    pub fn is_behind(&self) -> bool {
        !self.unwritten.is_empty()
    }

    /// How much has been recorded since the last flush.
    pub fn fresh_bytes(&self) -> usize {
        self.unwritten.len() - self.backlog
    }

    pub fn push(&mut self, record: &S::Record) {
        if self.has_ended {
            return;
        }
        let file = self.output.path();
        let line = format!("{}\n", self.scribe.entry(record));
        let pending = self.unwritten.len() + line.len() + LIMIT_REACHED.len();
        let last_words = if self.output.file_length().unwrap_or(0) + pending as u64 > self.limit {
            warn!(
                ?file,
                "the trace has reached its size limit: move it away and {BEGIN_AGAIN}, or raise trace_limit"
            );
            Some(LIMIT_REACHED)
        } else if self.backlog > LONGEST_BACKLOG {
            warn!(
                ?file,
                "the trace has ended, because nothing reads it: start a reader and {BEGIN_AGAIN}"
            );
            Some(READER_STALLED)
        } else {
            None
        };
        self.has_ended = last_words.is_some();
        self.unwritten.extend(last_words.unwrap_or(&line).as_bytes());
    }

    pub async fn flush(&mut self) {
        if self.is_behind() && self.head_if_new().await {
            let taken = self.write(self.unwritten.clone()).await;
            self.unwritten = self.unwritten.split_off(taken.unwrap_or(self.unwritten.len()));
        } else {
            self.unwritten.clear();
        }
        self.backlog = self.unwritten.len();
    }

    /// A trace that has ended goes on only from a new header, so that none has a gap in it.
    pub async fn reopen(&mut self) {
        if self.head_if_new().await && self.has_ended && self.output.file_length().is_none() {
            self.unwritten = self.midway_header();
            (self.backlog, self.has_ended) = (0, false);
        }
    }

    /// Gives a file that has been rotated away its header again. Says whether it can be written.
    async fn head_if_new(&mut self) -> bool {
        if self.write(Vec::new()).await.is_none() {
            return false;
        }
        if self.output.file_length() != Some(0) {
            return true;
        }
        self.has_ended = false;
        self.write(self.midway_header()).await.is_some()
    }

    fn midway_header(&self) -> Vec<u8> {
        format!("{}{BEGINS_MIDWAY}", self.header).into_bytes()
    }

    /// Says how much was taken. `None` ends the trace.
    async fn write(&mut self, bytes: Vec<u8>) -> Option<usize> {
        let written = self.output.unblocked(move |output| append(output, &bytes)).await;
        if let Err(error) = &written {
            warn!(file = ?self.output.path(), %error, "the trace cannot be written, and has ended: move it away and {BEGIN_AGAIN}");
            self.has_ended = true;
        }
        written.ok()
    }
}

/// The text for a pipe with no reader waits for one.
fn append(output: &mut Output, bytes: &[u8]) -> io::Result<usize> {
    match output.append(bytes) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(0),
        written => written,
    }
}

fn keep_old_trace(path: &Path) -> io::Result<()> {
    // On Windows, a look at a pipe would use up its reader's connection.
    if !is_pipe(path) && fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() > 0) {
        let numbered = |number| PathBuf::from(path).with_added_extension(format!("{number}"));
        let kept = (1..=u32::MAX).map(numbered).find(|kept| fs::symlink_metadata(kept).is_err());
        let kept = kept.ok_or(ErrorKind::AlreadyExists)?;
        fs::rename(path, &kept)?;
        info!(file = ?kept, "the old trace is kept");
    }
    Ok(())
}
