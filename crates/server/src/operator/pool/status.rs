//! What the pool tells its clients. Each text fits a row of 80.

use std::fmt;

use tokio::time::Instant;

use super::usage::ResetState;
use crate::{
    line::StationHandle,
    operator::reset::{Delay, Owed},
    station::View,
};

#[derive(Debug, Clone)]
pub enum Status {
    Waiting(Waiting),
    Granted(StationHandle, Terms),
    Ended(StationHandle, Ended),
}

impl Status {
    pub fn display(&self) -> Option<&StationHandle> {
        match self {
            Self::Waiting(_) => None,
            Self::Granted(display, _) | Self::Ended(display, _) => Some(display),
        }
    }
}

/// How things stand at a client's display.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Terms {
    pub others: usize,
    pub warning: Option<Warning>,
    pub is_visitor: bool,
    pub reset: ResetState,
    /// An answer to an earlier visitor, which this one must not see.
    pub owed: Option<Owed>,
}

impl Terms {
    pub fn is_resetting(self) -> bool {
        matches!(self.reset, ResetState::Running(_))
    }

    /// Whether the screen may be another visitor's. Keys wait meanwhile.
    pub fn hides(self, view: &View) -> bool {
        self.is_visitor && (self.reset != ResetState::None || self.shows_late_answer(view))
    }

    pub fn shows_late_answer(self, view: &View) -> bool {
        self.is_visitor && self.owed.is_some_and(|owed| owed.may_show_in(view))
    }

    /// What stands for the status of a screen that is hidden.
    pub fn reason_for_hiding(self) -> &'static str {
        match self.reset {
            ResetState::Running(Some(delay)) => delay.message(),
            _ => "One moment: this display is being cleared.",
        }
    }
}

/// Why there is nothing to wait for.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unavailable {
    #[error("{0} is not a display.")]
    NotADisplay(String),
    #[error("There is no display here.")]
    NoDisplay,
}

/// Why a visitor has no display yet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Waiting {
    /// One is being reset for this visitor.
    Resetting,
    /// The one that is being reset for this visitor waits for its host.
    Delayed(Delay),
    Queued {
        /// From 1.
        position: usize,
        /// Whether it is for one display and no other.
        is_specific: bool,
        /// Whether the visitor has pressed a key, and so goes before those who have not.
        is_present: bool,
    },
}

impl fmt::Display for Waiting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (position, is_specific, is_present) = match *self {
            Self::Resetting => {
                return f.write_str("One moment: a display is being cleared for you.");
            }
            Self::Delayed(delay) => return f.write_str(delay.message()),
            Self::Queued { position, is_specific, is_present } => {
                (position, is_specific, is_present)
            }
        };
        let taken = if is_specific { "That display is taken" } else { "All displays are taken" };
        let advice = if is_present { "Please wait" } else { "Press a key to hold your place" };
        write!(f, "{taken}. You are number {position} in line. {advice}.")
    }
}

/// Something that will happen unless a key is pressed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Warning {
    Reset(Instant),
    /// The display goes to a visitor who waits.
    Handover(Instant),
}

impl Warning {
    pub fn due(self) -> Instant {
        let (Self::Reset(due) | Self::Handover(due)) = self;
        due
    }

    /// Rounded up.
    pub fn seconds_left(self) -> u64 {
        let left = self.due() - Instant::now();
        left.as_secs() + u64::from(left.subsec_nanos() > 0)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = self.seconds_left();
        match self {
            Self::Reset(_) => {
                write!(
                    f,
                    "Still there? This display will be reset in {seconds} s. Press a key to keep it."
                )
            }
            Self::Handover(_) => {
                write!(
                    f,
                    "Others are waiting. Press a key within {seconds} s to keep this display."
                )
            }
        }
    }
}

/// Why a visitor no longer has a display.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Ended {
    #[error("This display was not being used, and has gone to the next visitor.")]
    Idle,
    #[error("This display is now open in another window.")]
    Resumed,
}
