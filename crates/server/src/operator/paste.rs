//! Pasted text, which is typed whole or not at all.

use ibm2848_code::{Character, Text};
use ibm2848_control_unit::Key;

use super::notice::Notice;
use crate::line::View;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Paste {
    pub(super) keys: Vec<Key>,
    /// The first few characters that have a stand-in among the keys.
    lacking: Vec<char>,
}

impl Paste {
    /// A line end is NEW LINE, and so is the symbol that a copy of a screen has before one.
    /// Nothing in `text` can be any other control key.
    pub fn new(text: &str) -> Self {
        const MOST_NAMED: usize = 5;
        let new_line = Character::NEW_LINE.to_char();
        let text = text.replace("\r\n", "\n").replace(&format!("{new_line}\n"), "\n");
        let text = text.replace(new_line, "\n");

        let mut lacking = Vec::new();
        for pasted in text.chars().filter(|pasted| !pasted.is_whitespace()) {
            let has_key = Character::from_char(pasted).is_some_and(|found| !found.is_symbol());
            if !has_key && !lacking.contains(&pasted) && lacking.len() < MOST_NAMED {
                lacking.push(pasted);
            }
        }
        let key = |&character| match character {
            Character::NEW_LINE => Key::NewLine,
            _ => Key::Character(character),
        };
        Self { keys: Text::substituting(&text).iter().map(key).collect(), lacking }
    }

    /// What to say once it has been typed.
    pub(super) fn notice(&self) -> Option<Notice> {
        (!self.lacking.is_empty()).then(|| Notice::StandIns(self.lacking.clone()))
    }

    /// A screen is a ring, so too long a paste would overwrite its START, or its own beginning.
    pub(super) fn fits(&self, view: &View) -> bool {
        let Some(cursor) = view.cursor() else { return false };
        let cells: Vec<char> = view.rows.iter().flat_map(|row| row.chars()).collect();
        let columns = cells.len() / view.rows.len();
        let first = (cursor.row - 1) * columns + cursor.column - 1;
        let last_start = (first + 1..first + cells.len())
            .rfind(|at| cells[at % cells.len()] == Character::START.to_char());
        let end = self.keys.iter().fold(first, |at, key| match key {
            Key::NewLine => (at + 1).next_multiple_of(columns),
            _ => at + 1,
        });
        end < last_start.unwrap_or(first + cells.len())
    }
}
