//! The grace that a line has once the server is told to stop.

use ibm2848_code::Station;
use tokio::time::Instant;
use tracing::{error, warn};

use super::{printer::Mechanism, remote::RemoteHost, state::State, watch::station_id};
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

    /// Whether nothing is left that a host or a printer could finish, or the time for it is up.
    pub fn is_over(&self, state: &State, host: Option<&RemoteHost>) -> bool {
        let can_be_taken = |station| state.has_host(station) && state.is_switched_on(station);
        let is_unfinished = host.is_some_and(RemoteHost::has_block_in_hand)
            || entered(state).any(can_be_taken)
            || state.printers().any(Mechanism::is_behind);
        !is_unfinished || self.deadline() <= Instant::now()
    }
}

/// Logs all that ends with the line though somebody was waiting for it.
pub fn log_losses(state: &State, host: Option<&RemoteHost>) {
    if host.is_some_and(RemoteHost::has_block_in_hand) {
        warn!("stopping with a block unfinished");
    }
    for station in entered(state) {
        let station = station_id(&state.config.name, station);
        error!(%station, "an entered message is lost: no host took it before the server stopped");
    }
    state.printers().for_each(Mechanism::log_lost_text);
}

fn entered(state: &State) -> impl Iterator<Item = Station> {
    state.displays().filter(|(_, display)| display.has_message()).map(|(station, _)| station)
}
