//! A replay against the control unit itself.

use std::collections::BTreeMap;

use bytes::BytesMut;
use ibm2848_code::{
    Encoder, Sender, Station, Wire,
    local::{Ccw, HostFrame, UnitFrame},
};
use ibm2848_control_unit::{
    Units,
    local::{Progress, Subchannel},
    remote::{Discipline, Reply},
};

use super::{Failure, Link, ReplayError, Target};
use crate::{ExpectedScreen, Step, Trace, step::trimmed};

pub(super) struct Core {
    wire: Wire,
    units: Units,
    discipline: Discipline,
    /// Each attached device, and the command that waits for it to be free.
    subchannels: BTreeMap<Station, (Subchannel, Option<Ccw>)>,
    unread: BTreeMap<Link, BytesMut>,
    papers: BTreeMap<Station, String>,
}

impl Core {
    pub fn new(trace: &Trace, wire: Wire) -> Result<Self, ReplayError> {
        let units = Units::new(trace.units.clone())
            .map_err(|error| ReplayError::Unsuitable(error.to_string()))?;
        let (subchannels, unread, papers) = Default::default();
        Ok(Self { wire, units, discipline: Discipline::new(wire), subchannels, unread, papers })
    }

    fn send_remote(&mut self, bytes: &[u8]) {
        for byte in bytes {
            let reply =
                self.discipline.receive(&mut self.units, self.wire.decode(Sender::Host, *byte));
            print(&mut self.units, &mut self.papers);
            let answer = match reply {
                Some(Reply::Now(answer)) => Some(answer),
                Some(Reply::NothingToSend | Reply::AfterPrinting) => {
                    self.discipline.resume(&mut self.units)
                }
                None => None,
            };
            let characters =
                answer.iter().flat_map(ibm2848_control_unit::remote::Answer::characters).copied();
            Encoder::new(self.wire, Sender::ControlUnit)
                .encode(characters, self.unread.entry(None).or_default());
        }
    }

    fn send_local(&mut self, station: Station, bytes: &[u8]) -> Result<(), Failure> {
        let subchannel =
            Subchannel::new(&self.units, station).ok_or_else(|| no_such_device(station))?;
        let (_, waiting) = self.subchannels.entry(station).or_insert((subchannel, None));
        if let Ok(Some(HostFrame::Command(ccw))) = HostFrame::decode(&mut bytes.into()) {
            *waiting = Some(ccw);
        }
        self.run_subchannels();
        Ok(())
    }

    fn run_subchannels(&mut self) {
        for (station, (subchannel, waiting)) in &mut self.subchannels {
            let ending =
                waiting.as_ref().and_then(|ccw| match subchannel.execute(&mut self.units, ccw) {
                    Progress::Ended(ending) => Some(ending),
                    Progress::PrinterBusy => None,
                    Progress::Printing => {
                        print(&mut self.units, &mut self.papers);
                        Some(subchannel.after_printing(&mut self.units, ccw))
                    }
                });
            waiting.take_if(|_| ending.is_some());
            let frames = [
                ending.map(UnitFrame::Ended),
                subchannel.interrupt(&self.units).map(UnitFrame::Interrupt),
            ];
            for frame in frames.iter().flatten() {
                frame.encode(self.unread.entry(Some(*station)).or_default());
            }
        }
    }
}

fn print(units: &mut Units, papers: &mut BTreeMap<Station, String>) {
    while let Some(job) = units.print_job() {
        papers.entry(job.printer).or_default().push_str(&job.paper);
        units.printed(job.printer);
    }
}

fn no_such_device(station: Station) -> Failure {
    Failure::Differs(format!("the installation has no device {station}"))
}

impl Target for Core {
    fn send(&mut self, link: Link, bytes: &[u8]) -> Result<(), Failure> {
        match link {
            Some(station) => self.send_local(station, bytes)?,
            None => self.send_remote(bytes),
        }
        Ok(())
    }

    fn receive(&mut self, link: Link, expected: &[u8]) -> Result<Option<Vec<u8>>, Failure> {
        Ok(super::take_expected(self.unread.entry(link).or_default(), expected))
    }

    fn links(&self) -> Vec<Link> {
        self.unread.keys().copied().collect()
    }

    fn hang_up(&mut self, link: Link) {
        match link {
            Some(station) => drop(self.subchannels.remove(&station)),
            None => self.discipline.hang_up(&mut self.units),
        }
        print(&mut self.units, &mut self.papers);
    }

    fn operate(&mut self, step: &Step) -> Result<(), Failure> {
        match step {
            Step::Keys(station, keys) => self
                .units
                .press(*station, keys)
                .map_err(|error| Failure::Differs(error.to_string()))?,
            Step::Printer(station, _) if self.units.printer(*station).is_none() => {
                return Err(no_such_device(*station));
            }
            Step::Printer(station, state) => self.units.set_printer_state(*station, *state),
            Step::Power(unit, on) => self.units.set_switched_on(*unit, *on),
            Step::BufferParityError(error) => self.units.set_buffer_parity_error(*error),
            _ => {}
        }
        print(&mut self.units, &mut self.papers);
        self.run_subchannels();
        Ok(())
    }

    fn look(
        &mut self,
        at: Station,
        _: &dyn Fn(&ExpectedScreen) -> bool,
    ) -> Result<Option<ExpectedScreen>, Failure> {
        let paper = self.units.printer(at).map(|_| {
            let rows = trimmed(self.papers.get(&at).map_or("", String::as_str).lines());
            ExpectedScreen { rows, ..ExpectedScreen::default() }
        });
        self.units
            .display(at)
            .map(ExpectedScreen::from)
            .or(paper)
            .map(Some)
            .ok_or_else(|| no_such_device(at))
    }
}
