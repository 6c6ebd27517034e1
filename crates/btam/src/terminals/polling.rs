//! Whose turn it is to be polled.

use std::time::Duration;

use ibm2848_code::Station;
use tokio::time::Instant;

use crate::{Action, Cause, Decb, Entry, TerminalList};

/// A silent station is left out of the polling for this many time-outs.
const REST: u32 = 15;

/// The wrap list of a [`Terminals`](crate::Terminals), and how far it has come.
#[derive(Debug)]
pub(super) struct Polling {
    list: TerminalList,
    pub next: Entry,
    pub timeout: Duration,
    /// When the skipped entries are tried again.
    pub rest_until: Option<Instant>,
    pub is_running: bool,
}

impl Polling {
    pub fn new(stations: impl IntoIterator<Item = Station>, timeout: Duration) -> Self {
        let list = TerminalList::wraplst(stations);
        Self { next: Entry::from(&list), list, timeout, rest_until: None, is_running: false }
    }

    /// Moves past a station that had its turn, so that neither a lively nor a dead one can keep the
    /// others waiting.
    pub fn note(&mut self, decb: &Decb) {
        self.is_running = false;
        let Some(pointer) = decb.poll_pointer.clone().filter(|at| self.list.holds(at)) else {
            return;
        };
        self.next = pointer;
        if decb.cause == Some(Cause::NoAnswer) {
            self.next.change(Action::Skip);
            self.rest_until.get_or_insert(Instant::now() + self.timeout * REST);
        }
        if !decb.negative_response {
            self.next.advance();
        }
        if self.next.seek_active().is_none() {
            self.end_rest();
        }
    }

    pub fn end_rest(&mut self) {
        self.list.entries().for_each(|entry| entry.change(Action::Activate));
        self.rest_until = None;
    }
}
