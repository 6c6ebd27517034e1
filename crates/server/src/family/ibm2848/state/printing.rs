//! Between the control units' printer buffers and the mechanisms that empty them.

use ibm2848_code::Station;
use ibm2848_control_unit::PrinterState;
use ibm2848_trace::Step;
use tokio::time::Instant;

use super::{Mechanism, State};

impl State {
    pub fn printers(&self) -> impl Iterator<Item = &Mechanism> {
        self.printers.values()
    }

    pub fn paper(&self, printer: Station) -> Option<&str> {
        self.printers.get(&printer).map(|printer| printer.paper.recent())
    }

    pub fn set_printer_switch(&mut self, printer: Station, chosen: PrinterState) {
        if let Some(mechanism) = self.printers.get_mut(&printer) {
            mechanism.switch = chosen;
        }
        self.report_printers();
        self.publish(printer);
    }

    /// Prints the block that a host has just put in a printer's buffer. Call this before the block's
    /// end is recorded, so that a printer which fails is already not ready when a replay gets there.
    /// Once the answer is recorded, [report the printers](Self::report_printers).
    pub async fn print_block(&mut self) {
        let Some(job) = self.units.print_job() else { return };
        let Some(mechanism) = self.printers.get_mut(&job.printer) else { return };
        if mechanism.print_block(&job.paper).await {
            self.units.printed(job.printer);
        } else {
            self.report_printers();
        }
    }

    /// Prints for each PRINT key whose turn has come. Says whether there was one.
    pub fn print_screens(&mut self) -> bool {
        let mut has_printed = false;
        while self.units.has_changed()
            && let Some(job) = self.units.print_job()
            && let Some(mechanism) = self.printers.get_mut(&job.printer)
        {
            mechanism.print_screen(&job.paper);
            self.units.printed(job.printer);
            has_printed = true;
        }
        has_printed
    }

    /// Tells the control units of each printer whose state has changed.
    pub fn report_printers(&mut self) {
        let change =
            |(at, printer): (&Station, &mut Mechanism)| Some((*at, printer.take_change()?));
        while let Some((printer, state)) = self.printers.iter_mut().find_map(change) {
            self.units.set_printer_state(printer, state);
            self.happened(&Step::Printer(printer, state));
        }
        self.printers_due = self.printers.values().filter_map(Mechanism::deadline).min();
    }

    pub(super) async fn tick_printers(&mut self) {
        let now = Instant::now();
        for printer in self.printers.values_mut() {
            printer.tick(now).await;
        }
        self.publish_printers();
    }

    pub(super) async fn reopen_printers(&mut self) {
        for printer in self.printers.values_mut() {
            printer.reopen().await;
        }
        self.publish_printers();
    }

    /// A printer's view can change while its state does not: one failure may follow another.
    pub(super) fn publish_printers(&mut self) {
        self.report_printers();
        for printer in self.printers.keys().copied().collect::<Vec<_>>() {
            self.publish(printer);
        }
    }
}
