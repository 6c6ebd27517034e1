//! Option negotiation by the Q method of RFC 1143.
//!
//! We ask for options only as a connection opens, and never ask to turn one off. That leaves three
//! of the method's states, and no need for its queue.

use super::codes::{
    DO, DONT, ECHO, IAC, NAWS, NEW_ENVIRON, SUPPRESS_GO_AHEAD, TIMING_MARK, WILL, WONT,
};

/// Asks a client to send each key at once, to leave the echoing to us, and to tell us its window's
/// size and its user's name.
pub const REQUESTS: [u8; 12] =
    [IAC, WILL, ECHO, IAC, WILL, SUPPRESS_GO_AHEAD, IAC, DO, NAWS, IAC, DO, NEW_ENVIRON];

/// The end of the connection that carries an option out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Server,
    Client,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum State {
    No,
    WantYes,
    Yes,
}

/// The options that we support. All others are off for ever.
#[derive(Debug)]
pub struct Options([(Side, u8, State); 5]);

impl Default for Options {
    /// As they stand once [`REQUESTS`] has been sent.
    fn default() -> Self {
        Self([
            (Side::Server, ECHO, State::WantYes),
            (Side::Server, SUPPRESS_GO_AHEAD, State::WantYes),
            (Side::Client, NAWS, State::WantYes),
            (Side::Client, NEW_ENVIRON, State::WantYes),
            (Side::Client, SUPPRESS_GO_AHEAD, State::No),
        ])
    }
}

impl Options {
    pub fn state(&self, side: Side, option: u8) -> State {
        self.place(side, option).map_or(State::No, |place| self.0[place].2)
    }

    /// Takes the client's WILL, WONT, DO or DONT, and gives the verb to answer with, if any.
    pub fn receive(&mut self, verb: u8, option: u8) -> Option<u8> {
        let (side, agree, refuse) = match verb {
            DO | DONT => (Side::Server, WILL, WONT),
            _ => (Side::Client, DO, DONT),
        };
        let wants_it_on = matches!(verb, DO | WILL);
        let Some(place) = self.place(side, option) else {
            // A timing mark is agreed to each time, and is never on.
            let is_timing_mark = (verb, option) == (DO, TIMING_MARK);
            return wants_it_on.then_some(if is_timing_mark { agree } else { refuse });
        };
        let next = if wants_it_on { State::Yes } else { State::No };
        match (std::mem::replace(&mut self.0[place].2, next), next) {
            (State::No, State::Yes) => Some(agree),
            (State::Yes, State::No) => Some(refuse),
            // To answer an answer, or a request for what already holds, would start a loop.
            _ => None,
        }
    }

    fn place(&self, side: Side, option: u8) -> Option<usize> {
        self.0.iter().position(|known| (known.0, known.1) == (side, option))
    }
}
