//! Messages, before and after they are acknowledged.

use ibm2848_code::{Station, Text};

use crate::{Decb, Line, Write};

/// What an operator entered.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// The display. A printer that has become ready also reports with an empty message.
    pub station: Station,
    /// The text between START and the cursor.
    pub text: Text,
}

impl Message {
    pub(super) fn in_decb(decb: &Decb) -> Option<Self> {
        Some(Self { station: decb.station?, text: decb.text()? })
    }
}

/// A message that has been read and not acknowledged. If this is dropped, the keyboard stays
/// locked and the message comes again.
#[derive(Debug)]
#[must_use = "the message comes again unless it is accepted"]
pub struct Offer<'a> {
    pub(super) line: &'a mut Line,
    pub(super) message: Message,
}

impl Offer<'_> {
    /// The message.
    pub const fn message(&self) -> &Message {
        &self.message
    }

    /// Acknowledges the message, which unlocks the keyboard.
    pub fn accept(self) -> Message {
        if let Err(refusal) = self.line.write(Write::ta()) {
            tracing::debug!(%refusal, "the message was not acknowledged, and will come again");
        }
        self.message
    }
}
