//! Running totals of a line's traffic.

/// What has happened on a line since it was switched on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Counts {
    /// Polls that were answered.
    pub polls: u64,
    /// Entered messages that a host has taken.
    pub messages: u64,
    /// Blocks that were stored on a screen or printed.
    pub writes: u64,
    /// Characters that came with bad parity.
    pub parity_errors: u64,
    /// Blocks that came with sound characters and a wrong LRC.
    pub lrc_errors: u64,
    /// Blocks that a host asked for again.
    pub repeats: u64,
    /// Blocks that were too long for the printer.
    pub overruns: u64,
    /// Local commands that ended with unit check.
    pub unit_checks: u64,
}
