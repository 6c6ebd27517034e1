//! What a 2848 says to its host.

use ibm2848_code::{Character, DeviceAddress, LineChar};

/// One transmission to the host.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Answer {
    /// Selected, or the block was good.
    Ack,
    /// The block was bad, or the printer is not ready.
    Nak,
    /// Nothing to send, the printer is busy, or data was lost.
    Eot,
    /// Everything from STX to ETX. The wire format adds the LRC.
    Block(Vec<LineChar>),
}

impl Answer {
    pub(super) fn block(device: DeviceAddress, text: &[Character], cancelled: bool) -> Self {
        const FRAMING: usize = 4;
        let mut block = Vec::with_capacity(text.len() + FRAMING);
        block.extend([LineChar::STX, device.into()]);
        block.extend(text.iter().copied().map(LineChar::from));
        block.extend(cancelled.then_some(LineChar::CAN));
        block.push(LineChar::ETX);
        Self::Block(block)
    }

    /// The characters to send.
    pub fn characters(&self) -> &[LineChar] {
        match self {
            Self::Ack => &[LineChar::ACK],
            Self::Nak => &[LineChar::NAK],
            Self::Eot => &[LineChar::EOT],
            Self::Block(block) => block,
        }
    }
}

/// What the caller does about a character that calls for an answer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reply {
    /// Send this.
    Now(Answer),
    /// A poll found nothing. Resume at once, or after waiting a little for an ENTER.
    NothingToSend,
    /// A block is in the printer's buffer. Print it, and then resume.
    AfterPrinting,
}
