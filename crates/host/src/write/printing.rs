//! Printing, with word of how it is going.

use std::{pin::pin, time::Duration};

use ibm2848_btam::Terminals;
use ibm2848_code::{Station, Text, Wire};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tokio::time::timeout;

use crate::{Connection, Error, console::note};

/// A block takes this long at 1200 baud, so a longer wait is the printer's.
const LONGEST_TRANSMISSION: Duration = Duration::from_secs(11);

/// Gives the number of characters that were printed.
pub(super) async fn print(
    connection: &Connection,
    terminals: &mut Terminals,
    printer: Station,
    text: &Text,
) -> Result<usize, Error> {
    let length = text.len();
    let bar = progress_bar(printer, length);
    let mut taken = 0;
    let outcome = {
        let mut printing = pin!(terminals.print_with_progress(printer, text, |so_far| {
            taken = so_far;
            bar.set_position(so_far as u64);
        }));
        loop {
            let before = bar.position();
            match timeout(LONGEST_TRANSMISSION, &mut printing).await {
                Ok(outcome) => break outcome,
                Err(_) if bar.position() > before => {}
                Err(_) => {
                    bar.suspend(|| note(waiting(printer, connection.wire)));
                    break printing.await;
                }
            }
        }
    };
    outcome.map(|()| length).map_err(|error| Error::PartlyPrinted { error, taken, length })
}

fn waiting(printer: Station, wire: Wire) -> String {
    let doubt = if wire == Wire::Hercules2703 {
        ", or not ready, which looks the same on this wire (see the 2848's log: is its disk full?)"
    } else {
        ""
    };
    format!("{printer}: the printer is busy{doubt}; it has five minutes to take each block")
}

fn progress_bar(printer: Station, length: usize) -> ProgressBar {
    let template = "{spinner} printing on {msg} {wide_bar} {pos}/{len} characters";
    let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::new(length as u64)
        .with_style(style)
        .with_message(printer.to_string())
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}
