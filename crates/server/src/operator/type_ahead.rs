//! Keys on their way to a display.
//!
//! A 2260 ignores keys while it is locked, but people type ahead and pipes do not wait. Such keys are
//! held until the [`HostTurn`] is over, and there is a [`Notice`] for any that are given up.

use std::collections::VecDeque;

use ibm2848_control_unit::{Key, KeyError};
use tokio::time::Instant;

use super::{
    notice::Notice,
    paste::Paste,
    stroke::Stroke,
    turn::{HostTurn, Outcome},
};
use crate::{
    limits,
    line::{StationHandle, Status, Stopped, View},
};

pub struct TypeAhead {
    display: StationHandle,
    held: VecDeque<Stroke>,
    give_up_at: Option<Instant>,
    host_turn: Option<HostTurn>,
    /// The count of writes at which the host left a message unanswered. It is not waited for again
    /// until it has written.
    unanswered_at: Option<u64>,
    /// Whether the host's last turn ended without a prompt, so that its answer may be yet to come.
    is_unprompted: bool,
    /// The count of writes at which keys went in after such a turn.
    unprompted_keys_at: Option<u64>,
    notice: Option<Notice>,
}

impl TypeAhead {
    pub fn new(display: StationHandle) -> Self {
        Self {
            display,
            held: VecDeque::new(),
            give_up_at: None,
            host_turn: None,
            unanswered_at: None,
            is_unprompted: false,
            unprompted_keys_at: None,
            notice: None,
        }
    }

    pub fn held(&self) -> usize {
        self.held.iter().map(|stroke| stroke.keys().len()).sum()
    }

    pub fn awaits_answer(&self) -> bool {
        self.host_turn.is_some()
    }

    pub fn take_notice(&mut self) -> Option<Notice> {
        self.notice.take()
    }

    /// When there is work to do even if the display does not change.
    pub fn deadline(&self) -> Option<Instant> {
        let turn_ends = self.host_turn.as_ref().and_then(HostTurn::deadline);
        turn_ends.into_iter().chain(self.give_up_at).min()
    }

    /// Forgets the held keys, and has a notice if there were any.
    pub fn withdraw(&mut self) {
        self.drop_held(Notice::Withdrawn);
        (self.host_turn, self.is_unprompted, self.unprompted_keys_at) = (None, false, None);
    }

    /// Takes strokes that arrived together. An ERASE at their head is somebody's way out of a locked
    /// keyboard, and goes in at once. Further back it is part of a script, and keeps its place.
    pub fn offer(&mut self, strokes: Vec<Stroke>) {
        match (strokes.first(), &mut self.host_turn) {
            (Some(Stroke::Key(Key::Erase)), _) => self.withdraw(),
            (Some(Stroke::Key(Key::Start)), Some(turn)) if self.held.is_empty() => {
                turn.note_start();
            }
            _ => {}
        }
        let offered = strokes.iter().map(|stroke| stroke.keys().len()).sum();
        if self.held() + offered > limits::HELD_KEYS {
            self.notice = Some(Notice::TooMany(offered));
        } else {
            self.held.extend(strokes.into_iter().filter(|stroke| !stroke.keys().is_empty()));
        }
    }

    /// Has a notice if the host has written after keys that went in without waiting for it.
    pub fn check_for_overwrite(&mut self, view: &View) {
        if self.unprompted_keys_at.take_if(|before| view.writes() > *before).is_some() {
            self.is_unprompted = false;
            self.notice = Some(Notice::Overwritten);
        }
        self.is_unprompted &= !view.has_start() || self.unprompted_keys_at.is_some();
    }

    /// Types all that can be typed now. `entered` is given the view after each ENTER.
    pub async fn work(&mut self, mut entered: impl FnMut(&View)) -> Result<(), Stopped> {
        while self.is_operators_turn().await? {
            match self.held.front() {
                Some(Stroke::Key(_)) => self.press_keys(&mut entered).await?,
                Some(Stroke::Paste(paste)) => self.press_paste(&paste.clone()).await?,
                None => break,
            }
        }
        let now = Instant::now();
        if !self.held.is_empty() && *self.give_up_at.get_or_insert(now + limits::HELD_TIME) <= now {
            self.drop_held(Notice::StayedLocked);
        }
        Ok(())
    }

    async fn is_operators_turn(&mut self) -> Result<bool, Stopped> {
        let Some(turn) = &mut self.host_turn else { return Ok(true) };
        // A watched view may be from before the last press.
        let view = self.display.view().await?;
        let writes = view.writes();
        let next = self.held.front().and_then(|stroke| stroke.keys().first()).copied();
        let Some(outcome) = turn.follow(view, next, Instant::now()) else { return Ok(false) };
        if outcome == Outcome::Unanswered {
            self.unanswered_at = Some(writes);
        }
        (self.host_turn, self.is_unprompted) = (None, outcome != Outcome::Prompted);
        Ok(true)
    }

    /// Presses the keys at the front, as far as the first that may lock the keyboard.
    async fn press_keys(&mut self, entered: &mut impl FnMut(&View)) -> Result<(), Stopped> {
        let mut keys = Vec::new();
        for stroke in &self.held {
            let Stroke::Key(key) = stroke else { break };
            keys.push(*key);
            if matches!(key, Key::Enter | Key::Print) {
                break;
            }
        }
        let (count, enters) = (keys.len(), keys.last() == Some(&Key::Enter));
        match self.display.press(keys).await? {
            Ok(view) if enters => {
                self.done_with(count);
                self.await_host(&view);
                entered(&view);
            }
            Ok(view) => {
                self.done_with(count);
                self.note_typed(&view);
            }
            Err(KeyError::Locked) => self.await_host(&self.display.view().await?),
            Err(error @ KeyError::NoSuchKey(letter)) => {
                // A numeric keyboard: the keys that it does have are tried again.
                let lacking = Key::try_from(letter).ok().map(Stroke::Key);
                self.held.retain(|stroke| Some(stroke) != lacking.as_ref());
                self.done_with(0);
                self.notice = Some(error.into());
            }
            Err(error) => {
                self.done_with(count);
                self.notice = Some(error.into());
            }
        }
        Ok(())
    }

    async fn press_paste(&mut self, paste: &Paste) -> Result<(), Stopped> {
        let before = self.display.view().await?;
        let notice = if paste.fits(&before) {
            match self.display.press(paste.keys.clone()).await? {
                Ok(_) => {
                    self.note_typed(&before);
                    paste.notice()
                }
                Err(KeyError::Locked) => {
                    self.await_host(&before);
                    return Ok(());
                }
                Err(error) => Some(Notice::PasteRefused(error)),
            }
        } else {
            Some(Notice::PasteTooLong)
        };
        self.done_with(1);
        self.notice = notice.or(self.notice.take());
        Ok(())
    }

    fn await_host(&mut self, locked: &View) {
        let has_message =
            !matches!(locked.status, Status::WaitingForPrinter | Status::LockedByHost);
        let expects_answer = has_message && self.unanswered_at != Some(locked.writes());
        self.host_turn = Some(HostTurn::new(expects_answer.then(|| locked.writes())));
        self.unprompted_keys_at = None;
    }

    fn note_typed(&mut self, view: &View) {
        if self.is_unprompted {
            self.unprompted_keys_at.get_or_insert(view.writes());
        }
    }

    fn done_with(&mut self, strokes: usize) {
        self.held.drain(..strokes);
        self.give_up_at = None;
    }

    fn drop_held(&mut self, notice: fn(usize) -> Notice) {
        if !self.held.is_empty() {
            self.notice = Some(notice(self.held()));
        }
        self.done_with(self.held.len());
    }
}
