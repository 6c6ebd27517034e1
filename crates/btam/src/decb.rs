//! The data event control block: how an operation ended.

use ibm2848_code::{Ascii8, Station, Text};

use crate::{Cause, Chain, Entry, LineError, OpType, Sense, UnitStatus};

/// The completion code in a DECB's event control block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u8)]
#[non_exhaustive]
pub enum Completion {
    /// 7F. A negative answer to polling or addressing is a normal end too.
    Normal = 0x7F,
    /// 41.
    Error = 0x41,
    /// 48: RESETPL or CLOSE came before the line was connected.
    Halted = 0x48,
}

ibm2848_code::named!(Completion { Normal => "normal", Error => "error", Halted => "halted" });

impl Completion {
    /// IBM's number for it.
    pub const fn code(self) -> u8 {
        self as u8
    }
}

/// An operation that has been posted complete.
#[derive(Debug)]
#[must_use = "it may hold a message or an error"]
#[non_exhaustive]
pub struct Decb {
    /// DECTYPE, less the reset bit.
    pub op_type: OpType,
    /// Whether it was the form with reset.
    pub reset: bool,
    /// DECRLN: the relative line number, from 1.
    pub rln: usize,
    /// The device that sent the block; otherwise the station that was last polled or addressed.
    pub station: Option<Station>,
    /// DECAREA: the block that was read, less any buffers that
    /// [`Line::next_buffer`](crate::Line::next_buffer) handed out; or the text that was written.
    pub area: Chain,
    /// How many bytes a read stored, or a write sent out of the area.
    pub length: usize,
    /// DECFLAGS 04: the poll found nothing, or the printer is busy.
    pub negative_response: bool,
    /// DECRESPN, first byte: the answer to addressing.
    pub addressing_response: Option<Ascii8>,
    /// DECRESPN, second byte: the answer to the text.
    pub text_response: Option<Ascii8>,
    /// DECPOLPT: where [`Read::ti_s`](crate::Read::ti_s) would start.
    pub poll_pointer: Option<Entry>,
    /// How many times error recovery tried again.
    pub retries: u32,
    /// Why it failed, if it did.
    pub cause: Option<Cause>,
}

impl Decb {
    /// The completion code.
    pub const fn completion(&self) -> Completion {
        match self.cause {
            None => Completion::Normal,
            Some(Cause::Halted) => Completion::Halted,
            Some(_) => Completion::Error,
        }
    }

    /// DECSENS0: the sense byte.
    pub fn sense(&self) -> Sense {
        self.cause.as_ref().map_or(Sense::empty(), Cause::sense)
    }

    /// DECCSWST: the unit status of the last command.
    pub fn status(&self) -> UnitStatus {
        let mut status = UnitStatus::CHANNEL_END | UnitStatus::DEVICE_END;
        status.set(UnitStatus::UNIT_CHECK, !self.sense().is_empty());
        let ended_by_eot = self.negative_response || self.cause == Some(Cause::NotTaken);
        status.set(UnitStatus::UNIT_EXCEPTION, ended_by_eot);
        status
    }

    /// The error, if the operation did not end normally.
    pub fn error(&self) -> Option<LineError> {
        let cause = self.cause.clone()?;
        Some(LineError { station: self.station, op_type: self.op_type, cause })
    }

    /// This DECB if it ended normally, for use with `?`.
    pub fn check(self) -> Result<Self, LineError> {
        self.error().map_or(Ok(self), Err)
    }

    /// The text of the block that was read well, if all of it is in the area.
    pub fn text(&self) -> Option<Text> {
        self.area.block_text().filter(|_| self.op_type.is_read() && self.cause.is_none())
    }
}
