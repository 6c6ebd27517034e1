//! The half of the seam that a line's task runs: a family's control units, with their hosts.

use std::{any::Any, sync::Arc};

use ibm2848_code::Station;
use tokio::{sync::watch, time::Instant};

use super::watch::Recording;
use crate::{
    config::Faults,
    station::{Key, KeyError, Pen, Refused, View},
};

/// The bytes that a line may keep of what is past.
#[derive(Clone, Copy)]
pub struct Memory {
    pub history: usize,
    /// For each printer.
    pub paper: usize,
}

/// Whether a host is connected, and the totals so far.
pub struct Activity {
    pub has_host: bool,
    pub polls: u64,
    pub messages: u64,
    pub writes: u64,
    /// By kind.
    pub errors: Vec<(&'static str, u64)>,
}

/// The task calls [`work`](Self::work) after each [`wait`](Self::wait), at each
/// [`deadline`](Self::deadline), and after any other method. A `station` is always one of the line's.
pub trait Machine: Any + Send {
    /// Does all that can be done without waiting, and tells the viewers.
    fn work(&mut self, is_stopping: bool) -> impl Future<Output = ()> + Send
    where
        Self: Sized;

    /// Waits on any connection that the machine holds itself. It must be safe to drop.
    fn wait(&mut self) -> impl Future<Output = ()> + Send
    where
        Self: Sized,
    {
        std::future::pending()
    }

    fn deadline(&self) -> Option<Instant>;

    /// Whether something is on its way though no connection stirs, as on a paced line.
    fn is_carrying(&self) -> bool {
        false
    }

    /// Whether something is left that a host or a printer could finish before the server stops.
    fn is_unfinished(&self) -> bool;

    /// Logs what is lost, and ends the files.
    fn close(&mut self) -> impl Future<Output = ()> + Send
    where
        Self: Sized;

    fn view(&self, station: Station) -> View;

    fn watch(&mut self, station: Station) -> watch::Receiver<Arc<View>>;

    /// Presses all of `keys` or none.
    fn press(&mut self, station: Station, keys: &[Key]) -> Result<(), KeyError>;

    /// Holds a light pen to the glass, or with `None` takes it away.
    fn hold_pen(&mut self, _station: Station, _pen: Option<Pen>) -> Result<(), KeyError> {
        Err(KeyError::new(Refused::All, "this terminal has no light pen"))
    }

    /// Takes back what operators have typed, on a terminal that has no key for that.
    fn wipe(&mut self, _station: Station) {}

    /// Counts every message that the host has taken from `station` as answered.
    fn expect_no_answer(&mut self, station: Station);

    /// Tells a host on a channel once more of a message that it has not taken.
    fn repeat_attention(&mut self, _station: Station) {}

    /// What `station` has printed lately, if it has paper.
    fn paper(&self, _station: Station) -> Option<&str> {
        None
    }

    fn activity(&self) -> Activity;

    /// The remembered conversation, from entry number `from` on.
    fn recording(&self, from: u64) -> Box<dyn Recording>;

    /// The lines that end a trace which is taken now.
    fn trace_ending(&self) -> String;

    fn reopen_files(&mut self);

    fn faults(&self) -> Faults {
        Faults::default()
    }

    /// `faults` must have passed [`Faults::check`].
    fn set_faults(&mut self, _faults: Faults) {}
}
