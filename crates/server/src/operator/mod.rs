//! A person at a display, whether in a browser or over telnet.
//!
//! [`Access`] gives a connection its [`Role`]. It makes a [`Request`] of the [`Pool`], waits for a
//! [`Lease`], and is then an [`Operator`], whose keys go through [`type_ahead`] to the line.

mod access;
mod draft;
mod held;
mod limits;
mod notice;
mod pool;
mod reset;
#[cfg(test)]
pub mod tests;
mod turn;
mod type_ahead;

use std::{future, sync::Arc, time::Duration};

use tokio::{sync::watch, time::sleep_until};

use self::type_ahead::TypeAhead;
pub use self::{
    access::{Access, Role},
    notice::{Notice, capitalized},
    pool::{Ended, Lease, Pool, Request, Unavailable, Waiting, Warning},
};
use crate::{
    line::{StationHandle, Stopped},
    station::{KeyError, Pen, Stroke, View},
};

/// Call [`work`](Self::work) after each [`offer`](Self::offer) and each [`changed`](Self::changed).
pub struct Operator {
    lease: Lease,
    views: watch::Receiver<Arc<View>>,
    type_ahead: TypeAhead,
    was_resetting: bool,
    is_counted: bool,
    holds_pen: bool,
}

impl Operator {
    pub async fn new(lease: Lease) -> Result<Self, Stopped> {
        Ok(Self {
            views: lease.display().watch().await?,
            type_ahead: TypeAhead::new(lease.display().clone()),
            was_resetting: false,
            is_counted: true,
            holds_pen: false,
            lease,
        })
    }

    pub fn lease(&self) -> &Lease {
        &self.lease
    }

    pub fn display(&self) -> &StationHandle {
        self.lease.display()
    }

    /// The newest view. It is blank if it may be another visitor's.
    pub fn view(&self) -> Arc<View> {
        // The view is read first: if the lease holds afterwards, it held for the view.
        let view = Arc::clone(&self.views.borrow());
        let message = match self.lease.terms() {
            Ok(terms) if !terms.hides(&view) => return view,
            Ok(terms) => terms.reason_for_hiding(),
            Err(_ended) => view.message,
        };
        Arc::new(View { message, ..self.display().family().blank(&view) })
    }

    /// How many others are at this display.
    pub fn others(&self) -> usize {
        self.lease.terms().map_or(0, |terms| terms.others)
    }

    /// Its text counts down, and [`changed`](Self::changed) returns each second meanwhile.
    pub fn warning(&self) -> Option<Warning> {
        self.lease.terms().ok()?.warning
    }

    /// Why a visitor has lost the display, which is final.
    pub fn ended(&self) -> Option<Ended> {
        self.lease.terms().err()
    }

    /// How many keys wait for their turn.
    pub fn held(&self) -> usize {
        self.type_ahead.held()
    }

    /// Whether a message has been entered and not yet answered.
    pub fn awaits_answer(&self) -> bool {
        self.type_ahead.awaits_answer()
    }

    pub fn take_notice(&mut self) -> Option<Notice> {
        self.type_ahead.take_notice()
    }

    /// For a client that has hung up: others no longer count it. Held keys are still typed.
    pub fn stop_counting(&mut self) {
        if std::mem::take(&mut self.is_counted) {
            self.lease.stop_counting();
        }
    }

    /// Forgets the held keys, and has a notice if there were any.
    pub fn withdraw(&mut self) {
        self.type_ahead.withdraw();
    }

    /// Takes strokes that arrived together.
    pub fn offer(&mut self, strokes: Vec<Stroke>) {
        if !strokes.is_empty() {
            self.follow_reset();
            self.lease.note_key();
            self.type_ahead.offer(strokes);
        }
    }

    /// A pen is not held back as keys are: on a screen that is hidden it points at nothing.
    pub async fn hold_pen(&mut self, pen: Option<Pen>) -> Result<Result<(), KeyError>, Stopped> {
        self.follow_reset();
        let view = Arc::clone(&self.views.borrow());
        let is_shown = self.lease.terms().is_ok_and(|terms| !terms.hides(&view));
        let pen = pen.filter(|_| is_shown);
        if pen.is_none() && !self.holds_pen {
            return Ok(Ok(()));
        }
        let outcome = self.display().hold_pen(pen).await?;
        if outcome.is_ok() {
            self.holds_pen = pen.is_some();
        }
        if pen.is_some_and(|pen| pen.pressed) {
            self.lease.note_key();
        }
        Ok(outcome)
    }

    /// Types all that can be typed now.
    pub async fn work(&mut self) -> Result<(), Stopped> {
        self.follow_reset();
        let view = Arc::clone(&self.views.borrow());
        if self.lease.terms().is_ok_and(|terms| !terms.hides(&view)) {
            self.type_ahead.check_for_overwrite(&view);
            self.type_ahead.work(|keys, _| self.lease.note_pressed(keys)).await?;
        } else if self.held() > 0 {
            self.type_ahead.keep_waiting(&view);
        }
        Ok(())
    }

    /// Returns when there may be work to do or something new to show. It is safe to cancel.
    pub async fn changed(&mut self) -> Result<(), Stopped> {
        let next_second = self.warning().and_then(|warning| {
            Some(warning.due() - Duration::from_secs(warning.seconds_left().checked_sub(1)?))
        });
        let keys_due = self.type_ahead.deadline();
        let deadline = next_second.into_iter().chain(keys_due).min();
        tokio::select! {
            changed = self.views.changed() => return changed.map_err(|_| Stopped),
            () = self.lease.changed() => {}
            () = or_never(deadline.map(sleep_until)) => {}
        }
        Ok(())
    }

    /// Keys from before a reset were meant for a screen that has gone.
    fn follow_reset(&mut self) {
        let (view, terms) = (Arc::clone(&self.views.borrow()), self.lease.terms());
        let is_resetting = terms.map_or(true, |terms| terms.is_resetting() || terms.hides(&view));
        if !std::mem::replace(&mut self.was_resetting, is_resetting) && is_resetting {
            if terms.is_ok_and(|terms| terms.shows_late_answer(&view)) {
                self.type_ahead.tell(Notice::LateAnswer);
            }
            self.withdraw();
            self.lift_pen();
        }
    }

    fn lift_pen(&mut self) {
        if std::mem::take(&mut self.holds_pen) {
            let display = self.display().clone();
            tokio::spawn(async move { display.hold_pen(None).await });
        }
    }
}

impl Drop for Operator {
    fn drop(&mut self) {
        self.lift_pen();
    }
}

/// For a branch of `select!` that may have nothing to wait for.
pub async fn or_never<T>(wait: Option<impl Future<Output = T>>) -> T {
    match wait {
        Some(wait) => wait.await,
        None => future::pending().await,
    }
}
