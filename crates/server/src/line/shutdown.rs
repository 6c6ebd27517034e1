//! The grace that a line has once the server is told to stop.

use tokio::time::Instant;

use crate::limits;

pub struct Shutdown {
    last_traffic: Instant,
    over_at: Instant,
}

impl Shutdown {
    pub fn begin() -> Self {
        Self { last_traffic: Instant::now(), over_at: Instant::now() + limits::STOP }
    }

    pub fn note_traffic(&mut self) {
        self.last_traffic = Instant::now();
    }

    pub fn deadline(&self) -> Instant {
        self.over_at.min(self.last_traffic + limits::STOP_SILENCE)
    }
}
