//! Bounds a number of connections, in such a way that those which matter least make room.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use tokio_util::sync::CancellationToken;

/// How much a connection matters. Only the least is ever evicted, and among equals the oldest.
pub trait Rank: Copy + Ord {
    /// Whether a connection of this rank is evicted to make room for one of rank `new`.
    fn yields_to(self, new: Self) -> bool;
}

/// A connection that may be anybody's.
///
/// These are all equal, even while a token is checked. If the right token kept a connection open,
/// a guesser would learn as much by crowding it, and need not wait for the answer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Anonymous;

impl Rank for Anonymous {
    fn yields_to(self, _: Self) -> bool {
        true
    }
}

/// A rank, and the order of arrival.
type Key<R> = (R, u64);

struct Holders<R> {
    evictions: BTreeMap<Key<R>, CancellationToken>,
    arrivals: u64,
    capacity: usize,
}

impl<R: Rank> Holders<R> {
    fn is_full(&self) -> bool {
        self.evictions.len() >= self.capacity
    }

    fn has_room_for(&self, rank: R) -> bool {
        !self.is_full() || self.evictions.keys().next().is_some_and(|least| least.0.yields_to(rank))
    }
}

#[derive(Clone)]
pub struct Permits<R>(Arc<Mutex<Holders<R>>>);

impl<R: Rank> Permits<R> {
    pub fn new(capacity: usize) -> Self {
        Self(Arc::new(Mutex::new(Holders { evictions: BTreeMap::new(), arrivals: 0, capacity })))
    }

    pub fn has_room_for(&self, rank: R) -> bool {
        self.lock().has_room_for(rank)
    }

    /// `evicted` is cancelled if the permit goes to another connection.
    pub fn acquire(&self, rank: R, evicted: &CancellationToken) -> Option<Permit<R>> {
        let mut holders = self.lock();
        holders.has_room_for(rank).then(|| self.insert(&mut holders, rank, evicted))
    }

    fn insert(&self, holders: &mut Holders<R>, rank: R, evicted: &CancellationToken) -> Permit<R> {
        if holders.is_full()
            && let Some((_, least)) = holders.evictions.pop_first()
        {
            least.cancel();
        }
        holders.arrivals += 1;
        let key = (rank, holders.arrivals);
        holders.evictions.insert(key, evicted.clone());
        Permit { permits: self.clone(), key }
    }

    fn lock(&self) -> MutexGuard<'_, Holders<R>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Permits<Anonymous> {
    /// As [`acquire`](Self::acquire), which for these never fails.
    pub fn admit(&self, evicted: &CancellationToken) -> Permit<Anonymous> {
        self.insert(&mut self.lock(), Anonymous, evicted)
    }
}

/// Given back when it is dropped.
pub struct Permit<R: Rank> {
    permits: Permits<R>,
    key: Key<R>,
}

impl<R: Rank> Permit<R> {
    pub fn rank(&self) -> R {
        self.key.0
    }

    /// Raises its rank to `rank`, if that is higher.
    pub fn promote(&mut self, rank: R) {
        if rank > self.rank() {
            let mut holders = self.permits.lock();
            let evicted = holders.evictions.remove(&self.key);
            self.key.0 = rank;
            holders.evictions.extend(evicted.map(|evicted| (self.key, evicted)));
        }
    }
}

impl<R: Rank> Drop for Permit<R> {
    fn drop(&mut self) {
        self.permits.lock().evictions.remove(&self.key);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_oldest_anonymous_connection_makes_room_unless_one_has_left() {
        let permits = Permits::new(2);
        let evicted = [(); 4].map(|()| CancellationToken::new());
        let were_evicted = || evicted.each_ref().map(CancellationToken::is_cancelled);
        let [_first, second, _third] = [0, 1, 2].map(|index| permits.admit(&evicted[index]));
        assert_eq!(were_evicted(), [true, false, false, false]);
        drop(second);
        let _fourth = permits.admit(&evicted[3]);
        assert_eq!(were_evicted(), [true, false, false, false]);
    }
}
