//! The task that enters a GACB's routine, one attention at a time.

use std::{
    panic::AssertUnwindSafe,
    pin::pin,
    sync::{Arc, Weak},
};

use futures_util::FutureExt;
use tracing::error;

use crate::{interrupts::Interrupts, queues::Id};

tokio::task_local! {
    /// The GACB whose routine this task is in, and its DCB's interrupts.
    static ENTERED: (Id, Interrupts);
}

/// Calls `enter` for each attention until the GACB is dropped. It holds the GACB only meanwhile.
pub(super) async fn dispatch<G, F: Future<Output = ()>>(
    gacb: Weak<G>,
    enter: impl Fn(Arc<G>, u8) -> F,
    id: Id,
    interrupts: Interrupts,
) {
    loop {
        let unit = interrupts.take(|state| state.queues.enter(id)).await;
        let Some(gacb) = gacb.upgrade() else { return };
        let entry = ENTERED.scope((id, interrupts.clone()), enter(Arc::clone(&gacb), unit));
        if by_priority(AssertUnwindSafe(entry).catch_unwind(), id, &interrupts).await.is_err() {
            error!(unit, "an attention routine panicked");
        }
        interrupts.change(|state| state.queues.set_running(id, false));
    }
}

/// Polls `routine` only while no routine of higher priority has work to do.
async fn by_priority<T>(routine: impl Future<Output = T>, id: Id, interrupts: &Interrupts) -> T {
    let mut routine = pin!(routine);
    loop {
        tokio::select! {
            biased;
            () = interrupts.until(|state| state.queues.is_interrupted(id)) => {}
            output = &mut routine => return output,
        }
        interrupts.until(|state| !state.queues.is_interrupted(id)).await;
    }
}

/// While this lives, a routine does not hold up those of lower priority.
pub(super) struct Relinquished<'a> {
    id: Id,
    interrupts: &'a Interrupts,
}

impl<'a> Relinquished<'a> {
    /// `None` outside the GACB's own routine, where there is no control to give up.
    pub fn begin(id: Id, interrupts: &'a Interrupts) -> Option<Self> {
        let is_own = ENTERED.try_with(|entered| entered.0 == id && entered.1.is_same(interrupts));
        is_own.ok()?.then(|| {
            interrupts.change(|state| state.queues.set_running(id, false));
            Self { id, interrupts }
        })
    }
}

impl Drop for Relinquished<'_> {
    fn drop(&mut self) {
        self.interrupts.change(|state| state.queues.set_running(self.id, true));
    }
}
