//! The HTTP port: the page, and the routes for scripts. `openapi.json` describes them.

mod access;
mod authenticator;
mod caller;
mod cookie;
mod limit;
mod lines;
mod live;
mod login;
mod metrics;
mod page;
mod refusal;
mod revocation;
mod site;
mod stations;
mod wait;

use std::sync::Arc;

use axum::{
    Router,
    extract::DefaultBodyLimit,
    http::{StatusCode, header},
    middleware,
    routing::{get, post},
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
use tokio::net::TcpListener;
use tracing::{debug, warn};

use self::{authenticator::Authenticator, caller::Peer, limit::ConnectionLimit};
pub use self::{
    caller::Caller,
    refusal::{Body, Refusal},
    revocation::Revocations,
};
use crate::{hub::Hub, limits, net, operator::Role};

const TOO_MANY: &str = "HTTP/1.1 503 Service Unavailable\r\nconnection: close\r\n\
                        content-length: 21\r\n\r\ntoo many connections\n";

/// Routes beyond those that every terminal has.
#[derive(Default)]
pub struct Routes {
    pub for_staff: Router<Arc<Hub>>,
    pub for_visitors: Router,
}

impl Routes {
    pub fn merge(self, other: Self) -> Self {
        Self {
            for_staff: self.for_staff.merge(other.for_staff),
            for_visitors: self.for_visitors.merge(other.for_visitors),
        }
    }
}

fn routes(hub: &Arc<Hub>, authenticator: Arc<Authenticator>, further: Routes) -> Router {
    let for_staff = staff_routes()
        .merge(further.for_staff)
        .with_state(Arc::clone(hub))
        .layer(middleware::from_fn(access::end_with_sign_in))
        .route("/logout", post(login::logout).with_state(Arc::clone(&authenticator)))
        .layer(middleware::from_fn(access::require_staff));
    let for_visitors = page::routes()
        .merge(further.for_visitors)
        .route("/api/live", get(live::open).with_state(live::Sockets::new(Arc::clone(hub))))
        .layer(middleware::from_fn(access::require_role));
    for_visitors
        .merge(for_staff)
        .layer(middleware::from_fn_with_state(Arc::clone(&authenticator), access::identify))
        .route("/login", get(login::form).post(login::login).with_state(authenticator))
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
        .route("/api/lines", get(lines::list))
        .route("/api/lines/{name}/monitor", get(lines::monitor))
        .route("/api/lines/{name}/trace", get(lines::trace))
        .route("/api/lines/{name}/faults", get(lines::faults).put(lines::set_faults))
        .route("/metrics", get(metrics::metrics))
        .fallback(async || {
            Refusal::new(StatusCode::NOT_FOUND, "no such route: /api/openapi.json lists them")
        })
}

pub async fn serve(
    listener: TcpListener,
    hub: Arc<Hub>,
    revocations: Revocations,
    further: Routes,
) {
    let port = listener.local_addr().map_or(0, |address| address.port());
    let authenticator = Authenticator::new(Arc::clone(&hub), port, revocations);
    let routes = TowerToHyperService::new(routes(&hub, Arc::new(authenticator), further));
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new())
        .header_read_timeout(limits::HTTP_ARRIVAL)
        .max_header_size(limits::HTTP_REQUEST)
        .max_buf_size(limits::HTTP_REQUEST);
    let limit = ConnectionLimit::new();
    while let Some((stream, peer)) = hub.stop.run_until_cancelled(net::accept(&listener)).await {
        let permit = limit.permit();
        if hub.access.role_without_token() != Some(Role::Staff) {
            permit.count_as_anonymous();
        } else if permit.count_as_staff().is_err() {
            net::turn_away(stream, TOO_MANY);
            continue;
        }
        let (routes, stop, evicted) = (routes.clone(), hub.stop.clone(), permit.evicted.clone());
        let service = service_fn(move |mut request: Request<Incoming>| {
            request.extensions_mut().insert(Peer(peer));
            request.extensions_mut().insert(permit.clone());
            routes.call(request)
        });
        let connection = http.serve_connection(TokioIo::new(stream), service).with_upgrades();
        tokio::spawn(async move {
            tokio::select! {
                served = connection => if let Err(error) = served {
                    debug!(%peer, %error, "an HTTP connection has failed");
                },
                () = evicted.cancelled() => warn!(%peer, "closed the oldest anonymous connection"),
                () = stop.cancelled() => {}
            }
        });
        // Let it speak, so that a burst behind it cannot evict staff whose request has arrived.
        tokio::task::yield_now().await;
    }
}
