//! How far a display and its host have come with each other.

/// What has become of the message that was entered last.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageState {
    /// There has been none, or none since ERASE.
    #[default]
    None,
    /// No host has taken it.
    Waiting,
    /// The host has it, and has not written since.
    Taken,
    /// The host has taken it, and then written.
    Answered,
}

/// Whether the host has finished what it was writing to a display.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Writing {
    /// It has deselected the display, or its channel program has ended.
    #[default]
    Finished,
    /// It is within a block, or within a chain of commands.
    UnderWay,
    /// A block is whole, and the display is still selected.
    BetweenBlocks,
    /// A command has ended, and its host does not say whether another is chained to it.
    Unknown,
}

/// What a display knows of its exchanges with the host. No real terminal keeps such a record:
/// it is for whoever must choose the moment to press a key.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dialogue {
    /// How many messages have been entered.
    pub entered: u64,
    /// What has become of the last.
    pub message: MessageState,
    /// How many messages a host has taken.
    pub taken: u64,
    /// How many of those it has answered, if it answers in order. All that one selection or one
    /// channel program writes is one answer.
    pub answered: u64,
    /// Grows whenever a host changes the screen, even by part of a block.
    pub changes: u64,
    /// The value of `changes` when a message was last taken.
    pub changes_at_taking: u64,
    /// Whether more may be about to come.
    pub writing: Writing,
    /// Whether a host on a line has taken a message, and has not polled the display since.
    pub awaits_poll: bool,
    /// Whether the selection or the channel program in hand has been counted in `answered`.
    is_counted: bool,
}

impl Dialogue {
    /// The operator has entered a message.
    pub fn enter(&mut self) {
        self.entered += 1;
        self.message = MessageState::Waiting;
    }

    /// The operator has cleared the screen, and withdrawn any message.
    pub fn erase(&mut self) {
        self.message = MessageState::None;
    }

    /// The host has the message `serial`, which the operator may have withdrawn on its way.
    pub fn take(&mut self, serial: u64) {
        self.taken += 1;
        self.changes_at_taking = self.changes;
        self.is_counted = false;
        if self.message == MessageState::Waiting && serial == self.entered {
            self.message = MessageState::Taken;
        }
    }

    /// The host is changing the screen, until [`set_writing`](Self::set_writing) says otherwise.
    pub fn change_screen(&mut self) {
        self.changes += 1;
        self.writing = Writing::UnderWay;
    }

    /// A block or a write command has come whole.
    pub fn answer(&mut self) {
        if !std::mem::replace(&mut self.is_counted, true) {
            self.answered = self.taken.min(self.answered + 1);
        }
        if self.message == MessageState::Taken {
            self.message = MessageState::Answered;
        }
    }

    /// Counts every message that has been taken as answered.
    pub fn expect_no_answer(&mut self) {
        self.answered = self.taken;
    }

    /// The host has ended a block, a command, a selection or a chain.
    pub fn set_writing(&mut self, writing: Writing) {
        self.writing = writing;
        self.is_counted &= matches!(writing, Writing::UnderWay | Writing::BetweenBlocks);
    }
}
