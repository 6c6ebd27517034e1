//! The numbers of telnet's commands (RFC 854), and of the options that we know.

pub const SE: u8 = 240;
pub const BREAK: u8 = 243;
pub const INTERRUPT_PROCESS: u8 = 244;
pub const ABORT_OUTPUT: u8 = 245;
pub const ARE_YOU_THERE: u8 = 246;
pub const ERASE_CHARACTER: u8 = 247;
pub const ERASE_LINE: u8 = 248;
pub const SB: u8 = 250;
pub const WILL: u8 = 251;
pub const WONT: u8 = 252;
pub const DO: u8 = 253;
pub const DONT: u8 = 254;
pub const IAC: u8 = 255;

/// RFC 857.
pub const ECHO: u8 = 1;
/// RFC 858.
pub const SUPPRESS_GO_AHEAD: u8 = 3;
/// RFC 860.
pub const TIMING_MARK: u8 = 6;
/// RFC 1073, the size of the window.
pub const NAWS: u8 = 31;
/// RFC 1572, which carries the name after `telnet -l`.
pub const NEW_ENVIRON: u8 = 39;
