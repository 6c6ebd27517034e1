//! Bounds the number of connections, in such a way that silent ones keep nobody out.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use tokio::time::Instant;
use tokio_util::sync::CancellationToken;

use crate::limits;

/// The most that a connection has done. When room is needed, the least is evicted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Activity {
    Connected,
    Watching,
    TypedAt(Instant),
}

#[derive(Default)]
struct Connections {
    by_arrival: BTreeMap<u64, (Activity, CancellationToken)>,
    arrivals: u64,
}

#[derive(Clone)]
pub struct ConnectionLimit {
    connections: Arc<Mutex<Connections>>,
    capacity: usize,
}

impl ConnectionLimit {
    pub fn new(capacity: usize) -> Self {
        Self { connections: Arc::default(), capacity }
    }

    /// Fails only when every permit is held by somebody who has typed lately.
    pub fn acquire(&self) -> Option<Permit> {
        let mut connections = self.lock();
        if connections.by_arrival.len() >= self.capacity {
            let (&least, (activity, evicted)) =
                connections.by_arrival.iter().min_by_key(|(_, (activity, _))| *activity)?;
            if matches!(activity, Activity::TypedAt(at) if at.elapsed() < limits::TELNET_IN_USE) {
                return None;
            }
            evicted.cancel();
            connections.by_arrival.remove(&least);
        }
        connections.arrivals += 1;
        let (number, evicted) = (connections.arrivals, CancellationToken::new());
        connections.by_arrival.insert(number, (Activity::Connected, evicted.clone()));
        Some(Permit { limit: self.clone(), number, evicted })
    }

    fn lock(&self) -> MutexGuard<'_, Connections> {
        self.connections.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Leave for one connection, given up when it is dropped.
pub struct Permit {
    limit: ConnectionLimit,
    number: u64,
    /// Cancelled when it has gone to another connection.
    pub evicted: CancellationToken,
}

impl Permit {
    pub fn note(&self, latest: Activity) {
        if let Some((activity, _)) = self.limit.lock().by_arrival.get_mut(&self.number) {
            *activity = latest.max(*activity);
        }
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        self.limit.lock().by_arrival.remove(&self.number);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test(start_paused = true)]
    async fn the_silent_are_evicted_first_and_never_a_typist() {
        let limit = ConnectionLimit::new(3);
        let [typist, watcher, connected] = [(); 3].map(|()| limit.acquire().unwrap());
        typist.note(Activity::TypedAt(Instant::now()));
        watcher.note(Activity::Watching);
        let evicted = || [&typist, &watcher, &connected].map(|old| old.evicted.is_cancelled());

        let mut later = Vec::new();
        for expected in [[false, false, true], [false, true, true]] {
            let permit = limit.acquire().unwrap();
            permit.note(Activity::TypedAt(Instant::now()));
            later.push(permit);
            assert_eq!(evicted(), expected);
        }
        assert!(limit.acquire().is_none());

        tokio::time::advance(limits::TELNET_IN_USE).await;
        assert!(limit.acquire().is_some());
        assert_eq!(evicted(), [true; 3]);
    }
}
