//! The routes of a line.

use std::sync::Arc;

use axum::{Json, extract::State, http::header, response::IntoResponse};
use ibm2848_code::UnitAddress;
use serde::{Deserialize, Serialize};
use serde_json::json;
use tracing::info;

use super::{
    caller::Caller,
    refusal::{Body, Parameters, Refusal},
};
use crate::{
    config::{self, Endpoint, Faults},
    hub::Hub,
    line::{Conversation, LineHandle},
};

#[derive(Serialize)]
pub struct Line {
    name: String,
    terminal: &'static str,
    listen: Option<String>,
    connect: Option<String>,
    attachment: String,
    wire: String,
    parity: Option<String>,
    baud: Option<u32>,
    host: bool,
    units: Vec<Unit>,
}

#[derive(Serialize)]
struct Unit {
    address: String,
    model: u8,
    keyboards: Vec<String>,
    cursor: String,
    line_addressing: bool,
    printer: bool,
}

impl From<&config::Unit> for Unit {
    fn from(config::Unit { hardware, .. }: &config::Unit) -> Self {
        Self {
            address: hardware.address.to_string(),
            model: hardware.model.number(),
            keyboards: strings(&hardware.keyboards),
            cursor: hardware.cursor.to_string(),
            line_addressing: hardware.line_addressing,
            printer: hardware.printer,
        }
    }
}

fn strings(values: &[impl ToString]) -> Vec<String> {
    values.iter().map(ToString::to_string).collect()
}

pub async fn list(State(hub): State<Arc<Hub>>) -> Result<Json<Vec<Line>>, Refusal> {
    let mut lines = Vec::new();
    for line in hub.lines() {
        let config = line.config();
        let (listen, connect) = match &config.endpoint {
            Endpoint::Listen(address) => (Some(address.to_string()), None),
            Endpoint::Connect(address) => (None, Some(address.clone())),
        };
        lines.push(Line {
            name: config.name.clone(),
            terminal: config.terminal.name(),
            listen,
            connect,
            attachment: config.attachment.to_string(),
            wire: config.wire.to_string(),
            parity: config.wire.parity().map(|parity| parity.to_string()),
            baud: config.baud.map(Into::into),
            host: line.activity().await?.has_host,
            units: config.units.iter().map(Unit::from).collect(),
        });
    }
    Ok(Json(lines))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stretch {
    #[serde(default)]
    from: u64,
}

pub async fn monitor(
    line: LineHandle,
    Parameters(stretch): Parameters<Stretch>,
) -> Result<Json<Conversation>, Refusal> {
    Ok(Json(line.conversation(stretch.from).await?))
}

pub async fn trace(line: LineHandle) -> Result<impl IntoResponse, Refusal> {
    let download = format!("attachment; filename=\"{}.trace\"", line.config().name);
    Ok(([(header::CONTENT_DISPOSITION, download)], line.trace().await?))
}

#[derive(Serialize, Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct FaultSettings {
    seed: u64,
    noise: f64,
    loss: f64,
    buffer_parity: f64,
    units_off: Vec<String>,
    printers_not_ready: Vec<String>,
}

pub async fn faults(line: LineHandle) -> Result<Json<FaultSettings>, Refusal> {
    let Faults { seed, noise, loss, buffer_parity, units_off, printers_not_ready } =
        line.faults().await?;
    let (units_off, printers_not_ready) = (strings(&units_off), strings(&printers_not_ready));
    Ok(Json(FaultSettings { seed, noise, loss, buffer_parity, units_off, printers_not_ready }))
}

pub async fn set_faults(
    caller: Caller,
    line: LineHandle,
    Body(settings): Body<FaultSettings>,
) -> Result<Json<FaultSettings>, Refusal> {
    let written = json!(settings);
    let FaultSettings { seed, noise, loss, buffer_parity, units_off, printers_not_ready } =
        settings;
    let addresses = |units: Vec<String>| {
        units
            .iter()
            .map(|unit| unit.parse::<UnitAddress>().map_err(Refusal::bad_request))
            .collect::<Result<_, _>>()
    };
    let wanted = Faults {
        seed,
        noise,
        loss,
        buffer_parity,
        units_off: addresses(units_off)?,
        printers_not_ready: addresses(printers_not_ready)?,
    };
    wanted
        .check(line.config())
        .map_err(|(key, problem)| Refusal::bad_request(format!("{key}: {problem}")))?;
    line.set_faults(wanted).await?;
    info!(target: "audit", line = line.config().name, faults = %written, by = %caller, "set the faults");
    faults(line).await
}
