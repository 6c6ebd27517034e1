//! How long operators, visitors and hosts are waited for. `docs/terminal.md` and `docs/museum.md`
//! list these for users.

use std::time::Duration;

/// How long keys that were typed ahead wait for a host that has taken a message and written nothing.
pub const ANSWER: Duration = Duration::from_secs(8);
/// How long they wait in all once the keyboard is unlocked: [`ANSWER`], and a screen at 1200 baud.
pub const LONGEST_ANSWER: Duration = Duration::from_secs(17);
/// A screen that has not changed for this long is complete.
pub const STILL: Duration = Duration::from_millis(750);
/// The same for a screen with no START on it, to which the host may well add.
pub const STILL_WITHOUT_START: Duration = Duration::from_secs(4);
/// A host that does not say where its chains end has ended one when it has paused for this long.
pub const CHAIN_GAP: Duration = Duration::from_millis(250);

/// How long after a visitor's last ENTER the reset keys wait for the answer to come.
pub const LATE_ANSWER: Duration = Duration::from_secs(15);
/// The same when it has come: a host may prompt at once, and write its result afterwards.
pub const FURTHER_ANSWER: Duration = Duration::from_secs(5);
/// How long a reset waits for the answers of a host that has been seen to answer late.
pub const LATEST_ANSWER: Duration = Duration::from_mins(5);
/// When a reset has taken this long, visitors and the log are told, and its attention is repeated.
pub const SLOW_RESET: Duration = Duration::from_secs(30);

/// How long before an idle reset its warning is shown, or half the idle time if that is less.
pub const IDLE_WARNING: Duration = Duration::from_secs(20);
/// How long a visitor who has not typed keeps a display once another waits for it.
pub const FIRST_KEY: Duration = Duration::from_secs(15);
/// How long a display is kept for a visitor whose connection is lost.
pub const GRACE: Duration = Duration::from_mins(1);
/// The same while another waits for it.
pub const GRACE_WHILE_WANTED: Duration = Duration::from_secs(20);

/// How long the first wrong token waits for its refusal. Each further one doubles that.
pub const FIRST_PENALTY: Duration = Duration::from_millis(250);
/// Where the doubling ends.
pub const LONGEST_PENALTY: Duration = Duration::from_secs(2);
/// The most that the right token waits while wrong ones are being tried.
pub const LONGEST_SIGN_IN: Duration = Duration::from_secs(1);
/// How long after the last wrong token the doubling starts afresh.
pub const PENALTY_MEMORY: Duration = Duration::from_mins(1);
