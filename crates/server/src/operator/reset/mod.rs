//! Brings a display back to its start.
//!
//! The line tells when the host has taken the reset keys, so that is waited for without limit. It
//! does not tell which message a write answers. A write counts as the last visitor's if it comes
//! before that taking, or while one of their messages has had no answer. A display is clear when
//! ERASE has been pressed after the last such write. On a terminal with no such key, only the host's
//! answer clears it, so that too is waited for without limit.

mod delay;
mod keys;
mod watcher;

use ibm2848_code::dialogue::{Dialogue, MessageState, Writing};
use tokio::time::{Instant, sleep_until, timeout_at};

pub use self::delay::Delay;
use self::{keys::Pressed, watcher::Watcher};
use super::limits::{ANSWER, FURTHER_ANSWER, LATE_ANSWER, LATEST_ANSWER};
use crate::{
    line::{StationHandle, Stopped},
    station::View,
};

/// What is known of a display's last visitor.
#[derive(Debug, Clone, Copy, Default)]
pub struct LastVisitor {
    /// The time of the last ENTER since the display was reset.
    pub entered_at: Option<Instant>,
    /// What that reset left open.
    pub owed: Option<Owed>,
}

/// An answer to a visitor who has left, which the host has yet to write.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Owed {
    /// The count of messages taken, up to that visitor's last.
    messages: u64,
    /// Any change to the screen beyond these may be the answer.
    changes: u64,
}

impl Owed {
    pub fn may_show_in(self, view: &View) -> bool {
        view.dialogue.changes > self.changes
    }

    pub async fn arrival(self, display: &StationHandle) -> Result<(), Stopped> {
        Watcher::new(display).await?.until(|view| self.may_show_in(view)).await.map(drop)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Done(Option<Owed>),
    /// A script has withdrawn the reset keys.
    Withdrawn,
}

/// Presses the reset keys once, where there are no visitors to keep apart.
pub async fn reset(display: &StationHandle) -> Result<(), Stopped> {
    let is_locked = display.view().await?.is_locked();
    keys::press(display, is_locked).await.map(drop)
}

/// Resets a display so that nothing of its last visitor stays on it, or comes to it unnoticed.
pub async fn clear(display: &StationHandle, visitor: LastVisitor) -> Result<Outcome, Stopped> {
    let mut watcher = Watcher::new(display).await?;
    let has_written_late = visitor.owed.is_some_and(|owed| owed.may_show_in(&watcher.view()));
    let_host_finish(display, &mut watcher, visitor.entered_at).await?;
    let gives_up_at = Instant::now() + LATEST_ANSWER;
    let mut first_taken = None;
    loop {
        let erased = display.view().await?.dialogue;
        match keys::press(display, true).await? {
            Pressed::Taken(first) => first_taken = first_taken.or(first),
            Pressed::InPart => continue,
            Pressed::NotTaken => return Ok(Outcome::Withdrawn),
        }
        if !display.family().can_erase() {
            watcher.until(|view| view.dialogue.message != MessageState::Taken).await?;
        }
        if first_taken.is_some() {
            watcher.until_answered(ANSWER).await?;
        }

        let (messages, changes) = visitor.share_of(first_taken, erased);
        let is_owed = |at: Dialogue| at.answered < messages && Instant::now() < gives_up_at;
        let now = watcher.view().dialogue;
        let may_be_theirs = is_owed(erased) || erased.changes < changes;
        if now.changes > erased.changes && may_be_theirs {
            continue;
        }
        let owed = is_owed(now).then_some(Owed { messages, changes: now.changes });
        match owed {
            // The host may be one that never answers, so the next visitor does not wait for it.
            Some(_) if !has_written_late => return Ok(Outcome::Done(owed)),
            Some(owed) if timeout_at(gives_up_at, owed.arrival(display)).await.is_ok() => {
                watcher.until_answered(ANSWER).await?;
            }
            _ => return display.expect_no_answer().await.map(|()| Outcome::Done(None)),
        }
    }
}

impl LastVisitor {
    /// How many of the messages taken, and of the changes to the screen, are theirs for certain.
    /// `reset_taken` is `None` for reset keys that send the host nothing.
    fn share_of(self, reset_taken: Option<Dialogue>, erased: Dialogue) -> (u64, u64) {
        let (messages, changes) = reset_taken.map_or((erased.taken, erased.changes), |reset| {
            (reset.taken - 1, reset.changes_at_taking)
        });
        let earlier = self.owed.filter(|_| self.entered_at.is_none());
        (earlier.map_or(messages, |owed| owed.messages), changes)
    }
}

/// ERASE would withdraw a message that waits, and an answer that comes after it costs a second reset.
async fn let_host_finish(
    display: &StationHandle,
    watcher: &mut Watcher,
    entered_at: Option<Instant>,
) -> Result<(), Stopped> {
    watcher.until_taken(|view| !view.has_message() || !view.host).await?;
    if let Some(entered_at) = entered_at {
        let answered = watcher.until_answered(LATE_ANSWER);
        timeout_at(entered_at + LATE_ANSWER, answered).await.unwrap_or(Ok(()))?;
        if watcher.view().dialogue.message == MessageState::Answered {
            sleep_until(entered_at + FURTHER_ANSWER).await;
        }
    }
    let reset_keys = display.family().reset_keys(display.line().config());
    if entered_at.is_some() && !reset_keys.iter().any(|key| key.may_lock()) {
        // With no message for it to take, its next poll shows that the host is done with the last.
        watcher.until(|view| !view.dialogue.awaits_poll || !view.host).await?;
        watcher.until_finished().await?;
    }
    watcher.until(|view| view.dialogue.writing != Writing::UnderWay).await?;
    Ok(())
}
