//! All that a line's task owns, whichever way its units are attached.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use ibm2848_code::Station;
use ibm2848_control_unit::{Attachment, Counts, Key, KeyError, PrinterState, Units};
use ibm2848_trace::Step;
use tokio::{sync::watch, time::Instant};

use super::{faults::Injector, journal::Journal, paper::Paper, view::View};
use crate::{
    StartError,
    config::{self, Faults},
};

/// The bytes that a line may keep of what is past.
#[derive(Clone, Copy)]
pub struct Memory {
    pub history: usize,
    pub paper: usize,
}

pub struct State {
    pub config: Arc<config::Line>,
    pub units: Units,
    pub journal: Journal,
    pub injector: Injector,
    /// Each printer's paper, and the state that was last reported for it.
    papers: BTreeMap<Station, (Paper, PrinterState)>,
    /// The earliest deadline of the papers, kept so that a poll need not look at each.
    papers_due: Option<Instant>,
    /// `None` for a remote line's host, or each device that a local host has attached.
    hosts: BTreeSet<Option<Station>>,
    watched: BTreeMap<Station, watch::Sender<Arc<View>>>,
    /// Polls that the control unit never saw, because the express lane answered them.
    express_polls: u64,
    has_news: bool,
    wants_reopening: bool,
}

impl State {
    pub fn new(config: Arc<config::Line>, memory: Memory) -> Result<Self, StartError> {
        let paper = |unit: &config::Unit| {
            Some((
                unit.hardware.printer_station()?,
                (Paper::new(unit, memory.paper), PrinterState::Ready),
            ))
        };
        let journal = Journal::new(&config, memory.history).map_err(|cause| StartError::Trace {
            path: config.trace.clone().unwrap_or_default(),
            cause,
        })?;
        let mut state = Self {
            units: Units::new(config.hardware())?,
            journal,
            injector: Injector::new(Faults::default()),
            papers: config.units.iter().filter_map(paper).collect(),
            papers_due: None,
            hosts: BTreeSet::new(),
            watched: BTreeMap::new(),
            express_polls: 0,
            has_news: false,
            wants_reopening: false,
            config,
        };
        state.set_faults(state.config.faults.clone());
        Ok(state)
    }

    pub fn record(&mut self, step: &Step) {
        self.journal.recorder.happened(step);
    }

    pub fn counts(&self) -> Counts {
        let mut counts = self.units.counts();
        counts.polls += self.express_polls;
        counts
    }

    pub fn count_express_polls(&mut self, polls: u64) {
        self.express_polls += polls;
        self.journal.recorder.repeated(polls);
    }

    /// Whether no hold, pace or fault stands between an idle poll and its EOT.
    pub fn answers_idle_polls_at_once(&self) -> bool {
        let Faults { noise, loss, .. } = self.injector.faults();
        self.config.poll_hold.is_zero() && self.config.baud.is_none() && noise + loss == 0.0
    }

    pub fn paper(&self, printer: Station) -> Option<&Paper> {
        self.papers.get(&printer).map(|(paper, _)| paper)
    }

    pub fn has_any_host(&self) -> bool {
        !self.hosts.is_empty()
    }

    pub fn has_host(&self, station: Station) -> bool {
        self.hosts.contains(&Some(station).filter(|_| self.config.attachment == Attachment::Local))
    }

    /// Notes that a host has come or gone: on a local line, at `device`.
    pub fn set_host(&mut self, device: Option<Station>, connected: bool) {
        if connected {
            self.hosts.insert(device)
        } else {
            self.hosts.remove(&device)
        };
        let affected: Vec<Station> =
            device.map_or_else(|| self.watched.keys().copied().collect(), |device| vec![device]);
        for station in affected {
            self.publish(station);
        }
    }

    pub fn watch(&mut self, station: Station) -> watch::Receiver<Arc<View>> {
        if let Some(sender) = self.watched.get(&station) {
            return sender.subscribe();
        }
        let (sender, receiver) = watch::channel(Arc::new(View::of(self, station)));
        self.watched.insert(station, sender);
        receiver
    }

    pub fn press(&mut self, station: Station, keys: &[Key]) -> Result<(), KeyError> {
        self.units.press(station, keys)?;
        self.record(&Step::Keys(station, keys.iter().copied().collect()));
        Ok(())
    }

    pub fn set_printer_switch(&mut self, printer: Station, chosen: PrinterState) {
        if let Some((paper, _)) = self.papers.get_mut(&printer) {
            paper.switch = chosen;
        }
        self.report_printers();
        self.publish(printer);
    }

    pub fn faults(&self) -> Faults {
        let not_ready =
            self.papers.iter().filter(|(_, (paper, _))| paper.switch == PrinterState::NotReady);
        Faults {
            printers_not_ready: not_ready.map(|(printer, _)| printer.unit).collect(),
            ..self.injector.faults().clone()
        }
    }

    pub fn set_faults(&mut self, faults: Faults) {
        let switches = self.units.iter().map(|unit| (unit.config().address, unit.is_switched_on()));
        let flipped: Vec<_> = switches
            .filter(|(address, is_on)| *is_on == faults.units_off.contains(address))
            .collect();
        for (address, was_on) in flipped {
            self.units.set_switched_on(address, !was_on);
            self.record(&Step::Power(address, !was_on));
        }
        for (printer, (paper, _)) in &mut self.papers {
            if faults.printers_not_ready.contains(&printer.unit) {
                paper.switch = PrinterState::NotReady;
            } else if paper.switch == PrinterState::NotReady {
                paper.switch = PrinterState::Ready;
            }
        }
        self.report_printers();
        self.injector = Injector::new(faults);
        self.roll_for_buffer_parity();
    }

    /// Decides whether the next read of a display's buffer fails.
    pub fn roll_for_buffer_parity(&mut self) {
        let fails = self.injector.next_read_fails();
        if fails != self.units.has_buffer_parity_error() {
            self.units.set_buffer_parity_error(fails);
            self.record(&Step::BufferParityError(fails));
        }
    }

    /// Every screen that is not blank, as steps of a trace.
    pub fn screens(&self) -> Vec<Step> {
        let displays = self.units.iter().flat_map(|unit| unit.config().displays());
        let displays = displays.filter_map(|station| Some((station, self.units.display(station)?)));
        displays
            .filter(|(_, display)| !display.screen().is_blank())
            .map(|(station, display)| Step::Screen(station, display.into()))
            .collect()
    }

    pub fn reopen_files(&mut self) {
        self.wants_reopening = true;
    }

    /// Whether any device has changed since the last call.
    pub fn take_news(&mut self) -> bool {
        std::mem::take(&mut self.has_news)
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.papers_due.into_iter().chain(self.journal.deadline()).min()
    }

    /// Does what has become due, prints what waits to be printed, and tells the viewers.
    pub async fn settle(&mut self) {
        let is_due =
            |deadline: Option<Instant>| deadline.is_some_and(|deadline| deadline <= Instant::now());
        let reopen = std::mem::take(&mut self.wants_reopening);
        if reopen || is_due(self.papers_due) {
            for (paper, _) in self.papers.values_mut() {
                paper.tick(Instant::now()).await;
                if reopen {
                    paper.reopen().await;
                }
            }
            self.report_printers();
        }
        if self.units.has_changed() {
            self.print_jobs().await;
            self.report_printers();
            self.has_news = true;
            self.units.take_changed().for_each(|station| self.publish(station));
        }
        self.journal.collect();
        if reopen {
            self.journal.reopen().await;
        }
        if is_due(self.journal.deadline()) {
            self.journal.flush().await;
        }
    }

    /// Puts on paper what the printers hold. The trace hears of a printer that this makes busy only
    /// in [`settle`](Self::settle), so that it stands after the answer to the block.
    pub async fn print_jobs(&mut self) {
        while let Some(job) = self.units.print_job() {
            let Some((paper, _)) = self.papers.get_mut(&job.printer) else { return };
            let printed = paper.print(&job.paper).await;
            self.units.set_printer_state(job.printer, paper.state());
            if printed {
                self.units.printed(job.printer);
            }
        }
    }

    /// Tells the control unit, and the trace, of each printer whose state has changed.
    fn report_printers(&mut self) {
        for (printer, (paper, told)) in &mut self.papers {
            if std::mem::replace(told, paper.state()) != *told {
                self.units.set_printer_state(*printer, *told);
                self.journal.recorder.happened(&Step::Printer(*printer, *told));
            }
        }
        self.papers_due = self.papers.values().filter_map(|(paper, _)| paper.deadline()).min();
    }

    fn publish(&mut self, station: Station) {
        match self.watched.get(&station) {
            Some(sender) if sender.is_closed() => drop(self.watched.remove(&station)),
            Some(sender) => {
                let view = View::of(self, station);
                if **sender.borrow() != view {
                    sender.send_replace(Arc::new(view));
                }
            }
            None => {}
        }
    }
}
