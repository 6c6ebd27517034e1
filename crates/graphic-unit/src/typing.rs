//! What the keys that do not interrupt do to the cursor and its field.

use crate::{
    buffer::Buffer,
    font,
    frame::{Field, Frame},
    key::{Key, KeyError},
};

/// What some keys will do, worked out before anything is changed.
#[derive(Debug)]
pub(crate) struct Edit {
    pub cursor_was: u16,
    pub cursor: u16,
    /// Each character's address and code.
    pub stores: Vec<(u16, u8)>,
}

impl Edit {
    pub fn plan(keys: &[Key], frame: &Frame, buffer: &Buffer) -> Result<Self, KeyError> {
        let fields = &frame.fields;
        let (mut index, cursor) = frame.cursor(buffer).ok_or(KeyError::NoCursor)?;
        let mut edit = Self { cursor_was: cursor, cursor, stores: Vec::new() };
        for key in keys {
            let field = fields[index];
            edit.cursor = match *key {
                Key::Character(_) if field.is_protected => return Err(KeyError::Protected),
                Key::Character(typed) => {
                    edit.stores.extend(font::code(typed).map(|code| (edit.cursor, code)));
                    field.last.min(edit.cursor + 1)
                }
                Key::Advance => field.last.min(edit.cursor + 1),
                Key::Backspace => field.first.max(edit.cursor.saturating_sub(1)),
                Key::Jump => next_unprotected(fields, index).map_or(edit.cursor, |next| {
                    index = next;
                    fields[next].first
                }),
                Key::End | Key::Cancel | Key::Function(_) => edit.cursor,
            };
        }
        Ok(edit)
    }
}

/// Goes round from the last field to the first, and so at last to `from` itself.
fn next_unprotected(fields: &[Field], from: usize) -> Option<usize> {
    let is_other = |index: &usize| fields[*index] != fields[from];
    let others = (from + 1..fields.len()).chain(0..from).filter(is_other);
    others.chain([from]).find(|index| !fields[*index].is_protected)
}
