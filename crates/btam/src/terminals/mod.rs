//! The everyday interface: messages in, screens and paper out.

mod error;
mod layout;
mod message;
mod polling;
mod read;
mod screen;
mod survey;
mod write;

use std::{
    collections::HashMap,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::Duration,
};

use ibm2848_code::{Model, Station, UnitAddress};

use self::polling::Polling;
pub use self::{
    error::Error,
    layout::Place,
    message::{Message, Offer},
    screen::Screen,
};
use crate::{Adapter, Dcb, Decb, ErrOpt, Lerb, Line, Read, ReturnCode, Write};

/// The displays and printers on one line.
///
/// It connects when it is first used and again whenever it must, and retries errors as
/// `ERROPT=ERW` does. After an error it can be used again at once.
///
/// Every future is safe to drop, so [`next_message`](Self::next_message) can stand in a
/// `tokio::select!`. A message is acknowledged only when the program has it: it can come twice if
/// the acknowledgement is lost, but it does not go missing.
#[derive(Debug)]
pub struct Terminals {
    line: Line,
    connections: Arc<AtomicU64>,
    polling: Polling,
    models: HashMap<UnitAddress, Model>,
    printer_patience: Duration,
}

impl Terminals {
    /// The terminals on `adapter`'s line. Messages are taken from every display of unit A0 until
    /// [`poll`](Self::poll) names other stations.
    pub fn new(adapter: Adapter) -> Self {
        Self::with_dcb(adapter, Dcb::new().erropt(ErrOpt::E | ErrOpt::R | ErrOpt::W))
    }

    /// As [`new`](Self::new), with the ERROPT, retries and LERB thresholds of `dcb`.
    pub fn with_dcb(adapter: Adapter, dcb: Dcb) -> Self {
        Self {
            polling: Polling::new([Station::general_poll(UnitAddress::A0)], adapter.time_limit()),
            connections: adapter.connection_counter(),
            line: Line::new(dcb, 1, adapter),
            models: HashMap::new(),
            printer_patience: Duration::from_mins(5),
        }
    }

    /// Says what model `unit` is, so that no screen has to be read to find out.
    pub fn set_model(&mut self, unit: UnitAddress, model: Model) {
        self.models.insert(unit, model);
    }

    /// Sets how long [`print`](Self::print) waits for a busy printer to take a block. It is five
    /// minutes at first; a 1053 needs about a minute and a half for a full buffer.
    pub const fn set_printer_patience(&mut self, patience: Duration) {
        self.printer_patience = patience;
    }

    /// The line's counts, if the DCB has `ERROPT=C`.
    pub fn lerb(&self) -> Lerb {
        self.line.lerprt(false)
    }

    /// How many connections have been made. After a new one, the 2848 may have been restarted.
    pub fn connections(&self) -> u64 {
        self.connections.load(Ordering::Relaxed)
    }

    /// Lets the last acknowledgement go out, and disconnects.
    pub async fn close(self) {
        // A message in this DECB has not been acknowledged, so it stays with its display.
        drop(self.line.close().await);
    }

    /// Ends whatever a dropped future left running. A message that it read comes again.
    async fn free_the_line(&mut self) {
        if self.polling.is_running {
            self.line.resetpl();
        }
        let decb = self.line.wait().await;
        if let Some(decb) = decb.filter(|_| self.polling.is_running) {
            self.polling.note(&decb);
        }
    }

    async fn run_read(&mut self, read: Read) -> Result<Decb, Error> {
        self.free_the_line().await;
        self.line.read(read)?;
        self.outcome().await
    }

    async fn run_write(&mut self, write: Write) -> Result<Decb, Error> {
        self.free_the_line().await;
        self.line.write(write.then_deselect())?;
        self.outcome().await
    }

    async fn outcome(&mut self) -> Result<Decb, Error> {
        Ok(self.line.wait().await.ok_or(ReturnCode::Busy)?.check()?)
    }
}
