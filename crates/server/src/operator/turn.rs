//! When keys that were typed ahead may go in.
//!
//! A keyboard unlocks as soon as the host has taken the message. The host's answer follows, perhaps
//! seconds later, and overwrites whatever was typed in between. So the keys wait for that answer.

use ibm2848_control_unit::Key;
use tokio::time::Instant;

use super::limits::{ANSWER, LONGEST_ANSWER, STILL, STILL_WITHOUT_START};
use crate::line::View;

/// The host's turn at a display: from the locking of the keyboard to the end of the answer.
#[derive(Debug)]
pub struct HostTurn {
    /// The display's count of writes before the answer, if one is expected.
    answer_after: Option<u64>,
    unlocked: Option<Unlocked>,
    deadline: Option<Instant>,
}

#[derive(Debug)]
struct Unlocked {
    since: Instant,
    view: View,
    changed_at: Instant,
}

/// How a host's turn has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// There is a START to type after.
    Prompted,
    /// The screen has come to rest without one, and more may come.
    Still,
    /// The host has written nothing.
    Unanswered,
}

impl HostTurn {
    pub fn new(answer_after: Option<u64>) -> Self {
        Self { answer_after, unlocked: None, deadline: None }
    }

    /// Takes in what the display shows `now`. `next` is the first key that waits.
    pub fn follow(&mut self, view: View, next: Option<Key>, now: Instant) -> Option<Outcome> {
        if view.is_locked() {
            (self.unlocked, self.deadline) = (None, None);
            return None;
        }
        let is_answered = self.answer_after.is_none_or(|before| view.writes() > before);
        if is_answered && view.has_start() {
            return Some(Outcome::Prompted);
        }
        let (since, changed_at) = match &self.unlocked {
            Some(last) if (&last.view.rows, last.view.writes()) == (&view.rows, view.writes()) => {
                (last.since, last.changed_at)
            }
            Some(last) => (last.since, now),
            None => (now, now),
        };
        let (outcome, over_at) = match (is_answered, next) {
            (false, _) => (Outcome::Unanswered, (since + ANSWER).max(changed_at + STILL)),
            // Characters are meant to follow a START, which may be in the host's next block.
            (true, Some(Key::Character(_))) if self.answer_after.is_some() => {
                (Outcome::Still, changed_at + STILL_WITHOUT_START)
            }
            (true, _) => (Outcome::Still, changed_at + STILL),
        };
        let over_at = over_at.min(since + LONGEST_ANSWER);
        (self.unlocked, self.deadline) =
            (Some(Unlocked { since, view, changed_at }), Some(over_at));
        (over_at <= now).then_some(outcome)
    }

    /// The operator has begun a new message. If the host has taken the last one, and has never
    /// written to this display, it is one that only listens.
    pub fn note_start(&mut self) {
        if self.unlocked.is_some() {
            self.answer_after.take_if(|before| *before == 0);
        }
    }

    /// When it ends even if the display does not change.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }
}
