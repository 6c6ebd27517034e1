//! The routes that every station has.

use std::sync::Arc;

use axum::{Json, extract::State};
use ibm2848_code::dialogue::Writing;
use serde::{Deserialize, Serialize};
use tokio::time::{Instant, timeout_at};

use super::refusal::{Body, Refusal};
use crate::{
    hub::Hub,
    limits,
    line::StationHandle,
    station::{Refused, View},
};

/// What never changes about a station.
#[derive(Serialize)]
pub struct Listed {
    id: String,
    kind: &'static str,
    terminal: &'static str,
    line: String,
    unit: String,
    device: String,
    model: u8,
}

pub async fn list(State(hub): State<Arc<Hub>>) -> Json<Vec<Listed>> {
    let listed = |station: StationHandle| Listed {
        id: station.id(),
        kind: station.description().kind,
        terminal: station.line().config().terminal.name(),
        line: station.line().config().name.clone(),
        unit: station.address().unit.to_string(),
        device: station.address().device.to_string(),
        model: station.description().model,
    };
    Json(hub.stations().map(listed).collect())
}

pub async fn view(station: StationHandle) -> Result<Json<View>, Refusal> {
    Ok(Json(station.view().await?))
}

pub async fn text(station: StationHandle) -> Result<String, Refusal> {
    Ok(station.view().await?.rows.iter().flat_map(|row| [row.trim_end(), "\n"]).collect())
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Press {
    keys: String,
}

/// Gives the view as the keys left it, so that its `writes` never counts the answer to them.
pub async fn press(
    State(hub): State<Arc<Hub>>,
    station: StationHandle,
    Body(press): Body<Press>,
) -> Result<Json<View>, Refusal> {
    let keys = station.family().keys(&press.keys)?;
    let mut pressed = station.press(keys.clone()).await?;
    let gives_up_at = Instant::now() + limits::HOST_UPDATE;
    while pressed.as_ref().is_err_and(|error| error.refused == Refused::Busy) {
        let mut views = station.watch().await?;
        let finished = views.wait_for(|view| view.dialogue.writing != Writing::UnderWay);
        if timeout_at(gives_up_at, finished).await.is_err() {
            break;
        }
        pressed = station.press(keys.clone()).await?;
    }
    let view = pressed?;
    if !keys.is_empty() {
        hub.pool.note_keys(&station, &keys);
    }
    Ok(Json(view))
}

pub async fn paper(station: StationHandle) -> Result<String, Refusal> {
    station.paper().await?.ok_or_else(|| Refusal::not_a_printer(&station))
}
