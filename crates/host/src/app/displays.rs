//! What every application needs: screens that end up right, and messages, whatever the line does.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::Duration,
};

use ibm2848_btam::{Cause, Message, Offer, Place, Screen, Terminals};
use ibm2848_code::{Character, Model, Station, Text, UnitAddress};
use tokio::time::{Instant, sleep, sleep_until};

/// The wait before a failed screen is tried again doubles from the first of these to the second.
const PAUSES: (Duration, Duration) = (Duration::from_millis(250), Duration::from_secs(30));

/// How often polling looks up to see whether the line has been connected anew.
const GLANCE: Duration = Duration::from_secs(1);

/// A line that needs longer for a character takes half a second or more to carry a screen.
const SLOW_CHARACTER: Duration = Duration::from_micros(500);

/// About how many characters of addressing and answers go with a text.
const OVERHEAD: usize = 12;

/// The displays of one line.
pub(super) struct Displays<'a> {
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
    /// The least time that a character has taken on this connection.
    character_time: Duration,
}

impl<'a> Displays<'a> {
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
            character_time: Duration::MAX,
        }
    }

    /// Sets what the next [`redraw`](Self::redraw) writes.
    pub fn show(&mut self, station: Station, screen: Text) {
        self.screens.insert(station, screen);
        self.stale.insert(station);
    }

    /// Drops what a display should show, so that no retry or reconnection writes it.
    pub fn forget(&mut self, station: Station) {
        self.screens.remove(&station);
        self.stale.remove(&station);
    }

    /// Writes the screens that have changed, and those whose turn to be tried again has come.
    pub async fn redraw(&mut self) {
        self.find_blank_screens().await;
        if Instant::now() >= self.retry_at {
            self.failing.clear();
        }
        let failing_before = self.failing.len();
        for station in self.stale.clone() {
            if self.is_failing(station) {
                continue;
            }
            let (started, screen) = (Instant::now(), &self.screens[&station]);
            match self.terminals.write(station, Place::Erased, screen).await {
                Ok(()) => {
                    self.measure(started, screen.len());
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

    /// Adds `character` to the screen that has just been drawn. If that fails, all of it is redrawn.
    pub async fn append(&mut self, station: Station, character: Character) {
        self.screens.entry(station).or_default().push(character);
        if self.stale.contains(&station) || !self.write_at_cursor(station, character).await {
            self.stale.insert(station);
        }
    }

    /// Writes one character, which no redraw repeats. Says whether it arrived.
    pub async fn write_at_cursor(&mut self, station: Station, character: Character) -> bool {
        self.terminals.write(station, Place::Cursor, &Text::from_iter([character])).await.is_ok()
    }

    /// What a display really shows, if it can be read.
    pub async fn read(&mut self, station: Station) -> Option<Screen> {
        let started = Instant::now();
        let screen = self.terminals.read_screen(station).await.ok()?;
        self.measure(started, screen.model().positions());
        Some(screen)
    }

    /// Whether this display's screen is yet to be written, or its unit is failing.
    pub fn is_behind(&self, station: Station) -> bool {
        self.stale.contains(&station) || self.is_failing(station)
    }

    /// Whether a screen takes long enough on this line for an operator to type meanwhile. Until a
    /// text has been timed, it is taken to.
    pub fn is_slow(&self) -> bool {
        self.character_time > SLOW_CHARACTER
    }

    /// The next message and its display's model, or `None` when `wanted` is ready or it is time to
    /// redraw. At least one poll is made, so that no amount of writing keeps a keyboard locked.
    pub async fn next_message(
        &mut self,
        wanted: impl Future<Output = ()>,
    ) -> Option<(Message, Model)> {
        let until = if self.stale.is_empty() { Instant::now() + GLANCE } else { self.retry_at };
        let heard = tokio::select! {
            biased;
            heard = self.terminals.next_message() => heard.map(Some),
            () = wanted => {
                self.terminals.stop_polling().await.map(|offer| offer.map(Offer::accept))
            }
            () = sleep_until(until) => Ok(None),
        };
        let message = match heard {
            Ok(message) => message?,
            Err(error) => {
                self.report(error);
                sleep(PAUSES.0).await;
                return None;
            }
        };
        let station = message.station;
        // A general poll also reports a printer that has become ready.
        let may_be_printer = message.text.is_empty() && !self.screens.contains_key(&station);
        if may_be_printer && self.terminals.is_printer(station).await != Ok(false) {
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
        (self.connections, self.character_time) = (connections, Duration::MAX);
        for station in self.screens.keys().copied().collect::<Vec<_>>() {
            if !self.stale.contains(&station)
                && self.read(station).await.is_none_or(|screen| is_blank(screen.rows().flatten()))
            {
                self.stale.insert(station);
            }
        }
    }

    /// Whether the last write to this display's unit failed.
    fn is_failing(&self, station: Station) -> bool {
        self.failing.contains(&station.unit)
    }

    fn measure(&mut self, started: Instant, length: usize) {
        let characters = u32::try_from(length + OVERHEAD).unwrap_or(u32::MAX);
        self.character_time = self.character_time.min(started.elapsed() / characters);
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

/// Whether these positions show nothing but the marks of ENTER and of a destructive cursor.
pub(super) fn is_blank<'a>(positions: impl IntoIterator<Item = &'a Character>) -> bool {
    positions.into_iter().all(|shown| [Character::SPACE, Character::END_OF_MESSAGE].contains(shown))
}
