//! When keys that were typed ahead may go in.
//!
//! A keyboard unlocks as soon as the host has taken the message, and the host's answer follows a
//! moment later and overwrites whatever was typed in between. So the keys wait for that answer.

use std::time::Duration;

use tokio::time::Instant;

use crate::line::View;

/// A host that writes no START has answered once the screen has been still for this long.
const STILL: Duration = Duration::from_millis(750);
/// A screen that never rests holds keys back no longer than a full write at 1200 baud takes.
const LONGEST_ANSWER: Duration = Duration::from_secs(9);

#[derive(Debug, PartialEq, Eq)]
pub enum Turn {
    Operator,
    Locked,
    Answering { rows: Vec<String>, unlocked_at: Instant, over_at: Instant },
}

impl Turn {
    /// Takes in what the display shows `now`, when it is not the operator's turn.
    pub fn follow(&mut self, view: View, now: Instant) {
        let answering = |rows, unlocked_at| {
            let over_at = (now + STILL).min(unlocked_at + LONGEST_ANSWER);
            Self::Answering { rows, unlocked_at, over_at }
        };
        *self = match self {
            _ if view.is_locked() => Self::Locked,
            _ if view.has_start() => Self::Operator,
            Self::Locked => answering(view.rows, now),
            Self::Answering { over_at, .. } if *over_at <= now => Self::Operator,
            Self::Answering { rows, unlocked_at, .. } if *rows != view.rows => {
                answering(view.rows, *unlocked_at)
            }
            Self::Answering { .. } | Self::Operator => return,
        };
    }

    /// When it changes even if the display does not.
    pub fn deadline(&self) -> Option<Instant> {
        match self {
            Self::Answering { over_at, .. } => Some(*over_at),
            Self::Operator | Self::Locked => None,
        }
    }
}
