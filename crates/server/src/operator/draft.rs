//! What an operator has typed of the next message, and whether the host has left it in place.

use ibm2848_code::dialogue::Writing;

use crate::station::{Key, View};

#[derive(Default)]
pub struct Draft {
    pub is_begun: bool,
    /// Whether START or ERASE was among its keys.
    pub has_own_start: bool,
    /// The characters since the last other key, which stand before the cursor.
    text: String,
    /// The host's count of changes when they were last seen there.
    changes: u64,
}

impl Draft {
    pub fn add(&mut self, keys: &[Key], after: &View) {
        self.is_begun = true;
        self.has_own_start |= keys.iter().any(|key| matches!(key, Key::Start | Key::Erase));
        for key in keys {
            match key {
                Key::Character(typed) => self.text.push(*typed),
                _ => self.text.clear(),
            }
        }
        self.changes = after.dialogue.changes;
        if !self.is_before_cursor(after) {
            self.text.clear();
        }
    }

    /// Says so once, if the host has written and ENTER would no longer send the text.
    pub fn is_overwritten(&mut self, view: &View) -> bool {
        let is_settled = view.dialogue.writing != Writing::UnderWay && view.cursor().is_some();
        if self.text.is_empty() || !is_settled || view.dialogue.changes <= self.changes {
            return false;
        }
        self.changes = view.dialogue.changes;
        let is_overwritten = !self.is_before_cursor(view);
        if is_overwritten {
            self.text.clear();
        }
        is_overwritten
    }

    /// One more character may follow it: a host has to mark the cursor's place in order to read it.
    fn is_before_cursor(&self, view: &View) -> bool {
        let Some(cursor) = view.cursor() else { return false };
        let mut before = view.rows[..cursor.row - 1].concat();
        before.extend(view.rows[cursor.row - 1].chars().take(cursor.column - 1));
        before.ends_with(&self.text) || before.pop().is_some_and(|_| before.ends_with(&self.text))
    }
}
