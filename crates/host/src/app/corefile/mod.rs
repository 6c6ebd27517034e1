//! COREFILE, after the sample program in IBM's guide: one text in storage, which any operator can
//! display or change.

mod dialogue;

use std::{
    collections::{BTreeMap, BTreeSet},
    future::pending,
    net::SocketAddr,
};

use ibm2848_btam::{Adapter, Terminals};
use ibm2848_code::{Model, Station, Text, Wire};
use tokio_util::sync::CancellationToken;

use self::dialogue::{Audience, Corefile};
use super::{
    displays::{Displays, is_blank},
    survey::find_displays,
};
use crate::{Address, Connection, Error};

/// Serves COREFILE on `stations` until an operator chooses to finish, or `stop`.
pub async fn corefile(
    connection: &Connection,
    stations: &[Station],
    stop: &CancellationToken,
) -> Result<(), Error> {
    let work = async |terminals: &mut Terminals| {
        let job = async {
            let models = find_displays(terminals, stations).await?;
            serve(terminals, models, Audience::Job).await;
            Ok(())
        };
        stop.run_until_cancelled(job).await.unwrap_or(Ok(()))
    };
    connection.with_terminals(work).await
}

/// Serves COREFILE on `displays` of the 2848 that listens at `address`, until `stop`.
///
/// It outlasts line errors and lost connections, and an operator who finishes can start again. ERASE
/// and ENTER bring back the menu, and take back a change that was made at that display.
pub async fn run_demo(
    address: SocketAddr,
    wire: Wire,
    displays: Vec<(Station, Model)>,
    stop: CancellationToken,
) -> Result<(), Error> {
    demonstrate(address, wire, displays, Audience::Demonstration, stop).await
}

/// As [`run_demo`], for strangers to one another: each display has a text of its own.
pub async fn run_public_demo(
    address: SocketAddr,
    wire: Wire,
    displays: Vec<(Station, Model)>,
    stop: CancellationToken,
) -> Result<(), Error> {
    demonstrate(address, wire, displays, Audience::Public, stop).await
}

async fn demonstrate(
    address: SocketAddr,
    wire: Wire,
    displays: Vec<(Station, Model)>,
    audience: Audience,
    stop: CancellationToken,
) -> Result<(), Error> {
    if displays.is_empty() {
        return Err(Error::Input("the demonstration needs a display".into()));
    }
    let address = Address::Connect(address.to_string());
    let connection = Connection { address, wire, timeout: Adapter::DEFAULT_TIMEOUT };
    let mut terminals = Terminals::new(connection.adapter().await?);
    let mut units = BTreeSet::new();
    for &(station, model) in &displays {
        terminals.set_model(station.unit, model);
        units.insert(Station::general_poll(station.unit));
    }
    terminals.poll(units);
    stop.run_until_cancelled(serve(&mut terminals, displays.into_iter().collect(), audience)).await;
    // Not `close`: a paced write could hold up the daemon's own shutdown for seconds.
    Ok(())
}

async fn serve(
    terminals: &mut Terminals,
    mut models: BTreeMap<Station, Model>,
    audience: Audience,
) {
    let mut corefile = Corefile::new(audience);
    let mut displays = Displays::new(terminals);
    for (&station, &model) in &models {
        displays.show(station, corefile.screen(station, model));
    }
    while !corefile.has_ended() {
        displays.redraw().await;
        let Some((message, model)) = displays.next_message(pending()).await else { continue };
        let station = message.station;
        models.insert(station, model);
        if message.text.is_empty() && is_reset(&mut displays, station, audience).await {
            corefile.reset(station);
        } else {
            corefile.answer(station, model, &message.text);
        }
        displays.show(station, corefile.screen(station, model));
    }
    for station in models.into_keys() {
        displays.show(station, Text::substituting("COREFILE HAS FINISHED. GOODBYE."));
    }
    displays.redraw().await;
}

/// Whether ERASE came before an empty message. Only the screen can tell.
async fn is_reset(displays: &mut Displays<'_>, station: Station, audience: Audience) -> bool {
    match audience {
        Audience::Job => false,
        Audience::Demonstration => {
            displays.read(station).await.is_some_and(|screen| is_blank(screen.rows().flatten()))
        }
        // A visitor's text must go even if the screen cannot be read, or has been written again.
        Audience::Public => true,
    }
}
