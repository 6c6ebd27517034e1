//! Polls and buffer reads: the blocks that go to the host, and what becomes of them.

use ibm2848_code::{DeviceAddress, Station, Text};

use super::{Answer, Reply, State, Step, answer, release};
use crate::{ControlUnit, Display, Keyboard, Printer, PrinterState, Units};

/// What a block stands for, and so what its delivery brings about.
#[derive(Debug, Clone, Copy)]
enum Subject {
    Message { serial: u64 },
    Buffer,
    PrinterReady,
}

/// A block that the host has not acknowledged.
#[derive(Debug, Clone)]
pub(super) struct Sent {
    pub station: Station,
    subject: Subject,
    text: Text,
    in_general_poll: bool,
}

impl Sent {
    fn message(station: Station, display: &Display, in_general_poll: bool) -> Option<Self> {
        let message = display.message()?;
        let subject = Subject::Message { serial: message.serial };
        Some(Self { station, subject, text: message.text.clone(), in_general_poll })
    }

    fn printer_ready(station: Station, in_general_poll: bool) -> Self {
        Self { station, subject: Subject::PrinterReady, text: Text::default(), in_general_poll }
    }

    /// Sends it, for the first time or after a NAK.
    pub fn send(self, units: &Units) -> Step {
        let cancelled =
            units.has_buffer_parity_error() && !matches!(self.subject, Subject::PrinterReady);
        let block = Answer::block(self.station.device, &self.text, cancelled);
        answer(State::Sent(self), block)
    }

    pub fn deliver(&self, units: &mut Units) {
        match self.subject {
            Subject::Message { serial } => {
                units.counts.messages += 1;
                units.with_display(self.station, |display| display.deliver(serial))
            }
            Subject::PrinterReady => {
                units.with_printer(self.station, |printer| printer.requested = false)
            }
            Subject::Buffer => None,
        };
    }

    /// ACK: delivered, and then the next message of a general poll, or else EOT.
    pub fn acknowledge(self, units: &mut Units) -> Step {
        self.deliver(units);
        release(units, self.station);
        if matches!(self.subject, Subject::Buffer) {
            units.with_display(self.station, Display::restore_keyboard);
        }
        // The printer comes before every display, though its address is the highest.
        let passed = matches!(self.subject, Subject::Message { .. }).then_some(self.station.device);
        let unit = units.unit(self.station.unit).filter(|_| self.in_general_poll);
        match unit.and_then(|unit| next_message(unit, passed)) {
            Some(next) => next.send(units),
            None => answer(State::Deselected, Answer::Eot),
        }
    }
}

pub(super) fn display(units: &Units, station: Station) -> Option<Step> {
    let display = units.display(station).filter(|display| display.keyboard() != Keyboard::None)?;
    Some(send_or_not(units, station, Sent::message(station, display, false)))
}

pub(super) fn buffer(units: &Units, station: Station) -> Option<Step> {
    let text = units.display(station)?.screen().buffer();
    Some(Sent { station, subject: Subject::Buffer, text, in_general_poll: false }.send(units))
}

pub(super) fn printer(units: &mut Units, station: Station) -> Option<Step> {
    Some(match units.with_printer(station, reserve)? {
        Ok(()) => Sent::printer_ready(station, false).send(units),
        Err(refusal) => answer(State::Deselected, refusal),
    })
}

pub(super) fn general(units: &mut Units, polled: Station) -> Option<Step> {
    let unit = units.unit(polled.unit)?;
    match unit.printer() {
        Some((station, printer)) if printer.has_news() => {
            // It is offered once: a host with nothing to print must still reach the displays.
            units.with_printer(station, |printer| {
                (printer.reserved, printer.requested) = (true, false);
            });
            Some(Sent::printer_ready(station, true).send(units))
        }
        None if unit.config().keyboards.iter().all(|keyboard| *keyboard == Keyboard::None) => None,
        _ => Some(send_or_not(units, polled, next_message(unit, None))),
    }
}

/// A poll has found nothing, and is answered.
pub(super) fn negative(units: &mut Units, polled: Station) -> Step {
    if let Some(printer) = units.unit_mut(polled.unit).and_then(ControlUnit::printer_mut) {
        printer.note_if_idle();
    }
    answer(State::Deselected, Answer::Eot)
}

/// Reserves a ready printer for the host. Any other sets the printer request, and gives the refusal.
pub(super) fn reserve(printer: &mut Printer) -> Result<(), Answer> {
    let refusal = match printer.state() {
        PrinterState::Ready => {
            printer.note_if_idle();
            printer.reserved = true;
            return Ok(());
        }
        PrinterState::Busy => Answer::Eot,
        PrinterState::NotReady => Answer::Nak,
    };
    printer.requested = true;
    Err(refusal)
}

fn next_message(unit: &ControlUnit, passed: Option<DeviceAddress>) -> Option<Sent> {
    let mut waiting = unit.displays().filter(|(station, _)| Some(station.device) > passed);
    waiting.find_map(|(station, display)| Sent::message(station, display, true))
}

fn send_or_not(units: &Units, polled: Station, found: Option<Sent>) -> Step {
    match found {
        Some(sent) => sent.send(units),
        None => (State::PolledInVain(polled), Some(Reply::NothingToSend)),
    }
}
