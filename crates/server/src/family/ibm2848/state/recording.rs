//! From the recorder to the monitor and the trace file.

use ibm2848_trace::{Scribe, Step};

use super::State;
use crate::{config, line::watch::Recording};

impl State {
    pub fn recording(&self, from: u64) -> Box<dyn Recording> {
        let config = std::sync::Arc::clone(&self.config);
        self.journal.since(from, self.recorder.unfinished_records(), move || header(&config))
    }

    pub fn trace_ending(&self) -> String {
        let mut scribe = Scribe::new(self.config.wire);
        self.screens().iter().map(|screen| scribe.step(screen).to_string() + "\n").collect()
    }

    pub async fn end_trace(&mut self) {
        if self.journal.has_file() {
            for screen in self.screens() {
                self.recorder.happened(&screen);
            }
            self.flush_journal().await;
        }
    }

    pub(super) fn collect_records(&mut self) {
        let has_unflushed = self.recorder.has_unflushed();
        self.journal.collect(self.recorder.take_records(), has_unflushed);
    }

    pub(super) async fn flush_journal(&mut self) {
        self.recorder.flush();
        self.collect_records();
        self.journal.flush().await;
    }

    /// Every screen that is not blank, as steps of a trace.
    fn screens(&self) -> Vec<Step> {
        let used = self.displays().filter(|(_, display)| !display.screen().is_blank());
        used.map(|(station, display)| Step::Screen(station, display.into())).collect()
    }
}

pub(super) fn header(line: &config::Line) -> String {
    ibm2848_trace::header(line.wire, line.attachment, &line.hardware())
}
