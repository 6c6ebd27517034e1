//! The recent part of a line's conversation. It is put into words only when somebody reads it.

use std::collections::VecDeque;

use ibm2848_code::Wire;
use ibm2848_trace::{Entry, Record, Scribe};
use serde::Serialize;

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

pub struct History {
    records: VecDeque<Record>,
    /// How many of them end with an addressing sequence.
    sequences: usize,
    /// It has followed as much of what is forgotten as the first record needs.
    scribe: Scribe,
    /// How many records have left the front.
    forgotten: u64,
    size: usize,
    largest_size: usize,
}

impl History {
    pub fn new(wire: Wire, largest_size: usize) -> Self {
        let (records, scribe) = (VecDeque::new(), Scribe::new(wire));
        Self { records, sequences: 0, scribe, forgotten: 0, size: 0, largest_size }
    }

    pub fn push(&mut self, record: Record) {
        self.size += record.size();
        self.sequences += usize::from(record.ends_with_addressing());
        self.records.push_back(record);
        if self.size > self.largest_size {
            self.forget();
        }
    }

    /// Makes room, and goes on to the next sequence if there is one: what follows that needs no context.
    fn forget(&mut self) {
        while let Some(oldest) = self.records.pop_front_if(|oldest| {
            self.size > self.largest_size || (self.sequences > 0 && !oldest.ends_with_addressing())
        }) {
            self.size -= oldest.size();
            self.sequences -= usize::from(oldest.ends_with_addressing());
            self.forgotten += 1;
            if self.sequences == 0 {
                self.scribe.skip(&oldest);
            }
        }
    }

    /// The records from number `from` on, and then `unfinished`.
    pub fn since(&self, from: u64, unfinished: Vec<Record>) -> Excerpt {
        let seen = usize::try_from(from.saturating_sub(self.forgotten))
            .map_or(self.records.len(), |seen| seen.min(self.records.len()));
        let context_from = self.records.range(..seen).rposition(Record::ends_with_addressing);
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

/// A copy of some records, to be put into words away from the line's task.
pub struct Excerpt {
    scribe: Scribe,
    /// What came before, back to the sequence that gives the first record its meaning.
    context: Vec<Record>,
    records: Vec<Record>,
    unfinished: Vec<Record>,
    pub missed: bool,
    next: u64,
}

impl Excerpt {
    pub fn entries(&self) -> Vec<Entry> {
        let mut scribe = self.scribe.clone();
        let all = self.context.iter().chain(&self.records).chain(&self.unfinished);
        let mut entries: Vec<Entry> = all.map(|record| scribe.record(record)).collect();
        entries.split_off(self.context.len())
    }

    pub fn to_conversation(&self) -> Conversation {
        let mut entries: Vec<MonitorEntry> = self.entries().into_iter().map(Into::into).collect();
        let unfinished = entries.split_off(self.records.len());
        Conversation { missed: self.missed, entries, next: self.next, unfinished }
    }
}

#[cfg(test)]
mod tests {
    use ibm2848_code::{Ascii8, Received};
    use ibm2848_control_unit::remote::Answer;
    use ibm2848_trace::Recorder;

    use super::*;

    #[test]
    fn an_entry_reads_the_same_wherever_the_excerpt_begins() {
        let mut recorder = Recorder::new(Wire::Ascii8);
        let write_at_line: [&[u8]; 3] =
            [&[0x04, 0xA0, 0xA1, 0xB0], &[0x02, 0x52, 0xA1, 0x03], &[0x02, 0x53, 0xA2, 0x03]];
        for bytes in write_at_line.repeat(2) {
            let heard: Vec<Received> =
                bytes.iter().map(|byte| Ascii8(*byte).to_line().into()).collect();
            recorder.heard_all(&heard);
            recorder.answered(&Answer::Ack, false);
        }
        let mut history = History::new(Wire::Ascii8, usize::MAX);
        recorder.take_records().for_each(|record| history.push(record));

        let whole = history.since(0, Vec::new()).entries();
        assert_eq!(whole[10].meaning, "\"B\" for row 4 of A0A1");
        for from in 0..=whole.len() {
            assert_eq!(history.since(from as u64, Vec::new()).entries(), whole[from..]);
        }
    }
}
