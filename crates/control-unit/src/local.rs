//! The channel attachment of the local 2848, as `docs/local.md` gives it.

use ibm2848_code::{
    Character, Ebcdic, PRINTER_CAPACITY, Row, Station,
    dialogue::Writing,
    local::{Ccw, Device, Ending, LocalCommand, Operation, Sense, UnitStatus},
};

use crate::{ControlUnit, Cursor, Display, Keyboard, PrinterState, Screen, Units};

/// How far a command has come.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Progress {
    /// It is over.
    Ended(Ending),
    /// Its text is in the printer's buffer. Print it, and then call [`Subchannel::after_printing`].
    Printing,
    /// Nothing was done. Give the same command again when the printer has changed.
    PrinterBusy,
}

/// A channel's path to one device.
#[derive(Debug, Clone)]
pub struct Subchannel {
    station: Station,
    device: Device,
    sense: Sense,
    /// The last message that raised an attention.
    announced: Option<u64>,
    /// Device end is owed once a printer is ready: IBM's error recovery waits for it.
    printer_was_not_ready: bool,
    /// What a display's writing has come to when a command ends.
    after_command: Writing,
}

impl Subchannel {
    /// The path to `station`, if there is such a device.
    pub fn new(units: &Units, station: Station) -> Option<Self> {
        let config = units.unit(station.unit)?.config();
        let display = units.display(station);
        let device = Device {
            is_printer: units.printer(station).is_some(),
            model: config.model,
            line_addressing: config.line_addressing,
            nondestructive_cursor: config.cursor == Cursor::Nondestructive,
            keyboard: display.is_some_and(|display| display.keyboard() != Keyboard::None),
        };
        let subchannel = Self {
            station,
            device,
            sense: Sense::empty(),
            announced: None,
            printer_was_not_ready: false,
            after_command: Writing::Unknown,
        };
        (device.is_printer || display.is_some()).then_some(subchannel)
    }

    /// What is at its end.
    pub fn device(&self) -> Device {
        self.device
    }

    /// Status that the device presents by itself, once: attention for a new message, and device end
    /// for a printer that has become ready. Ask whenever the device may have changed.
    pub fn interrupt(&mut self, units: &Units) -> Option<UnitStatus> {
        if !self.is_switched_on(units) {
            return None;
        }
        if let Some(printer) = units.printer(self.station) {
            let not_ready = printer.state() == PrinterState::NotReady;
            let was_not_ready = std::mem::replace(&mut self.printer_was_not_ready, not_ready);
            return (was_not_ready && !not_ready).then_some(UnitStatus::DEVICE_END);
        }
        let serial = units.display(self.station)?.message()?.serial;
        (self.announced.replace(serial) != Some(serial)).then_some(UnitStatus::ATTENTION)
    }

    /// Has a message that still waits raise attention once more.
    pub fn repeat_attention(&mut self) {
        self.announced = None;
    }

    /// The commands from here to [`end_chain`](Self::end_chain) are one channel program.
    pub fn begin_chain(&mut self) {
        self.after_command = Writing::UnderWay;
    }

    /// Call it too when the host has gone. From here on, a command outside a chain is taken for a
    /// whole channel program.
    pub fn end_chain(&mut self, units: &mut Units) {
        self.after_command = Writing::Finished;
        units.finish_writing(self.station);
    }

    /// Starts a command.
    pub fn execute(&mut self, units: &mut Units, ccw: &Ccw) -> Progress {
        let last_sense = std::mem::take(&mut self.sense);
        let command = LocalCommand::from_code(ccw.code()).filter(|command| self.accepts(*command));
        let outcome = match command.map(|command| (command.operation, command)) {
            None => Err(Sense::COMMAND_REJECT),
            Some((Operation::Sense, _)) => Ok(transfer(&[Ebcdic(last_sense.bits())], ccw)),
            Some(_) if !self.is_switched_on(units) => Err(Sense::INTERVENTION_REQUIRED),
            Some((Operation::NoOp, _)) => Ok(Ending::normal(ccw.count())),
            Some(_) if self.device.is_printer => return self.print(units, ccw),
            Some((operation, _)) if is_read(operation) && units.has_buffer_parity_error() => {
                Err(Sense::EQUIPMENT_CHECK)
            }
            Some((_, command)) => self.command_display(units, command, ccw),
        };
        Progress::Ended(outcome.unwrap_or_else(|sense| self.fail(units, ccw, sense)))
    }

    /// The end of the write `ccw`, for which [`execute`](Self::execute) gave [`Progress::Printing`].
    pub fn after_printing(&mut self, units: &mut Units, ccw: &Ccw) -> Ending {
        let failed = units.with_printer(self.station, |printer| {
            printer.reserved = false;
            printer.abandon()
        });
        if failed == Some(false) {
            units.counts.writes += 1;
            Ending::normal(residual(ccw, PRINTER_CAPACITY))
        } else {
            self.fail(units, ccw, Sense::INTERVENTION_REQUIRED)
        }
    }

    fn accepts(&self, command: LocalCommand) -> bool {
        let Device { is_printer, model, line_addressing, keyboard, .. } = self.device;
        let has_feature = match command.operation {
            Operation::Write | Operation::NoOp | Operation::Sense => true,
            Operation::Erase | Operation::ReadBuffer => !is_printer,
            Operation::WriteAtLine => !is_printer && line_addressing,
            Operation::ReadManualInput | Operation::ShortRead => keyboard,
        };
        has_feature && (!command.leaves_locked || (model.is_data_entry() && !is_printer))
    }

    fn is_switched_on(&self, units: &Units) -> bool {
        units.unit(self.station.unit).is_some_and(ControlUnit::is_switched_on)
    }

    fn fail(&mut self, units: &mut Units, ccw: &Ccw, sense: Sense) -> Ending {
        units.counts.unit_checks += 1;
        self.sense = sense;
        self.printer_was_not_ready |= sense == Sense::INTERVENTION_REQUIRED;
        Ending::normal(ccw.count()).with_check(sense)
    }

    fn command_display(
        &self,
        units: &mut Units,
        command: LocalCommand,
        ccw: &Ccw,
    ) -> Result<Ending, Sense> {
        let had_message = units.display(self.station).is_some_and(Display::has_message);
        let outcome = units.with_display(self.station, |display| {
            let outcome = operate(display, command, ccw);
            if display.dialogue().writing == Writing::UnderWay {
                display.dialogue_mut().set_writing(self.after_command);
            }
            outcome
        });
        let ending = outcome.unwrap_or(Err(Sense::COMMAND_REJECT))?;
        units.counts.messages += u64::from(had_message && is_read(command.operation));
        units.counts.writes += u64::from(Ccw::is_write(ccw.code()));
        Ok(ending)
    }

    fn print(&mut self, units: &mut Units, ccw: &Ccw) -> Progress {
        match units.printer(self.station).map(crate::Printer::state) {
            Some(PrinterState::Ready) => {
                units.with_printer(self.station, |printer| {
                    printer.reserved = true;
                    printer.load(characters(ccw.data().iter().take(PRINTER_CAPACITY)).collect());
                });
                Progress::Printing
            }
            Some(PrinterState::Busy) => Progress::PrinterBusy,
            Some(PrinterState::NotReady) | None => {
                Progress::Ended(self.fail(units, ccw, Sense::INTERVENTION_REQUIRED))
            }
        }
    }
}

fn is_read(operation: Operation) -> bool {
    matches!(operation, Operation::ReadManualInput | Operation::ShortRead | Operation::ReadBuffer)
}

fn operate(display: &mut Display, command: LocalCommand, ccw: &Ccw) -> Result<Ending, Sense> {
    let ending = match command.operation {
        Operation::Write => write(display.screen_to_write(), ccw.data()),
        Operation::WriteAtLine => {
            let screen = display.screen_to_write();
            let (address, text) = ccw.data().split_first().ok_or(Sense::COMMAND_REJECT)?;
            let start = Row::from_local(*address).and_then(|row| screen.start_of(row));
            screen.move_to(start.ok_or(Sense::COMMAND_REJECT)?);
            write(screen, text)
        }
        Operation::Erase => {
            display.screen_to_write().erase();
            Ending::normal(ccw.count())
        }
        Operation::ReadManualInput | Operation::ShortRead => {
            let message = display.take_message();
            if message.is_some() && command.operation == Operation::ReadManualInput {
                display.erase_entered_start();
            }
            read(&message.map(|message| message.text).unwrap_or_default(), ccw)
        }
        Operation::ReadBuffer => {
            display.take_message();
            read(&display.screen().buffer(), ccw)
        }
        Operation::NoOp | Operation::Sense => return Ok(Ending::normal(ccw.count())),
    };
    if Ccw::is_write(ccw.code()) {
        display.count_write();
    }
    display.set_locked_by_host(command.leaves_locked);
    Ok(ending)
}

fn characters<'a>(data: impl IntoIterator<Item = &'a Ebcdic>) -> impl Iterator<Item = Character> {
    const PADDING: Ebcdic = Ebcdic(0x00);
    data.into_iter()
        .filter(|code| **code != PADDING)
        .map(|code| Character::from_local(*code).unwrap_or(Character::CHECK))
}

fn write(screen: &mut Screen, data: &[Ebcdic]) -> Ending {
    screen.store_all(characters(data));
    Ending::normal(0)
}

fn read(text: &[Character], ccw: &Ccw) -> Ending {
    let record: Vec<Ebcdic> = text.iter().map(|character| character.to_local()).collect();
    transfer(&record, ccw)
}

/// The channel stops when its count is used up, and the rest of the record is not kept.
fn transfer(record: &[Ebcdic], ccw: &Ccw) -> Ending {
    let data: Vec<Ebcdic> = record.iter().copied().take(ccw.count().into()).collect();
    Ending { more: data.len() < record.len(), data, ..Ending::normal(residual(ccw, record.len())) }
}

fn residual(ccw: &Ccw, record_length: usize) -> u16 {
    ccw.count().saturating_sub(record_length.try_into().unwrap_or(u16::MAX))
}
