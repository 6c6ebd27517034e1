//! One host at a time has a remote line, or a device of a local one: the first to ask, until it closes.

use std::{
    net::SocketAddr,
    sync::{Mutex, PoisonError},
    time::Duration,
};

use tokio::{sync::MutexGuard, time::timeout};

/// A host that has just closed may have bytes under way still. Its successor waits that long.
const HANDOVER: Duration = Duration::from_millis(500);

/// Something that one host at a time may have.
#[derive(Default)]
pub struct Exclusive {
    mutex: tokio::sync::Mutex<()>,
    holder: Mutex<Option<SocketAddr>>,
}

impl Exclusive {
    /// The host has it until the guard is dropped. If another keeps it, the error names that host.
    pub async fn lock(&self, peer: SocketAddr) -> Result<MutexGuard<'_, ()>, String> {
        let guard = timeout(HANDOVER, self.mutex.lock()).await;
        let mut holder = self.holder.lock().unwrap_or_else(PoisonError::into_inner);
        if let Ok(guard) = guard {
            *holder = Some(peer);
            return Ok(guard);
        }
        Err(holder.map_or_else(|| "another host".to_owned(), |peer| format!("the host at {peer}")))
    }
}
