//! `btam write`: text to a screen or the printer.

mod layout;
mod listing;
mod printing;

use std::path::PathBuf;

use ibm2848_btam::{Cause, Place, Terminals};
use ibm2848_code::{DeviceAddress, Model, Station, Text};

pub use self::listing::{Encoding, Listing, UnknownEncoding};
use self::{layout::Document, listing::Content, printing::print};
use crate::{
    Connection, Error,
    console::{name_of, note, read_file, say},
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
    paper: Option<Result<Text, Error>>,
}

impl Writing {
    fn forms(&self, listing: &Listing) -> Result<Forms, Error> {
        let (name, content, is_file) = match &self.source {
            Source::Argument(text) => {
                ("the text".into(), Content::of_argument(text, listing), false)
            }
            Source::File(path) => {
                (name_of(path), Content::of_file(&read_file(path)?, listing), true)
            }
        };
        let refusal = |problem| Error::Input(format!("{name}: {problem}"));
        let content = content.map_err(refusal)?;
        if let Some(doubt) = &content.doubt {
            note(format_args!("{name}: {doubt}"));
        }
        let document =
            Document { content, listing: *listing, substitute: self.substitute, is_file };
        let screen = document.for_screen().map_err(refusal);
        if self.may_be_for_printer() {
            let fits_screen =
                screen.as_ref().is_ok_and(|text| self.place.fit(text, Model::Three).is_ok());
            return match document.for_paper().map_err(refusal) {
                Err(error) if !fits_screen => Err(error),
                paper => Ok(Forms { screen, paper: Some(paper) }),
            };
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
        let suits_both = |paper: &Result<Text, Error>| match (&screen, paper) {
            (Ok(text), Ok(paper)) => text == paper && self.place.suits_every_model(text),
            _ => false,
        };
        let may_be_printer = paper.is_some();
        if let Some(paper) = paper.filter(|paper| !suits_both(paper))
            && terminals.is_printer(self.station).await?
        {
            return print(connection, terminals, self.station, &paper?).await;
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
                may_be_printer && terminals.is_printer(self.station).await == Ok(true)
            }
            Some(_) => false,
        };
        if was_printer && self.place == Place::Cursor {
            return print(connection, terminals, self.station, &text).await;
        }
        Err(error.into())
    }
}
