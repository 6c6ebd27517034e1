//! The HTTP port: the page, and the routes for scripts. `openapi.json` describes them.

mod access;
mod caller;
mod cookie;
mod lines;
mod live;
mod metrics;
mod page;
mod refusal;
mod site;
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
use hyper::{
    Request,
    body::Incoming,
    server::conn::http1,
    service::{Service, service_fn},
};
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use tokio::{net::TcpListener, sync::Semaphore};
use tracing::{debug, warn};

use self::{access::Authenticator, caller::Peer, refusal::Refusal};
use crate::{hub::Hub, limits, net};

const TOO_MANY: &str = "HTTP/1.1 503 Service Unavailable\r\nconnection: close\r\n\
                        content-length: 21\r\n\r\ntoo many connections\n";

fn routes(hub: &Arc<Hub>, port: u16) -> Router {
    let authenticator = Arc::new(Authenticator::new(Arc::clone(hub), port));
    let for_staff = staff_routes()
        .with_state(Arc::clone(hub))
        .route("/logout", post(access::logout).with_state(Arc::clone(&authenticator)))
        .layer(middleware::from_fn(access::require_staff));
    let for_visitors = page::routes()
        .route("/api/live", get(live::open).with_state(live::Sockets::new(Arc::clone(hub))))
        .layer(middleware::from_fn(access::require_role));
    for_visitors
        .merge(for_staff)
        .layer(middleware::from_fn_with_state(Arc::clone(&authenticator), access::identify))
        .route("/login", get(access::form).post(access::login).with_state(authenticator))
        .merge(page::login_routes())
        .layer(middleware::from_fn_with_state(Arc::clone(hub), site::refuse_other_sites))
        .route("/healthz", get(async || "ok\n"))
        .layer(DefaultBodyLimit::max(limits::HTTP_REQUEST))
}

fn staff_routes() -> Router<Arc<Hub>> {
    let openapi = ([(header::CONTENT_TYPE, "application/json")], include_str!("openapi.json"));
    Router::new()
        .route("/api/openapi.json", get(async move || openapi))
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
}

pub async fn serve(listener: TcpListener, hub: Arc<Hub>) {
    let port = listener.local_addr().map_or(0, |address| address.port());
    let routes = TowerToHyperService::new(routes(&hub, port));
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new())
        .header_read_timeout(limits::HTTP_ARRIVAL)
        .max_header_size(limits::HTTP_REQUEST);
    let permits = Arc::new(Semaphore::new(limits::HTTP_CONNECTIONS));
    while let Some((stream, peer)) = hub.stop.run_until_cancelled(net::accept(&listener)).await {
        let Ok(permit) = Arc::clone(&permits).try_acquire_owned() else {
            warn!(%peer, "refused an HTTP connection: {} are open", limits::HTTP_CONNECTIONS);
            net::turn_away(stream, TOO_MANY);
            continue;
        };
        let routes = routes.clone();
        let service = service_fn(move |mut request: Request<Incoming>| {
            request.extensions_mut().insert(Peer(peer));
            routes.call(request)
        });
        let connection = http.serve_connection(TokioIo::new(stream), service).with_upgrades();
        let stop = hub.stop.clone();
        tokio::spawn(async move {
            if let Some(Err(error)) = stop.run_until_cancelled(connection).await {
                debug!(%peer, %error, "an HTTP connection has failed");
            }
            drop(permit);
        });
    }
}
