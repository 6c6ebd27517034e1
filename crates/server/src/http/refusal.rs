//! Refusals as `{"error": "…"}`, and the extractors that give them.

use std::{fmt::Display, sync::Arc};

use axum::{
    Json,
    body::Bytes,
    extract::{FromRequest, FromRequestParts, Path, Query, Request},
    http::{StatusCode, request::Parts},
    response::{IntoResponse, Response},
};
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::{
    hub::{Hub, UnknownStation},
    limits,
    line::{LineHandle, StationHandle, Stopped},
    station::{KeyError, Refused},
};

#[derive(Debug)]
pub struct Refusal {
    status: StatusCode,
    reason: String,
}

impl Refusal {
    pub fn new(status: StatusCode, reason: impl Display) -> Self {
        Self { status, reason: reason.to_string() }
    }

    pub fn bad_request(reason: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, reason)
    }

    pub fn not_a_printer(station: &StationHandle) -> Self {
        Self::bad_request(format!("{} is not a printer", station.id()))
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.status, Json(json!({ "error": self.reason }))).into_response()
    }
}

impl From<Stopped> for Refusal {
    fn from(stopped: Stopped) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, stopped)
    }
}

impl From<KeyError> for Refusal {
    fn from(error: KeyError) -> Self {
        Self::new(
            if matches!(error.refused, Refused::Locked | Refused::Busy) {
                StatusCode::CONFLICT
            } else {
                StatusCode::BAD_REQUEST
            },
            error,
        )
    }
}

/// What an outer layer has attached to the request.
pub fn extension<T: Clone + Send + Sync + 'static>(parts: &Parts) -> Result<T, Refusal> {
    let missing = || Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "the caller is not known");
    parts.extensions.get().cloned().ok_or_else(missing)
}

async fn named_in_path(parts: &mut Parts) -> Result<String, Refusal> {
    Path::from_request_parts(parts, &()).await.map(|Path(name)| name).map_err(Refusal::bad_request)
}

impl FromRequestParts<Arc<Hub>> for StationHandle {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, hub: &Arc<Hub>) -> Result<Self, Refusal> {
        let id = named_in_path(parts).await?;
        hub.find_station(&id).map_err(|unknown| {
            let reason = match unknown {
                UnknownStation::Missing(_) => format!("{unknown}: /api/stations lists them"),
                UnknownStation::Ambiguous(..) => unknown.to_string(),
            };
            Refusal::new(StatusCode::NOT_FOUND, reason)
        })
    }
}

impl FromRequestParts<Arc<Hub>> for LineHandle {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, hub: &Arc<Hub>) -> Result<Self, Refusal> {
        let name = named_in_path(parts).await?;
        let line = hub.line(&name).cloned();
        line.ok_or_else(|| {
            Refusal::new(StatusCode::NOT_FOUND, format!("no line {name:?}: /api/lines lists them"))
        })
    }
}

/// The query of a request.
pub struct Parameters<T>(pub T);

impl<T: DeserializeOwned, S: Sync> FromRequestParts<S> for Parameters<T> {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Refusal> {
        Query::try_from_uri(&parts.uri)
            .map(|Query(parameters)| Self(parameters))
            .map_err(Refusal::bad_request)
    }
}

/// A JSON body. Its content type is not checked, so that a plain `curl -d` works; it is the check of
/// `Origin` that keeps other sites' forms out.
pub struct Body<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Body<T> {
    type Rejection = Refusal;

    async fn from_request(request: Request, state: &S) -> Result<Self, Refusal> {
        let bytes = in_time(Bytes::from_request(request, state)).await?.map_err(|rejection| {
            Refusal::new(
                rejection.status(),
                format!("the body must arrive whole, in at most {} bytes", limits::HTTP_REQUEST),
            )
        })?;
        let text = ibm2848_code::text::decode(&bytes).map_err(Refusal::bad_request)?;
        serde_json::from_str(&text).map(Self).map_err(|error| {
            Refusal::bad_request(format!("the body is not the JSON of this route: {error}"))
        })
    }
}

/// Gives a body its time to arrive.
pub async fn in_time<T>(arrival: impl Future<Output = T>) -> Result<T, Refusal> {
    let late = |_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "the body did not arrive in time");
    tokio::time::timeout(limits::HTTP_ARRIVAL, arrival).await.map_err(late)
}
