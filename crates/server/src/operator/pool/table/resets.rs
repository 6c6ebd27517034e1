//! When a display's reset begins, and what follows from its end.

use tokio_util::sync::CancellationToken;

use super::Table;
use crate::{
    line::StationHandle,
    operator::{
        pool::usage::{ResetState, Usage},
        reset::{Delay, LastVisitor, Outcome},
    },
};

/// A reset that is to be carried out. Report on it with [`Table::note_reset`].
pub struct Reset {
    pub display: StationHandle,
    pub last_visitor: LastVisitor,
    /// Cancelled when the table wants to hear no more of it.
    pub superseded: CancellationToken,
}

#[derive(Clone, Copy)]
pub enum Progress {
    Delayed(Option<Delay>),
    Ended(Outcome),
    /// The screen has changed since it ended, while an answer was owed.
    LateAnswer,
}

impl Table {
    pub fn take_resets(&mut self) -> Vec<Reset> {
        std::mem::take(&mut self.resets)
    }

    pub fn note_reset(&mut self, reset: &Reset, progress: Progress) {
        if reset.superseded.is_cancelled() {
            return;
        }
        let usage = self.usage(&reset.display);
        usage.reset = match progress {
            Progress::Delayed(delay) => ResetState::Running(delay),
            Progress::Ended(Outcome::Withdrawn) | Progress::LateAnswer => ResetState::Due,
            Progress::Ended(Outcome::Done(owed)) => {
                // A script may have entered something meanwhile.
                let entered_at = usage.last_visitor.entered_at.filter(|_| usage.typed_at.is_some());
                usage.last_visitor = LastVisitor { entered_at, owed };
                ResetState::None
            }
        };
    }

    /// A key from staff breaks off a reset. Says whether there was one.
    pub(super) fn interrupt_reset(&mut self, display: &StationHandle) -> bool {
        let afterwards = if self.is_public { ResetState::Due } else { ResetState::None };
        let running = |usage: &&mut Usage| matches!(usage.reset, ResetState::Running(_));
        let Some(usage) = self.displays.get_mut(&display.id()).filter(running) else {
            return false;
        };
        (usage.reset, usage.reset_task) = (afterwards, None);
        true
    }

    pub(super) fn begin_due_resets(&mut self) {
        let due = self
            .displays
            .iter()
            .filter(|(_, usage)| usage.reset == ResetState::Due && usage.staff.is_empty());
        for id in due.map(|(id, _)| id.clone()).collect::<Vec<_>>() {
            self.begin_reset(&id);
        }
    }

    pub(super) fn begin_reset(&mut self, id: &str) {
        let Some(usage) = self.displays.get_mut(id) else { return };
        let superseded = CancellationToken::new();
        usage.reset_task = Some(superseded.clone().drop_guard());
        (usage.reset, usage.typed_at) = (ResetState::Running(None), None);
        let (display, last_visitor) = (usage.display.clone(), usage.last_visitor);
        self.resets.push(Reset { display, last_visitor, superseded });
    }
}
