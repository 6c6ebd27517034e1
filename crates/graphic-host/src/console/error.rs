//! What ends a console's run.

use std::io;

use ibm2848_gam::graphic;

/// Why a console has left its display.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The display cannot be used.
    #[error(transparent)]
    Display(#[from] graphic::Error),
    /// The display has had the same asynchronous error twice running.
    #[error("the display has failed twice at buffer address {0:04X}")]
    Repeated(u16),
    /// The last lines of the hard copy could not be written.
    #[error("cannot write the hard copy: {0}")]
    HardCopy(io::Error),
}
