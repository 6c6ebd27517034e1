//! The hosts' commands and chains.

use ibm2848_code::{
    Station,
    local::{Ccw, UnitFrame, UnitStatus},
};
use ibm2848_graphic_unit::{Check, Command, DisplayId, GraphicUnit};
use tokio::sync::mpsc;

use super::{
    chain::Chain,
    state::{Graphic, display_at},
};
use crate::line::channel::Subchannels;

impl Subchannels for Graphic {
    fn attach(&mut self, station: Station, frames: mpsc::UnboundedSender<UnitFrame>) {
        let id = display_at(station);
        self.unit.attach(id, frames);
        self.note_change(id);
    }

    fn detach(&mut self, station: Station) {
        let id = display_at(station);
        self.unit.detach(id);
        self.end_chain(station);
        self.displays[id.index()].exchange.note_hang_up();
    }

    fn start(&mut self, station: Station, ccw: Ccw) {
        let (id, command) = (display_at(station), Command::from_code(ccw.code()));
        if matches!(command, Some(Command::ReadBuffer | Command::ReadCursor)) {
            self.roll_for_buffer_parity(id);
        }
        let ending = self.unit.execute(id, ccw);
        let has_failed = ending.status.contains(UnitStatus::UNIT_CHECK);
        self.unit_checks += u64::from(has_failed);
        let Some(command) = command.filter(|_| !has_failed) else { return };
        let display = &mut self.displays[id.index()];
        display.exchange.note_command(command, &ending, self.unit.has_typing(id));
        // A start makes the picture whole, and a chain that loops must still be seen.
        if let Some(chain) = display.chain.as_mut().filter(|_| command == Command::Start) {
            chain.shown.clone_from(&self.unit);
        }
    }

    fn begin_chain(&mut self, station: Station) {
        self.unit.hold_clock();
        let display = &mut self.displays[display_at(station).index()];
        let chain = || Chain { shown: GraphicUnit::clone(&self.unit), postponed: Vec::new() };
        display.chain.get_or_insert_with(chain);
        display.exchange.begin_chain();
    }

    fn end_chain(&mut self, station: Station) {
        let id = display_at(station);
        let display = &mut self.displays[id.index()];
        display.exchange.end_chain();
        let chain = display.chain.take();
        if self.displays.iter().all(|display| display.chain.is_none()) {
            self.unit.release_clock();
        }
        for input in chain.into_iter().flat_map(|chain| chain.postponed) {
            self.use_pen(id, input);
        }
        self.note_change(id);
    }

    fn reset(&mut self, station: Station) -> bool {
        self.unit.reset(display_at(station));
        true
    }
}

impl Graphic {
    /// A check would stop a program that runs, which is more than a failed read.
    fn roll_for_buffer_parity(&mut self, id: DisplayId) {
        if !self.unit.display(id).is_running() && self.dice.f64() < self.faults.buffer_parity {
            self.unit.fail(id, Check::Data);
        }
    }
}
