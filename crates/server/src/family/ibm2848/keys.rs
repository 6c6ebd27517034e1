//! Between a 2260's keys and those that the rest of the server knows.

use ibm2848_code::{Character, Text};
use ibm2848_control_unit as unit;

use crate::station::{Key, KeyError, Paste, Refused, View};

const NEW_LINE: Key = Key::Editing("newline");

const NAMED: [(unit::Key, Key); 9] = [
    (unit::Key::Start, Key::Start),
    (unit::Key::Enter, Key::Enter),
    (unit::Key::Erase, Key::Erase),
    (unit::Key::Print, Key::Function("print")),
    (unit::Key::NewLine, NEW_LINE),
    (unit::Key::Backspace, Key::Editing("backspace")),
    (unit::Key::Up, Key::Editing("up")),
    (unit::Key::Down, Key::Editing("down")),
    (unit::Key::Advance, Key::Editing("right")),
];

impl From<unit::KeyError> for KeyError {
    fn from(error: unit::KeyError) -> Self {
        let refused = match error {
            unit::KeyError::Locked => Refused::Locked,
            unit::KeyError::NoSuchKey(character) => Refused::Character(character),
            _ => Refused::All,
        };
        Self::new(refused, error)
    }
}

pub fn of_a_2260(keys: &[unit::Key]) -> Vec<Key> {
    let neutral = |key: &unit::Key| match key {
        unit::Key::Character(character) => Some(Key::Character(character.to_char())),
        _ => NAMED.iter().find(|(own, _)| own == key).map(|(_, neutral)| *neutral),
    };
    keys.iter().filter_map(neutral).collect()
}

pub fn on_a_2260(keys: &[Key]) -> Result<Vec<unit::Key>, unit::KeyError> {
    let own = |key: &Key| match (key, NAMED.iter().find(|(_, neutral)| neutral == key)) {
        (_, Some((own, _))) => Ok(*own),
        (Key::Character(character), None) => unit::Key::try_from(*character),
        (_, None) => Err(unit::KeyError::UnknownName(key.to_string())),
    };
    keys.iter().map(own).collect()
}

pub fn nearest(typed: char) -> Result<Vec<Key>, unit::KeyError> {
    /// Enough for `ß` and `…`. An emoji's stand-in is its name, which nobody meant to type.
    const LONGEST_STAND_IN: usize = 3;
    let refusal = match unit::Key::try_from(typed) {
        Ok(key) => return Ok(of_a_2260(&[key])),
        Err(refusal) => refusal,
    };
    let stand_in = Text::substituting(typed.encode_utf8(&mut [0; 4]));
    // Few keyboards have ¬, and ^ is where a 2260's users look for it.
    if (typed.is_ascii() && typed != '^') || stand_in.len() > LONGEST_STAND_IN {
        return Err(refusal);
    }
    Ok(stand_in.iter().map(|character| Key::Character(character.to_char())).collect())
}

/// A line end is NEW LINE, and so is the symbol that a copy of a screen has before one.
pub fn paste(text: &str) -> Paste {
    let new_line = Character::NEW_LINE.to_char();
    let text = text.replace("\r\n", "\n").replace(&format!("{new_line}\n"), "\n");
    let text = text.replace(new_line, "\n");
    let key = |&character| match character {
        Character::NEW_LINE => NEW_LINE,
        _ => Key::Character(Character::to_char(character)),
    };
    let has_key = |pasted| Character::from_char(pasted).is_some_and(|found| !found.is_symbol());
    Paste::new(Text::substituting(&text).iter().map(key).collect(), &text, has_key)
}

/// A screen is a ring, so too long a paste would overwrite its START, or its own beginning.
pub fn has_room(view: &View, paste: &Paste) -> bool {
    let Some(cursor) = view.cursor() else { return false };
    let cells: Vec<char> = view.rows.iter().flat_map(|row| row.chars()).collect();
    let columns = cells.len() / view.rows.len();
    let first = (cursor.row - 1) * columns + cursor.column - 1;
    let last_start = (first + 1..first + cells.len())
        .rfind(|at| cells[at % cells.len()] == Character::START.to_char());
    let end = paste.keys.iter().fold(first, |at, key| match *key {
        NEW_LINE => (at + 1).next_multiple_of(columns),
        _ => at + 1,
    });
    end < last_start.unwrap_or(first + cells.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_comes_back_as_itself() {
        let written = "A¬{check}{start}{enter}{erase}{newline}{backspace}{print}{up}{down}{right}";
        let keys: unit::Keys = written.parse().unwrap();
        assert_eq!(on_a_2260(&of_a_2260(&keys)).unwrap(), *keys);
    }

    #[test]
    fn what_a_modern_keyboard_adds_becomes_the_nearest_key() {
        let keys =
            |typed| Some(nearest(typed).ok()?.iter().map(Key::to_string).collect::<String>());
        let nearest: String =
            "’‘“”éÅñß–…\u{301}\u{a0}^".chars().map(|it| keys(it).unwrap()).collect();
        assert_eq!(nearest, "''''EANSS-... ¬");
        assert_eq!(['!', '{', '😀'].map(keys), [None, None, None]);
    }
}
