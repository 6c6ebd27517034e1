//! The write-to-operator area, and the messages that wait for it.

use std::collections::{VecDeque, vec_deque::Iter};

const LINES: usize = 37;

/// With so many waiting, a console that stops when it is full makes its system wait.
const MOST_WAITING: usize = 1000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Message {
    /// A later message has a greater one.
    pub number: u64,
    /// It fits on a line, and each character has a shape.
    pub text: String,
}

#[derive(Debug, Default)]
pub struct Messages {
    pub stops_when_full: bool,
    /// While the system is being loaded, old messages roll off regardless.
    pub(super) is_from_nip: bool,
    pub(super) unfinished: String,
    holds: bool,
    shown: VecDeque<Message>,
    waiting: VecDeque<Message>,
}

impl Messages {
    /// The oldest first.
    pub fn shown(&self) -> Iter<'_, Message> {
        self.shown.iter()
    }

    /// The start of the next message, if that would be shown.
    pub fn prompt(&self) -> Option<&str> {
        (self.has_line() && !self.unfinished.is_empty()).then_some(&self.unfinished)
    }

    pub const fn holds(&self) -> bool {
        self.holds
    }

    pub fn any_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn takes_more(&self) -> bool {
        !self.stops_when_full || self.waiting.len() < MOST_WAITING
    }

    /// Says whether it is the first that has to wait.
    pub(super) fn add(&mut self, message: Message) -> bool {
        self.waiting.push_back(message);
        self.admit();
        // Where messages roll off, the oldest would do so unseen as the hold ended.
        if self.waiting.len() > if self.stops_when_full { 2 * MOST_WAITING } else { LINES } {
            self.waiting.pop_front();
        }
        self.waiting.len() == 1
    }

    pub(super) fn delete(&mut self, numbers: &[u64]) {
        self.shown.retain(|message| !numbers.contains(&message.number));
        self.admit();
    }

    pub(super) fn hold(&mut self, holds: bool) {
        self.holds = holds;
        self.admit();
    }

    fn has_line(&self) -> bool {
        !self.holds && (self.shown.len() < LINES || !self.stops_when_full || self.is_from_nip)
    }

    fn admit(&mut self) {
        while self.has_line()
            && let Some(message) = self.waiting.pop_front()
        {
            self.shown.push_back(message);
            self.shown.drain(..self.shown.len().saturating_sub(LINES));
        }
    }
}
