//! The vector displays of a line, as its task sees them.

use std::sync::Arc;

use ibm2848_code::{Station, dialogue::MessageState};
use ibm2848_graphic_unit::{self as graphic, Point};
use tokio::{sync::watch, time::Instant};
use tracing::error;

use super::{
    chain::PenInput,
    keys,
    state::{Display, Graphic, display_at},
};
use crate::{
    config::Faults,
    line::{Activity, Machine, watch::Recording},
    station::{Key, KeyError, Pen, Refused, View},
};

impl Graphic {
    /// The displays with a key that no host has read.
    fn entered(&self) -> impl Iterator<Item = &Display> {
        self.displays.iter().filter(|it| it.exchange.dialogue().message == MessageState::Waiting)
    }
}

impl Machine for Graphic {
    async fn work(&mut self, _is_stopping: bool) {
        self.unit.catch_up();
        self.follow();
        self.publish_what_is_due();
        if std::mem::take(&mut self.wants_reopening) {
            self.unit.journal.reopen().await;
        }
        if self.unit.journal.deadline().is_some_and(|at| at <= Instant::now()) {
            self.unit.journal.flush().await;
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.due().into_iter().chain(self.unit.journal.deadline()).min()
    }

    fn is_unfinished(&self) -> bool {
        self.entered().any(|display| self.unit.has_host(display.id))
    }

    async fn close(&mut self) {
        for Display { name, .. } in self.entered() {
            error!(station = %name, "a key is lost: no host read it before the server stopped");
        }
        self.unit.end_trace().await;
    }

    fn view(&self, station: Station) -> View {
        self.view_of(display_at(station))
    }

    fn watch(&mut self, station: Station) -> watch::Receiver<Arc<View>> {
        self.subscribe(display_at(station))
    }

    fn press(&mut self, station: Station, keys: &[Key]) -> Result<(), KeyError> {
        self.press_keys(display_at(station), keys::on_a_2250(keys)?)
    }

    fn hold_pen(&mut self, station: Station, pen: Option<Pen>) -> Result<(), KeyError> {
        let on_screen =
            |Pen { x, y, pressed }| Point::new(x, y).map(|at| graphic::Pen { at, pressed });
        let pen = pen.map(on_screen).transpose().map_err(|off| KeyError::new(Refused::All, off))?;
        self.use_pen(display_at(station), PenInput::Hold(pen));
        Ok(())
    }

    fn wipe(&mut self, station: Station) {
        let id = display_at(station);
        self.unit.wipe(id);
        if let Some(chain) = &mut self.displays[id.index()].chain {
            chain.postponed.clear();
            chain.shown.wipe(id);
        }
        self.follow();
        self.publish(id);
    }

    fn expect_no_answer(&mut self, station: Station) {
        let id = display_at(station);
        self.displays[id.index()].exchange.expect_no_answer();
        self.publish(id);
    }

    fn activity(&self) -> Activity {
        let displays = || self.displays.iter();
        Activity {
            has_host: displays().any(|display| self.unit.has_host(display.id)),
            polls: 0,
            messages: displays().map(|display| display.exchange.dialogue().taken).sum(),
            writes: displays().map(|display| self.unit.display(display.id).writes()).sum(),
            errors: vec![("unit_check", self.unit_checks)],
        }
    }

    fn recording(&self, from: u64) -> Box<dyn Recording> {
        self.unit.recording(from)
    }

    fn trace_ending(&self) -> String {
        self.unit.trace_ending()
    }

    fn reopen_files(&mut self) {
        self.wants_reopening = true;
    }

    fn faults(&self) -> Faults {
        self.faults.clone()
    }

    fn set_faults(&mut self, faults: Faults) {
        self.change_faults(faults);
    }
}
