//! Records a live line, and folds its idle polls into a count.

use std::{
    collections::{BTreeSet, HashSet},
    mem,
};

use ibm2848_code::{Command, Received, Station, UnitAddress, Wire};
use ibm2848_control_unit::{
    Key,
    remote::{Addressing, Answer},
};

use crate::{
    Entry, Record, Scribe, Step,
    record::{Kind, SEQUENCE_LENGTH},
};

/// The most characters or keys on one line of a trace. More go on the next.
const LONGEST_STEP: usize = 2048;
/// The most different idle polls that are folded at a time.
const MOST_IDLE_POLLS: usize = 4096;
/// BTAM's longest addressing sequence has 19 characters.
const LONGEST_IDLE_POLL: usize = 32;

/// What the last character that was heard has asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
enum Asked {
    /// It ended no addressing sequence.
    #[default]
    Nothing,
    /// An answer that comes at once or never.
    AnswerNow,
    /// The answer to a poll. It may be held, and depends on how things stand when it is given.
    PollAnswer,
}

/// Turns what happens on a line into [records](Record), in an order that replays the same.
///
/// Take them as they are, with [`take_records`](Self::take_records), or in words, with
/// [`take_finished`](Self::take_finished), but always in the same way. An idle poll that has been
/// seen since the last real exchange is only counted, which allocates nothing.
#[derive(Debug, Clone)]
pub struct Recorder {
    scribe: Scribe,
    finished: Vec<Record>,
    /// What the host has sent since the last answer.
    heard: Vec<Received>,
    addressing: Addressing,
    asked: Asked,
    switched_off: BTreeSet<UnitAddress>,
    /// Whether the last exchange was an idle poll, so that no unit is selected.
    is_idle: bool,
    idle_polls: HashSet<Box<[Received]>>,
    repeats: u64,
    typed: Option<(Station, Vec<Key>)>,
}

impl Recorder {
    /// A recorder for a line that has just been switched on.
    pub fn new(wire: Wire) -> Self {
        Self {
            scribe: Scribe::new(wire),
            finished: Vec::new(),
            heard: Vec::new(),
            addressing: Addressing::default(),
            asked: Asked::Nothing,
            switched_off: BTreeSet::new(),
            is_idle: false,
            idle_polls: HashSet::new(),
            repeats: 0,
            typed: None,
        }
    }

    /// The 2848 has received a character.
    pub fn heard(&mut self, received: Received) {
        self.unanswered();
        if self.heard.len() == LONGEST_STEP {
            self.write_heard(LONGEST_STEP);
        }
        self.heard.push(received);
        self.asked = match self.addressing.receive(received) {
            None => Asked::Nothing,
            Some((station, Command::Poll)) if !self.switched_off.contains(&station.unit) => {
                Asked::PollAnswer
            }
            Some(_) => Asked::AnswerNow,
        };
    }

    /// The 2848 has received these characters, and has answered none but perhaps the last.
    pub fn heard_all(&mut self, mut characters: &[Received]) {
        while let Some(first) = characters.split_off_first() {
            self.heard(*first);
            if self.asked == Asked::Nothing {
                let room = characters.len().min(LONGEST_STEP - self.heard.len());
                let (text, rest) =
                    characters.split_at(self.addressing.ignores(&characters[..room]));
                self.heard.extend_from_slice(text);
                characters = rest;
            }
        }
    }

    /// The 2848 has answered. `idle` says that this is EOT to a poll that found nothing.
    pub fn answered(&mut self, answer: &Answer, idle: bool) {
        (self.asked, self.addressing) = Default::default();
        if idle && self.is_idle && self.idle_polls.contains(self.heard.as_slice()) {
            self.repeats += 1;
            self.heard.clear();
            return;
        }
        if !idle {
            self.idle_polls.clear();
        } else if self.heard.len() <= LONGEST_IDLE_POLL && self.idle_polls.len() < MOST_IDLE_POLLS {
            self.idle_polls.insert(self.heard.as_slice().into());
        }
        self.write_exchange(Kind::Answered(answer.clone()));
        self.is_idle = idle;
    }

    /// The addressing sequence that was just heard gets no answer. Only a poll that was held needs
    /// this call: otherwise the next character shows it.
    pub fn unanswered(&mut self) {
        if mem::take(&mut self.asked) != Asked::Nothing {
            self.write_exchange(Kind::Silence);
        }
    }

    /// The idle polls that were just recorded have come `count` more times, and were not shown to it.
    pub fn repeated(&mut self, count: u64) {
        self.repeats += count;
    }

    /// Anything but a remote transmission has happened.
    pub fn happened(&mut self, step: &Step) {
        match step {
            Step::HangUp(None) => {
                self.unanswered();
                self.addressing = Addressing::default();
                self.write_heard(self.heard.len());
                self.leave_idle();
            }
            _ => self.write_heard(self.effective_length()),
        }
        match step {
            Step::Keys(station, keys) => return self.pressed(*station, keys),
            Step::Power(unit, true) => _ = self.switched_off.remove(unit),
            Step::Power(unit, false) => _ = self.switched_off.insert(*unit),
            Step::Printer(..) => self.expect_polls_to_matter(),
            _ => {}
        }
        self.write(Kind::Other(Box::new(step.clone())));
    }

    /// Finishes what can be finished, for a reader who should not have to wait for the next exchange.
    pub fn flush(&mut self) {
        self.write_heard(self.effective_length());
        self.write_typed();
    }

    /// Whether [`flush`](Self::flush) may have something to finish.
    pub fn has_unflushed(&self) -> bool {
        self.typed.is_some() || self.effective_length() > 0
    }

    /// Takes the records that will not change any more.
    pub fn take_records(&mut self) -> impl Iterator<Item = Record> {
        self.finished.drain(..)
    }

    /// The records that are still growing, as they stand now.
    pub fn unfinished_records(&self) -> Vec<Record> {
        let typed = self.typed.as_ref().map(|(station, keys)| typed(*station, keys));
        let repeats = (self.repeats > 0).then_some(Kind::IdlePolls(self.repeats));
        let heard = &self.heard[..self.effective_length()];
        let heard = (!heard.is_empty()).then(|| Kind::Heard(heard.into()));
        [typed, repeats, heard].into_iter().flatten().map(Record).collect()
    }

    /// [`take_records`](Self::take_records), in words.
    pub fn take_finished(&mut self) -> Vec<Entry> {
        self.finished.drain(..).map(|record| self.scribe.record(&record)).collect()
    }

    /// [`unfinished_records`](Self::unfinished_records), in words.
    pub fn unfinished(&self) -> Vec<Entry> {
        let mut scribe = self.scribe.clone();
        self.finished.iter().for_each(|record| scribe.skip(record));
        self.unfinished_records().iter().map(|record| scribe.record(record)).collect()
    }

    fn pressed(&mut self, station: Station, keys: &[Key]) {
        match &mut self.typed {
            Some((typist, typed)) if *typist == station && typed.len() < LONGEST_STEP => {
                typed.extend_from_slice(keys);
            }
            _ => {
                self.write_typed();
                self.typed = Some((station, keys.to_vec()));
            }
        }
        if keys.contains(&Key::Print) {
            // Keys after PRINT must find the printer as they found it then.
            self.write_typed();
            self.expect_polls_to_matter();
        }
    }

    /// The first poll that finds a printer idle ends an operator's PRINT, so it is not folded.
    fn expect_polls_to_matter(&mut self) {
        self.idle_polls.clear();
    }

    /// How much of `heard` has had its effect, and so stands before whatever happens next. A poll is
    /// looked at when it is answered, but the EOT that opens it has already deselected every unit.
    fn effective_length(&self) -> usize {
        match self.asked {
            Asked::Nothing | Asked::PollAnswer if self.is_idle => 0,
            Asked::PollAnswer => self.heard.len().saturating_sub(SEQUENCE_LENGTH - 1),
            Asked::Nothing | Asked::AnswerNow => self.heard.len(),
        }
    }

    fn write_exchange(&mut self, answer: Kind) {
        self.write_heard(self.heard.len());
        self.write(answer);
    }

    fn write_heard(&mut self, length: usize) {
        if length > 0 {
            self.leave_idle();
            self.write(Kind::Heard(self.heard[..length].into()));
            self.heard.drain(..length);
        }
    }

    fn leave_idle(&mut self) {
        self.is_idle = false;
        if self.repeats > 0 {
            let repeats = mem::take(&mut self.repeats);
            self.write(Kind::IdlePolls(repeats));
        }
    }

    fn write_typed(&mut self) {
        if let Some((station, keys)) = self.typed.take() {
            self.finished.push(Record(typed(station, &keys)));
        }
    }

    fn write(&mut self, kind: Kind) {
        self.write_typed();
        self.finished.push(Record(kind));
    }
}

fn typed(station: Station, keys: &[Key]) -> Kind {
    Kind::Other(Box::new(Step::Keys(station, keys.iter().copied().collect())))
}
