//! Every limit on a size or a count. `docs/service.md` lists them for users.

use std::time::Duration;

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;

/// Lines in one process.
pub const LINES: usize = 10_000;
/// Bytes of a configuration file.
pub const CONFIG_FILE: usize = 32 * MIB;
/// Bytes of a token file.
pub const TOKEN_FILE: usize = KIB;

/// Connections to a line that have not addressed a unit yet. One more closes the oldest.
pub const SILENT_CONNECTIONS: usize = 16;
/// Answers that a host has not read. Beyond this, its input waits.
pub const UNREAD_ANSWERS: usize = 4 * KIB;
/// Commands that a local host has sent behind one that waits. Beyond this, its input waits.
pub const UNREAD_COMMANDS: usize = 4 * KIB;
/// How long a peer may leave what we send unread or unacknowledged.
pub const STALL: Duration = Duration::from_mins(1);

/// HTTP connections, not counting those that have become WebSockets.
pub const HTTP_CONNECTIONS: usize = 1024;
/// Bytes of a request's head, and of its body.
pub const HTTP_REQUEST: usize = 64 * KIB;
/// How long a request's head, or its body, may take to arrive.
pub const HTTP_ARRIVAL: Duration = Duration::from_secs(15);
/// The longest time-out of the route that waits.
pub const LONGEST_WAIT: Duration = Duration::from_mins(10);

/// How long a host may fall silent in the middle of a block while the server stops.
pub const STOP_SILENCE: Duration = Duration::from_secs(3);
/// How long stopping may take. A printer's block needs 10.2 s at 1200 baud.
pub const STOP: Duration = Duration::from_secs(15);

/// Bytes of recent conversation that each line keeps for the monitor.
pub fn history(lines: usize) -> usize {
    (8 * MIB / lines.max(1)).clamp(8 * KIB, MIB)
}

/// Bytes of recent paper that each printer keeps in memory.
pub fn paper(printers: usize) -> usize {
    (16 * MIB / printers.max(1)).clamp(8 * KIB, MIB)
}
