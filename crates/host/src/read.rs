//! `btam poll` and `btam read-buffer`.

use std::{collections::BTreeSet, time::Duration};

use ibm2848_btam::{Offer, Terminals};
use ibm2848_code::{Station, Text};
use serde_json::json;
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;

use crate::{
    Connection, Error,
    console::{note, say},
    station::one_device,
};

/// How long a failing line is left alone.
const PAUSE_AFTER_ERROR: Duration = Duration::from_millis(250);

/// Whom to poll, and for how long.
#[derive(Debug, Clone)]
pub struct Polling {
    /// Displays and general polls.
    pub stations: Vec<Station>,
    /// Whether to go on after every station has been asked.
    pub wrap: bool,
    /// The most messages to take.
    pub count: Option<u64>,
    /// Whether to print JSON.
    pub json: bool,
}

/// Prints messages, one a line. Each is acknowledged only after it has been printed.
///
/// An error in the first round ends the command, since the call is probably wrong. In later rounds
/// it is reported and polling goes on.
pub async fn poll(
    connection: &Connection,
    polling: &Polling,
    stop: &CancellationToken,
) -> Result<(), Error> {
    poll_until(connection, polling, stop.cancelled()).await.map(drop)
}

/// As [`poll`], but for no longer than `time`. It fails if it has not taken the count by then.
pub async fn poll_for(
    connection: &Connection,
    polling: &Polling,
    time: Duration,
    stop: &CancellationToken,
) -> Result<(), Error> {
    let end = async { _ = timeout(time, stop.cancelled()).await };
    match (poll_until(connection, polling, end).await?, polling.count) {
        (taken, Some(count)) if taken < count => Err(Error::Failed(format!(
            "only {taken} of {count} messages came {}",
            if stop.is_cancelled() { "before the signal".into() } else { format!("in {time:?}") }
        ))),
        _ => Ok(()),
    }
}

/// Gives the number of messages that were taken.
async fn poll_until(
    connection: &Connection,
    polling: &Polling,
    end: impl Future<Output = ()>,
) -> Result<u64, Error> {
    let count = polling.count.unwrap_or(u64::MAX);
    let mut printer = Printer { json: polling.json, wanted: count };
    let work = async |terminals: &mut Terminals| {
        let rounds = async {
            for &station in &polling.stations {
                printer.take_waiting(terminals, station).await?;
            }
            terminals.poll(polling.stations.iter().copied());
            if polling.wrap { printer.take_all(terminals).await } else { Ok(()) }
        };
        tokio::select! {
            biased;
            () = end => Ok(()),
            polled = rounds => polled,
        }
    };
    connection.with_terminals(work).await?;
    Ok(count - printer.wanted)
}

struct Printer {
    json: bool,
    wanted: u64,
}

impl Printer {
    /// Takes at most one message from each device that `polled` stands for.
    async fn take_waiting(
        &mut self,
        terminals: &mut Terminals,
        polled: Station,
    ) -> Result<(), Error> {
        let mut heard = BTreeSet::new();
        while self.wanted > 0
            && !heard.contains(&polled)
            && let Some(offer) = terminals.poll_once(polled).await?
            && heard.insert(offer.message().station)
        {
            self.take(offer)?;
        }
        Ok(())
    }

    async fn take_all(&mut self, terminals: &mut Terminals) -> Result<(), Error> {
        let mut last_error = None;
        while self.wanted > 0 {
            match terminals.next_offer().await {
                Ok(offer) => {
                    last_error = None;
                    self.take(offer)?;
                }
                Err(error) => {
                    if last_error.as_ref() != Some(&error) {
                        note(format_args!("{error}; still polling"));
                    }
                    last_error = Some(error);
                    tokio::time::sleep(PAUSE_AFTER_ERROR).await;
                }
            }
        }
        Ok(())
    }

    fn take(&mut self, offer: Offer<'_>) -> Result<(), Error> {
        let (station, text) = (offer.message().station, &offer.message().text);
        if self.json {
            say(json!({ "station": station.to_string(), "text": text.to_string() }))?;
        } else {
            say(format_args!("{station} {}", text.shown()))?;
        }
        offer.accept();
        self.wanted -= 1;
        Ok(())
    }
}

/// Prints a screen, one row a line or as one JSON object.
pub async fn read_buffer(
    connection: &Connection,
    station: Station,
    json: bool,
) -> Result<(), Error> {
    one_device(station).map_err(Error::Input)?;
    let read = async |terminals: &mut Terminals| Ok(terminals.read_screen(station).await?);
    let screen = connection.with_terminals(read).await?;
    let rows: Vec<String> = screen.rows().map(|row| Text::from(row).shown()).collect();
    if json {
        say(
            json!({ "station": station.to_string(), "model": screen.model().number(), "rows": rows }),
        )
    } else {
        say(rows.join("\n"))
    }
}
