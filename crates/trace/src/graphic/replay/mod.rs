//! Plays the hosts' and the operators' parts of a trace, and checks the displays'.
//!
//! | module | job |
//! | --- | --- |
//! | `rehearsal` | finds out in the core whether a trace can be played over TCP |
//! | `peer`, `operator` | a running daemon: its channel, and its HTTP routes |
//! | `core` | the machine itself, on its own time |
//! | `player` | goes through the steps, with either of them |

mod core;
mod operator;
mod peer;
mod player;
mod rehearsal;

use self::{
    core::{Core, Pace},
    peer::Session,
    player::{Order, play},
};
use super::Trace;
use crate::{Peer, ReplayError, Replayed};

impl Trace {
    /// Checks this project's own machine against the trace, with no I/O and at the trace's times.
    pub fn replay_in_core(&self) -> Result<Replayed, ReplayError> {
        // A few bytes can ask for years of a busy program, which a fuzzer would take for a hang.
        let most_passes = if cfg!(fuzzing) { 50 } else { u64::MAX };
        let mut core = Core::new(self.model, Pace::Recorded, most_passes);
        play(self.model, &self.records, &mut core, Order::Exact)
    }

    /// Checks a running daemon against this trace, and stops at the first difference. It blocks.
    ///
    /// It first resets the trace's displays and clears their buffer. It then waits for what is
    /// expected, and not for the trace's times. A trace whose outcome hangs on those, or on a pen
    /// that is held, is [unsuitable](ReplayError::Unsuitable). The peer's wire is not used.
    pub fn replay(&self, peer: &Peer) -> Result<Replayed, ReplayError> {
        let records = rehearsal::for_daemon(self)?;
        let mut session = Session::open(peer, self, &records)?;
        play(self.model, &records, &mut session, Order::InterruptsMayBeEarly)
    }
}
