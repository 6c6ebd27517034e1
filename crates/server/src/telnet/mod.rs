//! A 2260 over telnet.

use std::sync::Arc;

use tokio::net::TcpListener;

use crate::hub::Hub;

/// Keeps the port until the server stops.
pub async fn serve(_listener: TcpListener, hub: Arc<Hub>) {
    hub.stop.cancelled().await;
}
