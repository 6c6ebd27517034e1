//! An operation under way, and how it ended.

use std::{
    pin::Pin,
    task::{Context, Poll},
};

use ibm2848_code::{Character, Text, local::Ending};
use tokio::sync::oneshot;

use crate::IoError;

pub(crate) type Post = oneshot::Sender<Result<Completion, IoError>>;

/// A data event control block: an operation that has been started. Awaiting it is WAIT.
///
/// The operation goes on whether or not this is awaited, and even if it is dropped.
#[derive(Debug)]
#[must_use = "only awaiting a DECB shows whether the operation worked"]
pub struct Decb(oneshot::Receiver<Result<Completion, IoError>>);

impl Decb {
    pub(crate) fn new() -> (Post, Self) {
        let (post, ecb) = oneshot::channel();
        (post, Self(ecb))
    }

    pub(crate) fn refused(error: IoError) -> Self {
        let (post, decb) = Self::new();
        // The receiver is in hand, so this cannot fail.
        let _ = post.send(Err(error));
        decb
    }
}

impl Future for Decb {
    type Output = Result<Completion, IoError>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        Pin::new(&mut self.0).poll(context).map(|posted| posted.unwrap_or(Err(IoError::Closed)))
    }
}

/// The rows of the manual's table 5, but for row 2, which is [`IoError::Permanent`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Condition {
    /// Row 1: the record was exactly as long as asked. A write or an erase always ends so.
    Normal,
    /// Row 3: the record was longer, and the rest of it is lost.
    LongRecord,
    /// Row 4: the record was shorter, as most messages are.
    ShortRecord,
    /// Row 5: ENTER was not pressed, or there was no text after a START.
    NoMessage,
}

/// What the DECB holds after an operation that ended without error.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completion {
    condition: Condition,
    residual: u16,
    text: Text,
}

impl Completion {
    pub(crate) fn normal() -> Self {
        Self { condition: Condition::Normal, residual: 0, text: Text::default() }
    }

    pub(crate) fn of_read(ending: &Ending) -> Self {
        let condition = if ending.more {
            Condition::LongRecord
        } else if ending.data.is_empty() {
            Condition::NoMessage
        } else if ending.residual > 0 {
            Condition::ShortRecord
        } else {
            Condition::Normal
        };
        let shown = |&byte| Character::from_local(byte).unwrap_or(Character::CHECK);
        Self { condition, residual: ending.residual, text: ending.data.iter().map(shown).collect() }
    }

    /// Which row of table 5 this is.
    pub const fn condition(&self) -> Condition {
        self.condition
    }

    /// The post code in the ECB. It is always 7F, because incorrect length is no error.
    pub const fn ecb(&self) -> u8 {
        0x7F
    }

    /// DECB+16: 43 for incorrect length, or else 0.
    pub const fn code(&self) -> u8 {
        if matches!(self.condition, Condition::Normal) { 0 } else { 0x43 }
    }

    /// DECB+17: how much of a read's length was not used.
    pub const fn residual(&self) -> u16 {
        self.residual
    }

    /// What a read stored.
    pub const fn text(&self) -> &Text {
        &self.text
    }

    /// What a read stored, without a copy.
    pub fn into_text(self) -> Text {
        self.text
    }
}
