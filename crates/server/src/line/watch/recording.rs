//! What the monitor and the trace ask of a family's records.

use ibm2848_trace::Entry;
use serde::Serialize;

/// Puts records into words. It may follow the conversation, to give each its meaning.
pub trait Scribe: Clone + Send + 'static {
    type Record: Clone + Send;

    /// About how many bytes of memory `record` takes.
    fn size(record: &Self::Record) -> usize;

    /// Whether what follows `record` can be read without what came before it.
    fn begins_afresh(record: &Self::Record) -> bool;

    fn entry(&mut self, record: &Self::Record) -> Entry;

    /// Follows `record` without putting it into words.
    fn skip(&mut self, record: &Self::Record);
}

/// A copy of some records, to be put into words away from the line's task.
pub trait Recording: Send {
    fn conversation(&self) -> Conversation;

    /// As a trace file, from its header on.
    fn trace(&self) -> String;
}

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
