//! `btam write`: text to a screen or the printer.

mod encoding;
mod layout;
mod listing;
mod printing;

use std::path::PathBuf;

use ibm2848_btam::{Cause, Place, Terminals};
use ibm2848_code::{DeviceAddress, Model, Station, Text};

pub use self::{
    encoding::{Encoding, UnknownEncoding},
    listing::Listing,
};
use self::{layout::Document, printing::print};
use crate::{
    Connection, Error,
    console::{name_of, say},
    station::one_device,
};

/// Where the text is.
#[derive(Debug, Clone)]
pub enum Source {
    /// On the command line. It is sent as it stands.
    Argument(String),
    /// In a file. Its last line is ended on paper, and left open on a screen.
    File(PathBuf),
}

/// What to write, and where.
#[derive(Debug, Clone)]
pub struct Writing {
    /// The display or printer.
    pub station: Station,
    /// Where on a screen.
    pub place: Place,
    /// The text.
    pub source: Source,
    /// The display's model, if the user gave it.
    pub model: Option<Model>,
    /// Whether a character that a 2260 lacks gets a stand-in.
    pub substitute: bool,
    /// Whether to report the result as JSON.
    pub json: bool,
}

/// Writes to a display or the printer. Text that is bad or too long is refused before the line is
/// touched, unless only the station can say so.
pub async fn write(connection: &Connection, writing: &Writing) -> Result<(), Error> {
    write_listing(connection, writing, &Listing::default()).await
}

/// As [`write()`], for a text that was prepared as `listing` says.
pub async fn write_listing(
    connection: &Connection,
    writing: &Writing,
    listing: &Listing,
) -> Result<(), Error> {
    one_device(writing.station).map_err(Error::Input)?;
    let forms = writing.forms(listing)?;
    let send = async |terminals: &mut Terminals| writing.send(connection, terminals, forms).await;
    let length = connection.with_terminals(send).await?;
    if writing.json {
        say(serde_json::json!({ "station": writing.station.to_string(), "characters": length }))?;
    }
    Ok(())
}

/// The text for each kind of device that the station may be.
struct Forms {
    screen: Result<Text, Error>,
    paper: Option<Text>,
}

impl Writing {
    fn forms(&self, listing: &Listing) -> Result<Forms, Error> {
        let (name, written, is_file) = match &self.source {
            Source::Argument(written) => ("the text".into(), written.clone(), false),
            Source::File(path) => (name_of(path), listing.read(path)?, true),
        };
        let document =
            Document { written, listing: *listing, substitute: self.substitute, is_file };
        let refusal = |problem| Error::Input(format!("{name}: {problem}"));
        let screen = document.for_screen().map_err(refusal);
        if self.may_be_for_printer() {
            return Ok(Forms { screen, paper: Some(document.for_paper().map_err(refusal)?) });
        }
        let screen = screen?;
        self.place.fit(&screen, self.model.unwrap_or(Model::Three))?;
        Ok(Forms { screen: Ok(screen), paper: None })
    }

    /// A unit's first device is always a display.
    fn may_be_for_printer(&self) -> bool {
        self.place == Place::Cursor
            && self.model.is_none()
            && self.station.device != DeviceAddress::FIRST
    }

    /// Gives the number of characters in the text as it was delivered.
    async fn send(
        &self,
        connection: &Connection,
        terminals: &mut Terminals,
        Forms { screen, paper }: Forms,
    ) -> Result<usize, Error> {
        // A short text is often the same transmission for either device, with no need to ask.
        let suits_both = |paper: &Text| {
            screen.as_ref().is_ok_and(|text| text == paper && self.place.suits_every_model(text))
        };
        if let Some(paper) = paper.as_ref().filter(|paper| !suits_both(paper))
            && terminals.is_printer(self.station).await?
        {
            return print(connection, terminals, self.station, paper).await;
        }
        let text = screen?;
        if let Some(model) = self.model {
            terminals.set_model(self.station.unit, model);
        }
        let Err(error) = terminals.write(self.station, self.place, &text).await else {
            return Ok(text.len());
        };
        // None of the text has been printed after these, and printing knows how to wait and explain.
        let was_printer = match error.cause() {
            None => matches!(error, ibm2848_btam::Error::Busy(_)),
            Some(Cause::NotReady | Cause::NotTaken) => true,
            Some(Cause::Rejected) => {
                paper.is_some() && terminals.is_printer(self.station).await == Ok(true)
            }
            Some(_) => false,
        };
        if was_printer && self.place == Place::Cursor {
            return print(connection, terminals, self.station, &text).await;
        }
        Err(error.into())
    }
}
