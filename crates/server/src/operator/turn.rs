//! When keys that were typed ahead may go in.
//!
//! A keyboard unlocks as soon as the host has taken the message. The host's answer follows, perhaps
//! seconds later, and overwrites whatever was typed in between. So the keys wait for that answer.
//!
//! The line tells when a message has been taken, when a START has come, and when the host has
//! finished writing. Only that it will write no more, or no START, has to be guessed from its
//! silence. Keys that a wrong guess would lose do not go in on a guess.

use ibm2848_code::dialogue::{Dialogue, MessageState, Writing};
use tokio::time::Instant;

use super::{
    held::Next,
    limits::{ANSWER, CHAIN_GAP, LONGEST_ANSWER, STILL, STILL_WITHOUT_START},
};
use crate::station::View;

/// The host's turn at a display: from the locking of the keyboard to the end of the answer.
#[derive(Debug)]
pub struct HostTurn {
    expects_answer: bool,
    /// Whether the host wrote the START of the last message, and so will write the next.
    expects_prompt: bool,
    /// Whether the last message's prompt will do for the next.
    keeps_prompt: bool,
    unlocked: Option<Unlocked>,
    deadline: Option<Instant>,
}

#[derive(Debug, Clone, Copy)]
struct Unlocked {
    since: Instant,
    dialogue: Dialogue,
    changed_at: Instant,
}

/// How a host's turn has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Answered,
    /// The host has written nothing.
    Unanswered,
}

impl HostTurn {
    pub fn new(expects_answer: bool, expects_prompt: bool, keeps_prompt: bool) -> Self {
        Self { expects_answer, expects_prompt, keeps_prompt, unlocked: None, deadline: None }
    }

    /// Takes in what the display shows `now`.
    pub fn follow(&mut self, view: &View, next: Next, now: Instant) -> Option<Outcome> {
        self.deadline = None;
        if view.is_locked() {
            self.unlocked = None;
            return None;
        }
        let dialogue = view.dialogue;
        let Unlocked { since, changed_at, .. } = self.note_unlocked(dialogue, now);
        if dialogue.writing == Writing::UnderWay {
            return None;
        }
        let is_answered = match dialogue.message {
            // A write has unlocked the keyboard, and another ENTER would replace this message.
            MessageState::Waiting if matches!(next, Next::Reply | Next::Message) => return None,
            MessageState::Waiting => false,
            MessageState::Taken => !self.expects_answer,
            _ => true,
        };
        let lacks_prompt = !(self.keeps_prompt && view.has_prompt);
        let (outcome, over_at) = match (is_answered, next) {
            (true, _) if view.has_prompt && dialogue.writing == Writing::Unknown => {
                (Outcome::Answered, changed_at + CHAIN_GAP)
            }
            (true, _) if view.has_prompt => (Outcome::Answered, now),
            (_, Next::Reply) if lacks_prompt => return None,
            (_, Next::Text) if lacks_prompt && self.expects_prompt => return None,
            (false, _) => (Outcome::Unanswered, (since + ANSWER).max(changed_at + STILL)),
            // Characters are meant to follow a START, which may be in the host's next write.
            (true, Next::Text) if self.expects_answer => {
                (Outcome::Answered, changed_at + STILL_WITHOUT_START)
            }
            (true, _) => (Outcome::Answered, changed_at + STILL),
        };
        let over_at = over_at.min(since + LONGEST_ANSWER);
        self.deadline = Some(over_at);
        (over_at <= now).then_some(outcome)
    }

    /// The operator has begun a new message. If the host has taken the last one, and has never
    /// written to this display, it is one that only listens.
    pub fn note_start(&mut self) {
        self.expects_answer &= self.unlocked.is_none_or(|unlocked| unlocked.dialogue.changes > 0);
    }

    /// When it ends even if the display does not change.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    fn note_unlocked(&mut self, dialogue: Dialogue, now: Instant) -> Unlocked {
        *self.unlocked.insert(match self.unlocked {
            Some(last) if last.dialogue == dialogue => last,
            Some(last) if last.dialogue.taken == dialogue.taken => {
                Unlocked { dialogue, changed_at: now, ..last }
            }
            _ => Unlocked { since: now, dialogue, changed_at: now },
        })
    }
}
