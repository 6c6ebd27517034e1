//! Why a call of the everyday interface fails.

use ibm2848_code::{Model, Station};

use crate::{Cause, LineError, ReturnCode};

/// Why a call on [`Terminals`](crate::Terminals) failed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The line or the device failed.
    #[error(transparent)]
    Line(#[from] LineError),
    /// The operation could not start.
    #[error(transparent)]
    Refused(#[from] ReturnCode),
    /// The text does not fit. None of it was sent.
    #[error(
        "the text is too long: it would end on row {last_row} of a screen with {} rows of {}",
        .model.rows(), .model.columns()
    )]
    TooLong {
        /// The row that it would reach.
        last_row: usize,
        /// The model that it was measured against.
        model: Model,
    },
    /// The station is a printer that is busy.
    #[error("{0}: WRITE TI failed: the printer is busy (sense 00)")]
    Busy(Station),
}

impl Error {
    /// The cause, if this is a line error.
    pub const fn cause(&self) -> Option<&Cause> {
        match self {
            Self::Line(error) => Some(&error.cause),
            _ => None,
        }
    }
}
