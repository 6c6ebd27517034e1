//! The control units of a line, whichever way they are attached.
//!
//! A change reaches the units and the recorder in one step, and what follows from it (a PRINT that
//! can start, a local device's interrupt) follows before the next. A replay does the same, which is
//! why whatever is recorded replays.

mod faults;
mod hosts;
mod injector;
mod printing;
mod recording;
mod subchannels;

use std::{collections::BTreeMap, io, mem, sync::Arc};

use ibm2848_code::Station;
use ibm2848_control_unit::{ControlUnit, Display, Key, KeyError, Units};
use ibm2848_trace::{Recorder, Scribe, Step};
use tokio::{sync::watch, time::Instant};

use self::hosts::Hosts;
pub use self::injector::Injector;
use super::{
    printer::Mechanism,
    view::{self, Surroundings},
};
use crate::{
    config::{self, Faults},
    line::{
        Memory,
        watch::{Journal, Viewers},
    },
    station::{View, station_id},
};

pub struct State {
    pub config: Arc<config::Line>,
    pub units: Units,
    pub recorder: Recorder,
    pub injector: Injector,
    journal: Journal<Scribe>,
    printers: BTreeMap<Station, Mechanism>,
    /// The earliest deadline of the printers, kept so that a poll need not look at each.
    printers_due: Option<Instant>,
    hosts: Hosts,
    viewers: Viewers,
    has_news: bool,
    wants_reopening: bool,
}

impl State {
    /// Fails if the trace file cannot be written.
    pub fn new(config: Arc<config::Line>, units: Units, memory: Memory) -> io::Result<Self> {
        let printer = |unit: &config::Unit| {
            Some((unit.hardware.printer_station()?, Mechanism::new(unit, memory.paper)))
        };
        let header = || recording::header(&config);
        let mut state = Self {
            units,
            recorder: Recorder::new(config.wire),
            journal: Journal::new(&config, Scribe::new(config.wire), header, memory.history)?,
            injector: Injector::new(Faults::default()),
            printers: config.units.iter().filter_map(printer).collect(),
            printers_due: None,
            hosts: Hosts::none(config.attachment),
            viewers: Viewers::default(),
            has_news: false,
            wants_reopening: false,
            config,
        };
        state.set_faults(state.config.faults.clone());
        Ok(state)
    }

    pub fn press(&mut self, station: Station, keys: &[Key]) -> Result<(), KeyError> {
        self.units.press(station, keys)?;
        self.happened(&Step::Keys(station, keys.iter().copied().collect()));
        self.report_printers();
        Ok(())
    }

    pub fn has_any_host(&self) -> bool {
        self.hosts.any()
    }

    pub fn has_host(&self, station: Station) -> bool {
        self.hosts.reach(station)
    }

    pub fn set_remote_host(&mut self, is_connected: bool) {
        self.hosts = Hosts::Remote { is_connected };
        if !is_connected {
            self.happened(&Step::HangUp(None));
            self.report_printers();
        }
        for station in self.viewers.stations() {
            self.publish(station);
        }
    }

    pub fn displays(&self) -> impl Iterator<Item = (Station, &Display)> {
        let stations = self.units.iter().flat_map(|unit| unit.config().displays());
        stations.filter_map(|station| Some((station, self.units.display(station)?)))
    }

    pub fn is_switched_on(&self, station: Station) -> bool {
        self.units.unit(station.unit).is_some_and(ControlUnit::is_switched_on)
    }

    /// `station` must be a device of the line.
    pub fn view(&self, station: Station) -> View {
        let surroundings = Surroundings {
            id: station_id(&self.config.name, station),
            has_host: self.has_host(station),
            is_switched_on: self.is_switched_on(station),
        };
        match self.units.display(station) {
            Some(display) => view::of_display(display, surroundings),
            None => view::of_printer(&self.printers[&station], surroundings),
        }
    }

    pub fn watch(&mut self, station: Station) -> watch::Receiver<Arc<View>> {
        let view = self.view(station);
        self.viewers.subscribe(station, view)
    }

    pub fn reopen_files(&mut self) {
        self.wants_reopening = true;
    }

    /// Whether any device has changed since [`take_news`](Self::take_news).
    pub fn has_news(&self) -> bool {
        self.has_news
    }

    pub fn take_news(&mut self) -> bool {
        mem::take(&mut self.has_news)
    }

    /// When [`settle`](Self::settle) has something to do, though nothing else happens.
    pub fn deadline(&self) -> Option<Instant> {
        self.printers_due.into_iter().chain(self.journal.deadline()).min()
    }

    /// Writes the files, runs the local commands that can run, and tells the viewers.
    pub async fn settle(&mut self) {
        let is_due = |deadline: Option<Instant>| deadline.is_some_and(|at| at <= Instant::now());
        if mem::take(&mut self.wants_reopening) {
            self.reopen_printers().await;
            self.journal.reopen().await;
        }
        if is_due(self.printers_due) {
            self.tick_printers().await;
        }
        if self.hosts.local().is_some() {
            self.run_commands().await;
        }
        if self.units.has_changed() {
            self.has_news = true;
            self.units.take_changed().for_each(|station| self.publish(station));
        }
        self.collect_records();
        if is_due(self.journal.deadline()) {
            self.flush_journal().await;
        }
    }

    /// Records what the units have just been told, and does what follows from it.
    fn happened(&mut self, step: &Step) {
        self.recorder.happened(step);
        self.print_screens();
        self.raise_interrupts();
    }

    fn publish(&mut self, station: Station) {
        if self.viewers.are_watching(station) {
            self.viewers.publish(station, self.view(station));
        }
    }
}
