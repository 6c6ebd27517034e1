//! The faults that a line has been asked for.

use ibm2848_control_unit::PrinterState;
use ibm2848_trace::Step;

use super::{Injector, State};
use crate::config::Faults;

impl State {
    pub fn faults(&self) -> Faults {
        let not_ready =
            self.printers.iter().filter(|(_, printer)| printer.switch == PrinterState::NotReady);
        Faults {
            printers_not_ready: not_ready.map(|(station, _)| station.unit).collect(),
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
            self.happened(&Step::Power(address, !was_on));
        }
        for (station, printer) in &mut self.printers {
            if faults.printers_not_ready.contains(&station.unit) {
                printer.switch = PrinterState::NotReady;
            } else if printer.switch == PrinterState::NotReady {
                printer.switch = PrinterState::Ready;
            }
        }
        self.publish_printers();
        self.injector = Injector::new(faults);
        self.roll_for_buffer_parity();
    }

    /// Decides whether the next read of a display's buffer fails.
    pub fn roll_for_buffer_parity(&mut self) {
        let fails = self.injector.next_read_fails();
        if fails != self.units.has_buffer_parity_error() {
            self.units.set_buffer_parity_error(fails);
            self.happened(&Step::BufferParityError(fails));
        }
    }
}
