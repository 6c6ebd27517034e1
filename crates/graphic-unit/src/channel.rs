//! What each command does.

use ibm2848_code::{
    Ebcdic,
    local::{self, Ccw, Ending, GraphicModel, MAX_COUNT, UnitStatus},
};

use crate::{
    batch, beam::Micros, buffer::Buffer, command::Command, display::Display, sense::Sense,
};

/// The address with which a 3250's start and stop switch Continuous Refresh.
const MODE_SWITCH: u16 = 0xFFFF;

/// What Read Cursor sends for the byte that has the cursor.
const CURSOR_CODE: u8 = 0x1A;

/// A channel's path to one display, for one command.
pub(crate) struct Subchannel<'a> {
    pub display: &'a mut Display,
    pub buffer: &'a mut Buffer,
    pub is_switched_on: bool,
    pub now: Micros,
}

impl Subchannel<'_> {
    pub fn execute(mut self, ccw: &Ccw) -> Ending {
        self.accept(ccw).and_then(|command| self.perform(command, ccw)).unwrap_or_else(|reason| {
            self.display.registers.sense |= reason;
            // With channel end and device end as well, IBM's error recovery would report success.
            Ending {
                status: UnitStatus::UNIT_CHECK,
                sense: local::Sense::from_bits_retain(self.sense().bits().to_be_bytes()[0]),
                ..Ending::normal(ccw.count())
            }
        })
    }

    fn accept(&mut self, ccw: &Ccw) -> Result<Command, Sense> {
        let registers = &mut self.display.registers;
        let command = match Command::from_code(ccw.code()) {
            Some(Command::Sense) => return Ok(Command::Sense),
            Some(Command::NoOp) if self.is_switched_on => return Ok(Command::NoOp),
            command => command,
        };
        registers.sense &= Sense::BUFFER_RUNNING | Sense::CONTINUOUS_REFRESH | Sense::STOP_REASONS;
        if !self.is_switched_on {
            return Err(Sense::INTERVENTION_REQUIRED);
        }
        let command = command.ok_or(Sense::COMMAND_REJECT)?;
        if let Some(check) = registers.failure.take() {
            return Err(check.into());
        }
        let needs_stop = command.uses_buffer() || command == Command::ReadPosition;
        if needs_stop && registers.sense.contains(Sense::BUFFER_RUNNING) {
            return Err(Sense::BUFFER_RUNNING);
        }
        if command.uses_buffer() || matches!(command, Command::Start | Command::Stop) {
            registers.sense -= Sense::STOP_REASONS;
        }
        Ok(command)
    }

    /// IBM's error recovery takes command reject with buffer running for a fault of the hardware.
    fn sense(&self) -> Sense {
        let sense = self.display.registers.sense;
        if sense.contains(Sense::COMMAND_REJECT) { sense - Sense::BUFFER_RUNNING } else { sense }
    }

    fn perform(&mut self, command: Command, ccw: &Ccw) -> Result<Ending, Sense> {
        let address = self.display.registers.address;
        Ok(match command {
            Command::Start => took(self.start(operand(ccw)?), ccw),
            Command::Stop => took(self.stop(operand(ccw)?), ccw),
            Command::Write => took(self.write(ccw.data()), ccw),
            Command::ReadBuffer => self.read(ccw, false),
            Command::ReadCursor => self.read(ccw, true),
            Command::InsertCursor => {
                self.buffer.set_cursor(address, true);
                self.display.cursor_moved = None;
                took(0, ccw)
            }
            Command::RemoveCursor => {
                self.buffer.set_cursor(address, false);
                took(0, ccw)
            }
            Command::ReadManualInput => send(&self.display.processor.manual_input.read(), ccw),
            Command::ReadPosition if self.display.is_continuous() => send(&[0; 4], ccw),
            Command::ReadPosition => send_pairs(self.display.processor.beam.registers(), ccw),
            Command::Sense => send_pairs([self.sense().bits(), address], ccw),
            Command::SetIndicators => self.set_indicators(ccw),
            Command::Alarm => {
                self.display.alarms += 1;
                took(0, ccw)
            }
            Command::NoOp => took(0, ccw),
        })
    }

    fn switches_mode(&self, address: u16) -> bool {
        self.display.model == GraphicModel::Ibm3250 && address == MODE_SWITCH
    }

    fn start(&mut self, address: u16) -> usize {
        self.display.registers.sense |= Sense::BUFFER_RUNNING;
        if self.switches_mode(address) {
            self.display.registers.sense |= Sense::CONTINUOUS_REFRESH;
        } else {
            self.display.registers.was_set_odd = address & 1 == 1;
            self.display.registers.has_unit_check = false;
            self.display.processor.manual_input.is_disabled = false;
            if self.display.model == GraphicModel::Ibm3250 {
                self.display.processor.manual_input.cancel_attention();
            }
            self.display.start(self.buffer, address, self.now);
        }
        size_of_val(&address)
    }

    fn stop(&mut self, address: u16) -> usize {
        self.display.registers.sense -= Sense::BUFFER_RUNNING;
        if self.switches_mode(address) {
            self.display.registers.sense -= Sense::CONTINUOUS_REFRESH;
        } else {
            self.display.registers.was_set_odd = address & 1 == 1;
            self.display.registers.address = self.buffer.after(address, 0);
        }
        if !self.display.is_continuous() {
            self.display.stop();
        }
        size_of_val(&address)
    }

    fn write(&mut self, data: &[Ebcdic]) -> usize {
        self.display.writes += 1;
        if self.display.is_continuous() {
            return batch::write(self.display, self.buffer, data, self.now);
        }
        let address = &mut self.display.registers.address;
        *address = self.buffer.write(*address, data.iter().map(|byte| byte.0));
        data.len()
    }

    fn read(&mut self, ccw: &Ccw, ends_at_cursor: bool) -> Ending {
        let mut record = Vec::new();
        for _ in 0..ccw.count().min(MAX_COUNT) {
            let address = self.display.registers.address;
            self.display.registers.address = self.buffer.after(address, 1);
            if ends_at_cursor && self.buffer.has_cursor(address) {
                record.push(CURSOR_CODE);
                return send(&record, ccw);
            }
            record.push(self.buffer.byte(address));
        }
        // A channel that chains data must not take a byte that only looks like the cursor for it.
        let more = ends_at_cursor && record.last() == Some(&CURSOR_CODE);
        Ending { more, ..send(&record, ccw) }
    }

    /// Lamps for which no byte comes stay as they are.
    fn set_indicators(&mut self, ccw: &Ccw) -> Ending {
        let mut lamps = self.display.registers.lamps.to_be_bytes();
        lamps.iter_mut().zip(ccw.data()).for_each(|(eight, byte)| *eight = byte.0);
        self.display.registers.lamps = u32::from_be_bytes(lamps);
        let given = ccw.data().len();
        Ending { more: given < lamps.len(), ..took(given.min(lamps.len()), ccw) }
    }
}

fn operand(ccw: &Ccw) -> Result<u16, Sense> {
    let [high, low] = ccw.data().first_chunk().ok_or(Sense::COMMAND_REJECT)?;
    Ok(u16::from_be_bytes([high.0, low.0]))
}

/// The end of a command that has moved so many bytes.
fn took(length: usize, ccw: &Ccw) -> Ending {
    Ending::normal(ccw.count().saturating_sub(length.try_into().unwrap_or(u16::MAX)))
}

fn send(record: &[u8], ccw: &Ccw) -> Ending {
    let data: Vec<Ebcdic> = record.iter().take(ccw.count().into()).copied().map(Ebcdic).collect();
    Ending { more: data.len() < record.len(), data, ..took(record.len(), ccw) }
}

fn send_pairs(pairs: [u16; 2], ccw: &Ccw) -> Ending {
    send(pairs.map(u16::to_be_bytes).as_flattened(), ccw)
}
