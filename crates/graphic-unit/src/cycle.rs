//! Finds out that a program repeats itself, by Brent's method.

use crate::{buffer::Buffer, processor::Processor};

/// All that decides what a program does next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct State(Processor, u64);

impl State {
    pub fn of(processor: &Processor, buffer: &Buffer) -> Self {
        Self(*processor, buffer.digest())
    }
}

/// Looks only for a cycle of one frame or none, since a longer one may blink.
#[derive(Debug, Clone, Default)]
pub(crate) struct CycleFinder {
    saved: Option<State>,
    /// How many states have been compared with the saved one, and how many may be.
    compared: u64,
    limit: u64,
    frames: u8,
}

impl CycleFinder {
    pub fn begin_frame(&mut self) {
        self.frames = self.frames.saturating_add(1);
    }

    /// Whether the step from the address `from` has closed a cycle.
    pub fn closes(&mut self, from: u16, processor: &Processor, buffer: &Buffer) -> bool {
        // Every cycle has a step that goes backwards, so the others need no look.
        if processor.address > from {
            return false;
        }
        let state = Some(State::of(processor, buffer));
        if self.frames <= 1 && self.saved == state {
            return true;
        }
        self.compared += 1;
        if self.compared > self.limit || self.frames > 1 {
            let limit = self.limit.max(2 * self.compared - 1);
            *self = Self { saved: state, compared: 0, limit, frames: 0 };
        }
        false
    }
}
