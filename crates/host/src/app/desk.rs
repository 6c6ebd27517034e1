//! What every application needs: screens that end up right, and messages, whatever the line does.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::Duration,
};

use ibm2848_btam::{Cause, Message, Place, Terminals};
use ibm2848_code::{Character, Model, Station, Text, UnitAddress};
use tokio::time::{Instant, sleep, timeout_at};

use crate::Error;

/// The wait before a failed screen is tried again doubles from the first of these to the second.
const PAUSES: (Duration, Duration) = (Duration::from_millis(250), Duration::from_secs(30));

/// How often polling looks up to see whether the line has been connected anew.
const GLANCE: Duration = Duration::from_secs(1);

pub(super) struct Desk<'a> {
    terminals: &'a mut Terminals,
    /// What each display should show.
    screens: BTreeMap<Station, Text>,
    /// The displays that may not show it.
    stale: BTreeSet<Station>,
    /// The units that could not be written to. They wait until `retry_at`.
    failing: BTreeSet<UnitAddress>,
    retry_at: Instant,
    /// How many connections there had been when the screens were last known to be there.
    connections: u64,
    pause: Duration,
    last_error: Option<ibm2848_btam::Error>,
}

impl<'a> Desk<'a> {
    pub fn new(terminals: &'a mut Terminals) -> Self {
        Self {
            connections: terminals.connections().max(1),
            terminals,
            screens: BTreeMap::new(),
            stale: BTreeSet::new(),
            failing: BTreeSet::new(),
            retry_at: Instant::now(),
            pause: PAUSES.0,
            last_error: None,
        }
    }

    pub fn show(&mut self, station: Station, screen: Text) {
        self.screens.insert(station, screen);
        self.stale.insert(station);
    }

    /// Writes the screens that have changed, and those whose turn to be tried again has come.
    pub async fn redraw(&mut self) {
        self.find_blank_screens().await;
        if Instant::now() >= self.retry_at {
            self.failing.clear();
        }
        let failing_before = self.failing.len();
        for station in self.stale.clone() {
            if self.failing.contains(&station.unit) {
                continue;
            }
            match self.terminals.write(station, Place::Erased, &self.screens[&station]).await {
                Ok(()) => {
                    self.stale.remove(&station);
                    self.last_error = None;
                }
                Err(error) => {
                    self.failing.insert(station.unit);
                    self.report(error);
                }
            }
        }
        if self.stale.is_empty() {
            self.pause = PAUSES.0;
        } else if self.failing.len() > failing_before {
            self.retry_at = Instant::now() + self.pause;
            self.pause = PAUSES.1.min(self.pause * 2);
        }
    }

    /// The next message and its display's model, or `None` when it is time to redraw. It is safe
    /// to cancel.
    pub async fn next_message(&mut self) -> Option<(Message, Model)> {
        let until = if self.stale.is_empty() { Instant::now() + GLANCE } else { self.retry_at };
        let heard = timeout_at(until, self.terminals.next_message()).await.ok()?;
        let message = match heard {
            Ok(message) => message,
            Err(error) => {
                self.report(error);
                sleep(PAUSES.0).await;
                return None;
            }
        };
        let station = message.station;
        // A general poll also reports a printer that has become ready.
        let is_stranger = message.text.is_empty() && !self.screens.contains_key(&station);
        if is_stranger && self.terminals.is_printer(station).await != Ok(false) {
            return None;
        }
        self.failing.remove(&station.unit);
        Some((message, self.terminals.model(station).await.ok()?))
    }

    /// A 2848 that has been restarted has blank screens. One that only lost its connection has not,
    /// and its operators may be typing.
    async fn find_blank_screens(&mut self) {
        let connections = self.terminals.connections();
        if connections <= self.connections {
            return;
        }
        self.connections = connections;
        let is_blank =
            |shown: &Character| [Character::SPACE, Character::END_OF_MESSAGE].contains(shown);
        for &station in self.screens.keys() {
            if !self.stale.contains(&station) {
                let read = self.terminals.read_screen(station).await;
                if !read.is_ok_and(|screen| !screen.rows().flatten().all(is_blank)) {
                    self.stale.insert(station);
                }
            }
        }
    }

    fn report(&mut self, error: ibm2848_btam::Error) {
        if matches!(error.cause(), Some(Cause::NoConnection(_))) {
            // Dialling keeps no other unit waiting, so there is no need to slow down.
            self.pause = PAUSES.0;
        }
        if self.last_error.as_ref().map(|last| last.cause()) != Some(error.cause()) {
            tracing::warn!("{error}; trying again");
        }
        self.last_error = Some(error);
    }
}

/// Makes `stations` the ones to poll, and finds the displays that they stand for.
pub(super) async fn find_displays(
    terminals: &mut Terminals,
    stations: &[Station],
) -> Result<BTreeMap<Station, Model>, Error> {
    let mut displays = BTreeMap::new();
    for &station in stations {
        let found = if station.is_general_poll() {
            terminals.displays(station.unit).await?
        } else if terminals.is_printer(station).await? {
            return Err(Error::Input(format!("{station} is a printer, and not a display")));
        } else {
            vec![station]
        };
        for display in found {
            displays.insert(display, terminals.model(display).await?);
        }
    }
    terminals.poll(stations.iter().copied());
    Ok(displays)
}
