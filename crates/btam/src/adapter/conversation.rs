//! What has been said on a connection, and what may still be answered.

use tokio::time::Instant;

use super::reception::Reception;

/// What a transmission calls for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Expect {
    Nothing,
    /// A block or a refusal, and sending it twice would do no harm: a poll, or NAK.
    Block,
    /// One character, and sending it twice would do no harm: addressing for a write.
    Selection,
    /// An answer, and it must be sent only once: a block, or ACK.
    AnswerToDeed,
}

/// Answers that may still come.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) enum Owed {
    #[default]
    Nothing,
    /// Only answers to these bytes.
    For(Vec<u8>),
    Anything,
}

/// What the adapter knows about one connection.
#[derive(Debug, Default)]
pub(super) struct Conversation {
    /// The last transmission, as it went on the wire.
    pub sent: Vec<u8>,
    /// When the slowest line would have carried all that was sent since the last answer.
    pub sent_by: Option<Instant>,
    pub reception: Reception,
    /// The rest of something damaged may still be arriving.
    pub residue: bool,
    pub owed: Owed,
}
