//! How the rest of the server asks things of a line's task.

use std::{
    any::Any,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use ibm2848_code::Station;
use tokio::{
    sync::{mpsc, oneshot, watch},
    task::spawn_blocking,
};

use super::{
    machine::{Activity, Machine},
    watch::Conversation,
};
use crate::{
    config::{self, Faults},
    station::{Description, Family, Key, KeyError, Pen, View, station_id},
};

pub(super) enum Request {
    /// Runs in the line's task, and gives the reply to send once the line has done its work.
    Call(Box<Call>),
    /// No more connections will come.
    Stop,
}

type Call = dyn FnOnce(&mut dyn Machine) -> Reply + Send;
pub(super) type Reply = Box<dyn FnOnce() + Send>;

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
    family: &'static dyn Family,
    requests: mpsc::Sender<Request>,
    connections: Arc<Connections>,
}

impl LineHandle {
    pub(super) fn new(
        config: Arc<config::Line>,
        family: &'static dyn Family,
    ) -> (Self, mpsc::Receiver<Request>) {
        const WAITING_REQUESTS: usize = 32;
        let (requests, receiver) = mpsc::channel(WAITING_REQUESTS);
        (Self { config, family, requests, connections: Arc::default() }, receiver)
    }

    pub fn config(&self) -> &config::Line {
        &self.config
    }

    pub fn connections(&self) -> &Connections {
        &self.connections
    }

    pub fn stations(&self) -> impl Iterator<Item = StationHandle> {
        self.family
            .stations(&self.config)
            .map(|description| StationHandle { line: self.clone(), description })
    }

    pub fn station(&self, address: Station) -> Option<StationHandle> {
        let description = self.family.stations(&self.config).find(|it| it.address == address)?;
        Some(StationHandle { line: self.clone(), description })
    }

    pub async fn activity(&self) -> Result<Activity, Stopped> {
        self.call(|machine| machine.activity()).await
    }

    /// The conversation from entry number `from` on.
    pub async fn conversation(&self, from: u64) -> Result<Conversation, Stopped> {
        let recording = self.call(move |machine| machine.recording(from)).await?;
        spawn_blocking(move || recording.conversation()).await.map_err(|_| Stopped)
    }

    /// The remembered conversation as a trace file.
    pub async fn trace(&self) -> Result<String, Stopped> {
        let (recording, ending) =
            self.call(|machine| (machine.recording(0), machine.trace_ending())).await?;
        spawn_blocking(move || recording.trace() + &ending).await.map_err(|_| Stopped)
    }

    pub async fn faults(&self) -> Result<Faults, Stopped> {
        self.call(|machine| machine.faults()).await
    }

    /// `faults` must have passed [`Faults::check`].
    pub async fn set_faults(&self, faults: Faults) -> Result<(), Stopped> {
        self.call(|machine| machine.set_faults(faults)).await
    }

    /// A line that has stopped has no files to reopen.
    pub async fn reopen_files(&self) {
        let _stopped = self.call(Machine::reopen_files).await;
    }

    /// For a family's own code. A line of another family is as good as stopped.
    pub async fn call_on<M: Machine, T: Send + 'static>(
        &self,
        action: impl FnOnce(&mut M) -> T + Send + 'static,
    ) -> Result<T, Stopped> {
        self.call(|machine| (machine as &mut dyn Any).downcast_mut().map(action))
            .await?
            .ok_or(Stopped)
    }

    pub(super) async fn request(&self, request: Request) -> Result<(), Stopped> {
        self.requests.send(request).await.map_err(|_| Stopped)
    }

    async fn call<T: Send + 'static>(
        &self,
        action: impl FnOnce(&mut dyn Machine) -> T + Send + 'static,
    ) -> Result<T, Stopped> {
        let (reply, replied) = oneshot::channel();
        let call = move |machine: &mut dyn Machine| -> Reply {
            let result = action(machine);
            Box::new(|| drop(reply.send(result)))
        };
        self.request(Request::Call(Box::new(call))).await?;
        replied.await.map_err(|_| Stopped)
    }
}

/// A station that exists.
#[derive(Debug, Clone)]
pub struct StationHandle {
    line: LineHandle,
    description: Description,
}

impl StationHandle {
    pub fn id(&self) -> String {
        station_id(&self.line.config.name, self.address())
    }

    pub fn line(&self) -> &LineHandle {
        &self.line
    }

    pub fn family(&self) -> &'static dyn Family {
        self.line.family
    }

    pub fn description(&self) -> Description {
        self.description
    }

    pub fn address(&self) -> Station {
        self.description.address
    }

    /// Whether a person can sit at it.
    pub fn is_display(&self) -> bool {
        self.description.seat.is_some()
    }

    pub async fn view(&self) -> Result<View, Stopped> {
        self.call(|machine, address| machine.view(address)).await
    }

    /// Always has the newest view. One that is not read in time is replaced, not queued.
    pub async fn watch(&self) -> Result<watch::Receiver<Arc<View>>, Stopped> {
        self.call(Machine::watch).await
    }

    /// Presses all of `keys` or none, and gives the view as it was before any host could answer.
    pub async fn press(&self, keys: Vec<Key>) -> Result<Result<View, KeyError>, Stopped> {
        self.call(move |machine, at| machine.press(at, &keys).map(|()| machine.view(at))).await
    }

    /// As [`press`](Self::press), unless a host or another operator has acted since `seen`.
    pub async fn press_if_unchanged(
        &self,
        seen: &View,
        keys: Vec<Key>,
    ) -> Result<Option<Result<View, KeyError>>, Stopped> {
        let seen = seen.dialogue;
        self.call(move |machine, at| {
            (machine.view(at).dialogue == seen)
                .then(|| machine.press(at, &keys).map(|()| machine.view(at)))
        })
        .await
    }

    pub async fn hold_pen(&self, pen: Option<Pen>) -> Result<Result<(), KeyError>, Stopped> {
        self.call(move |machine, address| machine.hold_pen(address, pen)).await
    }

    pub async fn wipe(&self) -> Result<(), Stopped> {
        self.call(Machine::wipe).await
    }

    /// Counts every message that the host has taken from it as answered.
    pub async fn expect_no_answer(&self) -> Result<(), Stopped> {
        self.call(Machine::expect_no_answer).await
    }

    pub async fn repeat_attention(&self) -> Result<(), Stopped> {
        self.call(Machine::repeat_attention).await
    }

    /// What it has printed lately, if it has paper.
    pub async fn paper(&self) -> Result<Option<String>, Stopped> {
        self.call(|machine, address| machine.paper(address).map(str::to_owned)).await
    }

    /// As [`LineHandle::call_on`].
    pub async fn call_on<M: Machine, T: Send + 'static>(
        &self,
        action: impl FnOnce(&mut M, Station) -> T + Send + 'static,
    ) -> Result<T, Stopped> {
        let address = self.address();
        self.line.call_on(move |machine| action(machine, address)).await
    }

    async fn call<T: Send + 'static>(
        &self,
        action: impl FnOnce(&mut dyn Machine, Station) -> T + Send + 'static,
    ) -> Result<T, Stopped> {
        let address = self.address();
        self.line.call(move |machine| action(machine, address)).await
    }
}
