//! Between a 2250's keys and those that the rest of the server knows.

use ibm2848_code::Text;
use ibm2848_graphic_unit::{self as graphic, Keys, font};

use crate::station::{Key, KeyError, Paste, Refused};

const NAMED: [(graphic::Key, Key); 5] = [
    (graphic::Key::End, Key::Enter),
    (graphic::Key::Cancel, Key::Function("cancel")),
    (graphic::Key::Jump, Key::Editing("jump")),
    (graphic::Key::Advance, Key::Editing("advance")),
    (graphic::Key::Backspace, Key::Editing("backspace")),
];

const FUNCTION_KEYS: [&str; 32] = [
    "pf0", "pf1", "pf2", "pf3", "pf4", "pf5", "pf6", "pf7", "pf8", "pf9", "pf10", "pf11", "pf12",
    "pf13", "pf14", "pf15", "pf16", "pf17", "pf18", "pf19", "pf20", "pf21", "pf22", "pf23", "pf24",
    "pf25", "pf26", "pf27", "pf28", "pf29", "pf30", "pf31",
];

impl From<graphic::KeyError> for KeyError {
    fn from(error: graphic::KeyError) -> Self {
        use graphic::KeyError::{Disabled, Locked, NoSuchKey, SwitchedOff};
        let refused = match error {
            Locked | Disabled | SwitchedOff => Refused::Locked,
            NoSuchKey(character) => Refused::Character(character),
            _ => Refused::All,
        };
        Self::new(refused, error)
    }
}

/// Every key but the characters, by both of its names.
fn named() -> impl Iterator<Item = (graphic::Key, Key)> {
    let function_keys =
        (0..=u8::MAX).map(graphic::Key::Function).zip(FUNCTION_KEYS.map(Key::Function));
    NAMED.into_iter().chain(function_keys)
}

pub fn of_a_2250(keys: &[graphic::Key]) -> Vec<Key> {
    let neutral = |key: &graphic::Key| match key {
        graphic::Key::Character(character) => Some(Key::Character(*character)),
        _ => named().find(|(own, _)| own == key).map(|(_, neutral)| neutral),
    };
    keys.iter().filter_map(neutral).collect()
}

pub fn on_a_2250(keys: &[Key]) -> Result<Keys, graphic::KeyError> {
    let own = |key: &Key| match key {
        Key::Character(character) => Ok(graphic::Key::Character(*character)),
        _ => (named().find(|(_, neutral)| neutral == key).map(|(own, _)| own))
            .ok_or_else(|| graphic::KeyError::UnknownName(key.to_string())),
    };
    keys.iter().map(own).collect()
}

pub fn nearest(typed: char) -> Result<Vec<Key>, graphic::KeyError> {
    /// Enough for `ß` and `…`. An emoji's stand-in is its name, which nobody meant to type.
    const LONGEST_STAND_IN: usize = 3;
    graphic::Key::try_from(typed).map(|key| of_a_2250(&[key])).or_else(|refusal| {
        let keys = stand_in(typed);
        let is_near = (typed == '^' || !typed.is_ascii()) && keys.len() <= LONGEST_STAND_IN;
        is_near.then_some(keys).ok_or(refusal)
    })
}

/// A field has no lines or tabs, so each of those is a blank. A last line end is left out.
pub fn paste(text: &str) -> Paste {
    let text = text.trim_end_matches(['\r', '\n']).replace("\r\n", " ");
    let has_key = |pasted: char| font::code(pasted.to_ascii_uppercase()).is_some();
    Paste::new(text.chars().flat_map(stand_in).collect(), &text, has_key)
}

/// The character's own key, or else what would stand in for it on a 2260, whose keys a 2250 has too.
fn stand_in(character: char) -> Vec<Key> {
    match character.to_ascii_uppercase() {
        own if font::code(own).is_some() => vec![Key::Character(own)],
        '“' | '”' | '„' => vec![Key::Character('"')],
        blank if blank.is_whitespace() => vec![Key::Character(' ')],
        other => {
            Text::substituting(&other.to_string()).shown().chars().map(Key::Character).collect()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(keys: &[Key]) -> String {
        keys.iter().map(Key::to_string).collect()
    }

    #[test]
    fn every_key_comes_back_as_itself() {
        let keys: Keys = "A¢{end}{cancel}{jump}{advance}{backspace}{pf0}{pf31}".parse().unwrap();
        assert_eq!(on_a_2250(&of_a_2250(&keys)).unwrap(), keys);
    }

    #[test]
    fn what_a_modern_keyboard_adds_becomes_the_nearest_key() {
        let keys = |typed| nearest(typed).ok().map(|keys| written(&keys));
        let nearest: String = "’“é¢!ß^\t".chars().map(|it| keys(it).unwrap()).collect();
        assert_eq!(nearest, "'\"E¢!SS¬{jump}");
        assert_eq!(['[', '\n', '😀'].map(keys), [None, None, None]);
    }

    #[test]
    fn a_paste_is_only_characters() {
        let paste = paste("hi!\r\n{end}\tx\n");
        assert_eq!((&*written(&paste.keys), &*paste.lacking), ("HI! (END) X", &['{', '}'][..]));
    }
}
