//! All the control units of a line, and a record of which devices have changed.

use std::collections::BTreeSet;

use ibm2848_code::{Station, UnitAddress, dialogue::Writing};

use crate::{
    ConfigError, ControlUnit, Counts, Display, Key, KeyError, Printer, PrinterState, UnitConfig,
};

/// Text for the caller to put on a printer's paper.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrintJob {
    /// The printer.
    pub printer: Station,
    /// The text, with its line ends.
    pub paper: String,
}

/// The control units that share a line.
///
/// After anything that may have loaded a printer (keys, a host's input, a change of a printer's
/// state), the caller takes each [`print_job`](Self::print_job) and then reports it
/// [`printed`](Self::printed), or else makes that printer [not ready](Self::set_printer_state).
#[derive(Debug, Clone)]
pub struct Units {
    all: Vec<ControlUnit>,
    /// Where each unit number is in `all`, so that a full line is as quick as an empty one.
    index: [Option<u8>; UnitAddress::COUNT],
    changed: BTreeSet<Station>,
    buffer_parity_error: bool,
    pub(crate) counts: Counts,
}

impl Units {
    /// Units that have just been switched on: blank screens, and printers ready.
    pub fn new(configs: impl IntoIterator<Item = UnitConfig>) -> Result<Self, ConfigError> {
        let mut index = [None; UnitAddress::COUNT];
        let mut all = Vec::new();
        for (config, place) in configs.into_iter().zip(0..) {
            if index[slot(config.address)].replace(place).is_some() {
                return Err(ConfigError::Duplicate(config.address));
            }
            all.push(ControlUnit::new(config)?);
        }
        Ok(Self {
            all,
            index,
            changed: BTreeSet::new(),
            buffer_parity_error: false,
            counts: Counts::default(),
        })
    }

    /// The units, in the order that they were given.
    pub fn iter(&self) -> impl Iterator<Item = &ControlUnit> {
        self.all.iter()
    }

    /// The unit at `address`.
    pub fn unit(&self, address: UnitAddress) -> Option<&ControlUnit> {
        self.all.get(usize::from(self.index[slot(address)]?))
    }

    /// The display at `station`.
    pub fn display(&self, station: Station) -> Option<&Display> {
        self.unit(station.unit)?.display(station.device)
    }

    /// The printer at `station`.
    pub fn printer(&self, station: Station) -> Option<&Printer> {
        let (address, printer) = self.unit(station.unit)?.printer()?;
        (address == station).then_some(printer)
    }

    /// The totals of their traffic.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// Whether some poll would get a positive answer.
    pub fn has_something_to_send(&self) -> bool {
        self.iter().any(ControlUnit::has_something_to_send)
    }

    /// Presses all of `keys` at a display, or none of them.
    pub fn press(&mut self, station: Station, keys: &[Key]) -> Result<(), KeyError> {
        let unit = self.unit_mut(station.unit).ok_or(KeyError::NotADisplay(station))?;
        unit.press(station, keys)?;
        let printer =
            unit.printer().filter(|_| keys.contains(&Key::Print)).map(|(printer, _)| printer);
        self.changed.extend(printer.into_iter().chain([station]));
        Ok(())
    }

    /// The next text for a printer's paper. It may come while the printer is busy with the last.
    pub fn print_job(&self) -> Option<PrintJob> {
        self.iter().find_map(|unit| {
            let (station, printer) = unit.printer()?;
            Some(PrintJob { printer: station, paper: printer.job()? })
        })
    }

    /// Reports that the job of `printer` is on the paper.
    pub fn printed(&mut self, printer: Station) {
        self.with_printer(printer, Printer::finish_job);
    }

    /// Sets the state of the machine itself. Text in its buffer waits until it is ready.
    pub fn set_printer_state(&mut self, printer: Station, state: PrinterState) {
        self.with_printer(printer, |printer| printer.set_mechanism(state));
    }

    /// Switches a unit on or off. While off it answers no host, but keeps its screens.
    pub fn set_switched_on(&mut self, address: UnitAddress, on: bool) {
        if let Some(unit) = self.unit_mut(address).filter(|unit| unit.switched_on != on) {
            unit.switched_on = on;
            let devices = unit.config().displays().chain(unit.config().printer_station());
            self.changed.extend(devices);
        }
    }

    /// Counts every message that was taken from `display` as answered.
    pub fn expect_no_answer(&mut self, display: Station) {
        self.with_display(display, |display| display.dialogue_mut().expect_no_answer());
    }

    /// While set, every read of a display's buffer finds a parity error.
    pub fn set_buffer_parity_error(&mut self, error: bool) {
        self.buffer_parity_error = error;
    }

    /// Whether reads of a display's buffer find a parity error.
    pub fn has_buffer_parity_error(&self) -> bool {
        self.buffer_parity_error
    }

    /// Whether [`take_changed`](Self::take_changed) would name a device.
    pub fn has_changed(&self) -> bool {
        !self.changed.is_empty()
    }

    /// The devices that may have changed since the last call.
    pub fn take_changed(&mut self) -> impl Iterator<Item = Station> + use<> {
        std::mem::take(&mut self.changed).into_iter()
    }

    pub(crate) fn with_display<T>(
        &mut self,
        station: Station,
        change: impl FnOnce(&mut Display) -> T,
    ) -> Option<T> {
        let result = change(self.unit_mut(station.unit)?.display_mut(station.device)?);
        self.changed.insert(station);
        Some(result)
    }

    pub(crate) fn note_poll(&mut self, polled: Station) {
        let is_due = |(at, display): &(Station, &Display)| {
            display.dialogue().awaits_poll && (*at == polled || polled.is_general_poll())
        };
        while let Some((at, _)) =
            self.unit(polled.unit).and_then(|unit| unit.displays().find(is_due))
        {
            self.with_display(at, |display| display.dialogue_mut().awaits_poll = false);
        }
    }

    /// The host has deselected `station`, or has ended a chain of commands to it.
    pub(crate) fn finish_writing(&mut self, station: Station) {
        let is_writing = |display: &Display| display.dialogue().writing != Writing::Finished;
        if self.display(station).is_some_and(is_writing) {
            self.with_display(station, |it| it.dialogue_mut().set_writing(Writing::Finished));
        }
    }

    /// Any change may free the printer, and then a waiting PRINT key has its turn.
    pub(crate) fn with_printer<T>(
        &mut self,
        station: Station,
        change: impl FnOnce(&mut Printer) -> T,
    ) -> Option<T> {
        self.printer(station)?;
        let unit = self.unit_mut(station.unit)?;
        let result = change(unit.printer_mut()?);
        let served = unit.serve_print_key();
        self.changed.extend(served.into_iter().chain([station]));
        Some(result)
    }

    pub(crate) fn unit_mut(&mut self, address: UnitAddress) -> Option<&mut ControlUnit> {
        self.all.get_mut(usize::from(self.index[slot(address)]?))
    }
}

fn slot(address: UnitAddress) -> usize {
    usize::from(address.number() - 1)
}
