//! How far a display and its host have come with each other, for whoever must choose the moment
//! to press a key. Each key that interrupts is a message, and a write is its answer.

use std::time::Duration;

use ibm2848_code::{
    dialogue::{Dialogue, MessageState, Writing},
    local::Ending,
};
use ibm2848_graphic_unit::{Command, Display, Key, KeyError};
use tokio::time::Instant;

/// A host starts a stopped buffer again within this time, if it is only changing the picture.
const SHORT_STOP: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct Exchange {
    dialogue: Dialogue,
    chains: Chains,
    last_key: Option<Key>,
    /// Whether the host has taken an END, and has still to read the text that came with it.
    has_unread_text: bool,
    /// Whether an END is among the messages that have had no answer.
    is_end_unanswered: bool,
    was_running: bool,
    short_stop_ends: Option<Instant>,
}

#[derive(Default, PartialEq)]
enum Chains {
    /// The host has not said where any begins or ends.
    #[default]
    Unmarked,
    Within,
    Between,
}

impl Exchange {
    pub fn dialogue(&self) -> Dialogue {
        let mut dialogue = self.dialogue;
        if self.chains == Chains::Within || self.short_stop_ends.is_some() {
            dialogue.writing = Writing::UnderWay;
        }
        dialogue
    }

    /// When [`follow`](Self::follow) has something to do, though nothing else happens.
    pub fn deadline(&self) -> Option<Instant> {
        self.short_stop_ends
    }

    /// Takes in what has become of the display. Gives whether the dialogue is different for it.
    pub fn follow(&mut self, display: &Display) -> bool {
        let (before, now) = (self.dialogue(), Instant::now());
        let was_running = std::mem::replace(&mut self.was_running, display.is_running());
        if was_running && !display.is_running() {
            self.short_stop_ends = Some(now + SHORT_STOP);
        }
        self.short_stop_ends.take_if(|end| display.is_running() || *end <= now);
        if before.message == MessageState::Waiting && display.lock() != Some(KeyError::Locked) {
            self.dialogue.erase();
        }
        self.dialogue() != before
    }

    pub fn note_interrupting_key(&mut self, key: Key) {
        self.dialogue.enter();
        self.last_key = Some(key);
    }

    /// For a command that has ended normally. `has_typing` if typed text is still in the buffer.
    pub fn note_command(&mut self, command: Command, ending: &Ending, has_typing: bool) {
        let gave_key = || ending.data.first().is_some_and(|code| code.0 != 0);
        match command {
            Command::ReadManualInput if gave_key() => self.note_taken(),
            Command::ReadBuffer | Command::ReadCursor => self.has_unread_text = false,
            Command::Write => {
                self.dialogue.change_screen();
                // A console may write other news before it comes to read the line.
                self.has_unread_text &= has_typing;
                if !self.has_unread_text {
                    self.dialogue.answer();
                }
            }
            _ => {}
        }
        if self.dialogue.writing == Writing::UnderWay {
            self.dialogue.set_writing(match self.chains {
                Chains::Unmarked => Writing::Unknown,
                Chains::Within => Writing::UnderWay,
                Chains::Between => Writing::Finished,
            });
        }
    }

    pub fn begin_chain(&mut self) {
        self.chains = Chains::Within;
    }

    pub fn end_chain(&mut self) {
        self.chains = Chains::Between;
        self.dialogue.set_writing(Writing::Finished);
    }

    pub fn note_hang_up(&mut self) {
        self.end_chain();
        self.chains = Chains::Unmarked;
    }

    pub fn expect_no_answer(&mut self) {
        self.dialogue.expect_no_answer();
    }

    /// A 3250's program can put keys of its own in the register, which are nobody's messages.
    fn note_taken(&mut self) {
        if self.dialogue.message != MessageState::Waiting {
            return;
        }
        // Function keys often go unanswered, so one is not waited for once another key is taken.
        self.is_end_unanswered &= self.dialogue.answered < self.dialogue.taken;
        if !self.is_end_unanswered {
            self.dialogue.expect_no_answer();
        }
        self.has_unread_text = self.last_key == Some(Key::End);
        self.is_end_unanswered |= self.has_unread_text;
        self.dialogue.take(self.dialogue.entered);
    }
}
