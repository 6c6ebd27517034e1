//! What the pool knows of a display that is in use, or has been used.

use std::{collections::BTreeSet, time::Duration};

use tokio::time::Instant;
use tokio_util::sync::DropGuard;

use crate::{
    line::StationHandle,
    operator::{
        limits::{FIRST_KEY, GRACE, GRACE_WHILE_WANTED, IDLE_WARNING},
        reset::{Delay, LastVisitor},
    },
};

/// Clients are numbered in the order of their arrival.
pub type ClientId = u64;

pub struct Usage {
    pub display: StationHandle,
    pub staff: BTreeSet<ClientId>,
    pub visitor: Option<Visitor>,
    /// The last key, from any source, since the last reset began.
    pub typed_at: Option<Instant>,
    pub last_visitor: LastVisitor,
    pub reset: ResetState,
    /// Ends the task of the last reset, which may still be watching for a late answer.
    pub reset_task: Option<DropGuard>,
    /// Whether a visitor in the queue is to have it next, and since when one has been.
    pub is_wanted: bool,
    pub wanted_since: Option<Instant>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum ResetState {
    #[default]
    None,
    /// No visitor may see the display before a reset, which begins once no staff are at it.
    Due,
    Running(Option<Delay>),
}

pub struct Visitor {
    pub connection: Connection,
    /// What a new connection shows to have the display back.
    pub resume_key: Option<String>,
    pub activity: Activity,
    pub has_named_display: bool,
    pub arrival: ClientId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    NoKeyYet,
    HasTyped,
    /// The idle reset has just begun. There has been a warning, so the display may go at once.
    TimedOut,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Connection {
    Open(ClientId),
    Lost(Instant),
}

/// How soon a visitor could have a display. The least is the soonest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Availability {
    Free,
    Resetting,
    NeedsReset,
    /// Its visitor is idle or gone, and keeps it until `at`. The other fields break ties: a kiosk
    /// names its display, and is the last to lose it.
    Reclaimable {
        at: Instant,
        is_named: bool,
        arrival: ClientId,
    },
    /// Its reset waits for the host, perhaps for good.
    Delayed(Delay),
}

impl Visitor {
    pub fn new(client: ClientId, has_named_display: bool) -> Self {
        Self {
            connection: Connection::Open(client),
            resume_key: None,
            activity: Activity::NoKeyYet,
            has_named_display,
            arrival: client,
        }
    }

    pub fn client(&self) -> Option<ClientId> {
        match self.connection {
            Connection::Open(client) => Some(client),
            Connection::Lost(_) => None,
        }
    }

    pub fn lost_at(&self) -> Option<Instant> {
        match self.connection {
            Connection::Open(_) => None,
            Connection::Lost(at) => Some(at),
        }
    }
}

impl Usage {
    pub fn new(display: StationHandle) -> Self {
        Self {
            display,
            staff: BTreeSet::new(),
            visitor: None,
            typed_at: None,
            last_visitor: LastVisitor::default(),
            reset: ResetState::None,
            reset_task: None,
            is_wanted: false,
            wanted_since: None,
        }
    }

    pub fn clients(&self) -> impl Iterator<Item = ClientId> {
        self.staff.iter().copied().chain(self.visitor.as_ref().and_then(Visitor::client))
    }

    /// `None` while somebody is using it.
    pub fn availability(&self, now: Instant) -> Option<Availability> {
        match (&self.visitor, self.reset) {
            _ if !self.staff.is_empty() => None,
            (Some(visitor), _) => Some(Availability::Reclaimable {
                at: self.reclaimable_at(self.wanted_since.unwrap_or(now))?,
                is_named: visitor.has_named_display,
                arrival: visitor.arrival,
            }),
            (None, ResetState::Running(None)) => Some(Availability::Resetting),
            (None, ResetState::Running(Some(delay))) => Some(Availability::Delayed(delay)),
            (None, ResetState::None) if self.typed_at.is_none() => Some(Availability::Free),
            (None, _) => Some(Availability::NeedsReset),
        }
    }

    /// Whether there is nothing to remember.
    pub fn is_unused(&self, now: Instant) -> bool {
        self.availability(now) == Some(Availability::Free) && self.last_visitor.owed.is_none()
    }

    pub fn grace_ends_at(&self) -> Option<Instant> {
        Some(self.visitor.as_ref()?.lost_at()? + GRACE)
    }

    pub fn handover_at(&self) -> Option<Instant> {
        self.reclaimable_at(self.wanted_since?)
    }

    fn reclaimable_at(&self, wanted_since: Instant) -> Option<Instant> {
        let visitor = self.visitor.as_ref()?;
        let first_key = idle_reset(&self.display).map_or(FIRST_KEY, |idle| idle.min(FIRST_KEY));
        let idle_at = match visitor.activity {
            Activity::NoKeyYet => Some(wanted_since + first_key),
            Activity::HasTyped => None,
            Activity::TimedOut => Some(wanted_since),
        };
        idle_at.into_iter().chain(visitor.lost_at().map(|at| at + GRACE_WHILE_WANTED)).min()
    }

    pub fn idle_reset_at(&self) -> Option<Instant> {
        let is_resetting = matches!(self.reset, ResetState::Running(_));
        Some(self.typed_at.filter(|_| !is_resetting)? + idle_reset(&self.display)?)
    }

    pub fn idle_warning_at(&self) -> Option<Instant> {
        Some(self.idle_reset_at()? - IDLE_WARNING.min(idle_reset(&self.display)? / 2))
    }
}

pub fn idle_reset(display: &StationHandle) -> Option<Duration> {
    display.line().config().idle_reset
}
