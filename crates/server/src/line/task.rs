//! The task that owns a line.

use std::{pin::pin, sync::Arc};

use tokio::{
    sync::mpsc,
    task::JoinSet,
    time::{Instant, sleep_until},
};
use tokio_util::sync::CancellationToken;
use tracing::{Instrument, error_span};

use super::{
    connection::{Connector, Handler},
    handle::{LineHandle, Reply, Request},
    machine::Machine,
    shutdown::Shutdown,
};
use crate::{config, station::Family};

/// A line that has yet to start.
pub struct Line {
    handle: LineHandle,
    start: Box<Start>,
}

type Start = dyn FnOnce(Connector, CancellationToken, &mut JoinSet<()>) + Send + Sync;

impl Line {
    /// A line of `family` that runs `machine`, and has a handler of type `H` for its connections.
    pub fn new<H: Handler>(
        config: Arc<config::Line>,
        family: &'static dyn Family,
        machine: impl Machine + Sync,
    ) -> Self {
        let (handle, requests) = LineHandle::new(config, family);
        let (line, machine) = (handle.clone(), Box::new(machine));
        let start = move |connector: Connector, stop, tasks: &mut JoinSet<()>| {
            // At the highest level, so that every message names its line whatever the filter.
            let span = error_span!("line", line = line.config().name);
            tasks.spawn(connector.run::<H>(line, stop).instrument(span.clone()));
            tasks.spawn(run(machine, requests).instrument(span));
        };
        Self { handle, start: Box::new(start) }
    }

    pub fn handle(&self) -> &LineHandle {
        &self.handle
    }

    /// Takes connections until `stop`, and runs the line until its shutdown is over.
    pub fn spawn(self, connector: Connector, stop: &CancellationToken, tasks: &mut JoinSet<()>) {
        (self.start)(connector, stop.child_token(), tasks);
    }
}

/// `machine` is boxed because the future of an `async fn` has room for its arguments twice.
async fn run(mut machine: Box<impl Machine>, mut requests: mpsc::Receiver<Request>) {
    let mut timer = pin!(sleep_until(Instant::now()));
    let (mut shutdown, mut reply) = (None::<Shutdown>, None::<Reply>);
    loop {
        machine.work(shutdown.is_some()).await;
        if let Some(reply) = reply.take() {
            reply();
        }
        let stop_at = shutdown.as_ref().map(Shutdown::deadline);
        if stop_at.is_some_and(|at| !machine.is_unfinished() || at <= Instant::now()) {
            return machine.close().await;
        }
        let deadline = machine.deadline().into_iter().chain(stop_at).min();
        if let Some(deadline) = deadline.filter(|deadline| *deadline != timer.deadline()) {
            timer.as_mut().reset(deadline);
        }
        let is_traffic = tokio::select! {
            () = machine.wait() => true,
            Some(request) = requests.recv() => {
                match request {
                    Request::Call(call) => reply = Some(call(&mut *machine)),
                    Request::Stop => shutdown = Some(Shutdown::begin()),
                }
                true
            }
            () = &mut timer, if deadline.is_some() => machine.is_carrying(),
        };
        if let Some(shutdown) = shutdown.as_mut().filter(|_| is_traffic) {
            shutdown.note_traffic();
        }
    }
}
