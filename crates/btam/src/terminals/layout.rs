//! Whether text fits a screen, and how it is cut into blocks for a printer.

use ibm2848_code::{Character, Model, PRINTER_CAPACITY, Row, Text};

use super::error::Error;

/// The models that can be on a line, from the smallest screen to the largest.
pub(super) const MODELS: [Model; 3] = [Model::One, Model::Two, Model::Three];

/// Where on a screen a write begins.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// At the cursor.
    Cursor,
    /// At the top, after the screen has been erased.
    Erased,
    /// At the start of a row.
    Row(Row),
}

impl Place {
    /// `text` as it must be sent to a screen of `model`, or [`Error::TooLong`].
    ///
    /// A line that fills its row exactly loses its new-line symbol, which would take a row of its
    /// own. A host cannot see the cursor, so it is taken to be at the top left.
    pub fn fit(self, text: &Text, model: Model) -> Result<Text, Error> {
        let columns = model.columns();
        let mut fitted = Text::default();
        let mut position = self.rows_above() * columns;
        let mut row_is_full = false;
        for &character in text.iter() {
            if character != Character::NEW_LINE {
                position += 1;
                row_is_full = position.is_multiple_of(columns);
            } else if std::mem::take(&mut row_is_full) {
                continue;
            } else {
                position = (position + 1).next_multiple_of(columns);
            }
            fitted.push(character);
        }
        let last_row = position.div_ceil(columns).max(self.rows_above() + 1);
        if last_row > model.rows() { Err(Error::TooLong { last_row, model }) } else { Ok(fitted) }
    }

    /// Whether `text` can be sent as it is, whatever the model. A model that lacks the row does
    /// not count, since it rejects the write and stores nothing.
    pub fn suits_every_model(self, text: &Text) -> bool {
        let mut models = MODELS.into_iter().filter(|model| self.rows_above() < model.rows());
        models.all(|model| self.fit(text, model).is_ok_and(|fitted| fitted == *text))
    }

    fn rows_above(self) -> usize {
        match self {
            Self::Row(row) => usize::from(row.number() - 1),
            Self::Cursor | Self::Erased => 0,
        }
    }
}

/// Cuts `text` into blocks that the printer holds. Each ends at a line end where there is one, so
/// that an operator's PRINT between two blocks does not land in the middle of a line.
pub(super) fn blocks(mut text: &[Character]) -> impl Iterator<Item = Text> {
    std::iter::from_fn(move || {
        let length = match text.get(..=PRINTER_CAPACITY) {
            Some([most @ .., _]) => {
                let line_end = most.iter().rposition(|&character| character == Character::NEW_LINE);
                line_end.map_or(PRINTER_CAPACITY, |at| at + 1)
            }
            _ => text.len(),
        };
        text.split_off(..length).filter(|block| !block.is_empty()).map(Text::from)
    })
}
