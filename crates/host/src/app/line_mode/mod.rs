//! A 2260 in a typewriter's place: output scrolls and is paged, and each message is a line of input.
//! `exec` and `bridge` are both this, with a different [`Service`] behind it.
//!
//! Each display has a [`Session`], a task that turns its service's output into pages, and a
//! [`Display`], which writes those pages when that harms no typing.

mod display;
mod draft;
mod pager;
mod plain;
mod service;
mod session;
mod typing;

use std::{collections::BTreeMap, sync::Arc};

use ibm2848_btam::Terminals;
use ibm2848_code::{Model, Station, Text};
use tokio::{
    sync::Notify,
    time::{Instant, timeout_at},
};
use tokio_util::sync::CancellationToken;

use self::{display::Display, session::Session};
pub(super) use self::{
    service::{Channel, Echo, Event, Events, Input, Service},
    typing::{INTERRUPT, Typing},
};
use super::{displays::Displays, survey::find_displays};
use crate::{Connection, Error};

/// Gives each display that `stations` stand for a session with `service`, until `stop`.
pub(super) async fn run(
    connection: &Connection,
    stations: &[Station],
    service: impl Service,
    stop: &CancellationToken,
) -> Result<(), Error> {
    let service: Arc<dyn Service> = Arc::new(service);
    let work = async |terminals: &mut Terminals| {
        stop.run_until_cancelled(serve(terminals, stations, &service)).await.unwrap_or(Ok(()))
    };
    connection.with_terminals(work).await
}

async fn serve(
    terminals: &mut Terminals,
    stations: &[Station],
    service: &Arc<dyn Service>,
) -> Result<(), Error> {
    let new_page = Arc::new(Notify::new());
    let begin = |station: Station, model: Model, channel| {
        let session = Session::new(service.clone(), station, model, channel);
        Display::new(station, model, session.spawn(new_page.clone()))
    };

    let models = find_displays(terminals, stations).await?;
    let mut displays = Displays::new(terminals);
    let mut served = BTreeMap::new();
    for (&station, &model) in &models {
        match service.start(station, model) {
            Ok(channel) => served.insert(station, begin(station, model, Some(channel))),
            Err(why) => {
                for &greeted in models.keys() {
                    displays.show(greeted, Text::default());
                }
                displays.redraw().await;
                return Err(Error::Input(why));
            }
        };
    }

    loop {
        for display in served.values_mut() {
            display.refresh(&mut displays).await;
        }
        displays.redraw().await;
        let next_look = served.values().filter_map(Display::next_look).min();
        if let Some((message, model)) = displays.next_message(until(next_look, &new_page)).await {
            let station = message.station;
            let display = served.entry(station).or_insert_with(|| begin(station, model, None));
            display.take(message.text);
        }
    }
}

/// Waits for `notice`, but not past `deadline`.
async fn until(deadline: Option<Instant>, notice: &Notify) {
    match deadline {
        Some(deadline) => _ = timeout_at(deadline, notice.notified()).await,
        None => notice.notified().await,
    }
}
