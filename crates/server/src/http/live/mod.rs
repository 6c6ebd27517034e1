//! The WebSocket at `/api/live`: views go out and keys come in.
//!
//! Nothing is queued for a viewer. While one does not read, only its own task waits, and each
//! station's newest view replaces the one before.

mod class;
mod input;
mod messages;
mod socket;
mod terminal;
mod viewer;

use std::sync::Arc;

use axum::{
    extract::{State, WebSocketUpgrade, ws::rejection::WebSocketUpgradeRejection},
    http::StatusCode,
    response::Response,
};
use tokio_util::sync::CancellationToken;
use tracing::warn;

use self::{class::Class, socket::Socket, viewer::Viewer};
use super::{caller::Caller, refusal::Refusal};
use crate::{hub::Hub, limits, operator::Role, permits::Permits};

#[derive(Clone)]
pub struct Sockets {
    hub: Arc<Hub>,
    permits: Permits<Class>,
}

impl Sockets {
    pub fn new(hub: Arc<Hub>) -> Self {
        Self { hub, permits: Permits::new(limits::WEB_SOCKETS) }
    }
}

pub async fn open(
    State(Sockets { hub, permits }): State<Sockets>,
    caller: Caller,
    upgrade: Result<WebSocketUpgrade, WebSocketUpgradeRejection>,
) -> Result<Response, Refusal> {
    let role = caller.role.unwrap_or(Role::Visitor);
    let too_many = || {
        let reason = format!("too many viewers: {} WebSockets are open", limits::WEB_SOCKETS);
        warn!("{reason}");
        Refusal::new(StatusCode::SERVICE_UNAVAILABLE, reason)
    };
    // A page cannot read a refused handshake, and asks with a plain GET.
    let upgrade = upgrade.map_err(|_| {
        if permits.has_room_for(Class::of(role)) {
            Refusal::bad_request("this route is a WebSocket")
        } else {
            too_many()
        }
    })?;
    let evicted = CancellationToken::new();
    let permit = permits.acquire(Class::of(role), &evicted).ok_or_else(too_many)?;
    let upgrade = upgrade
        .read_buffer_size(1024)
        .write_buffer_size(0)
        .max_frame_size(limits::WEB_SOCKET_MESSAGE)
        .max_message_size(limits::WEB_SOCKET_MESSAGE);
    Ok(upgrade.on_upgrade(async move |socket| {
        let (stop, is_signed_in) = (hub.stop.clone(), caller.sign_in().is_some());
        let viewer = Viewer::new(hub, Socket::new(socket), permit, role, is_signed_in);
        tokio::select! {
            () = viewer.run(caller.signed_out()) => {}
            () = evicted.cancelled() => {}
            () = stop.cancelled() => {}
        }
    }))
}
