//! A line's conversation: the recent part for the monitor, and all of it for the trace file.

use std::{fmt::Write, io, time::Duration};

use tokio::time::Instant;

use super::{
    history::{Excerpt, History},
    recording::{Conversation, Recording, Scribe},
    trace_file::{BEGINS_MIDWAY, TraceFile},
};
use crate::config;

/// The trace file is written this long after it falls behind, or when it is this many bytes behind.
const FLUSH_AFTER: Duration = Duration::from_millis(200);
const FLUSH_AT: usize = 64 * 1024;

pub struct Journal<S: Scribe> {
    history: History<S>,
    file: Option<Box<TraceFile<S>>>,
    flush_at: Option<Instant>,
}

impl<S: Scribe> Journal<S> {
    /// It keeps `most_history` bytes for the monitor. Fails if the trace file cannot be written.
    pub fn new(
        line: &config::Line,
        scribe: S,
        header: impl FnOnce() -> String,
        most_history: usize,
    ) -> io::Result<Self> {
        let create = |path| TraceFile::create(path, header(), scribe.clone(), line.trace_limit);
        let file = line.trace.as_deref().map(create).transpose()?.map(Box::new);
        Ok(Self { history: History::new(scribe, most_history), file, flush_at: None })
    }

    pub fn has_file(&self) -> bool {
        self.file.is_some()
    }

    /// When to [`flush`](Self::flush).
    pub fn deadline(&self) -> Option<Instant> {
        self.flush_at
    }

    /// Takes in finished records. `has_more` if the recorder holds others back until a flush.
    pub fn collect(&mut self, records: impl IntoIterator<Item = S::Record>, has_more: bool) {
        for record in records {
            if let Some(file) = &mut self.file {
                file.push(&record);
            }
            self.history.push(record);
        }
        let Some(file) = &self.file else { return };
        if file.fresh_bytes() >= FLUSH_AT {
            self.flush_at = Some(Instant::now());
        } else if file.is_behind() || has_more {
            self.flush_at.get_or_insert_with(|| Instant::now() + FLUSH_AFTER);
        }
    }

    pub async fn flush(&mut self) {
        if let Some(file) = &mut self.file {
            file.flush().await;
            self.flush_at = file.is_behind().then(|| Instant::now() + FLUSH_AFTER);
        }
    }

    pub async fn reopen(&mut self) {
        if let Some(file) = &mut self.file {
            file.reopen().await;
        }
    }

    /// The conversation from record number `from` on, and then `unfinished`.
    pub fn since(
        &self,
        from: u64,
        unfinished: Vec<S::Record>,
        header: impl Fn() -> String + Send + 'static,
    ) -> Box<dyn Recording> {
        Box::new(Headed { header, excerpt: self.history.since(from, unfinished) })
    }
}

struct Headed<H, S: Scribe> {
    header: H,
    excerpt: Excerpt<S>,
}

impl<H: Fn() -> String + Send, S: Scribe> Recording for Headed<H, S> {
    fn conversation(&self) -> Conversation {
        self.excerpt.to_conversation()
    }

    fn trace(&self) -> String {
        let mut trace = (self.header)() + if self.excerpt.missed { BEGINS_MIDWAY } else { "" };
        for entry in self.excerpt.entries() {
            let _infallible = writeln!(trace, "{entry}");
        }
        trace
    }
}
