//! A 2260 in a typewriter's place: output scrolls and is paged, and each message is a line of input.
//! `exec` and `bridge` are both this, with a different [`Service`] behind it.
//!
//! Each display has a [`Session`], a task that turns its service's output into pages, and a
//! [`Display`], which writes those pages when that harms no typing.

mod display;
mod draft;
mod pager;
mod paper;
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

use self::{
    display::Display,
    session::{Session, Start},
};
pub(super) use self::{
    paper::Paper,
    service::{Channel, Echo, Event, Events, Input, Service},
    typing::{INTERRUPT, Typing},
};
use super::{displays::Displays, survey::find_displays};
use crate::{Connection, Error};

/// Gives each display that `stations` stand for a session with `service`, until `stop`. Then
/// it hangs them all up. If it is dropped, their services are ended at once.
pub(super) async fn run(
    connection: &Connection,
    stations: &[Station],
    service: impl Service,
    stop: &CancellationToken,
) -> Result<(), Error> {
    let service: Arc<dyn Service> = Arc::new(service);
    let work = async |terminals: &mut Terminals| {
        let mut served = BTreeMap::new();
        let result =
            stop.run_until_cancelled(serve(terminals, stations, &service, &mut served)).await;
        let endings: Vec<_> = served.into_values().map(Display::hang_up).collect();
        for ending in endings {
            ending.wait().await;
        }
        result.unwrap_or(Ok(()))
    };
    connection.with_terminals(work).await
}

async fn serve(
    terminals: &mut Terminals,
    stations: &[Station],
    service: &Arc<dyn Service>,
    served: &mut BTreeMap<Station, Display>,
) -> Result<(), Error> {
    let new_page = Arc::new(Notify::new());
    let begin = |station: Station, model: Model, start| {
        let session = Session::new(service.clone(), station, model);
        Display::new(station, model, session.spawn(start, new_page.clone()))
    };

    let models = find_displays(terminals, stations).await?;
    let mut displays = Displays::new(terminals);
    for (&station, &model) in &models {
        match service.start(station, model) {
            Ok(channel) => served.insert(station, begin(station, model, Start::Running(channel))),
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
        let Some((message, model)) = displays.next_message(until(next_look, &new_page)).await
        else {
            continue;
        };
        let station = message.station;
        let mut display = served
            .remove(&station)
            .unwrap_or_else(|| begin(station, model, Start::WithFirstMessage));
        if typing::hangs_up(&message.text) {
            // A session's text is in these two places and no other.
            displays.forget(station);
            display = begin(station, model, Start::After(display.hang_up()));
        } else {
            display.take(message.text);
        }
        served.insert(station, display);
    }
}

/// Waits for `notice`, but not past `deadline`.
async fn until(deadline: Option<Instant>, notice: &Notify) {
    match deadline {
        Some(deadline) => _ = timeout_at(deadline, notice.notified()).await,
        None => notice.notified().await,
    }
}
