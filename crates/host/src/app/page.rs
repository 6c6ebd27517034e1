//! Rows of text, and the screens that are made of them.

use ibm2848_code::{Character, Text};

/// Cuts `text` at its line ends, and wherever a line is longer than `columns`.
pub(super) fn rows_of(text: &[Character], columns: usize) -> impl Iterator<Item = Text> {
    text.split(|&character| character == Character::NEW_LINE).flat_map(move |line| {
        line.chunks(columns).chain(line.is_empty().then_some(line)).map(Text::from)
    })
}

/// A screen of `rows`, and under them `prompt` and START, so that the operator has only to type.
pub(super) fn screen<'a>(rows: impl IntoIterator<Item = &'a Text>, prompt: &[Character]) -> Text {
    let rows = rows.into_iter().flat_map(|row| row.iter().chain([&Character::NEW_LINE]));
    rows.chain(prompt).chain([&Character::START]).copied().collect()
}
