//! What a DCB's devices have reported, shared by their drivers and by whoever waits for them.

use std::collections::{BTreeMap, BTreeSet};

use ibm2848_code::local::Device;
use tokio::sync::watch;

use crate::{AttentionError, Gtype, IoError, LinkError, queues::Queues};

#[derive(Debug, Clone)]
pub(crate) struct Interrupts(watch::Sender<State>);

#[derive(Debug)]
pub(crate) struct State {
    gtype: Gtype,
    is_closed: bool,
    lost: BTreeMap<u8, LinkError>,
    /// The units that have come back, until the program has heard of it.
    reattached: BTreeSet<u8>,
    /// The units that can raise an attention.
    pub keyboards: Vec<u8>,
    /// Express handling: the units whose graphic control byte has its attention bit set.
    pub gcbs: BTreeSet<u8>,
    /// Basic handling.
    pub queues: Queues,
}

impl Interrupts {
    pub fn new<'a>(gtype: Gtype, devices: impl Iterator<Item = &'a Device>) -> Self {
        let keyboards =
            (1..).zip(devices).filter(|(_, device)| device.keyboard).map(|(unit, _)| unit);
        Self(watch::Sender::new(State {
            gtype,
            is_closed: false,
            lost: BTreeMap::new(),
            reattached: BTreeSet::new(),
            keyboards: keyboards.collect(),
            gcbs: BTreeSet::new(),
            queues: Queues::default(),
        }))
    }

    pub fn attention(&self, unit: u8) {
        self.change(|state| match state.gtype {
            _ if state.is_closed => {}
            Gtype::Basic => state.queues.route(unit),
            Gtype::Express => _ = state.gcbs.insert(unit),
        });
    }

    pub fn disconnect(&self, unit: u8, reason: LinkError) {
        self.change(|state| state.lost.insert(unit, reason));
    }

    pub fn reattach(&self, unit: u8) {
        self.change(|state| {
            state.lost.remove(&unit);
            state.reattached.insert(unit);
        });
    }

    pub async fn next_reattached(&self) -> Option<u8> {
        let next = |state: &mut State| {
            if state.is_closed { Some(None) } else { state.reattached.pop_first().map(Some) }
        };
        self.take(next).await
    }

    /// Whether both are of one DCB.
    pub fn is_same(&self, other: &Self) -> bool {
        self.0.same_channel(&other.0)
    }

    pub fn close(&self) {
        self.change(|state| {
            state.is_closed = true;
            state.gcbs.clear();
            state.queues.delete_all();
        });
    }

    pub async fn first_loss(&self) -> IoError {
        self.take(|state| match state.lost.first_key_value() {
            Some((&unit, reason)) => Some(IoError::Disconnected { unit, reason: reason.clone() }),
            None => state.is_closed.then_some(IoError::Closed),
        })
        .await
    }

    pub fn look<T>(&self, look: impl FnOnce(&State) -> T) -> T {
        look(&self.0.borrow())
    }

    /// Changes the state, and wakes all that wait.
    pub fn change<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        self.try_take(|state| Some(change(state))).expect("the closure returns Some")
    }

    /// Waits until `take` returns something. It must change nothing when it returns `None`.
    pub async fn take<T>(&self, mut take: impl FnMut(&mut State) -> Option<T>) -> T {
        let mut changes = self.0.subscribe();
        loop {
            if let Some(taken) = self.try_take(&mut take) {
                return taken;
            }
            // This fails only when there is no sender, and `self` is one.
            let _ = changes.changed().await;
        }
    }

    pub async fn until(&self, holds: impl FnMut(&State) -> bool) {
        // As in `take`, this cannot fail.
        let _ = self.0.subscribe().wait_for(holds).await;
    }

    /// One try of [`take`](Self::take). One that finds nothing wakes no one.
    pub fn try_take<T>(&self, take: impl FnOnce(&mut State) -> Option<T>) -> Option<T> {
        let mut taken = None;
        self.0.send_if_modified(|state| {
            taken = take(state);
            taken.is_some()
        });
        taken
    }
}

impl State {
    /// Checks that the DCB is open for `gtype`.
    pub fn require(&self, gtype: Gtype) -> Result<(), AttentionError> {
        match self {
            Self { is_closed: true, .. } => Err(AttentionError::Closed),
            _ if self.gtype != gtype => Err(AttentionError::Gtype(gtype)),
            _ => Ok(()),
        }
    }

    /// Checks that an attention can still come from `wanted`, or from any unit.
    pub fn expect_attention(&self, wanted: Option<u8>) -> Result<(), AttentionError> {
        let mut error = wanted.map_or(AttentionError::NoKeyboards, AttentionError::NoKeyboard);
        for unit in self.keyboards.iter().filter(|unit| wanted.is_none_or(|only| only == **unit)) {
            let Some(reason) = self.lost.get(unit) else { return Ok(()) };
            error = AttentionError::Disconnected(reason.clone());
        }
        Err(error)
    }
}
