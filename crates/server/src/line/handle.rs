//! How the rest of the server asks things of a line's task.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use ibm2848_code::Station;
use ibm2848_control_unit::{Counts, Key, KeyError, PrinterState, UnitConfig};
use tokio::{
    sync::{mpsc, oneshot, watch},
    task::spawn_blocking,
};

use super::{
    remote::Connection,
    state::State,
    watch::{Conversation, Journal, View, station_id},
};
use crate::config::{self, Faults};

pub(super) enum Request {
    /// Runs in the line's task, and gives the reply to send once the line has settled.
    Call(Box<dyn FnOnce(&mut State) -> Reply + Send>),
    /// A remote host has been given the line.
    Connect(Box<Connection>),
    /// No more connections will come.
    Stop,
}

type Reply = Box<dyn FnOnce() + Send>;

/// The line's task has ended, because the server is stopping.
#[derive(Debug, Clone, Copy, thiserror::Error)]
#[error("the server is stopping")]
pub struct Stopped;

#[derive(Debug, Default)]
pub struct Counter(AtomicU64);

impl Counter {
    pub fn increment(&self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }

    pub fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

/// What is counted about a line's connections, outside its task.
#[derive(Debug, Default)]
pub struct Connections {
    pub made: Counter,
    pub refused: Counter,
    pub malformed: Counter,
}

#[derive(Debug, Clone)]
pub struct LineHandle {
    config: Arc<config::Line>,
    requests: mpsc::Sender<Request>,
    connections: Arc<Connections>,
}

impl LineHandle {
    pub(super) fn new(config: Arc<config::Line>) -> (Self, mpsc::Receiver<Request>) {
        const WAITING_REQUESTS: usize = 32;
        let (requests, receiver) = mpsc::channel(WAITING_REQUESTS);
        (Self { config, requests, connections: Arc::default() }, receiver)
    }

    pub fn config(&self) -> &config::Line {
        &self.config
    }

    pub fn connections(&self) -> &Connections {
        &self.connections
    }

    /// Each unit's displays and then its printer.
    pub fn stations(&self) -> impl Iterator<Item = StationHandle> {
        self.config
            .units
            .iter()
            .enumerate()
            .flat_map(|(unit, config)| {
                let devices = config.hardware.displays().chain(config.hardware.printer_station());
                devices.map(move |address| (unit, address))
            })
            .map(|(unit, address)| StationHandle { line: self.clone(), unit, address })
    }

    pub fn station(&self, address: Station) -> Option<StationHandle> {
        let unit =
            self.config.units.iter().position(|unit| unit.hardware.address == address.unit)?;
        let hardware = &self.config.units[unit].hardware;
        let exists =
            hardware.displays().chain(hardware.printer_station()).any(|device| device == address);
        exists.then(|| StationHandle { line: self.clone(), unit, address })
    }

    /// Whether a host is connected, and the totals so far.
    pub async fn activity(&self) -> Result<(bool, Counts), Stopped> {
        self.call(|state| (state.has_any_host(), state.units.counts())).await
    }

    /// The conversation from entry number `from` on.
    pub async fn conversation(&self, from: u64) -> Result<Conversation, Stopped> {
        let excerpt = self.call(move |state| state.journal.since(from)).await?;
        spawn_blocking(move || excerpt.to_conversation()).await.map_err(|_| Stopped)
    }

    /// The remembered conversation as a trace file.
    pub async fn trace(&self) -> Result<String, Stopped> {
        let (excerpt, screens) =
            self.call(|state| (state.journal.since(0), state.screens())).await?;
        let config = Arc::clone(&self.config);
        spawn_blocking(move || Journal::trace(&config, &excerpt, &screens))
            .await
            .map_err(|_| Stopped)
    }

    pub async fn faults(&self) -> Result<Faults, Stopped> {
        self.call(|state| state.faults()).await
    }

    /// `faults` must have passed [`Faults::check`].
    pub async fn set_faults(&self, faults: Faults) -> Result<(), Stopped> {
        self.call(|state| state.set_faults(faults)).await
    }

    /// A line that has stopped has no files to reopen.
    pub async fn reopen_files(&self) {
        let _stopped = self.call(State::reopen_files).await;
    }

    pub(super) async fn request(&self, request: Request) -> Result<(), Stopped> {
        self.requests.send(request).await.map_err(|_| Stopped)
    }

    pub(super) async fn call<T: Send + 'static>(
        &self,
        action: impl FnOnce(&mut State) -> T + Send + 'static,
    ) -> Result<T, Stopped> {
        let (reply, replied) = oneshot::channel();
        let call = move |state: &mut State| -> Reply {
            let result = action(state);
            Box::new(|| drop(reply.send(result)))
        };
        self.request(Request::Call(Box::new(call))).await?;
        replied.await.map_err(|_| Stopped)
    }
}

/// A display or printer that exists.
#[derive(Debug, Clone)]
pub struct StationHandle {
    line: LineHandle,
    /// The place of its unit in the line's configuration.
    unit: usize,
    address: Station,
}

impl StationHandle {
    pub fn id(&self) -> String {
        station_id(&self.line.config.name, self.address)
    }

    pub fn line(&self) -> &LineHandle {
        &self.line
    }

    pub fn address(&self) -> Station {
        self.address
    }

    pub fn unit(&self) -> &UnitConfig {
        &self.line.config.units[self.unit].hardware
    }

    /// A display's keyboard. A printer has none at all.
    pub fn keyboard(&self) -> Option<ibm2848_control_unit::Keyboard> {
        let mut displays = self.unit().displays().zip(&self.unit().keyboards);
        displays.find(|(display, _)| *display == self.address).map(|(_, keyboard)| *keyboard)
    }

    pub fn is_printer(&self) -> bool {
        self.keyboard().is_none()
    }

    pub async fn view(&self) -> Result<View, Stopped> {
        self.call(|state, address| state.view(address)).await
    }

    /// Always has the newest view. One that is not read in time is replaced, not queued.
    pub async fn watch(&self) -> Result<watch::Receiver<Arc<View>>, Stopped> {
        self.call(State::watch).await
    }

    /// Presses all of `keys` or none, and gives the view as it was before any host could answer.
    pub async fn press(&self, keys: Vec<Key>) -> Result<Result<View, KeyError>, Stopped> {
        self.call(move |state, address| state.press(address, &keys).map(|()| state.view(address)))
            .await
    }

    /// As [`press`](Self::press), unless a host or another operator has acted since `seen`.
    pub async fn press_if_unchanged(
        &self,
        seen: &View,
        keys: Vec<Key>,
    ) -> Result<Option<Result<View, KeyError>>, Stopped> {
        let seen = seen.dialogue;
        self.call(move |state, address| {
            let is_unchanged = state.units.display(address).is_none_or(|it| it.dialogue() == seen);
            is_unchanged.then(|| state.press(address, &keys).map(|()| state.view(address)))
        })
        .await
    }

    /// Counts every message that the host has taken from a display as answered.
    pub async fn expect_no_answer(&self) -> Result<(), Stopped> {
        self.call(|state, address| state.units.expect_no_answer(address)).await
    }

    /// What a printer has printed lately.
    pub async fn paper(&self) -> Result<String, Stopped> {
        self.call(|state, address| state.paper(address).to_owned()).await
    }

    pub async fn set_printer_switch(&self, chosen: PrinterState) -> Result<(), Stopped> {
        self.call(move |state, address| state.set_printer_switch(address, chosen)).await
    }

    pub(super) async fn call<T: Send + 'static>(
        &self,
        action: impl FnOnce(&mut State, Station) -> T + Send + 'static,
    ) -> Result<T, Stopped> {
        let address = self.address;
        self.line.call(move |state| action(state, address)).await
    }
}
