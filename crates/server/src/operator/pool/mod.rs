//! The displays as a pool, from which each connection leases one.
//!
//! Staff get a display at once, and may share it. A visitor has one alone, queues when none is free,
//! and never gets one that has been typed on until its host has taken a reset. [`table`] makes
//! those decisions, and one task keeps its time and carries out its resets.

mod status;
mod table;
mod usage;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::{
    sync::{Notify, watch},
    time::{Instant, sleep_until},
};
use tokio_util::sync::CancellationToken;
use tracing::{info, warn};

pub use self::status::{Ended, Unavailable, Waiting, Warning};
use self::{
    status::{Status, Terms},
    table::{Progress, Reset, Subscription, Table},
    usage::ClientId,
};
use super::{
    access::Role,
    or_never,
    reset::{self, Delay, Outcome},
};
use crate::{
    line::{LineHandle, StationHandle, Stopped},
    station::Key,
};

#[derive(Clone)]
pub struct Pool(Arc<Shared>);

struct Shared {
    table: Mutex<Table>,
    is_public: bool,
    /// Tells the task that the table has changed.
    changed: Notify,
}

impl Pool {
    /// Spawns the pool's task, which runs until `stop`.
    pub fn start(lines: Vec<LineHandle>, is_public: bool, stop: CancellationToken) -> Self {
        let table = Mutex::new(Table::new(lines, is_public));
        let pool = Self(Arc::new(Shared { table, is_public, changed: Notify::new() }));
        tokio::spawn(stop.run_until_cancelled_owned(pool.clone().run()));
        pool
    }

    /// Asks for the `wanted` display, or for the first that is free.
    pub fn request(
        &self,
        role: Role,
        wanted: Option<StationHandle>,
    ) -> Result<Request, Unavailable> {
        Ok(self.client(self.change(|table| table.join(role, wanted))?))
    }

    /// Asks for the display that was leased with this [resume key](Lease::resume_key_or).
    pub fn resume(&self, key: &str) -> Option<Request> {
        Some(self.client(self.change(|table| table.resume(key))?))
    }

    /// Notes keys that have been pressed, with a lease or without.
    pub fn note_keys(&self, display: &StationHandle, keys: &[Key]) {
        self.note(|table, now| table.note_key_at(display, now));
        if keys.iter().any(|key| key.may_lock()) {
            self.table().note_enter(display, Instant::now());
        }
    }

    /// A key usually changes nothing but a deadline, which the task finds out when it wakes.
    fn note(&self, note: impl FnOnce(&mut Table, Instant) -> bool) {
        if note(&mut self.table(), Instant::now()) {
            self.0.changed.notify_one();
        }
    }

    fn change<T>(&self, change: impl FnOnce(&mut Table) -> T) -> T {
        let mut table = self.table();
        let result = change(&mut table);
        table.advance(Instant::now());
        self.0.changed.notify_one();
        result
    }

    fn client(&self, (id, status): Subscription) -> Request {
        Request(Client { pool: self.clone(), id, status })
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.table.lock().unwrap_or_else(PoisonError::into_inner)
    }

    async fn run(self) {
        loop {
            let (resets, deadline) = {
                let (mut table, now) = (self.table(), Instant::now());
                table.advance(now);
                (table.take_resets(), table.deadline(now))
            };
            for reset in resets {
                // It ends when its line stops, if not before.
                let superseded = reset.superseded.clone();
                tokio::spawn(superseded.run_until_cancelled_owned(self.clone().carry_out(reset)));
            }
            tokio::select! {
                () = self.0.changed.notified() => {}
                () = or_never(deadline.map(sleep_until)) => {}
            }
        }
    }

    async fn carry_out(self, reset: Reset) -> Result<(), Stopped> {
        let (display, station) = (&reset.display, reset.display.id());
        let report = |progress| self.change(|table| table.note_reset(&reset, progress));
        info!(station, "resetting a display");
        if !self.0.is_public {
            reset::reset(display).await?;
            report(Progress::Ended(Outcome::Done(None)));
            return Ok(());
        }
        let delays = Delay::follow(display, |delay| {
            match delay {
                Some(Delay::NoHost) => warn!(station, "a reset waits for a host to connect"),
                Some(Delay::SlowHost) => warn!(station, "a reset still waits for the host"),
                None => {}
            }
            report(Progress::Delayed(delay));
        });
        let outcome = tokio::select! {
            outcome = reset::clear(display, reset.last_visitor) => outcome?,
            Err(stopped) = delays => return Err(stopped),
        };
        report(Progress::Ended(outcome));
        if let Outcome::Done(Some(owed)) = outcome {
            owed.arrival(display).await?;
            report(Progress::LateAnswer);
        }
        Ok(())
    }
}

/// A connection's entry in the table, which is removed when this is dropped.
struct Client {
    pool: Pool,
    id: ClientId,
    status: watch::Receiver<Status>,
}

impl Client {
    async fn changed(&mut self) {
        if self.status.changed().await.is_err() {
            std::future::pending::<()>().await;
        }
    }

    fn note_key(&self) {
        self.pool.note(|table, now| table.note_key(self.id, now));
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.pool.change(|table| table.leave(self.id, Instant::now()));
    }
}

/// A place in the queue, given up when it is dropped.
pub struct Request(Client);

impl Request {
    /// The lease, or the request back if it has still to wait.
    pub fn granted(self) -> Result<Lease, Self> {
        let display = self.0.status.borrow().display().cloned();
        match display {
            Some(display) => Ok(Lease { client: self.0, display }),
            None => Err(self),
        }
    }

    /// `None` once it has been granted.
    pub fn waiting(&self) -> Option<Waiting> {
        match *self.0.status.borrow() {
            Status::Waiting(waiting) => Some(waiting),
            Status::Granted(..) | Status::Ended(..) => None,
        }
    }

    /// Shows that a person is there, and not just a connection.
    pub fn note_key(&self) {
        self.0.note_key();
    }

    /// It is safe to cancel.
    pub async fn changed(&mut self) {
        self.0.changed().await;
    }
}

/// The use of a display, given up when it is dropped.
pub struct Lease {
    client: Client,
    display: StationHandle,
}

impl Lease {
    pub fn display(&self) -> &StationHandle {
        &self.display
    }

    /// The visitor's resume key, which is `fresh` if there was none. With one, the display is kept
    /// for a while after this is dropped.
    pub fn resume_key_or(&self, fresh: String) -> String {
        match self.client.pool.table().resume_key(self.client.id) {
            Some(key) => key.get_or_insert(fresh).clone(),
            None => fresh,
        }
    }

    /// For a visitor who is leaving for good.
    pub fn forget_resume_key(&self) {
        self.client.pool.table().resume_key(self.client.id).map(Option::take);
    }

    pub(super) fn terms(&self) -> Result<Terms, Ended> {
        match *self.client.status.borrow() {
            Status::Granted(_, terms) => Ok(terms),
            Status::Ended(_, why) => Err(why),
            Status::Waiting(_) => unreachable!("a client that has a lease never waits again"),
        }
    }

    pub(super) fn note_key(&self) {
        self.client.note_key();
    }

    /// Keys may go in long after they were offered, and after a reset that has forgotten them.
    pub(super) fn note_pressed(&self, keys: &[Key]) {
        self.client.pool.note_keys(&self.display, keys);
    }

    pub(super) fn stop_counting(&self) {
        self.client.pool.change(|table| table.stop_counting(self.client.id));
    }

    pub(super) async fn changed(&mut self) {
        self.client.changed().await;
    }
}
