//! Writing to screens and printers.

use std::time::Duration;

use ibm2848_code::{Station, Text};
use tokio::time::{Instant, sleep};

use super::{Error, Place, Terminals, layout::blocks};
use crate::{Cause, LineError, Write};

/// The pause between two tries at a busy printer doubles from the first of these to the second.
const PRINTER_PAUSES: (Duration, Duration) = (Duration::from_millis(5), Duration::from_millis(250));

impl Terminals {
    /// Writes `text` to a display, interrupting any polling.
    ///
    /// Text that is too long is refused. If that depends on the model and the model is not known,
    /// the screen is read first, once for each unit.
    ///
    /// A write at the cursor is not sent again when its answer is lost, since it might then be
    /// shown twice. [`Place::Erased`] is the way to be sure of a screen on a noisy line.
    pub async fn write(
        &mut self,
        station: Station,
        place: Place,
        text: &Text,
    ) -> Result<(), Error> {
        let text = if self.models.contains_key(&station.unit) || !place.suits_every_model(text) {
            &place.fit(text, self.model(station).await?)?
        } else {
            text
        };
        let write = match place {
            Place::Cursor => Write::ti(station, text),
            Place::Erased => Write::ts(station, text),
            Place::Row(row) => Write::tl(station, row, text),
        };
        self.send(write, station).await
    }

    /// Prints `text` of any length, in blocks, and waits whenever the printer is busy. The printer
    /// adds no line end of its own.
    ///
    /// A block whose answer is lost may have been printed, so that is an error and not a retry.
    pub async fn print(&mut self, printer: Station, text: &Text) -> Result<(), Error> {
        self.print_with_progress(printer, text, |_| {}).await
    }

    /// As [`print`](Self::print). After each block, `progress` is told how many characters the
    /// printer has taken in all.
    pub async fn print_with_progress(
        &mut self,
        printer: Station,
        text: &Text,
        mut progress: impl FnMut(usize),
    ) -> Result<(), Error> {
        let mut taken = 0;
        for block in blocks(text) {
            self.print_block(printer, &block).await?;
            taken += block.len();
            progress(taken);
        }
        Ok(())
    }

    async fn print_block(&mut self, printer: Station, block: &Text) -> Result<(), Error> {
        let started = Instant::now();
        let (mut pause, longest_pause) = PRINTER_PAUSES;
        loop {
            match self.send(Write::ti(printer, block), printer).await {
                Err(Error::Busy(_)) => {}
                // It became busy after it was selected, and has printed none of the block.
                Err(error) if error.cause() == Some(&Cause::NotTaken) => {}
                Err(Error::Line(error)) if error.cause == Cause::Rejected => {
                    return Err(self.explain_rejection(printer, error).await.into());
                }
                sent => return sent,
            }
            if started.elapsed() >= self.printer_patience {
                return Err(Error::Busy(printer));
            }
            sleep(pause).await;
            pause = longest_pause.min(pause * 2);
        }
    }

    /// NAK to a block stands for noise, or for a printer that failed as it printed. Only its answer
    /// to being addressed again tells which.
    async fn explain_rejection(&mut self, printer: Station, rejection: LineError) -> LineError {
        match self.run_write(Write::select(printer, false)).await {
            Err(Error::Line(refusal)) if refusal.cause == Cause::NotReady => refusal,
            _ => rejection,
        }
    }

    async fn send(&mut self, write: Write, station: Station) -> Result<(), Error> {
        if self.run_write(write).await?.negative_response {
            Err(Error::Busy(station))
        } else {
            Ok(())
        }
    }
}
