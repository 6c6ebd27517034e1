//! A line's conversation: the recent part for the monitor, and all of it for the trace file.

use std::{collections::VecDeque, fmt::Write, io, time::Duration};

use ibm2848_trace::{Entry, Recorder, Scribe, Step};
use serde::Serialize;
use tokio::time::Instant;

use super::trace_file::{BEGINS_MIDWAY, TraceFile};
use crate::config;

/// The trace file is written this long after it falls behind, or when it is this many bytes behind.
const FLUSH_AFTER: Duration = Duration::from_millis(200);
const FLUSH_AT: usize = 64 * 1024;

/// A stretch of the conversation, for the monitor.
#[derive(Debug, Serialize)]
pub struct Conversation {
    /// Whether entries that were asked for have been forgotten.
    pub missed: bool,
    pub entries: Vec<MonitorEntry>,
    /// What to ask for next time.
    pub next: u64,
    /// Entries that are still growing, such as the count of idle polls. Each answer replaces them.
    pub unfinished: Vec<MonitorEntry>,
}

#[derive(Debug, Serialize)]
pub struct MonitorEntry {
    text: String,
    meaning: String,
}

impl From<Entry> for MonitorEntry {
    fn from(entry: Entry) -> Self {
        Self { text: entry.text, meaning: entry.meaning }
    }
}

pub struct Journal {
    pub recorder: Recorder,
    history: VecDeque<Entry>,
    /// How many entries have left the front of `history`.
    forgotten: u64,
    size: usize,
    largest_size: usize,
    file: Option<TraceFile>,
    flush_at: Option<Instant>,
}

fn header(line: &config::Line) -> String {
    ibm2848_trace::header(line.wire, line.attachment, &line.hardware())
}

fn size_of_entry(entry: &Entry) -> usize {
    const ALLOCATOR_OVERHEAD: usize = 32;
    size_of::<Entry>() + entry.text.capacity() + entry.meaning.capacity() + ALLOCATOR_OVERHEAD
}

impl Journal {
    pub fn new(line: &config::Line, largest_size: usize) -> io::Result<Self> {
        let file = line
            .trace
            .as_ref()
            .map(|path| TraceFile::create(path, header(line), line.trace_limit))
            .transpose()?;
        let recorder = Recorder::new(line.wire);
        Ok(Self {
            recorder,
            history: VecDeque::new(),
            forgotten: 0,
            size: 0,
            largest_size,
            file,
            flush_at: None,
        })
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.flush_at
    }

    /// Takes in what the recorder has finished.
    pub fn collect(&mut self) {
        for entry in self.recorder.take_finished() {
            if let Some(file) = &mut self.file {
                file.push(&entry);
            }
            self.size += size_of_entry(&entry);
            self.history.push_back(entry);
        }
        while let Some(oldest) = self.history.pop_front_if(|_| self.size > self.largest_size) {
            self.size -= size_of_entry(&oldest);
            self.forgotten += 1;
        }
        match self.file.as_ref().map(TraceFile::unwritten) {
            Some(FLUSH_AT..) => self.flush_at = Some(Instant::now()),
            Some(unwritten) if unwritten > 0 || self.recorder.has_unflushed() => {
                self.flush_at.get_or_insert_with(|| Instant::now() + FLUSH_AFTER);
            }
            _ => {}
        }
    }

    pub async fn flush(&mut self) {
        self.recorder.flush();
        self.collect();
        if let Some(file) = &mut self.file {
            file.flush().await;
        }
        self.flush_at = None;
    }

    pub async fn reopen(&mut self) {
        if let Some(file) = &mut self.file {
            file.reopen().await;
        }
    }

    /// Ends the trace file with `screens`.
    pub async fn close(&mut self, screens: Vec<Step>) {
        if self.file.is_some() {
            for screen in screens {
                self.recorder.happened(&screen);
            }
            self.flush().await;
        }
    }

    /// The entries from number `from` on.
    pub fn since(&self, from: u64) -> Conversation {
        let seen = usize::try_from(from.saturating_sub(self.forgotten)).unwrap_or(usize::MAX);
        Conversation {
            missed: from < self.forgotten,
            entries: self.history.iter().skip(seen).cloned().map(Into::into).collect(),
            next: self.forgotten + self.history.len() as u64,
            unfinished: self.recorder.unfinished().into_iter().map(Into::into).collect(),
        }
    }

    /// All that is remembered, as a trace that ends with `screens`.
    pub fn to_trace(&self, line: &config::Line, screens: Vec<Step>) -> String {
        let mut trace = header(line) + if self.forgotten > 0 { BEGINS_MIDWAY } else { "" };
        let mut scribe = Scribe::new(line.wire);
        let rest = self
            .recorder
            .unfinished()
            .into_iter()
            .chain(screens.into_iter().map(|screen| scribe.step(&screen)));
        for entry in self.history.iter().cloned().chain(rest) {
            let _infallible = writeln!(trace, "{entry}");
        }
        trace
    }
}
