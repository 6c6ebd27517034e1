//! The route of a 1053's switch.

use axum::{Json, Router, routing::put};
use ibm2848_control_unit::PrinterState;
use serde::Deserialize;
use tracing::info;

use super::machine::Ibm2848;
use crate::{
    http::{Body, Caller, Refusal, Routes},
    line::StationHandle,
    station::View,
};

pub fn routes() -> Routes {
    let for_staff = Router::new().route("/api/stations/{id}/printer", put(set_printer));
    Routes { for_staff, ..Routes::default() }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Switch {
    state: String,
}

async fn set_printer(
    caller: Caller,
    station: StationHandle,
    Body(switch): Body<Switch>,
) -> Result<Json<View>, Refusal> {
    let state: PrinterState = switch.state.parse().map_err(Refusal::bad_request)?;
    if station.description().kind != "printer" {
        return Err(Refusal::not_a_printer(&station));
    }
    station.call_on(move |unit: &mut Ibm2848, at| unit.state.set_printer_switch(at, state)).await?;
    info!(target: "audit", station = station.id(), %state, by = %caller, "set a printer's switch");
    Ok(Json(station.view().await?))
}
