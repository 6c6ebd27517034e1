//! Taking messages, and reading screens.

use ibm2848_code::Station;
use tokio::time::timeout_at;

use super::{Error, Message, Offer, Screen, Terminals, layout::MODELS, polling::Polling};
use crate::{Cause, LineError, OpType, Read, ReturnCode};

impl Terminals {
    /// Sets the stations that messages are taken from: displays, or general polls such as `A0FF`.
    pub fn poll(&mut self, stations: impl IntoIterator<Item = Station>) {
        let is_running = self.polling.is_running;
        self.polling = Polling::new(stations, self.polling.timeout);
        self.polling.is_running = is_running;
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
