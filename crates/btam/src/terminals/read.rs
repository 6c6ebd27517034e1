//! Taking messages, and reading screens.

use std::time::Duration;

use ibm2848_code::{Character, Model, Station, Text};
use tokio::time::{Instant, timeout_at};

use super::{Error, Terminals, layout::MODELS};
use crate::{
    Action, Cause, Decb, Entry, Line, LineError, OpType, Read, ReturnCode, TerminalList, Write,
};

/// A silent station is left out of the polling for this many time-outs.
const REST: u32 = 15;

/// What an operator entered.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// The display. A printer that has become ready also reports with an empty message.
    pub station: Station,
    /// The text between START and the cursor.
    pub text: Text,
}

impl Message {
    pub(super) fn in_decb(decb: &Decb) -> Option<Self> {
        Some(Self { station: decb.station?, text: decb.text()? })
    }
}

/// A message that has been read and not acknowledged. If this is dropped, the keyboard stays
/// locked and the message comes again.
#[derive(Debug)]
#[must_use = "the message comes again unless it is accepted"]
pub struct Offer<'a> {
    line: &'a mut Line,
    message: Message,
}

impl Offer<'_> {
    /// The message.
    pub const fn message(&self) -> &Message {
        &self.message
    }

    /// Acknowledges the message, which unlocks the keyboard.
    pub fn accept(self) -> Message {
        if let Err(refusal) = self.line.write(Write::ta()) {
            tracing::debug!(%refusal, "the message was not acknowledged, and will come again");
        }
        self.message
    }
}

/// Everything that a display shows.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Screen {
    model: Model,
    text: Text,
}

impl Screen {
    /// The model of its control unit.
    pub const fn model(&self) -> Model {
        self.model
    }

    /// The rows from the top, each at full width.
    pub fn rows(&self) -> impl Iterator<Item = &[Character]> {
        self.text.chunks(self.model.columns())
    }
}

/// The wrap list of a [`Terminals`], and how far it has come.
#[derive(Debug)]
pub(super) struct Polling {
    list: TerminalList,
    next: Entry,
    timeout: Duration,
    /// When the skipped entries are tried again.
    rest_until: Option<Instant>,
    pub is_running: bool,
}

impl Polling {
    pub fn new(stations: impl IntoIterator<Item = Station>, timeout: Duration) -> Self {
        let list = TerminalList::wraplst(stations);
        Self { next: Entry::from(&list), list, timeout, rest_until: None, is_running: false }
    }

    /// Moves past a station that had its turn, so that neither a lively nor a dead one can keep the
    /// others waiting.
    pub fn note(&mut self, decb: &Decb) {
        self.is_running = false;
        let Some(pointer) = decb.poll_pointer.clone().filter(|at| self.list.holds(at)) else {
            return;
        };
        self.next = pointer;
        if decb.cause == Some(Cause::NoAnswer) {
            self.next.change(Action::Skip);
            self.rest_until.get_or_insert(Instant::now() + self.timeout * REST);
        }
        if !decb.negative_response {
            self.next.advance();
        }
        if self.next.seek_active().is_none() {
            self.end_rest();
        }
    }

    fn end_rest(&mut self) {
        self.list.entries().for_each(|entry| entry.change(Action::Activate));
        self.rest_until = None;
    }
}

impl Terminals {
    /// Sets the stations that messages are taken from: displays, or general polls such as `A0FF`.
    pub fn poll(&mut self, stations: impl IntoIterator<Item = Station>) {
        let is_running = self.polling.is_running;
        self.polling = Polling { is_running, ..Polling::new(stations, self.polling.timeout) };
        if is_running {
            self.line.resetpl();
        }
    }

    /// Waits for the next message from any station, and acknowledges it.
    ///
    /// A station that does not answer gives an error, and is then left out for a while if there
    /// are others.
    pub async fn next_message(&mut self) -> Result<Message, Error> {
        self.next_offer().await.map(Offer::accept)
    }

    /// As [`next_message`](Self::next_message), for a program that must store a message before it
    /// acknowledges it.
    pub async fn next_offer(&mut self) -> Result<Offer<'_>, Error> {
        loop {
            if !self.polling.is_running {
                self.free_the_line().await;
                self.line.read(Read::ti(self.polling.next.clone()))?;
                self.polling.is_running = true;
            }
            if let Some(until) = self.polling.rest_until
                && timeout_at(until, self.line.finish()).await.is_err()
            {
                self.polling.end_rest();
            }
            if let Some(message) = self.end_of_polling().await? {
                return Ok(Offer { line: &mut self.line, message });
            }
        }
    }

    /// Ends the polling that a dropped [`next_offer`](Self::next_offer) left running, and gives the
    /// message that it found, if any.
    ///
    /// Any other call ends it too, but lets that message come again. A program that always has
    /// something to write should call this first, or it may never get to take one.
    pub async fn stop_polling(&mut self) -> Result<Option<Offer<'_>>, Error> {
        if !self.polling.is_running {
            return Ok(None);
        }
        self.line.resetpl();
        Ok(self.end_of_polling().await?.map(|message| Offer { line: &mut self.line, message }))
    }

    async fn end_of_polling(&mut self) -> Result<Option<Message>, Error> {
        let decb = self.line.wait().await.ok_or(ReturnCode::Busy)?;
        self.polling.note(&decb);
        if decb.cause == Some(Cause::Halted) {
            return Ok(None);
        }
        Ok(Message::in_decb(&decb.check()?))
    }

    /// Polls `station` once, and does not wait for a message.
    pub async fn poll_once(&mut self, station: Station) -> Result<Option<Offer<'_>>, Error> {
        let decb = self.run_read(Read::ti(station)).await?;
        Ok(Message::in_decb(&decb).map(|message| Offer { line: &mut self.line, message }))
    }

    /// Reads a whole screen. A message that waits there is left alone.
    pub async fn read_screen(&mut self, station: Station) -> Result<Screen, Error> {
        let text =
            self.run_read(Read::tb(station).then_deselect()).await?.text().unwrap_or_default();
        let model =
            MODELS.into_iter().find(|model| model.positions() == text.len()).ok_or(LineError {
                station: Some(station),
                op_type: OpType::ReadBuffer,
                cause: Cause::Garbled,
            })?;
        self.set_model(station.unit, model);
        Ok(Screen { model, text })
    }
}
