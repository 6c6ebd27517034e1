//! `/metrics`. The lines keep plain totals, which are gathered only when asked for.

use std::sync::Arc;

use axum::{
    extract::State,
    http::{StatusCode, header},
    response::IntoResponse,
};
use prometheus_client::{
    encoding::text::encode,
    metrics::{counter::Counter, family::Family, gauge::Gauge},
    registry::Registry,
};

use super::refusal::Refusal;
use crate::hub::Hub;

type Labels = Vec<(&'static str, String)>;

pub async fn metrics(State(hub): State<Arc<Hub>>) -> Result<impl IntoResponse, Refusal> {
    let mut registry = Registry::with_prefix("ibm2848");
    let mut counter = |name, help| {
        let family = Family::<Labels, Counter>::default();
        registry.register(name, help, family.clone());
        family
    };
    let polls = counter("polls", "Polls answered");
    let messages = counter("messages", "Entered messages that a host has taken");
    let writes = counter("writes", "Blocks stored on a screen or printed");
    let errors = counter("errors", "Errors, by kind");
    let connections = counter("connections", "Connections accepted or dialled");
    let connected = Family::<Labels, Gauge>::default();
    registry.register("host_connected", "Whether a host has the line", connected.clone());

    for line in hub.lines() {
        let (has_host, counts) = line.activity().await?;
        let labels = vec![("line", line.config().name.clone())];
        connected.get_or_create(&labels).set(has_host.into());
        for (family, total) in [
            (&polls, counts.polls),
            (&messages, counts.messages),
            (&writes, counts.writes),
            (&connections, line.connections().made.get()),
        ] {
            family.get_or_create(&labels).inc_by(total);
        }
        for (kind, total) in [
            ("parity", counts.parity_errors),
            ("lrc", counts.lrc_errors),
            ("repeat", counts.repeats),
            ("overrun", counts.overruns),
            ("unit_check", counts.unit_checks),
            ("refused_connection", line.connections().refused.get()),
            ("malformed_frame", line.connections().malformed.get()),
        ] {
            errors
                .get_or_create(&[&labels[..], &[("kind", kind.to_owned())]].concat())
                .inc_by(total);
        }
    }

    let mut text = String::new();
    encode(&mut text, &registry)
        .map_err(|error| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, error))?;
    Ok(([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], text))
}
