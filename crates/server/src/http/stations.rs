//! The routes of a display or a printer.

use std::sync::Arc;

use axum::{Json, extract::State};
use ibm2848_control_unit::{Keys, PrinterState};
use serde::{Deserialize, Serialize};
use tracing::info;

use super::{
    caller::Caller,
    refusal::{Body, Refusal},
};
use crate::{
    hub::Hub,
    line::{StationHandle, View},
};

/// What never changes about a station.
#[derive(Serialize)]
pub struct Listed {
    id: String,
    kind: &'static str,
    line: String,
    unit: String,
    device: String,
    model: u8,
}

pub async fn list(State(hub): State<Arc<Hub>>) -> Json<Vec<Listed>> {
    let listed = |station: StationHandle| Listed {
        id: station.id(),
        kind: if station.is_printer() { "printer" } else { "display" },
        line: station.line().config().name.clone(),
        unit: station.address().unit.to_string(),
        device: station.address().device.to_string(),
        model: station.unit().model.number(),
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
    let keys: Keys = press.keys.parse()?;
    let view = station.press(keys.to_vec()).await??;
    if !keys.is_empty() {
        hub.pool.note_keys(&station, &keys);
    }
    Ok(Json(view))
}

pub async fn paper(station: StationHandle) -> Result<String, Refusal> {
    Ok(printer(&station)?.paper().await?)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Switch {
    state: String,
}

pub async fn set_printer(
    caller: Caller,
    station: StationHandle,
    Body(switch): Body<Switch>,
) -> Result<Json<View>, Refusal> {
    let state: PrinterState = switch.state.parse().map_err(Refusal::bad_request)?;
    printer(&station)?.set_printer_switch(state).await?;
    info!(target: "audit", station = station.id(), %state, by = %caller, "set a printer's switch");
    view(station).await
}

fn printer(station: &StationHandle) -> Result<&StationHandle, Refusal> {
    Some(station)
        .filter(|station| station.is_printer())
        .ok_or_else(|| Refusal::bad_request(format!("{} is not a printer", station.id())))
}
