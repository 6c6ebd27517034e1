//! What a control unit is made of.

use ibm2848_code::{DeviceAddress, Model, Station, UnitAddress, named};

/// How a unit reaches its host.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Attachment {
    /// Over a telephone line, through a 2701.
    #[default]
    Remote,
    /// Cabled straight to a channel.
    Local,
}

named!(Attachment { Remote => "remote", Local => "local" });

/// The kind of cursor. All displays of a unit have the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Cursor {
    /// A bar that takes up a position, and erases whatever it moves onto.
    Destructive,
    /// A mark below the row, which moves without harm.
    #[default]
    Nondestructive,
}

named!(Cursor { Destructive => "destructive", Nondestructive => "nondestructive" });

/// A display's keyboard.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Keyboard {
    /// Feature 4766: every key.
    #[default]
    Alphameric,
    /// Feature 4767: no letters.
    Numeric,
    /// The display only shows.
    None,
}

named!(Keyboard { Alphameric => "alphameric", Numeric => "numeric", None => "none" });

/// An installation that IBM could not have built.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    /// More displays than the model drives, or none.
    #[error("a model {model} has 1 to {} displays, not {count}", model.max_displays())]
    Displays {
        /// The unit's model.
        model: Model,
        /// The number asked for.
        count: usize,
    },
    /// A list of keyboards that does not match the displays.
    #[error("{listed} keyboards for {displays} displays: give one for all, or one for each")]
    Keyboards {
        /// How many keyboards were listed.
        listed: usize,
        /// How many displays there are.
        displays: usize,
    },
    /// Two units with one address.
    #[error("unit {0} is on this line twice: give each unit its own address")]
    Duplicate(UnitAddress),
}

/// A control unit's model and features.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnitConfig {
    /// Its address on the line.
    pub address: UnitAddress,
    /// Its model.
    pub model: Model,
    /// One keyboard for each display, from address A0 upward.
    pub keyboards: Vec<Keyboard>,
    /// The cursor of its displays.
    pub cursor: Cursor,
    /// Whether it can write at a line address.
    pub line_addressing: bool,
    /// Whether a 1053 follows the last display.
    pub printer: bool,
}

impl UnitConfig {
    /// The guide's sample installation: a model 3 with two displays and every feature.
    pub fn new(address: UnitAddress) -> Self {
        Self {
            address,
            model: Model::Three,
            keyboards: vec![Keyboard::Alphameric; 2],
            cursor: Cursor::Nondestructive,
            line_addressing: true,
            printer: true,
        }
    }

    /// Gives it `count` displays, with one keyboard for all of them or one for each. Without a
    /// count, a list of keyboards sets it, and otherwise it stays. Set the model first.
    pub fn set_displays(
        &mut self,
        count: Option<usize>,
        keyboards: &[Keyboard],
    ) -> Result<(), ConfigError> {
        let listed = keyboards.len();
        let count = count.unwrap_or(if listed > 1 { listed } else { self.keyboards.len() });
        check_displays(self.model, count)?;
        self.keyboards = match keyboards {
            [all] => vec![*all; count],
            each if listed == count => each.to_vec(),
            _ => return Err(ConfigError::Keyboards { listed, displays: count }),
        };
        Ok(())
    }

    /// Its displays, in address order.
    pub fn displays(&self) -> impl Iterator<Item = Station> + use<> {
        self.devices().take(self.keyboards.len())
    }

    /// Its printer, if it has one.
    pub fn printer_station(&self) -> Option<Station> {
        self.devices().nth(self.keyboards.len()).filter(|_| self.printer)
    }

    fn devices(&self) -> impl Iterator<Item = Station> + use<> {
        let unit = self.address;
        DeviceAddress::all().map(move |device| Station { unit, device })
    }
}

pub(crate) fn check_displays(model: Model, count: usize) -> Result<(), ConfigError> {
    if (1..=model.max_displays()).contains(&count) {
        Ok(())
    } else {
        Err(ConfigError::Displays { model, count })
    }
}
