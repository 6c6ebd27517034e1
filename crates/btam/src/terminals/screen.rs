//! A screen that has been read.

use ibm2848_code::{Character, Model, Text};

/// Everything that a display shows.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Screen {
    pub(super) model: Model,
    pub(super) text: Text,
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
