//! The task that owns a line.

use std::{io, path::PathBuf, pin::pin, sync::Arc};

use futures_util::future::OptionFuture;
use ibm2848_control_unit::{ConfigError, Units};
use tokio::{
    sync::mpsc,
    task::JoinSet,
    time::{Instant, sleep_until},
};
use tokio_util::sync::CancellationToken;
use tracing::{Instrument, error_span};

use super::{
    connection::Connector,
    handle::{LineHandle, Request},
    remote::RemoteHost,
    shutdown::{self, Shutdown},
    state::{Memory, State},
};
use crate::config;

/// Why a line cannot be set up.
#[derive(Debug)]
pub enum LineError {
    Hardware(ConfigError),
    Trace { path: PathBuf, cause: io::Error },
}

pub struct Line {
    state: State,
    handle: LineHandle,
    requests: mpsc::Receiver<Request>,
    host: Option<RemoteHost>,
    shutdown: Option<Shutdown>,
}

impl Line {
    pub fn new(config: config::Line, memory: Memory) -> Result<Self, LineError> {
        let config = Arc::new(config);
        let units = Units::new(config.hardware()).map_err(LineError::Hardware)?;
        let state = State::new(Arc::clone(&config), units, memory).map_err(|cause| {
            LineError::Trace { path: config.trace.clone().unwrap_or_default(), cause }
        })?;
        let (handle, requests) = LineHandle::new(config);
        Ok(Self { state, handle, requests, host: None, shutdown: None })
    }

    pub fn handle(&self) -> &LineHandle {
        &self.handle
    }

    /// Takes connections until `stop`, and runs the line until its shutdown is over.
    pub fn spawn(self, connector: Connector, stop: &CancellationToken, tasks: &mut JoinSet<()>) {
        // At the highest level, so that every message names its line whatever the filter.
        let span = error_span!("line", line = self.state.config.name);
        tasks
            .spawn(connector.run(self.handle.clone(), stop.child_token()).instrument(span.clone()));
        tasks.spawn(Box::new(self).run().instrument(span));
    }

    /// Boxed, because the future of an `async fn` has room for its arguments twice.
    async fn run(mut self: Box<Self>) {
        let mut timer = pin!(sleep_until(Instant::now()));
        loop {
            self.work().await;
            if let Some(shutdown) = &self.shutdown
                && shutdown.is_over(&self.state, self.host.as_ref())
            {
                return self.close().await;
            }
            let deadline = self.deadline();
            if let Some(deadline) = deadline.filter(|deadline| *deadline != timer.deadline()) {
                timer.as_mut().reset(deadline);
            }
            let host = self.host.as_mut().map(|host| host.wait(&mut self.state));
            let is_traffic = tokio::select! {
                Some(()) = OptionFuture::from(host) => true,
                Some(request) = self.requests.recv() => {
                    self.serve(request).await;
                    true
                }
                // A paced block is still moving, though the socket is quiet.
                () = &mut timer, if deadline.is_some() => {
                    self.host.as_ref().and_then(RemoteHost::deadline).is_some()
                }
            };
            if let Some(shutdown) = self.shutdown.as_mut().filter(|_| is_traffic) {
                shutdown.note_traffic();
            }
        }
    }

    /// Does all that can be done without waiting. The host comes first, and what watches after it.
    async fn work(&mut self) {
        loop {
            if let Some(host) = &mut self.host {
                host.work(&mut self.state, self.shutdown.is_some()).await;
            }
            if let Some(host) = self.host.take_if(|host| host.has_left()) {
                host.hang_up(&mut self.state);
            }
            self.state.settle().await;
            if self.host.is_none() || !self.state.has_news() {
                return;
            }
        }
    }

    fn deadline(&self) -> Option<Instant> {
        let host = self.host.as_ref().and_then(RemoteHost::deadline);
        let shutdown = self.shutdown.as_ref().map(Shutdown::deadline);
        [host, self.state.deadline(), shutdown].into_iter().flatten().min()
    }

    async fn serve(&mut self, request: Request) {
        match request {
            Request::Call(call) => {
                let reply = call(&mut self.state);
                self.state.settle().await;
                reply();
            }
            Request::Connect(connection) => {
                self.host = Some(RemoteHost::new(*connection, &mut self.state));
            }
            Request::Stop => self.shutdown = Some(Shutdown::begin()),
        }
    }

    async fn close(&mut self) {
        shutdown::log_losses(&self.state, self.host.as_ref());
        if let Some(host) = self.host.take() {
            host.hang_up(&mut self.state);
            self.state.settle().await;
        }
        let screens = self.state.screens();
        self.state.journal.close(screens).await;
    }
}
