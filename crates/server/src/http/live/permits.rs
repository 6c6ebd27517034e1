//! Bounds the number of WebSockets, in such a way that visitors cannot keep anybody out.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use tokio_util::sync::CancellationToken;

use crate::operator::Role;

/// When room is needed the least goes first, and only for a socket of a greater class.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    SilentVisitor,
    Visitor,
    Staff,
}

/// A class, and the order of arrival.
type Rank = (Class, u64);

#[derive(Default)]
struct Open {
    sockets: BTreeMap<Rank, CancellationToken>,
    arrivals: u64,
}

#[derive(Clone)]
pub struct Permits {
    open: Arc<Mutex<Open>>,
    capacity: usize,
}

impl Permits {
    pub fn new(capacity: usize) -> Self {
        Self { open: Arc::default(), capacity }
    }

    pub fn has_room_for(&self, role: Role) -> bool {
        self.has_room(&self.lock(), role)
    }

    pub fn acquire(&self, role: Role) -> Option<Permit> {
        let mut open = self.lock();
        if !self.has_room(&open, role) {
            return None;
        }
        if open.sockets.len() >= self.capacity {
            open.sockets.pop_first()?.1.cancel();
        }
        open.arrivals += 1;
        let class = if role == Role::Staff { Class::Staff } else { Class::SilentVisitor };
        let (rank, revoked) = ((class, open.arrivals), CancellationToken::new());
        open.sockets.insert(rank, revoked.clone());
        Some(Permit { permits: self.clone(), rank, revoked })
    }

    fn has_room(&self, open: &Open, role: Role) -> bool {
        let own = if role == Role::Staff { Class::Staff } else { Class::Visitor };
        open.sockets.len() < self.capacity
            || open.sockets.first_key_value().is_some_and(|((least, _), _)| *least < own)
    }

    fn lock(&self) -> MutexGuard<'_, Open> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Given back when it is dropped.
pub struct Permit {
    permits: Permits,
    rank: Rank,
    /// Cancelled when it has gone to another socket.
    pub revoked: CancellationToken,
}

impl Permit {
    pub fn note_key(&mut self) {
        if self.rank.0 == Class::SilentVisitor {
            let mut open = self.permits.lock();
            let revoked = open.sockets.remove(&self.rank);
            self.rank.0 = Class::Visitor;
            open.sockets.extend(revoked.map(|revoked| (self.rank, revoked)));
        }
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        self.permits.lock().sockets.remove(&self.rank);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_silent_visitor_makes_room_for_anyone_and_any_visitor_for_staff() {
        let permits = Permits::new(2);
        let [mut typist, silent] = [(); 2].map(|()| permits.acquire(Role::Visitor).unwrap());
        typist.note_key();
        let mut third = permits.acquire(Role::Visitor).unwrap();
        assert!(silent.revoked.is_cancelled() && !typist.revoked.is_cancelled());

        third.note_key();
        assert!(permits.acquire(Role::Visitor).is_none());
        let staff = [(); 2].map(|()| permits.acquire(Role::Staff).unwrap());
        assert!(typist.revoked.is_cancelled() && third.revoked.is_cancelled());
        assert!(!permits.has_room_for(Role::Staff));
        drop(staff);
        assert!(permits.has_room_for(Role::Visitor));
    }
}
