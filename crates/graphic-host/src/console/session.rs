//! The console towards its system: what comes goes to the screen and the hard copy.

use std::{
    convert::Infallible,
    io::{self, Write},
    mem::take,
    pin::pin,
    time::Duration,
};

use tokio::time::{Instant, sleep_until, timeout};
use tracing::warn;

use super::{Error, Event, System, hard_copy::HardCopy, screen::Screen};

/// At the end, messages are taken until there is so long a pause, but for no longer than the second.
const QUIET: Duration = Duration::from_millis(50);
const LAST_MESSAGES: Duration = Duration::from_secs(1);

/// A printer that has had no room for so long is warned of.
const SLOW_PRINTER: Duration = Duration::from_secs(1);

/// The console's screen and its hard copy. They outlast any display.
#[derive(Debug)]
pub struct Console {
    pub(super) screen: Screen,
    hard_copy: HardCopy,
    units_command: String,
    /// The line that the system has begun, whole.
    unfinished: String,
    /// Where the last attention, but for a restart, had an asynchronous error.
    pub(super) last_error: Option<u16>,
}

impl Default for Console {
    fn default() -> Self {
        Self::new()
    }
}

impl Console {
    /// What UNITS sends to the system, unless it is [changed](Self::units_command).
    pub const UNITS_COMMAND: &str = "D U";

    /// An empty screen from which old messages roll off, with no hard copy.
    pub fn new() -> Self {
        Self {
            screen: Screen::new(),
            hard_copy: HardCopy::default(),
            units_command: Self::UNITS_COMMAND.into(),
            unfinished: String::new(),
            last_error: None,
        }
    }

    /// Whether new messages wait once all 37 lines are full, as on the Model 91.
    pub const fn stop_when_full(mut self, stops: bool) -> Self {
        self.screen.messages.stops_when_full = stops;
        self
    }

    /// Where MSGE PRINT prints. [`finish`](Self::finish) writes the last of it.
    pub fn hard_copy(self, printer: impl Write + Send + 'static) -> Self {
        Self { hard_copy: HardCopy::new(printer), ..self }
    }

    /// The command to which the system answers with IEE450I, its list of units.
    pub fn units_command(self, command: impl Into<String>) -> Self {
        Self { units_command: command.into(), ..self }
    }

    /// Adds an option on the last line, which the pen picks to leave.
    pub fn exit(mut self, text: impl Into<String>) -> Self {
        self.screen.exit = Some(text.into());
        self
    }

    /// Takes the messages of `system` while there is no display, so that it need not wait.
    pub async fn run_unseen(&mut self, system: &mut impl System) -> Infallible {
        loop {
            self.work(system).await;
        }
    }

    /// Prints what `system` has written and the console has yet to take, and the rest of the hard copy.
    pub async fn finish(mut self, system: &mut impl System) -> Result<(), Error> {
        let taking = async {
            while let Ok(event) = timeout(QUIET, system.next()).await {
                self.take(event);
            }
        };
        let _ = timeout(LAST_MESSAGES, taking).await;
        self.end_line();
        match self.hard_copy.finish().await {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::HardCopy(error)),
            _ => Ok(()),
        }
    }

    /// Works until `operation` is over, and says whether the screen may have changed meanwhile.
    pub(super) async fn work_during<T>(
        &mut self,
        operation: impl Future<Output = T>,
        system: &mut impl System,
    ) -> (T, bool) {
        let (mut operation, mut has_changed) = (pin!(operation), false);
        loop {
            tokio::select! {
                biased;
                outcome = &mut operation => return (outcome, has_changed),
                changed = self.work(system) => has_changed |= changed,
            }
        }
    }

    /// Takes one event or prints a little, and says whether the screen may have changed.
    pub(super) async fn work(&mut self, system: &mut impl System) -> bool {
        let can_print = self.hard_copy.has_room() || !self.screen.prints;
        if can_print && self.screen.is_printer_behind() {
            self.screen.set_printer_behind(false);
            return true;
        }
        let warn_at = self.hard_copy.full_since().unwrap_or_else(Instant::now) + SLOW_PRINTER;
        tokio::select! {
            () = sleep_until(warn_at), if !can_print && !self.screen.is_printer_behind() => {
                warn!("the hard copy is not being taken, so the guest has to wait");
                self.screen.set_printer_behind(true);
            }
            written = self.hard_copy.write() => {
                let Err(error) = written else { return false };
                warn!(%error, "cannot write the hard copy");
                self.notice(&format!("cannot write the hard copy: {error}"));
            }
            event = system.next(), if can_print && self.screen.messages.takes_more() => {
                self.take(event);
            }
        }
        true
    }

    fn take(&mut self, event: Event) {
        match event {
            Event::Message(line) => self.receive(&line),
            Event::Unfinished(start) => {
                self.screen.set_unfinished(&start);
                self.unfinished = start;
            }
            Event::Notice(notice) => {
                self.end_line();
                self.notice(&notice);
            }
        }
    }

    pub(super) fn enter(&mut self, line: &str, system: &mut impl System) {
        if self.send(line, system) {
            self.screen.entered(line);
        }
    }

    pub(super) fn ask_for_units(&mut self, system: &mut impl System) {
        if self.screen.requests.is_nip_asking() {
            self.notice("the system cannot list its units until it has its reply");
        } else if self.send(&self.units_command.clone(), system) {
            self.screen.units.ask();
        }
    }

    /// Says whether the system has taken `line`.
    fn send(&mut self, line: &str, system: &mut impl System) -> bool {
        let outcome = system.enter(line);
        match &outcome {
            Ok(()) => {
                self.end_line();
                self.print(line);
            }
            Err(reason) => self.notice(&format!("not sent, as {reason}: {line}")),
        }
        outcome.is_ok()
    }

    fn end_line(&mut self) {
        let line = take(&mut self.unfinished);
        if !line.is_empty() {
            self.receive(&line);
        }
    }

    fn receive(&mut self, line: &str) {
        self.unfinished.clear();
        self.print(line);
        self.screen.receive(line);
    }

    fn notice(&mut self, notice: &str) {
        let line = format!("gam: {notice}");
        self.print(&line);
        self.screen.note(&line);
    }

    fn print(&mut self, line: &str) {
        if self.screen.prints {
            self.hard_copy.print(line);
        }
    }
}
