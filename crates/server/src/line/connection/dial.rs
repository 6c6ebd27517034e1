//! A line that calls its host.

use std::time::Duration;

use tokio::time::Instant;
use tokio_util::sync::CancellationToken;
use tracing::{info, warn};

use super::{
    handler::Handler,
    incoming::{Handshake, Incoming},
};
use crate::net::{self, Backoff};

const LONGEST_BACKOFF: Duration = Duration::from_secs(5);

/// Dials, and redials whenever the call fails or ends, until it is dropped.
pub async fn run(address: &str, handler: impl Handler, stop: &CancellationToken) {
    let new_backoff = || Backoff::new(Duration::from_millis(100), LONGEST_BACKOFF);
    let mut backoff = new_backoff();
    let mut has_complained = false;
    loop {
        match net::dial(address).await {
            Ok((stream, peer)) => {
                info!(%peer, "dialled the host");
                handler.line().connections().made.increment();
                has_complained = false;
                let began = Instant::now();
                let incoming = Incoming { stream, peer, handshake: Handshake::new(stop) };
                if handler.serve(incoming).await || began.elapsed() > LONGEST_BACKOFF {
                    backoff = new_backoff();
                }
            }
            Err(error) if !std::mem::replace(&mut has_complained, true) => {
                warn!(address, %error, "cannot reach the host: redialling");
            }
            Err(_) => {}
        }
        backoff.wait().await;
    }
}
