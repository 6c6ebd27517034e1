//! A person at a display, whether in a browser or over telnet.
//!
//! A 2260 ignores keys while it is locked, but people type ahead and pipes do not wait. An
//! [`Operator`] holds such keys until their [`Turn`], and has a [`Notice`] for any that it gives up.

mod notice;
mod paste;
mod seats;
#[cfg(test)]
mod tests;
mod turn;

use std::{collections::VecDeque, future, sync::Arc};

use ibm2848_control_unit::{Key, KeyError};
use tokio::{sync::watch, time::Instant};

use self::turn::Turn;
pub use self::{
    notice::Notice,
    paste::Paste,
    seats::{Seat, Seats},
};
use crate::{
    limits,
    line::{StationHandle, Stopped, View},
};

/// Something done at a keyboard.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stroke {
    Key(Key),
    Paste(Box<Paste>),
}

impl Stroke {
    pub fn paste(text: &str) -> Self {
        Self::Paste(Box::new(Paste::new(text)))
    }

    fn keys(&self) -> &[Key] {
        match self {
            Self::Key(key) => std::slice::from_ref(key),
            Self::Paste(paste) => &paste.keys,
        }
    }
}

/// Call [`work`](Self::work) after each [`offer`](Self::offer) and each [`changed`](Self::changed).
pub struct Operator {
    display: StationHandle,
    seat: Option<Seat>,
    views: watch::Receiver<Arc<View>>,
    turn: Turn,
    held: VecDeque<Stroke>,
    give_up_at: Option<Instant>,
    notice: Option<Notice>,
}

impl Operator {
    pub async fn new(seat: Seat) -> Result<Self, Stopped> {
        Ok(Self {
            display: seat.display().clone(),
            views: seat.display().watch().await?,
            seat: Some(seat),
            turn: Turn::Operator,
            held: VecDeque::new(),
            give_up_at: None,
            notice: None,
        })
    }

    pub fn display(&self) -> &StationHandle {
        &self.display
    }

    pub fn view(&self) -> Arc<View> {
        Arc::clone(&self.views.borrow())
    }

    /// How many others sit at this display.
    pub fn others(&self) -> usize {
        self.seat.as_ref().map_or(0, Seat::others)
    }

    /// How many keys wait for their turn.
    pub fn held(&self) -> usize {
        self.held.iter().map(|stroke| stroke.keys().len()).sum()
    }

    /// Whether a message has been entered and not yet answered.
    pub fn awaits_answer(&self) -> bool {
        self.turn != Turn::Operator
    }

    pub fn take_notice(&mut self) -> Option<Notice> {
        self.notice.take()
    }

    /// Frees the seat. Held keys are still typed.
    pub fn stand_up(&mut self) {
        self.seat = None;
    }

    /// Forgets the held keys, and has a notice if there were any.
    pub fn withdraw(&mut self) {
        self.drop_held(Notice::Withdrawn);
        self.turn = Turn::Operator;
    }

    /// Takes strokes that arrived together. An ERASE at their head is somebody's way out of a locked
    /// keyboard, and goes in at once. Further back it is part of a script, and keeps its place.
    pub fn offer(&mut self, strokes: Vec<Stroke>) {
        let Some(first) = strokes.first() else { return };
        if *first == Stroke::Key(Key::Erase) {
            self.withdraw();
        }
        if let Some(seat) = &mut self.seat {
            seat.note_typing();
        }
        let offered = strokes.iter().map(|stroke| stroke.keys().len()).sum();
        if self.held() + offered > limits::HELD_KEYS {
            self.notice = Some(Notice::TooMany(offered));
        } else {
            self.held.extend(strokes.into_iter().filter(|stroke| !stroke.keys().is_empty()));
        }
    }

    /// Types all that can be typed now.
    pub async fn work(&mut self) -> Result<(), Stopped> {
        loop {
            if self.turn != Turn::Operator {
                // The watched view may be from before the last press.
                self.turn.follow(self.display.view().await?, Instant::now());
            }
            match self.held.front().filter(|_| self.turn == Turn::Operator) {
                Some(Stroke::Key(_)) => self.press_keys().await?,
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

    /// Returns when there may be work to do or something new to show. It is safe to cancel.
    pub async fn changed(&mut self) -> Result<(), Stopped> {
        let deadline = self.turn.deadline().into_iter().chain(self.give_up_at).min();
        tokio::select! {
            changed = self.views.changed() => return changed.map_err(|_| Stopped),
            () = or_never(self.seat.as_mut().map(Seat::changed)) => {}
            () = or_never(deadline.map(tokio::time::sleep_until)) => {}
        }
        Ok(())
    }

    /// Presses the keys at the front, as far as the first that may lock the keyboard.
    async fn press_keys(&mut self) -> Result<(), Stopped> {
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
            Ok(()) => {
                self.done_with(count);
                if enters {
                    self.turn = Turn::Locked;
                }
            }
            Err(KeyError::Locked) => self.turn = Turn::Locked,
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
        let notice = if paste.fits(&self.display.view().await?) {
            match self.display.press(paste.keys.clone()).await? {
                Ok(()) => paste.notice(),
                Err(KeyError::Locked) => {
                    self.turn = Turn::Locked;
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

/// For a branch of `select!` that may have nothing to wait for.
pub async fn or_never<T>(wait: Option<impl Future<Output = T>>) -> T {
    match wait {
        Some(wait) => wait.await,
        None => future::pending().await,
    }
}
