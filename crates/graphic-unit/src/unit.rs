//! A control unit with its displays.

use std::{array, time::Duration};

use ibm2848_code::{
    DeviceAddress,
    local::{Ccw, Ending, GraphicModel, UnitStatus},
};

use crate::{
    beam::{Micros, Point},
    buffer::Buffer,
    channel::Subchannel,
    display::Display,
    key::{Key, KeyError},
    listing::Listing,
    pen::Pen,
    picture::Picture,
    sense::Check,
};

const DISPLAYS: usize = 4;

/// One of the four displays of a unit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DisplayId(usize);

impl DisplayId {
    /// The displays at A0 to A3.
    pub const ALL: [Self; DISPLAYS] = [Self(0), Self(1), Self(2), Self(3)];

    /// The display at this address.
    pub fn at(device: DeviceAddress) -> Option<Self> {
        Self::ALL.get(usize::from(device.number()? - 1)).copied()
    }

    /// Its place in [`ALL`](Self::ALL).
    pub const fn index(self) -> usize {
        self.0
    }
}

/// A 2840 or a 3255 with four displays that share its buffer, or four 2250 model 1s with a buffer
/// each. A display that is not used costs nothing.
///
/// Call [`advance_to`](Self::advance_to) before each input, and at each [`deadline`](Self::deadline).
/// After either, look at [`take_interrupt`](Self::take_interrupt) and
/// [`take_changed`](Self::take_changed). The same inputs at the same times give the same results,
/// however many calls there are between them.
#[derive(Debug, Clone)]
pub struct GraphicUnit {
    model: GraphicModel,
    buffers: Vec<Buffer>,
    displays: [Display; DISPLAYS],
    changed: [bool; DISPLAYS],
    is_switched_on: bool,
    now: Micros,
}

impl GraphicUnit {
    /// A unit at time zero, with an empty buffer and every display stopped.
    pub fn new(model: GraphicModel) -> Self {
        let buffers = if model == GraphicModel::Ibm2250Model1 { DISPLAYS } else { 1 };
        Self {
            model,
            buffers: vec![Buffer::new(model.buffer_size()); buffers],
            displays: array::from_fn(|index| Display::new(model, index)),
            changed: [false; DISPLAYS],
            is_switched_on: true,
            now: 0,
        }
    }

    /// Which machine it is.
    pub fn model(&self) -> GraphicModel {
        self.model
    }

    /// A display's lamps, lock and counts.
    pub fn display(&self, id: DisplayId) -> &Display {
        &self.displays[id.0]
    }

    /// What a display shows. It costs the running of a frame, so ask only after a change.
    pub fn picture(&self, id: DisplayId) -> Picture {
        self.display(id).frame(self.buffer(id)).picture
    }

    /// The whole of a display's buffer, as orders.
    pub fn listing(&self, id: DisplayId) -> Listing<'_> {
        Listing::new(self.model, 0, self.buffer(id).bytes())
    }

    /// Why a display takes no keys at all.
    pub fn lock(&self, id: DisplayId) -> Option<KeyError> {
        if self.is_switched_on { self.display(id).lock() } else { Some(KeyError::SwitchedOff) }
    }

    /// Whether anything that was typed at a display has not since been written over.
    pub fn has_typing(&self, id: DisplayId) -> bool {
        self.buffer(id).has_typing(id.0)
    }

    /// The machine's time, in whole microseconds.
    pub fn now(&self) -> Duration {
        Duration::from_micros(self.now)
    }

    /// When a program has more to do. `None` if nothing can change until the next input.
    pub fn deadline(&self) -> Option<Duration> {
        self.next_pass().map(|(due, _)| Duration::from_micros(due))
    }

    /// Runs the programs up to `now`. Time never goes back.
    pub fn advance_to(&mut self, now: Duration) {
        // The half that is left over keeps every sum of times from overflowing.
        let now = Micros::try_from(now.as_micros()).unwrap_or(Micros::MAX).min(Micros::MAX / 2);
        self.run_until(now.max(self.now));
    }

    /// Carries out a channel's command.
    pub fn execute(&mut self, id: DisplayId, ccw: &Ccw) -> Ending {
        let (is_switched_on, now) = (self.is_switched_on, self.now);
        self.input(id, |display, buffer| {
            Subchannel { display, buffer, is_switched_on, now }.execute(ccw)
        })
    }

    /// Status that a display presents by itself, once: 80 for a key, 82 when its program has
    /// stopped, or 04 when the power has come on. Ask until there is no more. It is kept until then.
    pub fn take_interrupt(&mut self, id: DisplayId) -> Option<UnitStatus> {
        self.displays[id.0].take_interrupt()
    }

    /// The displays that may look different since this was last asked.
    pub fn take_changed(&mut self) -> impl Iterator<Item = DisplayId> + use<> {
        let changed = std::mem::take(&mut self.changed);
        DisplayId::ALL.into_iter().filter(move |id| changed[id.0])
    }

    /// Presses all of the keys, or none.
    pub fn press(&mut self, id: DisplayId, keys: &[Key]) -> Result<(), KeyError> {
        if !self.is_switched_on {
            return Err(KeyError::SwitchedOff);
        }
        // A refusal is no input: it must not even wake the program.
        self.change(id, |display, buffer| display.press(buffer, keys))?;
        self.wake(id);
        Ok(())
    }

    /// Holds the pen on the glass, or takes it off. A press counts once, however soon it is released.
    pub fn hold_pen(&mut self, id: DisplayId, pen: Option<Pen>) {
        let now = self.now;
        self.input(id, |display, _| display.processor.pen.hold(pen, now));
    }

    /// One press and release of the pen, after which it is where it was before.
    pub fn tap(&mut self, id: DisplayId, at: Point) {
        let now = self.now;
        self.input(id, |display, _| display.processor.pen.tap(at, now));
    }

    /// Takes back what an operator has left: whatever they typed that the host has not written
    /// over, their moves of the cursor, a key of which the host has not been told, and the pen.
    pub fn wipe(&mut self, id: DisplayId) {
        self.input(id, Display::wipe);
    }

    /// A display's host has gone. A key that it has not read will interrupt the next.
    pub fn hang_up(&mut self, id: DisplayId) {
        self.input(id, |display, _| display.processor.manual_input.repeat_attention());
    }

    /// A system reset or a selective reset. The buffer keeps its contents.
    pub fn reset(&mut self, id: DisplayId) {
        self.input(id, |display, _| display.reset());
    }

    /// Stops a running program with this check, or else fails the next command with it.
    pub fn fail(&mut self, id: DisplayId, check: Check) {
        self.input(id, |display, _| display.fail(check));
    }

    /// Whether it has power.
    pub fn is_switched_on(&self) -> bool {
        self.is_switched_on
    }

    /// Switching resets every display. While it is off, commands end with intervention required.
    pub fn set_switched_on(&mut self, is_switched_on: bool) {
        if std::mem::replace(&mut self.is_switched_on, is_switched_on) != is_switched_on {
            for id in DisplayId::ALL {
                self.reset(id);
                self.displays[id.0].registers.has_become_ready = is_switched_on;
            }
        }
    }

    fn buffer_index(&self, id: DisplayId) -> usize {
        id.0 % self.buffers.len()
    }

    fn buffer(&self, id: DisplayId) -> &Buffer {
        &self.buffers[self.buffer_index(id)]
    }

    fn next_pass(&self) -> Option<(Micros, DisplayId)> {
        let due = |id| Some((self.display(id).regeneration.due()?, id));
        DisplayId::ALL.into_iter().filter_map(due).min()
    }

    fn run_until(&mut self, end: Micros) {
        while let Some((due, id)) = self.next_pass().filter(|(due, _)| *due <= end) {
            self.now = due;
            self.change(id, |display, buffer| display.run_pass(buffer, due));
        }
        self.now = end;
        for display in
            self.displays.iter_mut().filter(|display| display.regeneration.due().is_none())
        {
            display.processor.pen.expire_press(end);
        }
    }

    fn input<T>(&mut self, id: DisplayId, act: impl FnOnce(&mut Display, &mut Buffer) -> T) -> T {
        let outcome = self.change(id, act);
        self.wake(id);
        outcome
    }

    fn wake(&mut self, id: DisplayId) {
        self.displays[id.0].wake(self.now);
        self.run_until(self.now);
    }

    /// Does something at one display, and wakes the others if their buffer has changed.
    fn change<T>(&mut self, id: DisplayId, act: impl FnOnce(&mut Display, &mut Buffer) -> T) -> T {
        let (index, before) = (self.buffer_index(id), self.buffer(id).digest());
        let outcome = act(&mut self.displays[id.0], &mut self.buffers[index]);
        self.changed[id.0] = true;
        if self.buffer(id).digest() != before {
            for other in DisplayId::ALL.into_iter().filter(|other| *other != id) {
                if self.buffer_index(other) == index && self.display(other).is_running() {
                    self.displays[other.0].wake(self.now);
                    self.changed[other.0] = true;
                }
            }
        }
        outcome
    }
}
