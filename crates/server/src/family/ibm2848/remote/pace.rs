//! The pace of one direction of a line.

use std::{num::NonZeroU32, time::Duration};

use tokio::time::Instant;

/// A start bit, seven data bits, the VRC and a stop bit.
const BITS_PER_CHARACTER: u32 = 10;

pub struct Pace {
    character_time: Duration,
    /// When the next character has arrived whole. `None` on a line that is not paced.
    due: Option<Instant>,
}

impl Pace {
    pub fn new(baud: Option<NonZeroU32>) -> Self {
        let character_time = baud.map_or(Duration::ZERO, |baud| {
            Duration::from_secs(BITS_PER_CHARACTER.into()) / baud.get()
        });
        Self { character_time, due: baud.map(|_| Instant::now()) }
    }

    pub fn character_time(&self) -> Duration {
        self.character_time
    }

    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    /// There is something to carry again. Idle time earns no credit.
    pub fn wake(&mut self) {
        self.due = self.due.map(|due| due.max(Instant::now() + self.character_time));
    }

    /// Lets through those of `waiting` characters whose time has come, and says how many. A late
    /// timer is made up for.
    pub fn pass(&mut self, waiting: usize) -> usize {
        let Some(due) = &mut self.due else { return waiting };
        let (now, mut passed) = (Instant::now(), 0);
        while passed < waiting && *due <= now {
            *due += self.character_time;
            passed += 1;
        }
        passed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test(start_paused = true)]
    async fn a_screen_takes_eight_seconds_at_1200_baud_however_long_the_line_was_idle() {
        let mut pace = Pace::new(NonZeroU32::new(1200));
        tokio::time::sleep(Duration::from_mins(1)).await;
        pace.wake();
        let (start, mut waiting) = (Instant::now(), 960);
        while waiting > 0 {
            tokio::time::sleep_until(pace.due().unwrap()).await;
            waiting -= pace.pass(waiting);
        }
        assert_eq!(start.elapsed().as_millis(), 8000);
    }
}
