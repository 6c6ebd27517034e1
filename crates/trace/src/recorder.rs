//! Records a live line, and folds its idle polls into a count.

use std::collections::HashSet;

use ibm2848_code::{Encoder, Received, Sender, Station, Wire};
use ibm2848_control_unit::{
    Key,
    remote::{Addressing, Answer},
};

use crate::{Entry, Scribe, Step};

/// The most characters or keys on one line of a trace. More go on the next.
const LONGEST_STEP: usize = 2048;
/// The most different idle polls that are folded at a time.
const MOST_IDLE_POLLS: usize = 4096;
/// BTAM's longest addressing sequence has 19 characters.
const LONGEST_IDLE_POLL: usize = 32;
const SEQUENCE_LENGTH: usize = 4;

/// Turns what happens on a line into [entries](Entry), in an order that replays the same.
///
/// An idle poll that has been seen since the last real exchange is only counted, which allocates nothing.
#[derive(Debug, Clone)]
pub struct Recorder {
    wire: Wire,
    scribe: Scribe,
    finished: Vec<Entry>,
    /// What the host has sent since the last answer.
    heard: Vec<Received>,
    addressing: Addressing,
    /// Whether `heard` ends with a whole addressing sequence.
    awaits_answer: bool,
    /// Whether the last exchange was an idle poll, so that `heard` has changed nothing yet.
    is_idle: bool,
    idle_polls: HashSet<Box<[Received]>>,
    repeats: u64,
    typed: Option<(Station, Vec<Key>)>,
}

impl Recorder {
    /// A recorder for a line that has just been switched on.
    pub fn new(wire: Wire) -> Self {
        Self {
            wire,
            scribe: Scribe::new(wire),
            finished: Vec::new(),
            heard: Vec::new(),
            addressing: Addressing::default(),
            awaits_answer: false,
            is_idle: false,
            idle_polls: HashSet::new(),
            repeats: 0,
            typed: None,
        }
    }

    /// The 2848 has received a character.
    pub fn heard(&mut self, received: Received) {
        if std::mem::take(&mut self.awaits_answer) {
            self.write_exchange(Vec::new());
        } else if self.heard.len() == LONGEST_STEP {
            self.write_heard(LONGEST_STEP);
        }
        self.heard.push(received);
        self.awaits_answer = self.addressing.receive(received).is_some();
    }

    /// The 2848 has answered. `idle` says that this is EOT to a poll that found nothing.
    pub fn answered(&mut self, answer: &Answer, idle: bool) {
        self.awaits_answer = false;
        self.addressing = Addressing::default();
        if idle && self.is_idle && self.idle_polls.contains(self.heard.as_slice()) {
            self.repeats += 1;
            self.heard.clear();
            return;
        }
        let foldable = idle
            && self.heard.len() <= LONGEST_IDLE_POLL
            && self.idle_polls.len() < MOST_IDLE_POLLS;
        if foldable {
            self.idle_polls.insert(self.heard.as_slice().into());
        } else if !idle {
            self.idle_polls.clear();
        }

        // Through `ascii8` or `ascii` and back adds the LRC where there is one, and keeps NAK a NAK.
        let wire = if self.wire.carries_lrc() { self.wire } else { Wire::Ascii8 };
        let mut bytes = Vec::new();
        Encoder::new(wire, Sender::ControlUnit)
            .encode(answer.characters().iter().copied(), &mut bytes);
        self.write_exchange(
            bytes.into_iter().map(|byte| wire.decode(Sender::ControlUnit, byte)).collect(),
        );
        self.is_idle = idle;
    }

    /// The idle polls that were just recorded have come `count` more times, and were not shown to it.
    pub fn repeated(&mut self, count: u64) {
        self.repeats += count;
    }

    /// Anything but a remote transmission has happened.
    pub fn happened(&mut self, step: &Step) {
        if matches!(step, Step::HangUp(None)) {
            self.addressing = Addressing::default();
            if std::mem::take(&mut self.awaits_answer) {
                self.write_exchange(Vec::new());
            }
            self.write_heard(self.heard.len());
            self.leave_idle();
        } else {
            self.write_what_took_effect();
        }
        match (step, &mut self.typed) {
            (Step::Keys(station, keys), Some((typist, typed)))
                if station == typist && typed.len() < LONGEST_STEP =>
            {
                typed.extend_from_slice(keys);
            }
            (Step::Keys(station, keys), _) => {
                self.write_typed();
                self.typed = Some((*station, keys.to_vec()));
            }
            _ => self.write(step),
        }
        // Keys after PRINT must find the printer as they found it then.
        if matches!(step, Step::Keys(_, keys) if keys.contains(&Key::Print)) {
            self.write_typed();
        }
    }

    /// Finishes what can be finished, for a reader who should not have to wait for the next exchange.
    pub fn flush(&mut self) {
        self.write_what_took_effect();
        self.write_typed();
    }

    /// Whether [`flush`](Self::flush) may have something to finish.
    pub fn has_unflushed(&self) -> bool {
        self.typed.is_some() || self.effective_length() > 0
    }

    /// Takes the entries that will not change any more.
    pub fn take_finished(&mut self) -> Vec<Entry> {
        std::mem::take(&mut self.finished)
    }

    /// The entries that are still growing, as they stand now.
    pub fn unfinished(&self) -> Vec<Entry> {
        let mut scribe = self.scribe.clone();
        let typed =
            self.typed.as_ref().map(|(station, keys)| scribe.step(&keys_step(*station, keys)));
        let heard = &self.heard[..self.effective_length()];
        let heard = (!heard.is_empty()).then(|| scribe.transmission(Sender::Host, heard));
        [typed, self.repeats_remark(), heard].into_iter().flatten().collect()
    }

    /// How much of `heard` may have changed something. A poll is looked at when it is answered,
    /// so one that is being held belongs after whatever happens meanwhile.
    fn effective_length(&self) -> usize {
        match (self.is_idle, self.awaits_answer) {
            (true, _) => 0,
            (false, true) => self.heard.len().saturating_sub(SEQUENCE_LENGTH),
            (false, false) => self.heard.len(),
        }
    }

    fn write_what_took_effect(&mut self) {
        self.write_heard(self.effective_length());
    }

    fn write_exchange(&mut self, answer: Vec<Received>) {
        self.write_heard(self.heard.len());
        self.write(&Step::Transmission(Sender::ControlUnit, answer));
    }

    fn write_heard(&mut self, length: usize) {
        if length > 0 {
            self.leave_idle();
            let heard = self.heard.drain(..length).collect();
            self.write(&Step::Transmission(Sender::Host, heard));
        }
    }

    fn leave_idle(&mut self) {
        self.write_typed();
        self.finished.extend(self.repeats_remark());
        (self.is_idle, self.repeats) = (false, 0);
    }

    fn repeats_remark(&self) -> Option<Entry> {
        let plural = if self.repeats == 1 { "" } else { "s" };
        (self.repeats > 0)
            .then(|| Entry::remark(&format!("{} more idle poll{plural}", self.repeats)))
    }

    fn write_typed(&mut self) {
        if let Some((station, keys)) = self.typed.take() {
            self.finished.push(self.scribe.step(&keys_step(station, &keys)));
        }
    }

    fn write(&mut self, step: &Step) {
        self.write_typed();
        self.finished.push(self.scribe.step(step));
    }
}

fn keys_step(station: Station, keys: &[Key]) -> Step {
    Step::Keys(station, keys.iter().copied().collect())
}
