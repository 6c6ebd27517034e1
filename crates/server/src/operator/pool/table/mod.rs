//! Who is at which display, and who waits. It does no I/O, and is given the time.
//!
//! A method changes only what it is told of. [`Table::advance`] draws the consequences.

mod allocation;
mod resets;

use std::collections::{BTreeMap, HashMap};

use subtle::ConstantTimeEq;
use tokio::{sync::watch, time::Instant};

pub use self::resets::{Progress, Reset};
use super::{
    status::{Ended, Status, Terms, Unavailable, Waiting, Warning},
    usage::{Activity, Availability, ClientId, Connection, Usage, Visitor, idle_reset},
};
use crate::{
    line::{LineHandle, StationHandle},
    operator::access::Role,
};

pub struct Table {
    lines: Vec<LineHandle>,
    is_public: bool,
    /// By station id. A display with no entry is free.
    displays: BTreeMap<String, Usage>,
    clients: HashMap<ClientId, Client>,
    /// The display that each waiting visitor wants, if not just any.
    queue: BTreeMap<(Priority, ClientId), Option<StationHandle>>,
    last_client: ClientId,
    resets: Vec<Reset>,
}

struct Client {
    status: watch::Sender<Status>,
    display: Option<String>,
    has_typed: bool,
    /// It has hung up, and its last keys are still being typed.
    is_leaving: bool,
}

/// However many silent connections wait, a person who presses a key is served first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    Present,
    Silent,
}

pub type Subscription = (ClientId, watch::Receiver<Status>);

impl Table {
    pub fn new(lines: Vec<LineHandle>, is_public: bool) -> Self {
        let (displays, clients, queue, resets) = Default::default();
        Self { lines, is_public, displays, clients, queue, last_client: 0, resets }
    }

    pub fn join(
        &mut self,
        role: Role,
        wanted: Option<StationHandle>,
    ) -> Result<Subscription, Unavailable> {
        if let Some(printer) = wanted.as_ref().filter(|station| !station.is_display()) {
            return Err(Unavailable::NotADisplay(printer.id()));
        }
        if role == Role::Staff {
            let display = wanted.or_else(|| self.least_used()).ok_or(Unavailable::NoDisplay)?;
            let (client, status) = self.add_client(Some(display.id()));
            self.usage(&display).staff.insert(client);
            return Ok((client, status));
        }
        if wanted.is_none() && !self.has_any_keyboard() {
            return Err(Unavailable::NoDisplay);
        }
        let (client, status) = self.add_client(None);
        self.queue.insert((Priority::Silent, client), wanted);
        Ok((client, status))
    }

    /// Gives a visitor's display to the connection that has its key.
    pub fn resume(&mut self, key: &str) -> Option<Subscription> {
        let fits = |kept: &String| bool::from(kept.as_bytes().ct_eq(key.as_bytes()));
        let (id, _) = self.displays.iter().find(|(_, usage)| {
            usage.visitor.as_ref().is_some_and(|it| it.resume_key.as_ref().is_some_and(fits))
        })?;
        let id = id.clone();
        let (client, status) = self.add_client(Some(id.clone()));
        let visitor = self.displays.get_mut(&id)?.visitor.as_mut()?;
        let earlier = visitor.client();
        visitor.connection = Connection::Open(client);
        self.end(earlier, Ended::Resumed);
        Some((client, status))
    }

    /// `None` unless `client` is a visitor at a display.
    pub fn resume_key(&mut self, client: ClientId) -> Option<&mut Option<String>> {
        Some(&mut self.visitor_mut(client)?.resume_key)
    }

    /// A visitor with a resume key keeps the display for a while.
    pub fn leave(&mut self, client: ClientId, now: Instant) {
        for priority in [Priority::Present, Priority::Silent] {
            self.queue.remove(&(priority, client));
        }
        let visitor = self.visitor_mut(client).map(|visitor| {
            visitor.connection = Connection::Lost(now);
            visitor.resume_key.is_some()
        });
        let Some(id) = self.clients.remove(&client).and_then(|client| client.display) else {
            return;
        };
        match (visitor, self.displays.get_mut(&id)) {
            (Some(false), _) => self.release(&id, now),
            (None, Some(usage)) => drop(usage.staff.remove(&client)),
            _ => {}
        }
    }

    pub fn stop_counting(&mut self, client: ClientId) {
        if let Some(client) = self.clients.get_mut(&client) {
            client.is_leaving = true;
        }
    }

    /// Notes a client's key, in the queue or at a display. Says whether there is cause to advance.
    pub fn note_key(&mut self, client: ClientId, now: Instant) -> bool {
        if let Some(wanted) = self.queue.remove(&(Priority::Silent, client)) {
            self.queue.insert((Priority::Present, client), wanted);
            return true;
        }
        let was_idle = self.visitor_mut(client).is_some_and(|visitor| {
            std::mem::replace(&mut visitor.activity, Activity::HasTyped) != Activity::HasTyped
        });
        let Some(typist) = self.clients.get_mut(&client) else { return false };
        typist.has_typed = true;
        let Some(usage) = typist.display.as_ref().and_then(|id| self.displays.get(id)) else {
            return false;
        };
        let (display, is_staff) = (usage.display.clone(), usage.staff.contains(&client));
        let has_interrupted = is_staff && self.interrupt_reset(&display);
        self.note_key_at(&display, now) || was_idle || has_interrupted
    }

    /// Notes a key from any source. Says whether there is cause to advance.
    pub fn note_key_at(&mut self, display: &StationHandle, now: Instant) -> bool {
        if !self.is_public && idle_reset(display).is_none() {
            return false;
        }
        let usage = self.usage(display);
        let was_warned = usage.idle_warning_at().is_some_and(|at| at <= now);
        usage.typed_at.replace(now).is_none() || was_warned
    }

    pub fn note_enter(&mut self, display: &StationHandle, now: Instant) {
        if let Some(usage) = self.displays.get_mut(&display.id()) {
            usage.last_visitor.entered_at = Some(now);
        }
    }

    /// Does all that is due, and tells the clients.
    pub fn advance(&mut self, now: Instant) {
        for id in self.due(Usage::grace_ends_at, now) {
            self.release(&id, now);
        }
        for id in self.due(Usage::idle_reset_at, now) {
            self.begin_reset(&id);
            let Some(usage) = self.displays.get_mut(&id) else { continue };
            usage.visitor.take_if(|visitor| visitor.lost_at().is_some());
            if let Some(visitor) = &mut usage.visitor {
                visitor.activity = Activity::TimedOut;
            }
        }
        self.begin_due_resets();
        self.serve_queue(now);
        self.displays.retain(|_, usage| {
            usage.wanted_since.take_if(|_| !usage.is_wanted);
            if let Some(visitor @ Visitor { activity: Activity::TimedOut, .. }) = &mut usage.visitor
            {
                visitor.activity = Activity::NoKeyYet;
            }
            !usage.is_unused(now)
        });
        self.displays.values().for_each(|usage| self.publish(usage, now));
    }

    /// When to advance next, if nothing happens before.
    pub fn deadline(&self, now: Instant) -> Option<Instant> {
        let deadlines = self.displays.values().flat_map(|usage| {
            let warning = usage.idle_warning_at().filter(|at| *at > now);
            [usage.grace_ends_at(), usage.handover_at(), usage.idle_reset_at(), warning]
        });
        deadlines.flatten().min()
    }

    /// Takes a display from its visitor. While staff are at it, its reset waits until it is wanted.
    fn release(&mut self, id: &str, now: Instant) {
        let Some(usage) = self.displays.get_mut(id) else { return };
        let client = usage.visitor.take().and_then(|visitor| visitor.client());
        if usage.availability(now) == Some(Availability::NeedsReset) {
            self.begin_reset(id);
        }
        self.end(client, Ended::Idle);
    }

    fn end(&mut self, client: Option<ClientId>, why: Ended) {
        let Some(client) = client.and_then(|client| self.clients.remove(&client)) else { return };
        if let Some(usage) = client.display.and_then(|id| self.displays.get(&id)) {
            client.status.send_replace(Status::Ended(usage.display.clone(), why));
        }
    }

    fn publish(&self, usage: &Usage, now: Instant) {
        let is_warned = usage.idle_warning_at().is_some_and(|at| at <= now);
        let reset = usage.idle_reset_at().filter(|_| is_warned).map(Warning::Reset);
        let present = self.present(usage).count();
        for id in usage.clients() {
            let client = &self.clients[&id];
            let terms = Terms {
                others: present - usize::from(!client.is_leaving),
                warning: usage.handover_at().map(Warning::Handover).or(reset),
                is_visitor: !usage.staff.contains(&id),
                reset: usage.reset,
                owed: usage.last_visitor.owed,
            };
            client.status.send_if_modified(|status| {
                let is_new = !matches!(status, Status::Granted(_, told) if *told == terms);
                *status = Status::Granted(usage.display.clone(), terms);
                is_new
            });
        }
    }

    fn add_client(&mut self, display: Option<String>) -> Subscription {
        let (status, receiver) = watch::channel(Status::Waiting(Waiting::Resetting));
        self.last_client += 1;
        let client = Client { status, display, has_typed: false, is_leaving: false };
        self.clients.insert(self.last_client, client);
        (self.last_client, receiver)
    }

    fn usage(&mut self, display: &StationHandle) -> &mut Usage {
        self.displays.entry(display.id()).or_insert_with(|| Usage::new(display.clone()))
    }

    fn visitor_mut(&mut self, client: ClientId) -> Option<&mut Visitor> {
        let usage = self.displays.get_mut(self.clients.get(&client)?.display.as_ref()?)?;
        usage.visitor.as_mut().filter(|visitor| visitor.client() == Some(client))
    }

    fn present<'a>(&'a self, usage: &'a Usage) -> impl Iterator<Item = &'a Client> {
        usage.clients().map(|id| &self.clients[&id]).filter(|client| !client.is_leaving)
    }

    fn due(&self, deadline: fn(&Usage) -> Option<Instant>, now: Instant) -> Vec<String> {
        let is_due = |usage| deadline(usage).is_some_and(|at| at <= now);
        self.displays.iter().filter(|(_, usage)| is_due(usage)).map(|(id, _)| id.clone()).collect()
    }
}
