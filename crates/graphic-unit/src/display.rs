//! One display: its registers, its program and its keyboards.

use ibm2848_code::local::{GraphicModel, UnitStatus};

use crate::{
    beam::{Beam, Micros},
    buffer::Buffer,
    frame::Frame,
    key::{Key, KeyError},
    manual_input::ManualInput,
    pen::Pen,
    processor::{Halt, Processor},
    regeneration::Regeneration,
    sense::{Check, Sense},
    typing::Edit,
};

/// A 2250, or the 3251 of a 3250.
#[derive(Debug, Clone)]
pub struct Display {
    pub(crate) model: GraphicModel,
    index: usize,
    pub(crate) processor: Processor,
    pub(crate) regeneration: Regeneration,
    pub(crate) registers: Registers,
    /// Where the host put the cursor, and where the keys have since moved it.
    pub(crate) cursor_moved: Option<(u16, u16)>,
    pub(crate) writes: u64,
    pub(crate) alarms: u64,
}

/// What the channel sees, and a reset clears.
#[derive(Debug, Clone, Default)]
pub(crate) struct Registers {
    /// The buffer address register.
    pub address: u16,
    /// Whether the last command to set that register named an odd address.
    pub was_set_odd: bool,
    pub sense: Sense,
    /// Whether the host has yet to be told that the program has stopped.
    pub has_unit_check: bool,
    /// Whether it has yet to be told that the power has come on.
    pub has_become_ready: bool,
    /// A failure that the next command will meet.
    pub failure: Option<Check>,
    /// Key 0's lamp is the highest bit.
    pub lamps: u32,
}

impl Display {
    pub(crate) fn new(model: GraphicModel, index: usize) -> Self {
        let (processor, regeneration, registers) = Default::default();
        let (cursor_moved, writes, alarms) = Default::default();
        Self { model, index, processor, regeneration, registers, cursor_moved, writes, alarms }
    }

    /// Whether its program runs. If not, the screen is dark.
    pub fn is_running(&self) -> bool {
        self.regeneration.is_running()
    }

    /// Why its keyboards take no keys: [`KeyError::Locked`] or [`KeyError::Disabled`].
    pub fn lock(&self) -> Option<KeyError> {
        self.processor.manual_input.lock()
    }

    /// The numbers of the function keys whose lamps are lit.
    pub fn lamps(&self) -> impl Iterator<Item = u8> + use<> {
        let lamps = self.registers.lamps.reverse_bits();
        (0..32).filter(move |key| lamps >> key & 1 == 1)
    }

    /// How often its alarm has sounded.
    pub fn alarms(&self) -> u64 {
        self.alarms
    }

    /// How many write commands it has taken.
    pub fn writes(&self) -> u64 {
        self.writes
    }

    /// Its pen, if that is on the glass.
    pub fn pen(&self) -> Option<Pen> {
        self.processor.pen.held()
    }

    /// Whether a press of the pen still waits for the beam to come by.
    pub fn has_press(&self) -> bool {
        self.processor.pen.has_press()
    }

    pub(crate) fn is_continuous(&self) -> bool {
        self.registers.sense.contains(Sense::CONTINUOUS_REFRESH)
    }

    pub(crate) fn frame(&self, buffer: &Buffer) -> Frame {
        if !self.is_running() {
            return Frame::default();
        }
        Frame::next(self.model, self.processor, buffer.clone())
    }

    pub(crate) fn start(&mut self, buffer: &Buffer, address: u16, now: Micros) {
        self.registers.address = buffer.after(address, 0);
        self.processor.start(buffer, address);
        self.regeneration.start(now);
    }

    /// Stops the program at the host's wish.
    pub(crate) fn stop(&mut self) {
        self.regeneration.stop();
        self.processor.pen.end_program();
    }

    /// Something may have changed. With no program, a key has no timer order to wait for.
    pub(crate) fn wake(&mut self, now: Micros) {
        self.regeneration.wake(now);
        if !self.is_running() {
            self.processor.manual_input.serve_request();
        }
    }

    pub(crate) fn run_pass(&mut self, buffer: &mut Buffer, now: Micros) {
        self.processor.pen.expire_press(now);
        let Err(halt) = self.regeneration.pass(self.model, &mut self.processor, buffer) else {
            return;
        };
        let was_odd = if self.is_continuous() {
            self.registers.was_set_odd
        } else {
            self.model == GraphicModel::Ibm3250 && self.processor.was_sent_to_odd
        };
        let next_order = self.processor.address | u16::from(was_odd);
        match halt {
            Halt::GraphicDetect(address) => self.terminate(Sense::LIGHT_PEN, address),
            Halt::CharacterDetect(address) => {
                self.terminate(Sense::LIGHT_PEN | Sense::CHARACTER_MODE, address);
            }
            Halt::DeferredDetect => self.terminate(Sense::LIGHT_PEN, next_order),
            Halt::EndOfSequence => self.terminate(Sense::END_OF_SEQUENCE, next_order),
            Halt::ManualInputBusy => {}
        }
    }

    /// The program ends by itself. Only a host that takes it to be running is told.
    fn terminate(&mut self, reason: Sense, address: u16) {
        self.registers.has_unit_check |= self.registers.sense.contains(Sense::BUFFER_RUNNING);
        (self.registers.sense, self.registers.address) = (reason, address);
        self.regeneration.stop();
        self.processor.manual_input.serve_request();
    }

    pub(crate) fn fail(&mut self, check: Check) {
        if self.is_running() {
            self.terminate(check.into(), self.processor.address);
        } else {
            self.registers.failure = Some(check);
        }
    }

    pub(crate) fn take_interrupt(&mut self) -> Option<UnitStatus> {
        if std::mem::take(&mut self.registers.has_become_ready) {
            return Some(UnitStatus::DEVICE_END);
        }
        if std::mem::take(&mut self.registers.has_unit_check) {
            return Some(UnitStatus::ATTENTION | UnitStatus::UNIT_CHECK);
        }
        self.processor.manual_input.take_attention().then_some(UnitStatus::ATTENTION)
    }

    pub(crate) fn reset(&mut self) {
        self.stop();
        self.registers = Registers::default();
        self.processor.beam = Beam::default();
        self.processor.manual_input = ManualInput::default();
    }

    pub(crate) fn press(&mut self, buffer: &mut Buffer, keys: &[Key]) -> Result<(), KeyError> {
        keys.iter().try_for_each(|key| key.check().map(drop))?;
        let Some((last, earlier)) = keys.split_last() else { return Ok(()) };
        if earlier.iter().any(|key| key.interrupts()) {
            return Err(KeyError::AfterInterrupt);
        }
        self.lock().map_or(Ok(()), Err)?;
        if !keys[0].interrupts() {
            if !self.is_running() {
                return Err(KeyError::Stopped);
            }
            let edit = Edit::plan(keys, &self.frame(buffer), buffer)?;
            for (address, code) in edit.stores {
                buffer.store_typed(self.index, address, code);
            }
            buffer.move_cursor(edit.cursor_was, edit.cursor);
            let earlier_move = self.cursor_moved.filter(|(_, to)| *to == edit.cursor_was);
            let home = earlier_move.map_or(edit.cursor_was, |(home, _)| home);
            self.cursor_moved = Some((home, edit.cursor));
        }
        self.processor.manual_input.request(*last);
        Ok(())
    }

    pub(crate) fn wipe(&mut self, buffer: &mut Buffer) {
        buffer.undo_typing(self.index);
        if let Some((home, to)) = self.cursor_moved.take().filter(|(_, to)| buffer.has_cursor(*to))
        {
            buffer.move_cursor(to, home);
        }
        self.processor.pen.put_away();
        self.processor.manual_input.withdraw_request();
        self.processor.manual_input.cancel_attention();
    }
}
