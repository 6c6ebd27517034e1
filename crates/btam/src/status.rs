//! How an operation can go wrong: return codes, sense, and causes in words.

use std::fmt;

use ibm2848_code::Station;

use crate::OpType;

/// Why READ or WRITE did not start: IBM's register 15. Code 00, started, is `Ok(())`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("{} (return code {:02X})", self.meaning(), self.code())]
#[repr(u8)]
#[non_exhaustive]
pub enum ReturnCode {
    /// The line's last operation has not been waited for.
    Busy = 0x04,
    /// The group has no line with this relative line number.
    InvalidLine = 0x08,
    /// The operation makes no sense here: a write to a general poll, `'S'` before any poll, a
    /// reset form that does not exist, or the acknowledgement of a block that was not read.
    InvalidOperation = 0x0C,
    /// Every entry that the operation could use is skipped.
    AllSkipped = 0x10,
    /// OPEN could not connect the line. LOPEN tries again.
    NotOpened = 0x14,
    /// The pool has no buffer free.
    NoBuffer = 0x18,
    /// The line group has no pool.
    NoPool = 0x1C,
}

impl ReturnCode {
    /// IBM's number for it.
    pub const fn code(self) -> u8 {
        self as u8
    }

    const fn meaning(self) -> &'static str {
        match self {
            Self::Busy => "the line is busy",
            Self::InvalidLine => "there is no such line in the group",
            Self::InvalidOperation => "the operation is not valid here",
            Self::AllSkipped => "every entry of the terminal list is skipped",
            Self::NotOpened => "the line could not be opened",
            Self::NoBuffer => "no buffer is free",
            Self::NoPool => "there is no buffer pool",
        }
    }
}

bitflags::bitflags! {
    /// The unit status with which the 2701 ends a command.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
    pub struct UnitStatus: u8 {
        /// The channel is free.
        const CHANNEL_END = 0x08;
        /// The adapter is free.
        const DEVICE_END = 0x04;
        /// Something is wrong, and the sense byte says what.
        const UNIT_CHECK = 0x02;
        /// EOT was received.
        const UNIT_EXCEPTION = 0x01;
    }
}

bitflags::bitflags! {
    /// The 2701's sense byte.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
    pub struct Sense: u8 {
        /// There is no connection.
        const INTERVENTION_REQUIRED = 0x40;
        /// The block held CAN.
        const EQUIPMENT_CHECK = 0x10;
        /// NAK was received, or something damaged.
        const DATA_CHECK = 0x08;
        /// More arrived than there was room for.
        const LOST_DATA = 0x02;
        /// The line fell silent.
        const TIME_OUT = 0x01;
    }
}

/// The byte in hex and its name, as in `01, time-out`.
impl fmt::Display for Sense {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NAMES: [(Sense, &str); 5] = [
            (Sense::INTERVENTION_REQUIRED, "intervention required"),
            (Sense::EQUIPMENT_CHECK, "equipment check"),
            (Sense::DATA_CHECK, "data check"),
            (Sense::LOST_DATA, "lost data"),
            (Sense::TIME_OUT, "time-out"),
        ];
        write!(f, "{:02X}", self.bits())?;
        let mut set = NAMES.iter().filter(|(bit, _)| self.contains(*bit));
        set.try_for_each(|(_, name)| write!(f, ", {name}"))
    }
}

/// What made an operation fail. It says more than the sense byte can.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// There is no connection, for the reason given.
    #[error("{0}")]
    NoConnection(String),
    /// The line fell silent.
    #[error("the station did not answer")]
    NoAnswer,
    /// A character's VRC was wrong.
    #[error("a character arrived with bad parity")]
    BadParity,
    /// A block's LRC was wrong.
    #[error("a block arrived with a wrong LRC")]
    BadLrc,
    /// What arrived was no answer to what was sent.
    #[error("the answer made no sense")]
    Garbled,
    /// The block held CAN.
    #[error("the 2848 found a parity error in its buffer and sent CAN")]
    Cancelled,
    /// An addressing sequence was answered with NAK.
    #[error("the printer is not ready")]
    NotReady,
    /// A block was answered with NAK.
    #[error("the station rejected the text with NAK")]
    Rejected,
    /// A block was answered with EOT.
    #[error("the station could not take the text and answered EOT")]
    NotTaken,
    /// A block did not fit its area.
    #[error("the block is longer than the area")]
    AreaFull,
    /// A block needed another buffer, and there was none.
    #[error("the buffer pool ran dry")]
    PoolDry,
    /// RESETPL or CLOSE came while the operation waited for a connection.
    #[error("it was halted before the line was connected")]
    Halted,
}

impl Cause {
    /// The sense byte that a 2701 gives for it.
    pub const fn sense(&self) -> Sense {
        match self {
            Self::NoConnection(_) => Sense::INTERVENTION_REQUIRED,
            Self::NoAnswer => Sense::TIME_OUT,
            Self::BadParity | Self::BadLrc | Self::Garbled | Self::NotReady | Self::Rejected => {
                Sense::DATA_CHECK
            }
            Self::Cancelled => Sense::EQUIPMENT_CHECK,
            Self::AreaFull | Self::PoolDry => Sense::LOST_DATA,
            Self::NotTaken | Self::Halted => Sense::empty(),
        }
    }
}

/// An operation that ended in error, after any retries.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct LineError {
    /// The station that was polled or addressed, if any had been.
    pub station: Option<Station>,
    /// The operation.
    pub op_type: OpType,
    /// What went wrong the last time that it was tried.
    pub cause: Cause,
}

impl fmt::Display for LineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(station) = self.station {
            write!(f, "{station}: ")?;
        }
        write!(f, "{} failed: {} (sense {})", self.op_type, self.cause, self.cause.sense())
    }
}
