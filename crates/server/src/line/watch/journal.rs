//! A line's conversation: the recent part for the monitor, and all of it for the trace file.

use std::{fmt::Write, io, time::Duration};

use ibm2848_trace::{Recorder, Scribe, Step};
use tokio::time::Instant;

use super::{
    history::{Excerpt, History},
    trace_file::{BEGINS_MIDWAY, TraceFile},
};
use crate::config;

/// The trace file is written this long after it falls behind, or when it is this many bytes behind.
const FLUSH_AFTER: Duration = Duration::from_millis(200);
const FLUSH_AT: usize = 64 * 1024;

pub struct Journal {
    pub recorder: Recorder,
    history: History,
    file: Option<Box<TraceFile>>,
    flush_at: Option<Instant>,
}

impl Journal {
    /// It keeps `most_history` bytes for the monitor.
    pub fn new(line: &config::Line, most_history: usize) -> io::Result<Self> {
        let create = |path| TraceFile::create(path, header(line), line.wire, line.trace_limit);
        Ok(Self {
            recorder: Recorder::new(line.wire),
            history: History::new(line.wire, most_history),
            file: line.trace.as_deref().map(create).transpose()?.map(Box::new),
            flush_at: None,
        })
    }

    /// When to [`flush`](Self::flush).
    pub fn deadline(&self) -> Option<Instant> {
        self.flush_at
    }

    /// Takes in what the recorder has finished.
    pub fn collect(&mut self) {
        for record in self.recorder.take_records() {
            if let Some(file) = &mut self.file {
                file.push(&record);
            }
            self.history.push(record);
        }
        let Some(file) = &self.file else { return };
        if file.fresh_bytes() >= FLUSH_AT {
            self.flush_at = Some(Instant::now());
        } else if file.is_behind() || self.recorder.has_unflushed() {
            self.flush_at.get_or_insert_with(|| Instant::now() + FLUSH_AFTER);
        }
    }

    pub async fn flush(&mut self) {
        self.recorder.flush();
        self.collect();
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

    /// Ends the trace file with `screens`.
    pub async fn close(&mut self, screens: impl IntoIterator<Item = Step>) {
        if self.file.is_some() {
            for screen in screens {
                self.recorder.happened(&screen);
            }
            self.flush().await;
        }
    }

    /// The conversation from record number `from` on.
    pub fn since(&self, from: u64) -> Excerpt {
        self.history.since(from, self.recorder.unfinished_records())
    }

    /// `excerpt` as a trace that ends with `screens`.
    pub fn trace(line: &config::Line, excerpt: &Excerpt, screens: &[Step]) -> String {
        let mut trace = header(line) + if excerpt.missed { BEGINS_MIDWAY } else { "" };
        let mut scribe = Scribe::new(line.wire);
        let screens = screens.iter().map(|screen| scribe.step(screen));
        for entry in excerpt.entries().into_iter().chain(screens) {
            let _infallible = writeln!(trace, "{entry}");
        }
        trace
    }
}

fn header(line: &config::Line) -> String {
    ibm2848_trace::header(line.wire, line.attachment, &line.hardware())
}
