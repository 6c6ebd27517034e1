//! The signals that stop a command.

use std::io;

use tokio_util::sync::CancellationToken;

/// A token that Ctrl-C, Ctrl-Break, SIGTERM, SIGQUIT or the closing of the terminal cancels, so that the line
/// is closed and programs are ended in good order. A second signal ends the command at once.
pub fn on_signal() -> CancellationToken {
    listen(|| std::process::exit(1))
}

/// As [`on_signal`], but a second signal calls `on_second`.
pub fn listen(on_second: impl FnOnce() + Send + 'static) -> CancellationToken {
    let stop = CancellationToken::new();
    let token = stop.clone();
    // Without handlers the signals keep their usual effect.
    if let Ok(mut signals) = Signals::listen() {
        tokio::spawn(async move {
            signals.next().await;
            stop.cancel();
            signals.next().await;
            on_second();
        });
    }
    token
}

#[cfg(unix)]
struct Signals {
    interrupt: tokio::signal::unix::Signal,
    terminate: tokio::signal::unix::Signal,
    /// A shell starts a background job with this and SIGINT ignored. The programs of `exec` would
    /// inherit that, but not a handler.
    quit: tokio::signal::unix::Signal,
    hangup: Option<tokio::signal::unix::Signal>,
}

#[cfg(unix)]
impl Signals {
    fn listen() -> io::Result<Self> {
        use std::io::IsTerminal;

        use tokio::signal::unix::{SignalKind, signal};
        let hangup = match is_hangup_ignored() {
            // The handler stays, and does nothing. Programs then start with the signal not ignored.
            Some(true) => signal(SignalKind::hangup()).map(|_| None)?,
            // A handler would undo `nohup`, which leaves neither stream on the terminal.
            None if !io::stdout().is_terminal() && !io::stderr().is_terminal() => None,
            _ => Some(signal(SignalKind::hangup())?),
        };
        Ok(Self {
            interrupt: signal(SignalKind::interrupt())?,
            terminate: signal(SignalKind::terminate())?,
            quit: signal(SignalKind::quit())?,
            hangup,
        })
    }

    async fn next(&mut self) {
        tokio::select! {
            _ = self.interrupt.recv() => {}
            _ = self.terminate.recv() => {}
            _ = self.quit.recv() => {}
            // The terminal and the shell may each send it, and that is no call for haste.
            Some(()) = async { self.hangup.as_mut()?.recv().await } => self.hangup = None,
        }
    }
}

/// Whether we were started with SIGHUP ignored, as by `nohup`. Only Linux tells safe code.
#[cfg(unix)]
fn is_hangup_ignored() -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    // The lowest bit is for signal 1.
    u128::from_str_radix(mask.trim(), 16).ok().map(|ignored| ignored & 1 != 0)
}

#[cfg(windows)]
struct Signals {
    interrupt: tokio::signal::windows::CtrlC,
    break_key: tokio::signal::windows::CtrlBreak,
    close: tokio::signal::windows::CtrlClose,
}

#[cfg(windows)]
impl Signals {
    fn listen() -> io::Result<Self> {
        use tokio::signal::windows::{ctrl_break, ctrl_c, ctrl_close};
        Ok(Self { interrupt: ctrl_c()?, break_key: ctrl_break()?, close: ctrl_close()? })
    }

    async fn next(&mut self) {
        tokio::select! {
            _ = self.interrupt.recv() => {}
            _ = self.break_key.recv() => {}
            _ = self.close.recv() => {}
        }
    }
}
