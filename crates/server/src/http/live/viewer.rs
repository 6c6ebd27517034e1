//! One WebSocket's requests, and who may make each.

use std::{sync::Arc, time::Duration};

use futures_util::{
    StreamExt,
    stream::{self, BoxStream, SelectAll},
};
use tokio::{
    sync::watch,
    time::{Instant, MissedTickBehavior, interval_at, sleep_until},
};

use super::{
    class::Class,
    input::Input,
    messages::{Question, Report, Request, Wanted},
    socket::{FRAME, Failure, Socket},
    terminal::{Manner, Terminal},
};
use crate::{
    hub::Hub,
    limits,
    line::StationHandle,
    operator::{Role, Unavailable, capitalized},
    permits::Permit,
    station::View,
};

/// Keeps a proxy from closing a quiet socket, and lets a page tell quiet from dead.
const BEAT: Duration = Duration::from_secs(15);

pub struct Viewer {
    hub: Arc<Hub>,
    socket: Socket,
    permit: Permit<Class>,
    role: Role,
    is_signed_in: bool,
    /// Always empty for a visitor.
    watched: SelectAll<BoxStream<'static, Arc<View>>>,
    terminal: Terminal,
}

impl Viewer {
    pub fn new(
        hub: Arc<Hub>,
        socket: Socket,
        permit: Permit<Class>,
        role: Role,
        is_signed_in: bool,
    ) -> Self {
        let (watched, terminal) = Default::default();
        Self { hub, socket, permit, role, is_signed_in, watched, terminal }
    }

    /// Serves until the socket ends, or its sign-in does.
    pub async fn run(mut self, signed_out: impl Future<Output = ()>) {
        tokio::select! {
            biased;
            () = signed_out => {}
            () = self.serve() => return,
        }
        // The display and its waiting keys do not stay with a viewer that is slow to read.
        drop(self.terminal);
        self.socket.close_as_signed_out().await;
    }

    async fn serve(&mut self) {
        let mut beats = interval_at(Instant::now() + BEAT, BEAT);
        beats.set_missed_tick_behavior(MissedTickBehavior::Delay);
        loop {
            let outcome = tokio::select! {
                request = self.socket.receive() => async { self.carry_out(request?).await }.await,
                Some(view) = self.watched.next() => self.socket.report(Report::View(&view)).await,
                changed = self.terminal.changed() => async { changed?; self.work().await }.await,
                _ = beats.tick() => self.socket.report(Report::Beat).await,
            };
            if let Err(failure) = outcome
                && self.socket.explain(failure).await.is_err()
            {
                return;
            }
        }
    }

    async fn carry_out(&mut self, request: Request) -> Result<(), Failure> {
        match request {
            Request::Ask(Question::Role) => {
                let report = Report::Role { role: self.role, signed_in: self.is_signed_in };
                self.socket.report(report).await?;
            }
            Request::Watch(names) if self.role == Role::Staff => self.watch(&names).await?,
            Request::Watch(names) => self.watch_own(&names)?,
            Request::Sit(None) => self.terminal.leave(&mut self.socket).await?,
            Request::Sit(Some(name)) => {
                self.request(Some(self.station(&name)?), Manner::Sit).await?;
            }
            Request::Lease(wanted) => self.lease(wanted).await?,
            Request::Keys(written) => self.offer(Input::Keys(written)).await?,
            Request::Text(text) => self.offer(Input::Text(text)).await?,
            Request::Paste(text) => self.offer(Input::Paste(text)).await?,
            Request::Pen(pen) => self.offer(Input::Pen(pen)).await?,
        }
        self.work().await
    }

    async fn work(&mut self) -> Result<(), Failure> {
        self.terminal.work(self.role, &mut self.socket).await
    }

    async fn watch(&mut self, names: &[String]) -> Result<(), Failure> {
        if names.len() > limits::WATCHED {
            return Err(Failure::Refused(format!("Watch at most {} stations.", limits::WATCHED)));
        }
        let mut watched = SelectAll::new();
        for name in names {
            watched.push(views(self.station(name)?.watch().await?));
        }
        self.watched = watched;
        Ok(())
    }

    fn watch_own(&mut self, names: &[String]) -> Result<(), Failure> {
        let mut is_own = |name: &String| {
            self.hub.station(name).is_some_and(|station| self.terminal.repeat_view(&station.id()))
        };
        if names.len() <= 1 && names.iter().all(&mut is_own) {
            Ok(())
        } else {
            Err(Failure::refused("A visitor may watch only their own display."))
        }
    }

    async fn lease(&mut self, Wanted { display, resume }: Wanted) -> Result<(), Failure> {
        let display = display.map(|name| self.station(&name)).transpose()?;
        if self.role == Role::Staff {
            let display = display.or_else(|| self.hub.station(&resume?));
            return self.request(display, Manner::Lease).await;
        }
        self.terminal.leave(&mut self.socket).await?;
        match resume.and_then(|key| self.hub.pool.resume(&key)) {
            Some(request) => {
                self.terminal =
                    Terminal::new(request, Manner::Lease, self.likely(display.as_ref())?);
            }
            None => self.request(display, Manner::Lease).await?,
        }
        Ok(())
    }

    async fn request(
        &mut self,
        display: Option<StationHandle>,
        manner: Manner,
    ) -> Result<(), Failure> {
        // A request that is refused leaves the viewer where it is.
        if let Some(printer) = display.as_ref().filter(|station| !station.is_display()) {
            return Err(Failure::refused(Unavailable::NotADisplay(printer.id())));
        }
        self.terminal.leave(&mut self.socket).await?;
        let likely = self.likely(display.as_ref())?;
        let request = self.hub.pool.request(self.role, display).map_err(Failure::refused)?;
        self.terminal = Terminal::new(request, manner, likely);
        Ok(())
    }

    fn likely(&self, wanted: Option<&StationHandle>) -> Result<StationHandle, Failure> {
        self.hub.likely_display(wanted).map_err(Failure::refused)
    }

    async fn offer(&mut self, input: Input) -> Result<(), Failure> {
        if input.shows_presence() {
            self.permit.promote(Class::Visitor);
        }
        self.terminal.offer(input, &mut self.socket).await
    }

    fn station(&self, name: &str) -> Result<StationHandle, Failure> {
        let found = self.hub.find_station(name);
        found.map_err(|unknown| Failure::Refused(format!("{}.", capitalized(&unknown.to_string()))))
    }
}

/// A station's view now, and then each newer one.
fn views(mut newest: watch::Receiver<Arc<View>>) -> BoxStream<'static, Arc<View>> {
    newest.mark_changed();
    stream::unfold((newest, None), async |(mut newest, not_before)| {
        if let Some(not_before) = not_before {
            sleep_until(not_before).await;
        }
        newest.changed().await.ok()?;
        let view = Arc::clone(&newest.borrow_and_update());
        Some((view, (newest, Some(Instant::now() + FRAME))))
    })
    .boxed()
}
