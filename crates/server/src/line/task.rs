//! The task that owns a line.

use std::{pin::pin, sync::Arc};

use futures_util::future::OptionFuture;
use tokio::{
    sync::mpsc,
    task::JoinSet,
    time::{Instant, sleep_until},
};
use tokio_util::sync::CancellationToken;
use tracing::{Instrument, error_span, info};

use super::{Door, LineHandle, Memory, candidate::Claim, handle::Call, remote::Host, state::State};
use crate::{StartError, config, limits};

pub struct Line {
    state: State,
    handle: LineHandle,
    calls: mpsc::Receiver<Call>,
}

impl Line {
    pub fn new(config: config::Line, memory: Memory) -> Result<Self, StartError> {
        let config = Arc::new(config);
        let (handle, calls) = LineHandle::new(Arc::clone(&config));
        Ok(Self { state: State::new(config, memory)?, handle, calls })
    }

    pub fn handle(&self) -> &LineHandle {
        &self.handle
    }

    /// Runs the door until `stop`, and the line until it has finished with all that the door let in.
    pub fn spawn(self, door: Door, stop: &CancellationToken, tasks: &mut JoinSet<()>) {
        // At the highest level, so that every message names its line whatever the filter.
        let span = error_span!("line", line = self.state.config.name);
        let (claims, claimed) = mpsc::channel(1);
        tasks.spawn(
            door.run(self.handle.clone(), claims, stop.child_token()).instrument(span.clone()),
        );
        tasks.spawn(self.run(claimed).instrument(span));
    }

    /// `claims` closes when the door has, which is the sign to stop.
    async fn run(mut self, mut claims: mpsc::Receiver<Claim>) {
        let state = &mut self.state;
        let mut host: Option<Host> = None;
        // Set while stopping: when to give up on a host that has fallen silent.
        let mut give_up_at: Option<Instant> = None;
        let mut timer = pin!(sleep_until(Instant::now()));
        loop {
            state.settle().await;
            if let Some(host) = &mut host {
                host.work(state, give_up_at.is_some()).await;
                state.settle().await;
                host.try_express(state);
            }
            let is_done = |host: &mut Host| {
                host.is_over()
                    || give_up_at
                        .is_some_and(|at| !host.has_block_in_hand() || at <= Instant::now())
            };
            if let Some(gone) = host.take_if(is_done) {
                info!(peer = %gone.peer, "the host has left");
                gone.hang_up(state);
                state.set_host(None, false);
                continue;
            }
            if give_up_at.is_some() && host.is_none() {
                return state.journal.close(state.screens()).await;
            }

            let host_deadline = host.as_ref().and_then(Host::deadline);
            if host_deadline.is_some() {
                // A paced block is still moving, though the socket is quiet.
                give_up_at = give_up_at.map(|_| Instant::now() + limits::STOP_SILENCE);
            }
            let deadline =
                [host_deadline, state.deadline(), give_up_at].into_iter().flatten().min();
            if let Some(deadline) = deadline.filter(|deadline| *deadline != timer.deadline()) {
                timer.as_mut().reset(deadline);
            }
            tokio::select! {
                Some(()) = OptionFuture::from(host.as_mut().map(Host::wait)) => {
                    give_up_at = give_up_at.map(|_| Instant::now() + limits::STOP_SILENCE);
                }
                Some(call) = self.calls.recv() => {
                    if let Some(host) = &mut host {
                        host.leave_express(state);
                    }
                    call(state);
                }
                () = &mut timer, if deadline.is_some() => {}
                claim = claims.recv(), if give_up_at.is_none() => match claim {
                    Some(claim) => {
                        info!(peer = %claim.peer, "a host has the line");
                        host = Some(Host::new(claim, state));
                        state.set_host(None, true);
                    }
                    None => give_up_at = Some(Instant::now() + limits::STOP_SILENCE),
                },
            }
        }
    }
}
