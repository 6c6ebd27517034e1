//! The part of a 1053 that the control unit leaves to us: its switch, pace, paper and file.

mod file;
mod paper;

use std::{num::NonZeroU32, time::Duration};

use ibm2848_control_unit::PrinterState;
use tokio::time::Instant;

pub use self::file::Failure;
use self::{file::PrinterFile, paper::Paper};
use crate::config;

pub struct Mechanism {
    /// The state that an operator has chosen.
    pub switch: PrinterState,
    pub paper: Paper,
    file: Option<PrinterFile>,
    speed: Option<NonZeroU32>,
    busy_until: Option<Instant>,
    /// The state that the control unit was last told of.
    reported: PrinterState,
}

impl Mechanism {
    /// It keeps `most_paper` bytes of what it has printed.
    pub fn new(unit: &config::Unit, most_paper: usize) -> Self {
        Self {
            switch: PrinterState::Ready,
            paper: Paper::new(most_paper),
            file: unit.printer_file.as_deref().map(PrinterFile::open),
            speed: unit.printer_speed,
            busy_until: None,
            reported: PrinterState::Ready,
        }
    }

    pub fn state(&self) -> PrinterState {
        match self.switch {
            _ if self.failure().is_some() => PrinterState::NotReady,
            PrinterState::Ready if self.busy_until.is_some() || self.is_behind() => {
                PrinterState::Busy
            }
            chosen => chosen,
        }
    }

    /// Its state, if that has changed since the last call.
    pub fn take_change(&mut self) -> Option<PrinterState> {
        let state = self.state();
        (std::mem::replace(&mut self.reported, state) != state).then_some(state)
    }

    pub fn failure(&self) -> Option<Failure> {
        self.file.as_ref()?.failure()
    }

    /// Whether its file has yet to take some of what it has printed.
    pub fn is_behind(&self) -> bool {
        self.file.as_ref().is_some_and(PrinterFile::is_behind)
    }

    /// When [`tick`](Self::tick) has something to do.
    pub fn deadline(&self) -> Option<Instant> {
        self.busy_until.into_iter().chain(self.file.as_ref().and_then(PrinterFile::deadline)).min()
    }

    pub async fn tick(&mut self, now: Instant) {
        self.busy_until.take_if(|until| *until <= now);
        if self.file.as_ref().and_then(PrinterFile::deadline).is_some_and(|at| at <= now) {
            self.reopen().await;
        }
    }

    pub async fn reopen(&mut self) {
        if let Some(file) = &mut self.file {
            file.flush().await;
        }
    }

    /// Says whether a host's text was printed. If not, the host keeps it, and the printer is not ready.
    pub async fn print_block(&mut self, text: &str) -> bool {
        if let Some(file) = &mut self.file
            && !file.write(text).await
        {
            return false;
        }
        self.strike(text);
        true
    }

    /// Prints for the PRINT key. Nobody could send that text again, so it is never refused.
    pub fn print_screen(&mut self, text: &str) {
        if let Some(file) = &mut self.file {
            file.queue(text);
        }
        self.strike(text);
    }

    pub fn log_lost_text(&self) {
        self.file.iter().for_each(PrinterFile::log_lost_text);
    }

    /// The text is on the paper at once, and the printer is busy for as long as it would have taken.
    fn strike(&mut self, text: &str) {
        self.paper.push(text);
        let characters = u32::try_from(text.chars().count()).unwrap_or(u32::MAX);
        let begins = self.busy_until.unwrap_or_else(Instant::now);
        self.busy_until =
            self.speed.map(|speed| begins + Duration::from_secs(1) * characters / speed.get());
    }
}
