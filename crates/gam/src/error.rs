//! What can go wrong, with IBM's code for it where the manual has one.

use std::{io, sync::Arc};

use ibm2848_code::{
    DeviceAddress,
    local::{FrameError, Sense},
};

/// Why a device's connection could not be made, or ended.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum LinkError {
    /// The network failed.
    #[error(transparent)]
    Io(Arc<io::Error>),
    /// The 2848 said why it would not go on.
    #[error("the 2848 refused: {0:?}")]
    Refused(String),
    /// The 2848 hung up.
    #[error("the 2848 closed the connection")]
    Closed,
    /// Nothing answered the request for the device.
    #[error("nothing answered: is this a 2848 with the local attachment?")]
    NotLocal,
    /// A display did not end a command.
    #[error("the 2848 stopped answering")]
    TimedOut,
    /// The bytes that came were no frame.
    #[error(transparent)]
    Frame(#[from] FrameError),
    /// A frame came that does not fit what was asked.
    #[error("the 2848 sent a frame that does not fit what was asked")]
    Unexpected,
    /// The 2848 came back with another model, other features or another kind of device.
    #[error("the device is not as OPEN found it: close the DCB and open it again")]
    Changed,
    /// A DCB for 2260s met a vector display, or the reverse.
    #[error("it is not the kind of display that this program drives: see ibm2848d's --terminal")]
    OtherKind,
}

impl From<io::Error> for LinkError {
    fn from(error: io::Error) -> Self {
        Self::Io(Arc::new(error))
    }
}

/// Why OPEN failed. No device stays attached.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum OpenError {
    /// GNCP is out of range.
    #[error("GNCP is {0}: use 1 to 99")]
    Gncp(u8),
    /// The DD statement is empty.
    #[error("the DD statement names no device")]
    NoDevices,
    /// The DD statement has the general poll, which only a remote line knows.
    #[error("FF is not a device of a local 2848: use A0 to B8")]
    GeneralPoll,
    /// The DD statement has a device twice.
    #[error("the DD statement names device {0} twice")]
    Repeated(DeviceAddress),
    /// A device could not be attached.
    #[error("cannot attach device {device} at {address:?}: {reason}")]
    Attach {
        /// Where the 2848 was sought.
        address: String,
        /// The device.
        device: DeviceAddress,
        /// What happened.
        reason: LinkError,
    },
}

/// Why GREAD, GWRITE or GCNTRL failed.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum IoError {
    /// The device ended a command with unit check: row 2 of the manual's table 5.
    #[error("permanent error at unit {unit}: {}", explain(*sense))]
    Permanent {
        /// The unit.
        unit: u8,
        /// Its sense byte.
        sense: Sense,
    },
    /// The device's connection is gone. It is made again as soon as the 2848 is back.
    #[error("unit {unit} is disconnected: {reason}")]
    Disconnected {
        /// The unit.
        unit: u8,
        /// What happened.
        reason: LinkError,
    },
    /// The DD statement has no such unit.
    #[error("the DCB has no unit {0}")]
    NoSuchUnit(u8),
    /// The printer was asked for more than a plain write.
    #[error("unit {0} is a 1053, which takes only GWRITE of type DSB")]
    Printer(u8),
    /// The DCB's MACRF leaves this macro out.
    #[error("the DCB was not opened for {0}")]
    Macrf(&'static str),
    /// The text does not fit in one write, so none of it was sent.
    #[error("{length} bytes do not fit in one write, which holds {most}")]
    TooLong {
        /// How many bytes there were.
        length: usize,
        /// How many fit.
        most: usize,
    },
    /// The DCB is closed.
    #[error("the DCB is closed")]
    Closed,
}

impl IoError {
    /// The post code in the ECB: 41, or `None` if the macro was refused and nothing was posted.
    pub const fn ecb(&self) -> Option<u8> {
        if self.was_posted() { Some(0x41) } else { None }
    }

    /// DECB+16 after a read: 45, or `None` as for [`ecb`](Self::ecb).
    pub const fn code(&self) -> Option<u8> {
        if self.was_posted() { Some(0x45) } else { None }
    }

    const fn was_posted(&self) -> bool {
        matches!(self, Self::Permanent { .. } | Self::Disconnected { .. })
    }
}

fn explain(sense: Sense) -> String {
    let meaning = match sense {
        Sense::COMMAND_REJECT => "command reject (it lacks that command or that line)",
        Sense::INTERVENTION_REQUIRED => "intervention required (it is off or not ready)",
        Sense::EQUIPMENT_CHECK => "equipment check (its buffer has bad parity)",
        _ => "unit check",
    };
    format!("{meaning}, sense {:02X}", sense.bits())
}

/// Why a macro of attention handling failed.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum AttentionError {
    /// The DCB is closed.
    #[error("the DCB is closed")]
    Closed,
    /// The DCB was opened for the other kind of attention handling.
    #[error("this needs a DCB opened with GTYPE={0}")]
    Gtype(crate::Gtype),
    /// SPAR met a GACB that is specified.
    #[error("the GACB is already specified")]
    AlreadySpecified,
    /// The GACB has had no SPAR, or has had a DAR since.
    #[error("the GACB is not specified")]
    NotSpecified,
    /// DAR met a routine that has control, or was interrupted.
    #[error("the attention routine is active")]
    Active,
    /// PRTY is out of range.
    #[error("PRTY is {0}: use 0 to 127")]
    Priority(u8),
    /// The unit asked for can raise no attention.
    #[error("unit {0} of the DCB is not a display with a keyboard")]
    NoKeyboard(u8),
    /// No unit can raise an attention.
    #[error("no display with a keyboard is open")]
    NoKeyboards,
    /// Every display that was waited for has lost its connection.
    #[error("the display is disconnected: {0}")]
    Disconnected(LinkError),
}

impl AttentionError {
    /// The return code of SPAR or DAR, for the conditions that the manual lists.
    pub const fn return_code(&self) -> Option<u8> {
        match self {
            Self::Closed | Self::Gtype(_) => Some(0x04),
            Self::AlreadySpecified | Self::NotSpecified => Some(0x08),
            Self::Active => Some(0x0C),
            _ => None,
        }
    }
}
