//! The control unit with its clock, its hosts' connections and its trace.
//!
//! Each input reaches the unit and the trace in one step, and its interrupts follow before the next.
//! A replay does the same, which is why whatever is recorded replays.

use std::{collections::BTreeMap, io, ops::Deref, time::Duration};

use ibm2848_code::local::{Ccw, Ending, UnitFrame};
use ibm2848_graphic_unit::{Check, DisplayId, GraphicUnit, KeyError, Keys, Pen, Point};
use ibm2848_trace::{
    Entry,
    graphic::{ExpectedPicture, Record, Scribe, Step, header},
};
use tokio::{sync::mpsc, time::Instant};

use crate::{
    config,
    line::watch::{self, Journal, Recording},
};

/// Time beyond this is not made up for, as after a computer has been asleep.
const MOST_BEHIND: Duration = Duration::from_secs(1);

/// The longest that a chain keeps the machine's clock waiting.
const LONGEST_HOLD: Duration = Duration::from_millis(250);

pub struct Unit {
    hardware: GraphicUnit,
    /// When the machine's time was zero.
    epoch: Instant,
    held_until: Option<Instant>,
    hosts: BTreeMap<DisplayId, mpsc::UnboundedSender<UnitFrame>>,
    header: String,
    pub journal: Journal<Scribe>,
}

/// It can be looked at freely, but not changed behind the trace's back.
impl Deref for Unit {
    type Target = GraphicUnit;

    fn deref(&self) -> &GraphicUnit {
        &self.hardware
    }
}

impl Unit {
    /// Fails if the trace file cannot be written.
    pub fn new(
        settings: &config::Graphic,
        line: &config::Line,
        history: usize,
    ) -> io::Result<Self> {
        let header = header(settings.model, settings.displays);
        Ok(Self {
            hardware: GraphicUnit::new(settings.model),
            epoch: Instant::now(),
            held_until: None,
            hosts: BTreeMap::new(),
            journal: Journal::new(line, Scribe::new(settings.model), || header.clone(), history)?,
            header,
        })
    }

    /// When a program has more to do.
    pub fn due(&self) -> Option<Instant> {
        let due = self.epoch + self.hardware.deadline()?;
        Some(self.held_until.map_or(due, |end| due.max(end)))
    }

    /// On a channel, chained commands follow each other within microseconds. Over a network they do
    /// not, so the programs wait for the chain, and make the time up afterwards.
    pub fn hold_clock(&mut self) {
        self.catch_up();
        self.held_until.get_or_insert_with(|| Instant::now() + LONGEST_HOLD);
    }

    pub fn release_clock(&mut self) {
        self.held_until = None;
    }

    /// Runs the programs up to the present.
    pub fn catch_up(&mut self) {
        let now = Instant::now();
        self.held_until.take_if(|end| *end <= now);
        if self.held_until.is_some() {
            return;
        }
        if let Some(due) = self.due() {
            self.epoch += now.duration_since(due).saturating_sub(MOST_BEHIND);
        }
        let time = now - self.epoch;
        while let Some(deadline) = self.hardware.deadline().filter(|deadline| *deadline <= time) {
            self.hardware.advance_to(deadline);
            self.raise_interrupts();
        }
        self.hardware.advance_to(time);
    }

    pub fn take_changed(&mut self) -> impl Iterator<Item = DisplayId> + use<> {
        self.hardware.take_changed()
    }

    pub fn has_host(&self, id: DisplayId) -> bool {
        self.hosts.contains_key(&id)
    }

    pub fn attach(&mut self, id: DisplayId, frames: mpsc::UnboundedSender<UnitFrame>) {
        self.catch_up();
        self.hosts.insert(id, frames);
        self.send(id, UnitFrame::AttachedGraphic(self.model()));
        self.happened(Step::Attach(id));
    }

    /// The picture stays, and so does an interrupt that comes before the next host.
    pub fn detach(&mut self, id: DisplayId) {
        self.catch_up();
        self.hosts.remove(&id);
        self.hardware.hang_up(id);
        self.happened(Step::HangUp(id));
    }

    /// Carries out a host's command, and sends it the ending.
    pub fn execute(&mut self, id: DisplayId, ccw: Ccw) -> Ending {
        self.catch_up();
        let ending = self.hardware.execute(id, &ccw);
        self.send(id, UnitFrame::Ended(ending.clone()));
        self.record(Step::Command(id, ccw));
        self.happened(Step::Ended(id, ending.clone()));
        ending
    }

    /// Carries out a host's reset, and sends it the ending.
    pub fn reset(&mut self, id: DisplayId) {
        self.input(Step::Reset(id), |unit| unit.reset(id));
        self.send(id, UnitFrame::Ended(Ending::normal(0)));
    }

    pub fn press(&mut self, id: DisplayId, keys: Keys) -> Result<(), KeyError> {
        self.catch_up();
        self.hardware.press(id, &keys)?;
        self.happened(Step::Keys(id, keys));
        Ok(())
    }

    pub fn hold_pen(&mut self, id: DisplayId, pen: Option<Pen>) {
        if self.display(id).pen() != pen {
            self.input(Step::Pen(id, pen), |unit| unit.hold_pen(id, pen));
        }
    }

    pub fn tap(&mut self, id: DisplayId, at: Point) {
        self.input(Step::Tap(id, at), |unit| unit.tap(id, at));
    }

    pub fn wipe(&mut self, id: DisplayId) {
        self.input(Step::Wipe(id), |unit| unit.wipe(id));
    }

    pub fn fail(&mut self, id: DisplayId, check: Check) {
        self.input(Step::Fail(id, check), |unit| unit.fail(id, check));
    }

    pub fn set_switched_on(&mut self, is_on: bool) {
        if self.is_switched_on() != is_on {
            self.input(Step::Power(is_on), |unit| unit.set_switched_on(is_on));
        }
    }

    pub fn recording(&self, from: u64) -> Box<dyn Recording> {
        let header = self.header.clone();
        self.journal.since(from, Vec::new(), move || header.clone())
    }

    pub fn trace_ending(&self) -> String {
        let mut scribe = Scribe::new(self.model());
        self.pictures().iter().map(|picture| scribe.record(picture).to_string() + "\n").collect()
    }

    pub async fn end_trace(&mut self) {
        if self.journal.has_file() {
            self.journal.collect(self.pictures(), false);
            self.journal.flush().await;
        }
    }

    /// What each display that runs shows.
    fn pictures(&self) -> Vec<Record> {
        let running = DisplayId::ALL.into_iter().filter(|id| self.display(*id).is_running());
        let picture = |id| Step::Picture(id, ExpectedPicture::of(self, id));
        running.map(|id| Record::new(self.now(), picture(id))).collect()
    }

    fn input(&mut self, step: Step, act: impl FnOnce(&mut GraphicUnit)) {
        self.catch_up();
        act(&mut self.hardware);
        self.happened(step);
    }

    fn happened(&mut self, step: Step) {
        self.record(step);
        self.raise_interrupts();
    }

    fn record(&mut self, step: Step) {
        self.journal.collect([Record::new(self.now(), step)], false);
    }

    fn raise_interrupts(&mut self) {
        for id in DisplayId::ALL {
            while self.has_host(id)
                && let Some(status) = self.hardware.take_interrupt(id)
            {
                self.send(id, UnitFrame::Interrupt(status));
                self.record(Step::Interrupt(id, status));
            }
        }
    }

    /// A connection that has gone is about to be detached.
    fn send(&self, id: DisplayId, frame: UnitFrame) {
        let _gone = self.hosts.get(&id).map(|frames| frames.send(frame));
    }
}

impl watch::Scribe for Scribe {
    type Record = Record;

    fn size(record: &Record) -> usize {
        record.size()
    }

    fn begins_afresh(record: &Record) -> bool {
        record.stands_alone()
    }

    fn entry(&mut self, record: &Record) -> Entry {
        self.record(record)
    }

    fn skip(&mut self, record: &Record) {
        Self::skip(self, record);
    }
}
