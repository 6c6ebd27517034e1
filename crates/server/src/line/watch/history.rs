//! The recent part of a line's conversation. It is put into words only when somebody reads it.

use std::collections::VecDeque;

use ibm2848_trace::Entry;

use super::recording::{Conversation, MonitorEntry, Scribe};

pub struct History<S: Scribe> {
    records: VecDeque<S::Record>,
    /// How many of them begin afresh, as an addressing sequence does.
    sequences: usize,
    /// It has followed as much of what is forgotten as the first record needs.
    scribe: S,
    /// How many records have left the front.
    forgotten: u64,
    size: usize,
    largest_size: usize,
}

impl<S: Scribe> History<S> {
    pub fn new(scribe: S, largest_size: usize) -> Self {
        let records = VecDeque::new();
        Self { records, sequences: 0, scribe, forgotten: 0, size: 0, largest_size }
    }

    pub fn push(&mut self, record: S::Record) {
        self.size += S::size(&record);
        self.sequences += usize::from(S::begins_afresh(&record));
        self.records.push_back(record);
        if self.size > self.largest_size {
            self.forget();
        }
    }

    /// Makes room, and goes on to the next sequence if there is one: what follows that needs no context.
    fn forget(&mut self) {
        while let Some(oldest) = self.records.pop_front_if(|oldest| {
            self.size > self.largest_size || (self.sequences > 0 && !S::begins_afresh(oldest))
        }) {
            self.size -= S::size(&oldest);
            self.sequences -= usize::from(S::begins_afresh(&oldest));
            self.forgotten += 1;
            if self.sequences == 0 {
                self.scribe.skip(&oldest);
            }
        }
    }

    /// The records from number `from` on, and then `unfinished`.
    pub fn since(&self, from: u64, unfinished: Vec<S::Record>) -> Excerpt<S> {
        let seen = usize::try_from(from.saturating_sub(self.forgotten))
            .map_or(self.records.len(), |seen| seen.min(self.records.len()));
        let context_from = self.records.range(..seen).rposition(S::begins_afresh);
        Excerpt {
            scribe: self.scribe.clone(),
            context: self.records.range(context_from.unwrap_or(0)..seen).cloned().collect(),
            records: self.records.range(seen..).cloned().collect(),
            unfinished,
            missed: from < self.forgotten,
            next: self.forgotten + self.records.len() as u64,
        }
    }
}

/// A copy of some records.
pub struct Excerpt<S: Scribe> {
    scribe: S,
    /// What came before, back to the sequence that gives the first record its meaning.
    context: Vec<S::Record>,
    records: Vec<S::Record>,
    unfinished: Vec<S::Record>,
    pub missed: bool,
    next: u64,
}

impl<S: Scribe> Excerpt<S> {
    pub fn entries(&self) -> Vec<Entry> {
        let mut scribe = self.scribe.clone();
        let all = self.context.iter().chain(&self.records).chain(&self.unfinished);
        let mut entries: Vec<Entry> = all.map(|record| scribe.entry(record)).collect();
        entries.split_off(self.context.len())
    }

    pub fn to_conversation(&self) -> Conversation {
        let mut entries: Vec<MonitorEntry> = self.entries().into_iter().map(Into::into).collect();
        let unfinished = entries.split_off(self.records.len());
        Conversation { missed: self.missed, entries, next: self.next, unfinished }
    }
}
