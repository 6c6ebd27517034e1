//! `btam write`: text to a screen or the printer.

use std::path::PathBuf;

use ibm2848_btam::{Place, Terminals};
use ibm2848_code::{Character, Model, Station, Text};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::{
    Connection, Error,
    console::{name_of, read_text, say},
    error::one_device,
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

/// Writes to a display or the printer. Bad text is refused before the line is touched, and so is
/// text that is too long, unless only the station can say so.
pub async fn write(connection: &Connection, writing: &Writing) -> Result<(), Error> {
    one_device(writing.station).map_err(Error::Input)?;
    let text = writing.text()?;
    if !writing.may_be_for_printer() {
        writing.place.fit(&text, writing.model.unwrap_or(Model::Three))?;
    }
    let length =
        connection.with_terminals(async |terminals| writing.send(terminals, text).await).await?;
    if writing.json {
        say(serde_json::json!({ "station": writing.station.to_string(), "characters": length }))?;
    }
    Ok(())
}

impl Writing {
    fn text(&self) -> Result<Text, Error> {
        let (name, written) = match &self.source {
            Source::Argument(written) => ("the text".into(), written.clone()),
            Source::File(path) => (name_of(path), without_blank_ends(&read_text(path)?)),
        };
        if self.substitute {
            return Ok(Text::parse_substituting(&written));
        }
        Text::parse(&written).map_err(|error| {
            Error::Input(format!("{name}: {error}; --substitute sends the nearest character"))
        })
    }

    fn may_be_for_printer(&self) -> bool {
        self.place == Place::Cursor && self.model.is_none()
    }

    /// Gives the number of characters in the text as it was delivered.
    async fn send(&self, terminals: &mut Terminals, mut text: Text) -> Result<usize, Error> {
        let is_file = matches!(self.source, Source::File(_));
        // A short text is the same transmission for either kind of device, so there is no need to ask.
        let needs_to_know = is_file || !self.place.suits_every_model(&text);
        if self.may_be_for_printer() && needs_to_know && terminals.is_printer(self.station).await? {
            if is_file && !text.is_empty() {
                text.push(Character::NEW_LINE);
            }
            return self.print(terminals, &text).await;
        }
        if let Some(model) = self.model {
            terminals.set_model(self.station.unit, model);
        }
        match terminals.write(self.station, self.place, &text).await {
            Err(ibm2848_btam::Error::Busy(_)) if self.place == Place::Cursor => {
                self.print(terminals, &text).await
            }
            written => Ok(written.map(|()| text.len())?),
        }
    }

    async fn print(&self, terminals: &mut Terminals, text: &Text) -> Result<usize, Error> {
        let length = text.len();
        let template = "{spinner} printing on {msg} {wide_bar} {pos}/{len} characters";
        let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
        let bar = ProgressBar::new(length as u64)
            .with_style(style)
            .with_message(self.station.to_string())
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(std::time::Duration::from_millis(200));
        }
        let mut taken = 0;
        let progress = |so_far| {
            taken = so_far;
            bar.set_position(so_far as u64);
        };
        match terminals.print_with_progress(self.station, text, progress).await {
            Ok(()) => Ok(length),
            Err(error) => Err(Error::PartlyPrinted { error, taken, length }),
        }
    }
}

/// Nobody sees blanks at the end of a line or of a file, but they would take room on a screen.
fn without_blank_ends(text: &str) -> String {
    text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}
