//! The HTTP port: the page, and the routes for scripts. `openapi.json` describes them.

mod access;
mod lines;
mod live;
mod metrics;
mod page;
mod refusal;
mod stations;
mod wait;

use std::sync::Arc;

use axum::{
    Router,
    extract::DefaultBodyLimit,
    http::{StatusCode, header},
    middleware,
    routing::{get, post, put},
};
use hyper::server::conn::http1;
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use tokio::{net::TcpListener, sync::Semaphore};
use tracing::{debug, warn};

use self::refusal::Refusal;
use crate::{hub::Hub, limits, net};

const TOO_MANY: &str = "HTTP/1.1 503 Service Unavailable\r\nconnection: close\r\n\
                        content-length: 21\r\n\r\ntoo many connections\n";

fn routes(hub: Arc<Hub>) -> Router {
    let openapi = ([(header::CONTENT_TYPE, "application/json")], include_str!("openapi.json"));
    page::routes()
        .route("/api/openapi.json", get(async move || openapi))
        .route("/api/live", get(live::open))
        .route("/api/stations", get(stations::list))
        .route("/api/stations/{id}", get(stations::view))
        .route("/api/stations/{id}/keys", post(stations::press))
        .route("/api/stations/{id}/text", get(stations::text))
        .route("/api/stations/{id}/wait", get(wait::wait))
        .route("/api/stations/{id}/paper", get(stations::paper))
        .route("/api/stations/{id}/printer", put(stations::set_printer))
        .route("/api/lines", get(lines::list))
        .route("/api/lines/{name}/monitor", get(lines::monitor))
        .route("/api/lines/{name}/trace", get(lines::trace))
        .route("/api/lines/{name}/faults", get(lines::faults).put(lines::set_faults))
        .route("/metrics", get(metrics::metrics))
        .fallback(async || {
            Refusal::new(StatusCode::NOT_FOUND, "no such route: /api/openapi.json lists them")
        })
        .layer(middleware::from_fn_with_state(Arc::clone(&hub), access::require_token))
        .route("/login", post(access::login))
        .layer(middleware::from_fn_with_state(Arc::clone(&hub), access::refuse_other_sites))
        .route("/healthz", get(async || "ok\n"))
        .layer(DefaultBodyLimit::max(limits::HTTP_REQUEST))
        .with_state(hub)
}

pub async fn serve(listener: TcpListener, hub: Arc<Hub>) {
    let service = TowerToHyperService::new(routes(Arc::clone(&hub)));
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new())
        .header_read_timeout(limits::HTTP_ARRIVAL)
        .max_buf_size(limits::HTTP_REQUEST);
    let places = Arc::new(Semaphore::new(limits::HTTP_CONNECTIONS));
    while let Some((stream, peer)) = hub.stop.run_until_cancelled(net::accept(&listener)).await {
        let Ok(place) = Arc::clone(&places).try_acquire_owned() else {
            warn!(%peer, "refused an HTTP connection: {} are open", limits::HTTP_CONNECTIONS);
            net::turn_away(stream, TOO_MANY);
            continue;
        };
        let connection =
            http.serve_connection(TokioIo::new(stream), service.clone()).with_upgrades();
        let stop = hub.stop.clone();
        tokio::spawn(async move {
            if let Some(Err(error)) = stop.run_until_cancelled(connection).await {
                debug!(%peer, %error, "an HTTP connection has failed");
            }
            drop(place);
        });
    }
}
