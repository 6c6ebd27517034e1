//! What the page, the routes and telnet share: the lines, and who may use them.

use std::{collections::HashMap, sync::Arc};

use ibm2848_code::Station;
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;

use crate::{
    config::Token,
    limits,
    line::{LineHandle, StationHandle},
    operator::Seats,
};

pub struct Hub {
    lines: Vec<LineHandle>,
    by_name: HashMap<String, usize>,
    /// What a person must show, if anything.
    pub token: Option<Token>,
    /// Names by which a browser may reach the page.
    pub hosts: Vec<String>,
    /// Who sits at which display.
    pub seats: Seats,
    /// A permit for each WebSocket that may still be opened.
    pub web_sockets: Arc<Semaphore>,
    /// Cancelled when the server stops.
    pub stop: CancellationToken,
}

impl Hub {
    pub fn new(
        lines: Vec<LineHandle>,
        token: Option<Token>,
        hosts: Vec<String>,
        stop: CancellationToken,
    ) -> Self {
        let by_name = lines
            .iter()
            .enumerate()
            .map(|(index, line)| (line.config().name.to_ascii_lowercase(), index))
            .collect();
        let web_sockets = Arc::new(Semaphore::new(limits::WEB_SOCKETS));
        Self { lines, by_name, token, hosts, seats: Seats::default(), web_sockets, stop }
    }

    pub fn lines(&self) -> &[LineHandle] {
        &self.lines
    }

    pub fn line(&self, name: &str) -> Option<&LineHandle> {
        self.by_name.get(&name.to_ascii_lowercase()).map(|index| &self.lines[*index])
    }

    /// Every display and printer, in the order of the configuration.
    pub fn stations(&self) -> impl Iterator<Item = StationHandle> {
        self.lines.iter().flat_map(LineHandle::stations)
    }

    /// Every display, in the order of the configuration.
    pub fn displays(&self) -> impl Iterator<Item = StationHandle> {
        self.stations().filter(|station| !station.is_printer())
    }

    /// The station with an id such as `main.A0.A1`.
    pub fn station(&self, id: &str) -> Option<StationHandle> {
        let (line, address) = id.split_once('.')?;
        let (unit, device) = address.split_once('.')?;
        self.line(line)?.station(Station { unit: unit.parse().ok()?, device: device.parse().ok()? })
    }
}
