//! What the page, the routes and telnet share: the lines, and who may use them.

use std::{collections::HashMap, net::SocketAddr};

use ibm2848_code::Station;
use tokio_util::sync::CancellationToken;

use crate::{
    config::{Config, reachable},
    line::{LineHandle, StationHandle},
    operator::{Access, Pool, Unavailable},
};

pub struct Hub {
    lines: Vec<LineHandle>,
    by_name: HashMap<String, usize>,
    pub access: Access,
    /// Names by which a browser may reach the page.
    pub hosts: Vec<String>,
    /// Where the page is served.
    http: Option<SocketAddr>,
    pub pool: Pool,
    /// Cancelled when the server stops.
    pub stop: CancellationToken,
}

/// Why a name stands for no station.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum UnknownStation {
    #[error("no station {0:?}")]
    Missing(String),
    #[error("more than one line has a station {0:?}: name the line, as in {1}")]
    Ambiguous(String, String),
}

impl Hub {
    /// Call it within a tokio runtime.
    pub fn new(lines: Vec<LineHandle>, config: &Config, stop: CancellationToken) -> Self {
        let by_name = lines
            .iter()
            .enumerate()
            .map(|(index, line)| (line.config().name.to_ascii_lowercase(), index))
            .collect();
        let pool = Pool::start(lines.clone(), config.public, stop.clone());
        Self {
            access: Access::new(config.token.clone(), config.public),
            hosts: config.hosts.clone(),
            http: config.http,
            pool,
            lines,
            by_name,
            stop,
        }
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
        self.stations().filter(StationHandle::is_display)
    }

    /// The display to describe to somebody who has asked for `wanted`, and has none yet.
    pub fn likely_display(
        &self,
        wanted: Option<&StationHandle>,
    ) -> Result<StationHandle, Unavailable> {
        wanted.cloned().or_else(|| self.displays().next()).ok_or(Unavailable::NoDisplay)
    }

    /// A sentence that tells somebody with no browser where the page has `display`.
    pub fn where_to_see(&self, display: &StationHandle) -> String {
        let view = format!("#/station/{}", display.id());
        match (self.http, self.hosts.first()) {
            (None, _) => " The page, which would show them, is off.".to_owned(),
            (Some(_), Some(name)) => format!(" See {name}/{view}"),
            (Some(address), None) => format!(" See http://{}/{view}", reachable(address)),
        }
    }

    /// As [`find_station`](Self::find_station), without the reason.
    pub fn station(&self, name: &str) -> Option<StationHandle> {
        self.find_station(name).ok()
    }

    /// The station `main.A0.A1` or `main.A0A1`, in any case. The line may be left out if only one has
    /// that address.
    pub fn find_station(&self, name: &str) -> Result<StationHandle, UnknownStation> {
        let excerpt = || name.chars().take(100).collect();
        let on_named_line = || {
            let (line, address) = name.trim().split_once('.')?;
            self.line(line)?.station(address.parse().ok()?)
        };
        if let Some(station) = on_named_line() {
            return Ok(station);
        }
        let address: Option<Station> = name.parse().ok();
        let mut found = self.lines.iter().filter_map(|line| line.station(address?));
        match (found.next(), found.next()) {
            (Some(only), None) => Ok(only),
            (Some(first), Some(_)) => Err(UnknownStation::Ambiguous(excerpt(), first.id())),
            (None, _) => Err(UnknownStation::Missing(excerpt())),
        }
    }
}
