//! The file that `--trace` records in.

use std::{
    fmt::Write,
    fs, io,
    path::{Path, PathBuf},
    sync::Arc,
};

use ibm2848_trace::Entry;
use tracing::{info, warn};

use super::append::{Durability, append, append_aside};

const LIMIT_REACHED: &str = "# The trace has reached its size limit, and ends here.\n";
pub const BEGINS_MIDWAY: &str =
    "# The conversation began before this point, so a replay may differ.\n";

pub struct TraceFile {
    path: Arc<Path>,
    header: String,
    limit: u64,
    length: u64,
    unwritten: String,
    /// After a failure or at the limit, nothing is recorded until the file is reopened.
    has_ended: bool,
}

impl TraceFile {
    /// Begins a trace. An older one is kept, as the first of `FILE.1`, `FILE.2` … that is free.
    pub fn create(path: &Path, header: String, limit: u64) -> io::Result<Self> {
        if fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() > 0) {
            let numbered = |number| PathBuf::from(path).with_added_extension(format!("{number}"));
            let kept =
                (1..=u32::MAX).map(numbered).find(|kept| fs::symlink_metadata(kept).is_err());
            let kept = kept.ok_or(io::ErrorKind::AlreadyExists)?;
            fs::rename(path, &kept)?;
            info!(file = ?kept, "the old trace is kept");
        }
        let length = append(path, &header, Durability::Cached)?;
        Ok(Self {
            path: path.into(),
            header,
            limit,
            length,
            unwritten: String::new(),
            has_ended: false,
        })
    }

    pub fn unwritten(&self) -> usize {
        self.unwritten.len()
    }

    pub fn push(&mut self, entry: &Entry) {
        if self.has_ended {
            return;
        }
        let before = self.unwritten.len();
        let _infallible = writeln!(self.unwritten, "{entry}");
        if self.length + (self.unwritten.len() + LIMIT_REACHED.len()) as u64 > self.limit {
            warn!(file = ?self.path, "the trace has reached its size limit: move it away and send SIGHUP, or raise trace_limit");
            self.unwritten.replace_range(before.., LIMIT_REACHED);
            self.has_ended = true;
        }
    }

    pub async fn flush(&mut self) {
        if !self.unwritten.is_empty() && self.head_if_new().await {
            let text = std::mem::take(&mut self.unwritten);
            self.write(text).await;
        }
        self.unwritten.clear();
    }

    /// A trace that has ended goes on only in a new file, so that no file has a gap in it.
    pub async fn reopen(&mut self) {
        self.head_if_new().await;
    }

    /// Gives a file that has been rotated away its header again. Says whether the file can be written.
    async fn head_if_new(&mut self) -> bool {
        if !self.write(String::new()).await {
            return false;
        }
        if self.length > 0
            || !tokio::fs::metadata(&self.path).await.is_ok_and(|file| file.is_file())
        {
            return true;
        }
        self.has_ended = false;
        self.write(format!("{}{BEGINS_MIDWAY}", self.header)).await
    }

    async fn write(&mut self, text: String) -> bool {
        let written = append_aside(&self.path, text, Durability::Cached).await;
        match &written {
            Ok(length) => self.length = *length,
            Err(error) => {
                warn!(file = ?self.path, %error, "the trace cannot be written, and has ended: move it away and send SIGHUP");
                self.has_ended = true;
            }
        }
        written.is_ok()
    }
}
