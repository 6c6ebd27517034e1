//! The WebSocket at `/api/live`: views go out and keys come in. `docs/terminal.md` has its messages.
//!
//! Nothing is queued for a viewer. While one does not read, only its own task waits, and each
//! station's newest view replaces the one before.

use std::{sync::Arc, time::Duration};

use axum::{
    extract::{
        State, WebSocketUpgrade,
        ws::{CloseFrame, Message, WebSocket, close_code, rejection::WebSocketUpgradeRejection},
    },
    http::StatusCode,
    response::Response,
};
use futures_util::{
    StreamExt,
    stream::{self, BoxStream, SelectAll},
};
use ibm2848_control_unit::Keys;
use serde::{Deserialize, Serialize};
use tokio::{
    sync::watch,
    time::{Instant, MissedTickBehavior, interval_at, sleep_until, timeout},
};
use tracing::warn;

use super::refusal::Refusal;
use crate::{
    hub::Hub,
    limits,
    line::{StationHandle, Stopped, View},
    operator::{Notice, Operator, Stroke, or_never},
};

/// A station's views are at least this far apart, however fast its host writes.
const FRAME: Duration = Duration::from_millis(16);
/// Keeps a proxy from closing a quiet socket, and lets a page tell quiet from dead.
const BEAT: Duration = Duration::from_secs(15);

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Request {
    Watch(Vec<String>),
    Sit(Option<String>),
    Keys(String),
    Paste(String),
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Report<'a> {
    View(&'a View),
    Seat(&'a SeatReport),
    Notice { message: &'a str },
    Beat,
}

#[derive(Serialize, PartialEq)]
struct SeatReport {
    id: String,
    others: usize,
    held: usize,
}

enum Failure {
    /// The viewer is told why, and may go on.
    Refused(String),
    Ended,
}

impl From<Stopped> for Failure {
    fn from(_: Stopped) -> Self {
        Self::Ended
    }
}

pub async fn open(
    State(hub): State<Arc<Hub>>,
    upgrade: Result<WebSocketUpgrade, WebSocketUpgradeRejection>,
) -> Result<Response, Refusal> {
    // This comes first so that a page, which cannot read a refused handshake, can ask with a GET.
    let place = Arc::clone(&hub.web_sockets).try_acquire_owned().map_err(|_| {
        let reason = format!("too many viewers: {} WebSockets are open", limits::WEB_SOCKETS);
        warn!("{reason}");
        Refusal::new(StatusCode::SERVICE_UNAVAILABLE, reason)
    })?;
    let upgrade = upgrade.map_err(|_| Refusal::bad_request("this route is a WebSocket"))?;
    let upgrade = upgrade
        .read_buffer_size(1024)
        .write_buffer_size(0)
        .max_frame_size(limits::WEB_SOCKET_MESSAGE)
        .max_message_size(limits::WEB_SOCKET_MESSAGE);
    Ok(upgrade.on_upgrade(async move |socket| {
        let stop = hub.stop.clone();
        let viewer = Viewer { hub, socket, watched: SelectAll::new(), operator: None, told: None };
        stop.run_until_cancelled(viewer.run()).await;
        drop(place);
    }))
}

struct Viewer {
    hub: Arc<Hub>,
    socket: WebSocket,
    watched: SelectAll<BoxStream<'static, Arc<View>>>,
    operator: Option<Operator>,
    /// What it last heard about its seat.
    told: Option<SeatReport>,
}

impl Viewer {
    async fn run(mut self) {
        let mut beats = interval_at(Instant::now() + BEAT, BEAT);
        beats.set_missed_tick_behavior(MissedTickBehavior::Delay);
        loop {
            let mut outcome = tokio::select! {
                message = self.socket.recv() => self.receive(message).await,
                Some(view) = self.watched.next() => self.report(Report::View(&view)).await,
                changed = or_never(self.operator.as_mut().map(Operator::changed)) => match changed {
                    Ok(()) => self.work().await,
                    Err(stopped) => Err(stopped.into()),
                },
                _ = beats.tick() => self.report(Report::Beat).await,
            };
            if let Err(Failure::Refused(message)) = outcome {
                outcome = self.report(Report::Notice { message: &message }).await;
            }
            if outcome.is_err() {
                return;
            }
        }
    }

    async fn receive(
        &mut self,
        message: Option<Result<Message, axum::Error>>,
    ) -> Result<(), Failure> {
        let request = match message.ok_or(Failure::Ended)? {
            Ok(Message::Text(text)) => serde_json::from_str(&text),
            Ok(Message::Binary(bytes)) => serde_json::from_slice(&bytes),
            Ok(Message::Ping(_) | Message::Pong(_) | Message::Close(_)) => return Ok(()),
            Err(_) => {
                let reason = format!(
                    "send UTF-8 in messages of at most {} bytes",
                    limits::WEB_SOCKET_MESSAGE
                );
                let close = CloseFrame { code: close_code::POLICY, reason: reason.into() };
                return self.send(Message::Close(Some(close))).await.and(Err(Failure::Ended));
            }
        };
        match request.map_err(|error| Failure::Refused(format!("No such request: {error}.")))? {
            Request::Watch(ids) => self.watch(&ids).await?,
            Request::Sit(id) => self.sit(id.as_deref()).await?,
            Request::Keys(written) => {
                let keys = written.parse::<Keys>().map_err(Notice::from);
                let keys = keys.map_err(|notice| Failure::Refused(notice.to_string()))?;
                self.seated()?.offer(keys.iter().copied().map(Stroke::Key).collect());
            }
            Request::Paste(text) => self.seated()?.offer(vec![Stroke::paste(&text)]),
        }
        self.work().await
    }

    async fn watch(&mut self, ids: &[String]) -> Result<(), Failure> {
        if ids.len() > limits::WATCHED {
            return Err(Failure::Refused(format!("Watch at most {} stations.", limits::WATCHED)));
        }
        let mut watched = SelectAll::new();
        for id in ids {
            watched.push(views(self.station(id)?.watch().await?));
        }
        self.watched = watched;
        Ok(())
    }

    async fn sit(&mut self, id: Option<&str>) -> Result<(), Failure> {
        let display = id.map(|id| self.station(id)).transpose()?;
        if let Some(printer) = display.as_ref().filter(|station| station.is_printer()) {
            return Err(Failure::Refused(format!("{} is not a display.", printer.id())));
        }
        if let Some(operator) = &mut self.operator {
            operator.withdraw();
        }
        self.work().await?;
        (self.operator, self.told) = (None, None);
        if let Some(display) = display {
            self.operator = Some(Operator::new(self.hub.seats.take(display)).await?);
        }
        Ok(())
    }

    /// Lets the operator type, and reports what has come of it.
    async fn work(&mut self) -> Result<(), Failure> {
        let Some(operator) = &mut self.operator else { return Ok(()) };
        operator.work().await?;
        let (id, others, held) = (operator.display().id(), operator.others(), operator.held());
        if let Some(notice) = operator.take_notice() {
            self.report(Report::Notice { message: &notice.to_string() }).await?;
        }
        let seat = SeatReport { id, others, held };
        if self.told.as_ref() != Some(&seat) {
            self.report(Report::Seat(&seat)).await?;
            self.told = Some(seat);
        }
        Ok(())
    }

    fn station(&self, id: &str) -> Result<StationHandle, Failure> {
        self.hub.station(id).ok_or_else(|| Failure::Refused(format!("No station {id:?}.")))
    }

    fn seated(&mut self) -> Result<&mut Operator, Failure> {
        let standing = || Failure::Refused("Sit at a display before you type.".to_owned());
        self.operator.as_mut().ok_or_else(standing)
    }

    async fn report(&mut self, report: Report<'_>) -> Result<(), Failure> {
        let json = serde_json::to_string(&report).expect("a report has only strings for keys");
        self.send(Message::Text(json.into())).await
    }

    async fn send(&mut self, message: Message) -> Result<(), Failure> {
        let sent = timeout(limits::STALL, self.socket.send(message)).await;
        sent.ok().and_then(Result::ok).ok_or(Failure::Ended)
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
