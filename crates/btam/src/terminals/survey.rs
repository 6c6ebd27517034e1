//! Finding out what is on the line. A 2848 has no command for that, so it is inferred.

use ibm2848_code::{DeviceAddress, Model, Station, UnitAddress};

use super::{Error, Message, Terminals, layout::MODELS};
use crate::{Cause, Read, Write};

impl Terminals {
    /// The model of `display`'s unit. Unless it is known, the screen is read to find out.
    pub async fn model(&mut self, display: Station) -> Result<Model, Error> {
        match self.models.get(&display.unit) {
            Some(model) => Ok(*model),
            None => Ok(self.read_screen(display).await?.model()),
        }
    }

    /// Finds out whether `station` is a printer or a display. No screen, message or paper changes.
    pub async fn is_printer(&mut self, station: Station) -> Result<bool, Error> {
        self.identify_printer(station, true).await
    }

    /// Finds the displays of `unit`.
    pub async fn displays(&mut self, unit: UnitAddress) -> Result<Vec<Station>, Error> {
        let mut last = Station { unit, device: DeviceAddress::FIRST };
        self.model(last).await?;
        let mut displays = vec![last];
        while let Some(next) = self.display_after(last).await? {
            displays.push(next);
            last = next;
        }
        Ok(displays)
    }

    /// Finds the display that follows `display` on its unit. Devices have no gaps between them and a
    /// printer comes last, so there is none if the next address is the printer's or stays silent for
    /// one time-out.
    pub async fn display_after(&mut self, display: Station) -> Result<Option<Station>, Error> {
        let Some(number) = display.device.number() else { return Ok(None) };
        let is_last_on = |model: Model| usize::from(number) >= model.max_displays();
        // Reading a screen to learn the model is slow, so that waits until it could matter.
        if MODELS.into_iter().any(is_last_on) && is_last_on(self.model(display).await?) {
            return Ok(None);
        }
        let Some(device) = DeviceAddress::from_number(number + 1) else { return Ok(None) };
        let next = Station { device, ..display };
        match self.identify_printer(next, false).await {
            Ok(false) => Ok(Some(next)),
            Err(error) if matches!(error.cause(), Some(Cause::NoConnection(_))) => Err(error),
            _ => Ok(None),
        }
    }

    async fn identify_printer(&mut self, station: Station, may_retry: bool) -> Result<bool, Error> {
        // Only a printer ever refuses to be selected.
        match self.run_write(Write::select(station, may_retry)).await {
            Ok(decb) if !decb.negative_response => {}
            Err(error) if error.cause() != Some(&Cause::NotReady) => return Err(error),
            _ => return Ok(true),
        }
        let Some(own) = self.peek(station).await? else {
            // A printer that is busy with an operator's PRINT has answered so far as a display does.
            return is_unanswered(self.run_write(Write::select_display(station, may_retry)).await);
        };
        // A ready printer answers a poll with an empty message. So may a display, but then a
        // general poll finds that message, or one before it.
        if !own.text.is_empty() {
            return Ok(false);
        }
        let first = self.peek(Station::general_poll(station.unit)).await?;
        if first.is_none() {
            return Ok(true);
        }
        is_unanswered(self.read_screen(station).await)
    }

    /// The message that waits at `station`, which goes on waiting. With no keyboard there is none.
    async fn peek(&mut self, station: Station) -> Result<Option<Message>, Error> {
        match self.run_read(Read::ti(station).then_deselect()).await {
            Err(error) if error.cause() == Some(&Cause::NoAnswer) => Ok(None),
            read => read.map(|decb| Message::in_decb(&decb)),
        }
    }
}

fn is_unanswered<T>(outcome: Result<T, Error>) -> Result<bool, Error> {
    match outcome {
        Err(error) if error.cause() == Some(&Cause::NoAnswer) => Ok(true),
        answered => answered.map(|_| false),
    }
}
