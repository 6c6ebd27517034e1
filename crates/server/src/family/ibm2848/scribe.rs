//! A 2848's records, for the monitor and the trace.

use ibm2848_trace::{Entry, Record, Scribe};

use crate::line::watch;

impl watch::Scribe for Scribe {
    type Record = Record;

    fn size(record: &Record) -> usize {
        record.size()
    }

    fn begins_afresh(record: &Record) -> bool {
        record.ends_with_addressing()
    }

    fn entry(&mut self, record: &Record) -> Entry {
        self.record(record)
    }

    fn skip(&mut self, record: &Record) {
        Self::skip(self, record);
    }
}

#[cfg(test)]
mod tests {
    use ibm2848_code::{Ascii8, Received, Wire};
    use ibm2848_control_unit::remote::Answer;
    use ibm2848_trace::Recorder;

    use super::*;
    use crate::line::watch::History;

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
        let mut history = History::new(Scribe::new(Wire::Ascii8), usize::MAX);
        recorder.take_records().for_each(|record| history.push(record));

        let whole = history.since(0, Vec::new()).entries();
        assert_eq!(whole[10].meaning, "\"B\" for row 4 of A0A1");
        for from in 0..=whole.len() {
            assert_eq!(history.since(from as u64, Vec::new()).entries(), whole[from..]);
        }
    }
}
