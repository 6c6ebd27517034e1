//! Why a connection ends.

use crate::{
    hub::UnknownStation,
    limits,
    line::Stopped,
    operator::{Ended, Unavailable, capitalized},
};

/// The last words that a client is sent.
#[derive(Debug, thiserror::Error)]
pub enum Ending {
    #[error("Goodbye.")]
    Left,
    #[error("Goodbye. No display was free, so nothing was typed.")]
    LeftQueue,
    #[error("This port speaks telnet.")]
    OtherProtocol,
    #[error("Too many wrong tokens.")]
    WrongToken,
    #[error("No token came in time.")]
    NoToken,
    #[error("{}.", capitalized(&.0.to_string()))]
    UnknownStation(UnknownStation),
    #[error("{0}")]
    Unavailable(Unavailable),
    #[error("{0}")]
    LeaseEnded(Ended),
    #[error("{} telnet sessions are in use. Try again later.", limits::TELNET_SESSIONS)]
    Full,
    #[error("This connection is closed, because its place was needed.")]
    Evicted,
    #[error("The server is stopping.")]
    Stopped,
}

impl From<Stopped> for Ending {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}
