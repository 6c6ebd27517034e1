//! Bounds the number of sessions, in such a way that silent ones keep nobody out.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use tokio::time::Instant;
use tokio_util::sync::CancellationToken;

use crate::limits;

/// When room is needed, the least goes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    AtTheDoor,
    Watching,
    TypedAt(Instant),
}

#[derive(Default)]
struct Guests {
    by_arrival: BTreeMap<u64, (Standing, CancellationToken)>,
    arrivals: u64,
}

#[derive(Clone)]
pub struct Lobby {
    guests: Arc<Mutex<Guests>>,
    capacity: usize,
}

impl Lobby {
    pub fn new(capacity: usize) -> Self {
        Self { guests: Arc::default(), capacity }
    }

    /// Fails only when the lobby is full of people who have typed lately.
    pub fn admit(&self) -> Option<Ticket> {
        let mut guests = self.lock();
        if guests.by_arrival.len() >= self.capacity {
            let (&least, (standing, displaced)) =
                guests.by_arrival.iter().min_by_key(|(_, (standing, _))| *standing)?;
            if matches!(standing, Standing::TypedAt(at) if at.elapsed() < limits::TELNET_IN_USE) {
                return None;
            }
            displaced.cancel();
            guests.by_arrival.remove(&least);
        }
        guests.arrivals += 1;
        let (number, displaced) = (guests.arrivals, CancellationToken::new());
        guests.by_arrival.insert(number, (Standing::AtTheDoor, displaced.clone()));
        Some(Ticket { lobby: self.clone(), number, displaced })
    }

    fn lock(&self) -> MutexGuard<'_, Guests> {
        self.guests.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A session's place, given up when it is dropped.
pub struct Ticket {
    lobby: Lobby,
    number: u64,
    /// Cancelled when the place has gone to a newcomer.
    pub displaced: CancellationToken,
}

impl Ticket {
    pub fn rise_to(&self, risen: Standing) {
        if let Some((standing, _)) = self.lobby.lock().by_arrival.get_mut(&self.number) {
            *standing = risen;
        }
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.lobby.lock().by_arrival.remove(&self.number);
    }
}
