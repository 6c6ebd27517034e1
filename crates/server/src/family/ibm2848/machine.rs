//! The 2848s of a line, as its task sees them.

use std::sync::Arc;

use ibm2848_code::{
    Station,
    local::{Ccw, UnitFrame},
};
use tokio::{
    sync::{mpsc, watch},
    time::Instant,
};
use tracing::{error, warn};

use super::{
    diagnosis, keys,
    printer::Mechanism,
    remote::{Connection, RemoteHost},
    state::State,
};
use crate::{
    config::Faults,
    line::{Activity, Machine, channel::Subchannels, watch::Recording},
    station::{Key, KeyError, View, station_id},
};

pub struct Ibm2848 {
    pub state: State,
    host: Option<RemoteHost>,
}

impl Ibm2848 {
    pub fn new(state: State) -> Self {
        Self { state, host: None }
    }

    /// A remote host has been given the line.
    pub fn connect(&mut self, connection: Connection) {
        self.host = Some(RemoteHost::new(connection, &mut self.state));
    }

    fn has_block_in_hand(&self) -> bool {
        self.host.as_ref().is_some_and(RemoteHost::has_block_in_hand)
    }

    fn entered(&self) -> impl Iterator<Item = Station> {
        self.state
            .displays()
            .filter(|(_, display)| display.has_message())
            .map(|(station, _)| station)
    }
}

impl Machine for Ibm2848 {
    /// The host comes first, and what watches after it.
    async fn work(&mut self, is_stopping: bool) {
        loop {
            if let Some(host) = &mut self.host {
                host.work(&mut self.state, is_stopping).await;
            }
            if let Some(host) = self.host.take_if(|host| host.has_left()) {
                host.hang_up(&mut self.state);
            }
            self.state.settle().await;
            if self.host.is_none() || !self.state.has_news() {
                return;
            }
        }
    }

    async fn wait(&mut self) {
        match &mut self.host {
            Some(host) => host.wait(&mut self.state).await,
            None => std::future::pending().await,
        }
    }

    fn deadline(&self) -> Option<Instant> {
        let host = self.host.as_ref().and_then(RemoteHost::deadline);
        host.into_iter().chain(self.state.deadline()).min()
    }

    fn is_carrying(&self) -> bool {
        self.host.as_ref().and_then(RemoteHost::deadline).is_some()
    }

    fn is_unfinished(&self) -> bool {
        let can_be_taken =
            |station| self.state.has_host(station) && self.state.is_switched_on(station);
        self.has_block_in_hand()
            || self.entered().any(can_be_taken)
            || self.state.printers().any(Mechanism::is_behind)
    }

    async fn close(&mut self) {
        if self.has_block_in_hand() {
            warn!("stopping with a block unfinished");
        }
        for station in self.entered() {
            let station = station_id(&self.state.config.name, station);
            error!(%station, "an entered message is lost: no host took it before the server stopped");
        }
        self.state.printers().for_each(Mechanism::log_lost_text);
        if let Some(host) = self.host.take() {
            host.hang_up(&mut self.state);
            self.state.settle().await;
        }
        self.state.end_trace().await;
    }

    fn view(&self, station: Station) -> View {
        self.state.view(station)
    }

    fn watch(&mut self, station: Station) -> watch::Receiver<Arc<View>> {
        self.state.watch(station)
    }

    fn press(&mut self, station: Station, keys: &[Key]) -> Result<(), KeyError> {
        Ok(self.state.press(station, &keys::on_a_2260(keys)?)?)
    }

    fn expect_no_answer(&mut self, station: Station) {
        self.state.units.expect_no_answer(station);
    }

    fn repeat_attention(&mut self, station: Station) {
        self.state.repeat_attention(station);
    }

    fn paper(&self, station: Station) -> Option<&str> {
        self.state.paper(station)
    }

    fn activity(&self) -> Activity {
        let counts = self.state.units.counts();
        Activity {
            has_host: self.state.has_any_host(),
            polls: counts.polls,
            messages: counts.messages,
            writes: counts.writes,
            errors: vec![
                ("parity", counts.parity_errors),
                ("lrc", counts.lrc_errors),
                ("repeat", counts.repeats),
                ("overrun", counts.overruns),
                ("unit_check", counts.unit_checks),
            ],
        }
    }

    fn recording(&self, from: u64) -> Box<dyn Recording> {
        self.state.recording(from)
    }

    fn trace_ending(&self) -> String {
        self.state.trace_ending()
    }

    fn reopen_files(&mut self) {
        self.state.reopen_files();
    }

    fn faults(&self) -> Faults {
        self.state.faults()
    }

    fn set_faults(&mut self, faults: Faults) {
        self.state.set_faults(faults);
    }
}

impl Subchannels for Ibm2848 {
    fn attach(&mut self, station: Station, frames: mpsc::UnboundedSender<UnitFrame>) {
        self.state.attach(station, frames);
    }

    fn detach(&mut self, station: Station) {
        self.state.detach(station);
    }

    fn start(&mut self, station: Station, command: Ccw) {
        self.state.start(station, command);
    }

    fn begin_chain(&mut self, station: Station) {
        self.state.begin_chain(station);
    }

    fn end_chain(&mut self, station: Station) {
        self.state.end_chain(station);
    }

    fn advice(first_bytes: &[u8]) -> Option<&'static str> {
        diagnosis::is_remote(first_bytes)
            .then_some("the host speaks the remote line: set attachment = \"remote\"")
    }
}
