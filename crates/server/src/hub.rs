//! What the page, the routes and telnet share: the lines, and who may use them.

use std::collections::HashMap;

use ibm2848_code::Station;
use tokio_util::sync::CancellationToken;

use crate::{
    config::Token,
    line::{LineHandle, StationHandle},
};

pub struct Hub {
    lines: Vec<LineHandle>,
    by_name: HashMap<String, usize>,
    /// What a person must show, if anything.
    pub token: Option<Token>,
    /// Names by which a browser may reach the page.
    pub hosts: Vec<String>,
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
        Self { lines, by_name, token, hosts, stop }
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

    /// The station with an id such as `main.A0.A1`.
    pub fn station(&self, id: &str) -> Option<StationHandle> {
        let (line, address) = id.split_once('.')?;
        let (unit, device) = address.split_once('.')?;
        self.line(line)?.station(Station { unit: unit.parse().ok()?, device: device.parse().ok()? })
    }
}
