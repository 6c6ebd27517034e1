//! Everything that can stop a command, and whose fault it is.

use std::io;

use ibm2848_btam::Cause;

/// Why a script cannot be run.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScriptError {
    /// The file is not text.
    #[error(transparent)]
    Encoding(#[from] ibm2848_code::text::DecodeError),
    /// A line is not a statement.
    #[error("line {line}, column {column}: {problem}")]
    Statement {
        /// The line, from 1.
        line: usize,
        /// The column, from 1.
        column: usize,
        /// What is wrong there.
        problem: String,
    },
}

/// Why a command failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The call, or the text or file that it names, is wrong.
    #[error("{0}")]
    Input(String),
    /// A script has a line that is not a statement.
    #[error("{name}: {error}")]
    Script {
        /// The script's file.
        name: String,
        /// What is wrong, and where.
        error: ScriptError,
    },
    /// The line or a device failed, or text did not fit a screen.
    #[error(transparent)]
    Terminals(#[from] ibm2848_btam::Error),
    /// Printing stopped part of the way through.
    #[error("{error}; the printer is known to have taken {taken} of {length} characters{}", printer_advice(.error))]
    PartlyPrinted {
        /// What stopped it.
        error: ibm2848_btam::Error,
        /// How many characters were acknowledged.
        taken: usize,
        /// How many there were.
        length: usize,
    },
    /// A statement of a script failed, or a replay met a difference.
    #[error("{0}")]
    Failed(String),
    /// The address for `--listen` cannot be used.
    #[error("cannot listen on {address} (--listen): {error}")]
    Listen {
        /// The address.
        address: String,
        /// What the system said.
        error: io::Error,
    },
    /// The results could not be written.
    #[error("cannot write the output: {0}")]
    Output(io::Error),
}

impl Error {
    /// The exit status: 2 for a wrong call or bad input, and 1 for anything else.
    pub const fn exit_status(&self) -> u8 {
        match self {
            Self::Input(_)
            | Self::Script { .. }
            | Self::Terminals(ibm2848_btam::Error::TooLong { .. }) => 2,
            _ => 1,
        }
    }

    /// Whether the reader of the output has left, as `head` does. That is no failure.
    pub fn is_closed_output(&self) -> bool {
        matches!(self, Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }
}

/// The line carries only NAK or EOT, so the reason behind them has to be looked for at the 2848.
fn printer_advice(error: &ibm2848_btam::Error) -> &'static str {
    match error {
        ibm2848_btam::Error::Busy(_) => {
            ". It has stayed busy: its switch is set so, or whatever reads its file has stalled. \
             ibm2848d's log and the printer's page say which"
        }
        _ if error.cause() == Some(&Cause::NotReady) => {
            ". Either its switch is at not ready, or the 2848 cannot write its printer file, as \
             when the disk is full or a pipe has no reader. ibm2848d's log and the printer's page \
             say which"
        }
        _ if error.cause() == Some(&Cause::Rejected) => {
            ". It says that it is ready, so either the line damages the text, or the 2848 cannot \
             write its printer file, as when the disk is full. ibm2848d's log says which"
        }
        _ => "",
    }
}
