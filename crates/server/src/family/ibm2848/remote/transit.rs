//! One direction of a line: what is on its way, and what has arrived.

use std::{num::NonZeroU32, time::Duration};

use tokio::time::Instant;

use super::pace::Pace;

/// A queue whose items arrive at the line's pace, or at once if it has none.
pub struct Transit<T> {
    items: Vec<T>,
    /// The items before this have been taken.
    taken: usize,
    /// The items before this have arrived.
    arrived: usize,
    pace: Pace,
}

impl<T> Transit<T> {
    pub fn new(baud: Option<NonZeroU32>) -> Self {
        Self { items: Vec::new(), taken: 0, arrived: 0, pace: Pace::new(baud) }
    }

    pub fn character_time(&self) -> Duration {
        self.pace.character_time()
    }

    /// How many items have not been taken.
    pub fn len(&self) -> usize {
        self.items.len() - self.taken
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// When the next item arrives, if one is on its way along a paced line.
    pub fn deadline(&self) -> Option<Instant> {
        self.pace.due().filter(|_| self.arrived < self.items.len())
    }

    /// The queue's end, to add items to.
    pub fn tail(&mut self) -> &mut Vec<T> {
        if self.arrived == self.items.len() {
            self.pace.wake();
        }
        self.items.drain(..self.taken);
        self.arrived -= std::mem::take(&mut self.taken);
        &mut self.items
    }

    /// The items that have arrived by now, and have not been taken.
    pub fn arrived(&mut self) -> &[T] {
        self.arrived += self.pace.pass(self.items.len() - self.arrived);
        &self.items[self.taken..self.arrived]
    }

    /// Takes `count` of the items that have arrived.
    pub fn take(&mut self, count: usize) -> &[T] {
        self.taken += count;
        &self.items[self.taken - count..self.taken]
    }

    /// Whether items have arrived and have not been taken.
    pub fn is_backed_up(&self) -> bool {
        self.taken < self.arrived
    }
}
