//! Who has a remote line, or a device of a local one: the first to ask, until it closes.

use std::{
    collections::HashMap,
    net::SocketAddr,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use ibm2848_code::Station;
use tokio::sync::OwnedMutexGuard;

/// A host that has just closed may have bytes under way still. Its successor waits that long.
const HANDOVER: Duration = Duration::from_millis(500);

#[derive(Default)]
pub struct Seats(Mutex<HashMap<Option<Station>, Arc<Place>>>);

#[derive(Default)]
struct Place {
    taken: Arc<tokio::sync::Mutex<()>>,
    holder: Mutex<Option<SocketAddr>>,
}

/// Frees the seat when it is dropped.
pub struct Seat {
    _taken: OwnedMutexGuard<()>,
}

impl Seats {
    /// Takes the seat at `device`, or at the whole line for `None`. If it stays taken, names who has it.
    pub async fn take(&self, device: Option<Station>, peer: SocketAddr) -> Result<Seat, String> {
        let place = Arc::clone(
            self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(device).or_default(),
        );
        let taken = tokio::time::timeout(HANDOVER, Arc::clone(&place.taken).lock_owned()).await;
        let mut holder = place.holder.lock().unwrap_or_else(PoisonError::into_inner);
        let taken = taken.map_err(|_| {
            holder
                .map_or_else(|| "another host".to_owned(), |holder| format!("the host at {holder}"))
        })?;
        *holder = Some(peer);
        Ok(Seat { _taken: taken })
    }
}
