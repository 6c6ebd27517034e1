//! Every limit on a size or a count. `docs/service.md` lists them for users.

use std::time::Duration;

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;

/// Lines in one process.
pub const LINES: usize = 10_000;
/// Bytes of a configuration file.
pub const CONFIG_FILE: usize = 32 * MIB;
/// Bytes of one line's settings in that file, or of the daemon's own, without comments.
pub const CONFIG_SECTION: usize = 4 * MIB;
/// Units on a line: one for each address.
pub const UNITS: usize = 96;
/// Bytes of a token file.
pub const TOKEN_FILE: usize = KIB;
/// Keys that reset a display.
pub const RESET_KEYS: usize = 256;

/// Connections to a line that have not addressed a unit yet. One more closes the oldest.
pub const SILENT_CONNECTIONS: usize = 16;
/// Answers that a host has not read. Beyond this, its input waits.
pub const UNREAD_ANSWERS: usize = 4 * KIB;
/// Commands that a local host has sent behind one that waits. Beyond this, its input waits.
pub const UNREAD_COMMANDS: usize = 4 * KIB;
/// How long a peer may leave what we send unread or unacknowledged.
pub const STALL: Duration = Duration::from_mins(1);

/// Tokens that are being checked, over HTTP and telnet together. More wait their turn.
pub const TOKEN_CHECKS: usize = 1024;
/// Sign-outs that are remembered one by one. One more also ends the sign-ins before the oldest.
pub const SIGN_OUTS: usize = 10_000;

/// HTTP connections of staff, not counting those that have become WebSockets.
pub const HTTP_CONNECTIONS: usize = 1024;
/// Bytes of a request's head, and of its body.
pub const HTTP_REQUEST: usize = 64 * KIB;
/// How long a request's head, or its body, may take to arrive.
pub const HTTP_ARRIVAL: Duration = Duration::from_secs(15);
/// The longest time-out of the route that waits.
pub const LONGEST_WAIT: Duration = Duration::from_mins(10);

/// WebSockets. A page opens one.
pub const WEB_SOCKETS: usize = 2048;
/// Bytes of a message on a WebSocket.
pub const WEB_SOCKET_MESSAGE: usize = 64 * KIB;
/// Stations that one WebSocket watches.
pub const WATCHED: usize = 512;

/// Telnet connections that have been admitted. One more closes the one that has been silent longest.
pub const TELNET_SESSIONS: usize = 1024;
/// How long after its last key a telnet session is safe from being closed to make room.
pub const TELNET_IN_USE: Duration = Duration::from_mins(10);
/// Tries that a telnet connection has for the token.
pub const TOKEN_TRIES: usize = 3;
/// How long a telnet connection has for those tries.
pub const TOKEN_TIME: Duration = Duration::from_mins(1);
/// Bytes of a paste over telnet. The largest screen has 960 characters.
pub const PASTE: usize = 4 * KIB;

/// Keys of one operator that wait for a keyboard to unlock.
pub const HELD_KEYS: usize = 16 * KIB;
/// How long they wait.
pub const HELD_TIME: Duration = Duration::from_secs(30);
/// How long a script's input waits for a host that is in the middle of changing the screen.
pub const HOST_UPDATE: Duration = Duration::from_secs(1);

/// How long a host may fall silent in the middle of a block while the server stops.
pub const STOP_SILENCE: Duration = Duration::from_secs(3);
/// How long stopping may take. A printer's block needs 10.2 s at 1200 baud.
pub const STOP: Duration = Duration::from_secs(15);

/// Connections that may be anybody's, for HTTP and again for telnet. One more closes the oldest.
/// They are kept to a share of the open files, since with none left staff could not connect either.
pub fn anonymous_connections() -> usize {
    const MOST: usize = 4096;
    #[cfg(unix)]
    let files = rustix::process::getrlimit(rustix::process::Resource::Nofile).current;
    #[cfg(not(unix))]
    let files: Option<u64> = None;
    files.and_then(|files| usize::try_from(files / 4).ok()).map_or(MOST, |share| share.min(MOST))
}

/// Bytes of recent conversation that each line keeps for the monitor.
pub fn history(lines: usize) -> usize {
    (8 * MIB / lines.max(1)).clamp(8 * KIB, MIB)
}

/// Bytes of recent paper that each printer keeps in memory.
pub fn paper(printers: usize) -> usize {
    (16 * MIB / printers.max(1)).clamp(8 * KIB, MIB)
}
