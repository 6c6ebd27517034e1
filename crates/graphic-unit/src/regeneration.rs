//! Runs a program by the machine's times.
//!
//! A program runs in passes. A pass ends where the regeneration timer is waited for, or when it has
//! taken a frame's time. All of it is done at the moment when it begins, so the results do not
//! depend on how often the caller looks at its clock. A program that only repeats itself is not
//! run at all, until something wakes it.

use ibm2848_code::local::GraphicModel;

use crate::{
    beam::Micros,
    buffer::Buffer,
    cycle::CycleFinder,
    processor::{Halt, Processor},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
enum Activity {
    #[default]
    Stopped,
    Running,
    /// Running, but more passes would change nothing.
    Steady,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Regeneration {
    activity: Activity,
    /// When the next step may begin.
    clock: Micros,
    /// When the next frame may begin.
    timer: Micros,
    cycle: CycleFinder,
}

fn frame_time(model: GraphicModel) -> Micros {
    let frames_a_second = if model == GraphicModel::Ibm3250 { 46 } else { 40 };
    1_000_000 / frames_a_second
}

impl Regeneration {
    pub fn is_running(&self) -> bool {
        self.activity != Activity::Stopped
    }

    /// When the next pass begins.
    pub fn due(&self) -> Option<Micros> {
        (self.activity == Activity::Running).then_some(self.clock)
    }

    /// The timer runs on, so a host that restarts after each frame gets no more of them.
    pub fn start(&mut self, now: Micros) {
        (self.activity, self.clock) = (Activity::Running, now);
        self.cycle = CycleFinder::default();
    }

    pub fn stop(&mut self) {
        self.activity = Activity::Stopped;
    }

    /// Something that the program can see may have changed.
    pub fn wake(&mut self, now: Micros) {
        if self.is_running() {
            self.start(self.clock.max(now));
        }
    }

    /// Fails if the program ends.
    pub fn pass(
        &mut self,
        model: GraphicModel,
        processor: &mut Processor,
        buffer: &mut Buffer,
    ) -> Result<(), Halt> {
        let end = self.clock + frame_time(model);
        let mut repeats = false;
        while self.clock < end {
            let (from, begins_frame) = (processor.address, processor.is_at_timer(buffer));
            if begins_frame && self.clock < self.timer {
                self.clock = self.timer;
                break;
            }
            let time = match processor.step(model, buffer, &mut ()) {
                Err(Halt::ManualInputBusy) => {
                    self.activity = Activity::Steady;
                    return Ok(());
                }
                outcome => outcome?,
            };
            if begins_frame {
                self.timer = self.clock + frame_time(model);
                self.cycle.begin_frame();
            }
            self.clock += time;
            repeats = repeats || self.cycle.closes(from, processor, buffer);
        }
        // A press ends by the clock, and so is a change still to come.
        if repeats && !processor.pen.has_press() {
            self.activity = Activity::Steady;
        }
        Ok(())
    }
}
