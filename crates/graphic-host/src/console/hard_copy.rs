//! The alternate console, which prints each line whole.

use std::{
    fmt,
    future::pending,
    io::{self, ErrorKind, Write},
    mem::take,
    thread,
    time::Duration,
};

use tokio::{
    task::{JoinHandle, spawn_blocking},
    time::Instant,
};

/// With so many bytes unwritten, no more messages are taken from the system.
const BACKLOG: usize = 64 * 1024;

/// The pause before a write that has failed is tried again.
const RETRY: Duration = Duration::from_secs(1);

type Printer = Box<dyn Write + Send>;

/// A printer that has been given some bytes, those that it has not taken, and why not.
type Written = (Printer, Vec<u8>, io::Result<()>);

/// Writing is done on another thread, so that a slow printer holds up neither the pen nor the keys.
#[derive(Default)]
pub(super) struct HardCopy {
    idle: Option<Printer>,
    busy: Option<JoinHandle<Written>>,
    unwritten: Vec<u8>,
    is_failing: bool,
    /// When the last line was added.
    printed_at: Option<Instant>,
}

impl HardCopy {
    pub fn new(printer: impl Write + Send + 'static) -> Self {
        Self { idle: Some(Box::new(printer)), ..Self::default() }
    }

    pub fn print(&mut self, line: &str) {
        if self.idle.is_some() || self.busy.is_some() {
            self.unwritten.extend(line.replace(char::is_control, " ").as_bytes());
            self.unwritten.push(b'\n');
            self.printed_at = Some(Instant::now());
        }
    }

    pub fn has_room(&self) -> bool {
        self.unwritten.len() < BACKLOG
    }

    pub fn full_since(&self) -> Option<Instant> {
        self.printed_at.filter(|_| !self.has_room())
    }

    /// Writes what there is, and gives the error with which the printer has begun to fail. It waits
    /// for ever if there is nothing to write. Cancelling this loses nothing.
    pub async fn write(&mut self) -> io::Result<()> {
        let was_failing = self.is_failing;
        match self.write_once().await {
            Some(Err(error)) if !was_failing => Err(error),
            Some(_) => Ok(()),
            None => pending().await,
        }
    }

    /// Writes all that is left, or says why not.
    pub async fn finish(&mut self) -> io::Result<()> {
        while let Some(outcome) = self.write_once().await {
            outcome?;
        }
        Ok(())
    }

    async fn write_once(&mut self) -> Option<io::Result<()>> {
        if let Some(mut printer) = self.idle.take_if(|_| !self.unwritten.is_empty()) {
            let (mut bytes, is_retry) = (take(&mut self.unwritten), self.is_failing);
            self.busy = Some(spawn_blocking(move || {
                if is_retry {
                    thread::sleep(RETRY);
                }
                let outcome = drain(&mut bytes, &mut printer);
                (printer, bytes, outcome)
            }));
        }
        let written = self.busy.as_mut()?.await;
        self.busy = None;
        let (printer, left, outcome) = written.ok()?;
        self.is_failing = outcome.is_err();
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::BrokenPipe) {
            // Its reader has left for good.
            self.unwritten.clear();
        } else {
            self.unwritten.splice(..0, left);
            self.idle = Some(printer);
        }
        Some(outcome)
    }
}

/// As `write_all`, but what was not written stays in `bytes`.
fn drain(bytes: &mut Vec<u8>, printer: &mut Printer) -> io::Result<()> {
    while !bytes.is_empty() {
        match printer.write(bytes) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(count) => drop(bytes.drain(..count)),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    printer.flush()
}

impl fmt::Debug for HardCopy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HardCopy").field("unwritten", &self.unwritten.len()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    /// It takes three bytes at a time, but fails at its second write.
    struct Faulty(mpsc::Sender<u8>, u32, ErrorKind);

    impl Write for Faulty {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.1 += 1;
            if self.1 == 2 {
                return Err(self.2.into());
            }
            Ok(bytes.iter().take(3).filter(|byte| self.0.send(**byte).is_ok()).count())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[tokio::test]
    async fn a_full_disk_loses_and_repeats_nothing_and_a_closed_pipe_ends_the_copy() {
        for (fault, expected) in
            [(ErrorKind::StorageFull, "FIRST LINE\nSECOND\n"), (ErrorKind::BrokenPipe, "FIR")]
        {
            let (paper, printed) = mpsc::channel();
            let mut copy = HardCopy::new(Faulty(paper, 0, fault));
            copy.print("FIRST\nLINE");
            assert_eq!(copy.write().await.unwrap_err().kind(), fault);
            copy.print("SECOND");
            copy.finish().await.unwrap();
            assert_eq!(printed.try_iter().map(char::from).collect::<String>(), expected);
        }
    }
}
