//! The part of a 1053 that the control unit leaves to us: its paper, its file and its pace.

use std::{io, num::NonZeroU32, path::Path, sync::Arc, time::Duration};

use ibm2848_control_unit::PrinterState;
use tokio::time::Instant;
use tracing::{info, warn};

use super::append::{Durability, append, append_aside};
use crate::config;

/// How often a file that failed is tried again.
const RETRY: Duration = Duration::from_secs(2);

pub struct Paper {
    file: Option<Arc<Path>>,
    speed: Option<NonZeroU32>,
    recent: String,
    most_recent: usize,
    /// Bytes printed in all.
    printed: u64,
    /// The state that an operator has chosen.
    pub switch: PrinterState,
    busy_until: Option<Instant>,
    /// When a file that failed is to be tried again.
    retry_at: Option<Instant>,
}

impl Paper {
    pub fn new(unit: &config::Unit, most_recent: usize) -> Self {
        let mut paper = Self {
            file: unit.printer_file.as_deref().map(Arc::from),
            speed: unit.printer_speed,
            recent: String::new(),
            most_recent,
            printed: 0,
            switch: PrinterState::Ready,
            busy_until: None,
            retry_at: None,
        };
        if let Some(file) = &paper.file {
            paper.note(append(file, "", Durability::Cached));
        }
        paper
    }

    pub fn recent(&self) -> &str {
        &self.recent
    }

    pub fn printed(&self) -> u64 {
        self.printed
    }

    pub fn file_has_failed(&self) -> bool {
        self.retry_at.is_some()
    }

    pub fn state(&self) -> PrinterState {
        match self.switch {
            _ if self.file_has_failed() => PrinterState::NotReady,
            PrinterState::Ready if self.busy_until.is_some() => PrinterState::Busy,
            chosen => chosen,
        }
    }

    /// When [`tick`](Self::tick) has something to do.
    pub fn deadline(&self) -> Option<Instant> {
        self.busy_until.into_iter().chain(self.retry_at).min()
    }

    pub async fn tick(&mut self, now: Instant) {
        self.busy_until.take_if(|until| *until <= now);
        if self.retry_at.is_some_and(|at| at <= now) {
            self.reopen().await;
        }
    }

    pub async fn reopen(&mut self) {
        self.write("").await;
    }

    /// Says whether the text was printed. If not, the printer is not ready.
    pub async fn print(&mut self, text: &str) -> bool {
        if !self.write(text).await {
            return false;
        }
        self.printed += text.len() as u64;
        self.recent.push_str(text);
        if self.recent.len() > self.most_recent {
            // Tear off whole lines, and enough that this is seldom needed.
            let cut = self.recent.len() - self.most_recent * 3 / 4;
            let line_end =
                self.recent.match_indices('\n').map(|(at, _)| at + 1).find(|at| *at >= cut);
            self.recent.drain(..line_end.unwrap_or(self.recent.len()));
        }
        let characters = u32::try_from(text.chars().count()).unwrap_or(u32::MAX);
        self.busy_until = self
            .speed
            .map(|speed| Instant::now() + Duration::from_secs(1) * characters / speed.get());
        true
    }

    async fn write(&mut self, text: &str) -> bool {
        if let Some(file) = &self.file {
            self.note(append_aside(file, text.to_owned(), Durability::Synced).await);
        }
        !self.file_has_failed()
    }

    fn note(&mut self, written: io::Result<u64>) {
        let file = self.file.as_deref().unwrap_or(Path::new(""));
        match (&written, self.file_has_failed()) {
            (Err(error), false) => {
                warn!(?file, %error, "the printer is not ready: its file cannot be written");
            }
            (Ok(_), true) => info!(?file, "the printer's file can be opened again"),
            _ => {}
        }
        self.retry_at = written.err().map(|_| Instant::now() + RETRY);
    }
}
