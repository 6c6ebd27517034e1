//! The task that enters a GACB's routine, one attention at a time.

use std::{
    panic::AssertUnwindSafe,
    pin::pin,
    sync::{Arc, Weak},
};

use futures_util::{FutureExt, future::BoxFuture};
use tracing::error;

use super::{
    gacb::{Comarea, Gacb, Shared},
    queues::Id,
};
use crate::interrupts::Interrupts;

pub(super) type Routine = Arc<dyn Fn(Gacb, Comarea) -> BoxFuture<'static, ()> + Send + Sync>;

tokio::task_local! {
    /// The GACB whose routine this task is in.
    static ENTERED: Gacb;
}

/// Runs until the GACB is dropped. It holds the GACB only while the routine runs.
pub(super) async fn dispatch(gacb: Weak<Shared>, id: Id, interrupts: Interrupts) {
    loop {
        let unit = interrupts.take(|state| state.queues.enter(id)).await;
        let Some(gacb) = gacb.upgrade().map(Gacb) else { return };
        let entry = ENTERED.scope(gacb.clone(), gacb.enter(unit));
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
pub(super) struct Relinquished<'a>(&'a Gacb);

impl<'a> Relinquished<'a> {
    /// `None` outside the GACB's own routine, where there is no control to give up.
    pub fn begin(gacb: &'a Gacb) -> Option<Self> {
        ENTERED.try_with(|entered| entered == gacb).ok()?.then(|| {
            gacb.change(|queues, id| queues.set_running(id, false));
            Self(gacb)
        })
    }
}

impl Drop for Relinquished<'_> {
    fn drop(&mut self) {
        self.0.change(|queues, id| queues.set_running(id, true));
    }
}
