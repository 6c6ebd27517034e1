//! `/metrics`. The lines keep plain totals, which are gathered only when asked for.

use std::{fmt, sync::Arc};

use axum::{
    extract::State,
    http::{HeaderMap, StatusCode, header},
    response::IntoResponse,
};
use prometheus_client::{
    encoding::{prometheus_text, text},
    metrics::{counter::Counter, family::Family, gauge::Gauge},
    registry::Registry,
};

use super::refusal::Refusal;
use crate::{hub::Hub, line::Stopped};

type Labels = Vec<(&'static str, String)>;

/// The two differ in how they name a counter's type, so each must be labelled as what it is.
#[derive(Clone, Copy)]
enum Format {
    PrometheusText,
    OpenMetrics,
}

impl Format {
    /// Plain text, unless the caller names the other and does not prefer plain text to it.
    fn accepted_by(request: &HeaderMap) -> Self {
        let weight = |wanted: &str| {
            let lists = request.get_all(header::ACCEPT).into_iter();
            let ranges = lists.filter_map(|list| list.to_str().ok()).flat_map(|it| it.split(','));
            ranges.filter_map(|range| weight_of(wanted, range)).fold(0.0, f32::max)
        };
        let open_metrics = weight("application/openmetrics-text");
        if open_metrics > 0.0 && open_metrics >= weight("text/plain") {
            Self::OpenMetrics
        } else {
            Self::PrometheusText
        }
    }

    fn content_type(self) -> &'static str {
        match self {
            Self::PrometheusText => "text/plain; version=0.0.4; charset=utf-8",
            Self::OpenMetrics => "application/openmetrics-text; version=1.0.0; charset=utf-8",
        }
    }

    fn encode(self, registry: &Registry) -> Result<String, fmt::Error> {
        let mut body = String::new();
        match self {
            Self::PrometheusText => prometheus_text::encode(&mut body, registry)?,
            Self::OpenMetrics => text::encode(&mut body, registry)?,
        }
        Ok(body)
    }
}

/// The weight of a `range` such as `text/plain;q=0.5`, if it names `media_type`.
fn weight_of(media_type: &str, range: &str) -> Option<f32> {
    let mut parts = range.split(';').map(str::trim);
    parts.next().filter(|named| named.eq_ignore_ascii_case(media_type))?;
    let weight = parts.find_map(|part| part.strip_prefix(['q', 'Q'])?.strip_prefix('='));
    weight.map_or(Some(1.0), |weight| weight.parse().ok())
}

pub async fn metrics(
    State(hub): State<Arc<Hub>>,
    request: HeaderMap,
) -> Result<impl IntoResponse, Refusal> {
    let format = Format::accepted_by(&request);
    let body = format
        .encode(&gather(&hub).await?)
        .map_err(|error| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, error))?;
    Ok(([(header::CONTENT_TYPE, format.content_type()), (header::VARY, "accept")], body))
}

async fn gather(hub: &Hub) -> Result<Registry, Stopped> {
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
        let activity = line.activity().await?;
        let labels = vec![("line", line.config().name.clone())];
        connected.get_or_create(&labels).set(activity.has_host.into());
        for (family, total) in [
            (&polls, activity.polls),
            (&messages, activity.messages),
            (&writes, activity.writes),
            (&connections, line.connections().made.get()),
        ] {
            family.get_or_create(&labels).inc_by(total);
        }
        let of_connections = [
            ("refused_connection", line.connections().refused.get()),
            ("malformed_frame", line.connections().malformed.get()),
        ];
        for (kind, total) in activity.errors.into_iter().chain(of_connections) {
            errors
                .get_or_create(&[&labels[..], &[("kind", kind.to_owned())]].concat())
                .inc_by(total);
        }
    }
    Ok(registry)
}
