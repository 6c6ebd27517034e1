//! The commands and interrupts of local hosts.

use ibm2848_code::{
    Station,
    local::{Ccw, UnitFrame},
};
use ibm2848_control_unit::local::{Progress, Subchannel};
use ibm2848_trace::Step;
use tokio::sync::mpsc;

use super::{State, hosts::LocalHost};

impl State {
    /// Gives a host the device at `station`. Everything for that host goes to `frames`.
    pub fn attach(&mut self, station: Station, frames: mpsc::UnboundedSender<UnitFrame>) {
        let subchannel = Subchannel::new(&self.units, station);
        let Some((hosts, subchannel)) = self.hosts.local().zip(subchannel) else { return };
        let host = LocalHost { subchannel, command: None, frames };
        host.send(UnitFrame::Attached(host.subchannel.device()));
        hosts.insert(station, host);
        self.happened(&Step::Attach(station));
        self.publish(station);
    }

    pub fn detach(&mut self, station: Station) {
        if let Some(mut host) = self.hosts.local().and_then(|hosts| hosts.remove(&station)) {
            host.subchannel.end_chain(&mut self.units);
            self.happened(&Step::HangUp(Some(station)));
            self.publish(station);
        }
    }

    /// A trace has no record of chains: they decide when keys are pressed, and not what keys do.
    pub fn begin_chain(&mut self, station: Station) {
        if let Some(host) = self.hosts.local().and_then(|hosts| hosts.get_mut(&station)) {
            host.subchannel.begin_chain();
        }
    }

    pub fn end_chain(&mut self, station: Station) {
        if let Some(host) = self.hosts.local().and_then(|hosts| hosts.get_mut(&station)) {
            host.subchannel.end_chain(&mut self.units);
        }
    }

    /// The trace has it as a new attachment, which raises attention in the same way.
    pub fn repeat_attention(&mut self, station: Station) {
        if let Some(host) = self.hosts.local().and_then(|hosts| hosts.get_mut(&station)) {
            host.subchannel.repeat_attention();
            self.recorder.happened(&Step::HangUp(Some(station)));
            self.happened(&Step::Attach(station));
        }
    }

    /// The command runs as the line settles, or later if its printer is busy.
    pub fn start(&mut self, station: Station, command: Ccw) {
        if let Some(host) = self.hosts.local().and_then(|hosts| hosts.get_mut(&station)) {
            host.command = Some(command);
        }
    }

    pub(super) async fn run_commands(&mut self) {
        let hosts = self.hosts.local().into_iter().flatten();
        let commands: Vec<(Station, Ccw)> =
            hosts.filter_map(|(station, host)| Some((*station, host.command.take()?))).collect();
        for (station, command) in commands {
            self.run_command(station, command).await;
        }
    }

    async fn run_command(&mut self, station: Station, command: Ccw) -> Option<()> {
        let host = self.hosts.local()?.get_mut(&station)?;
        let ending = match host.subchannel.execute(&mut self.units, &command) {
            Progress::Ended(ending) => ending,
            Progress::PrinterBusy => {
                host.command = Some(command);
                return None;
            }
            Progress::Printing => {
                self.print_block().await;
                let host = self.hosts.local()?.get_mut(&station)?;
                host.subchannel.after_printing(&mut self.units, &command)
            }
        };
        self.hosts.local()?.get(&station)?.send(UnitFrame::Ended(ending.clone()));
        self.recorder.happened(&Step::Command(station, command));
        self.happened(&Step::Ended(station, ending));
        self.report_printers();
        self.roll_for_buffer_parity();
        Some(())
    }

    pub(super) fn raise_interrupts(&mut self) {
        for (station, host) in self.hosts.local().into_iter().flatten() {
            if let Some(status) = host.subchannel.interrupt(&self.units) {
                host.send(UnitFrame::Interrupt(status));
                self.recorder.happened(&Step::Interrupt(*station, status));
            }
        }
    }
}
