//! The graphic attention control block: SAEC and ATTNINQ.

use std::{
    fmt,
    sync::{Arc, Mutex, PoisonError},
};

use futures_util::{FutureExt, future::BoxFuture};
use tokio_util::task::AbortOnDropHandle;

use super::routine::{Relinquished, dispatch};
use crate::{
    AttentionError, Attntyp, Dcb, Gtype,
    interrupts::State,
    queues::{Id, Queues},
};

type Routine = Arc<dyn Fn(Gacb, Comarea) -> BoxFuture<'static, ()> + Send + Sync>;

/// A graphic attention control block: a claim on the attentions of a DCB of [`Gtype::Basic`].
///
/// After [`spar`](crate::spar) its attentions are queued. With no entry point, the program takes
/// them with ATTNINQ. With one, the routine is entered for each in turn. A clone is another handle
/// on the same GACB, and dropping the last one deletes it.
///
/// ```
/// use ibm2848_gam::{Dcb, Dd, Gacb, Gtype, ReadType, spar};
///
/// # mod peer { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peer/mod.rs")); }
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// # let dd = Dd::new("GRAPHIC", peer::entering("HELLO"), ["A0".parse()?]);
/// let dcb = Dcb::options().gtype(Gtype::Basic).open(&dd).await?;
/// let (post, mut posted) = tokio::sync::mpsc::unbounded_channel();
///
/// let gacb = Gacb::saec(&dcb);
/// gacb.set_ep(move |gacb, comarea| {
///     let post = post.clone();
///     async move {
///         let _ = post.send(gacb.dcb().gread(ReadType::Dsm, comarea.unit(), 0).await);
///     }
/// });
/// spar([&gacb], 0)?;
///
/// assert_eq!(posted.recv().await.unwrap()?.text().to_string(), "HELLO");
/// # Ok(())
/// # }
/// ```
#[derive(Clone)]
#[must_use = "a GACB is deleted when it is dropped"]
pub struct Gacb(Arc<Shared>);

struct Shared {
    dcb: Dcb,
    id: Id,
    /// Outlasts EP=0, for the attentions that came before it.
    routine: Mutex<Option<Routine>>,
    _dispatcher: AbortOnDropHandle<()>,
}

/// The communication area: what a routine is told about an attention.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Comarea {
    unit: u8,
    is_only_unit: bool,
}

impl Comarea {
    /// The unit where ENTER was pressed.
    pub const fn unit(self) -> u8 {
        self.unit
    }

    /// The IX field: the unit, but 0 if the DCB has no other.
    pub const fn ix(self) -> u8 {
        if self.is_only_unit { 0 } else { self.unit }
    }
}

impl Gacb {
    /// SAEC: defines a GACB for the displays of `dcb`, with EP=0.
    pub fn saec(dcb: &Dcb) -> Self {
        let id = dcb.interrupts().change(|state| state.queues.define());
        // Nothing can be queued, so the task does not look at the GACB before it exists.
        Self(Arc::new_cyclic(|gacb| {
            let enter = |shared, unit| Self(shared).enter(unit);
            let dispatcher =
                tokio::spawn(dispatch(gacb.clone(), enter, id, dcb.interrupts().clone()));
            Shared {
                dcb: dcb.clone(),
                id,
                routine: Mutex::default(),
                _dispatcher: AbortOnDropHandle::new(dispatcher),
            }
        }))
    }

    /// `SAEC EP=`: sets the attention routine, which also gets what was queued with EP=0.
    ///
    /// It runs in a task of its own. While a routine of higher priority on the same DCB has work
    /// to do, this one stands still at its current `await`, so the two must not share a lock that
    /// is held across one.
    pub fn set_ep<F>(&self, routine: impl Fn(Self, Comarea) -> F + Send + Sync + 'static)
    where
        F: Future<Output = ()> + Send + 'static,
    {
        let routine: Routine = Arc::new(move |gacb, comarea| routine(gacb, comarea).boxed());
        *self.0.routine.lock().unwrap_or_else(PoisonError::into_inner) = Some(routine);
        self.change(|queues, id| queues.set_entry_point(id, true));
    }

    /// `SAEC EP=0`: later attentions wait for ATTNINQ. Earlier ones still go to the routine.
    pub fn clear_ep(&self) {
        self.change(|queues, id| queues.set_entry_point(id, false));
    }

    /// `SAEC ATTNTYP=`.
    pub fn set_attntyp(&self, change: Attntyp) {
        self.change(|queues, id| queues.set_attntyp(id, change));
    }

    /// Its DCB.
    pub fn dcb(&self) -> &Dcb {
        &self.0.dcb
    }

    /// `ATTNINQ MODE=W`: waits for an attention from `unit`, or from any if that is `None`.
    ///
    /// A routine that waits so still holds up those of lower priority. Cancelling this loses nothing.
    #[doc(alias = "ATTNINQ")]
    pub async fn attninq_wait(&self, unit: Option<u8>) -> Result<Comarea, AttentionError> {
        self.dcb().interrupts().take(|state| self.inquire(state, unit).transpose()).await
    }

    /// `ATTNINQ MODE=R`: lets routines of lower priority run until there is an attention from any
    /// unit. Outside the GACB's routine it is the same as mode W.
    pub async fn attninq_relinquish(&self) -> Result<Comarea, AttentionError> {
        if let Some(queued) = self.attninq_conditional(None)? {
            return Ok(queued);
        }
        let relinquished = Relinquished::begin(self.id(), self.dcb().interrupts());
        let waiting = self.dcb().interrupts().take(|state| {
            let answer = self.inquire(state, None).transpose()?;
            if relinquished.is_some() {
                // In the same step, or a lower routine could slip in between.
                state.queues.set_running(self.id(), true);
            }
            Some(answer)
        });
        waiting.await
    }

    /// `ATTNINQ MODE=C`: takes an attention from `unit`, or from any, if one is queued.
    pub fn attninq_conditional(&self, unit: Option<u8>) -> Result<Option<Comarea>, AttentionError> {
        self.dcb().interrupts().try_take(|state| self.inquire(state, unit).transpose()).transpose()
    }

    /// `ATTNINQ MODE=CLEAR`: drops every queued attention.
    pub fn attninq_clear(&self) -> Result<(), AttentionError> {
        self.dcb().interrupts().change(|state| {
            self.require_specified(state)?;
            state.queues.clear(self.id());
            Ok(())
        })
    }

    fn inquire(
        &self,
        state: &mut State,
        wanted: Option<u8>,
    ) -> Result<Option<Comarea>, AttentionError> {
        self.require_specified(state)?;
        match state.queues.dequeue(self.id(), wanted) {
            Some(unit) => Ok(Some(self.comarea(unit))),
            None => state.expect_attention(wanted).map(|()| None),
        }
    }

    fn require_specified(&self, state: &State) -> Result<(), AttentionError> {
        state.require(Gtype::Basic)?;
        state.queues.require_specified(self.id())
    }

    fn comarea(&self, unit: u8) -> Comarea {
        Comarea { unit, is_only_unit: self.dcb().units().len() == 1 }
    }

    async fn enter(self, unit: u8) {
        let routine = self.0.routine.lock().unwrap_or_else(PoisonError::into_inner).clone();
        if let Some(routine) = routine {
            routine(self.clone(), self.comarea(unit)).await;
        }
    }

    fn change(&self, change: impl FnOnce(&mut Queues, Id)) {
        self.dcb().interrupts().change(|state| change(&mut state.queues, self.id()));
    }

    pub(super) fn id(&self) -> Id {
        self.0.id
    }
}

/// Handles are equal if they are on the same GACB.
impl PartialEq for Gacb {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Gacb {}

impl fmt::Debug for Gacb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gacb").field("id", &self.0.id).finish_non_exhaustive()
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        self.dcb.interrupts().change(|state| state.queues.forget(self.id));
    }
}
