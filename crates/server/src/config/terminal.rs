//! The setting that gives a line its family of terminal.

use std::str::FromStr;

use ibm2848_code::{UnknownName, choose, local::GraphicModel};
use ibm2848_control_unit::Attachment;

use super::{
    Line,
    graphic::Graphic,
    value::{self, Invalid},
};

/// The family of terminal on a line.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Terminal {
    /// 2260 displays, on the line's [`units`](Line::units).
    #[default]
    Ibm2260,
    /// 2250 or 3250 vector displays.
    Graphic(Graphic),
}

impl Terminal {
    /// IBM's number for it, as the setting `terminal` gives it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Ibm2260 => "2260",
            Self::Graphic(graphic) => graphic.name(),
        }
    }
}

/// Each has its family's default settings.
impl FromStr for Terminal {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        Ok(match choose(name, &["2260", "2250", "3250"])? {
            "2250" => Self::Graphic(Graphic::new(GraphicModel::Ibm2250Model3)),
            "3250" => Self::Graphic(Graphic::new(GraphicModel::Ibm3250)),
            _ => Self::Ibm2260,
        })
    }
}

impl Line {
    /// The default line, with another terminal.
    pub fn of(terminal: Terminal) -> Self {
        match terminal {
            Terminal::Ibm2260 => Self::default(),
            Terminal::Graphic(_) => Self {
                terminal,
                attachment: Attachment::Local,
                units: Vec::new(),
                ..Self::default()
            },
        }
    }

    /// Reads `written` as keys of the line's terminal, and makes them its reset keys.
    pub fn set_reset_keys(&mut self, written: &str) -> Result<(), Invalid> {
        match &mut self.terminal {
            Terminal::Ibm2260 => self.reset_keys = value::reset_keys(written)?,
            Terminal::Graphic(graphic) => graphic.set_reset_keys(written)?,
        }
        Ok(())
    }
}
