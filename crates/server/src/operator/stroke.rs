//! What is done at a keyboard.

use ibm2848_code::Text;
use ibm2848_control_unit::{Key, KeyError};

use super::paste::Paste;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stroke {
    Key(Key),
    Paste(Box<Paste>),
}

impl Stroke {
    pub fn paste(text: &str) -> Self {
        Self::Paste(Box::new(Paste::new(text)))
    }

    /// The keys for a character from a modern keyboard, which curls quotes and adds accents unasked.
    pub fn nearest(typed: char) -> Result<Vec<Self>, KeyError> {
        /// Enough for `ß` and `…`. An emoji's stand-in is its name, which nobody meant to type.
        const LONGEST_STAND_IN: usize = 3;
        let refusal = match Key::try_from(typed) {
            Ok(key) => return Ok(vec![Self::Key(key)]),
            Err(refusal) => refusal,
        };
        let stand_in = Text::substituting(typed.encode_utf8(&mut [0; 4]));
        // Few keyboards have ¬, and ^ is where a 2260's users look for it.
        if (typed.is_ascii() && typed != '^') || stand_in.len() > LONGEST_STAND_IN {
            return Err(refusal);
        }
        Ok(stand_in.iter().map(|&character| Self::Key(Key::Character(character))).collect())
    }

    pub(super) fn keys(&self) -> &[Key] {
        match self {
            Self::Key(key) => std::slice::from_ref(key),
            Self::Paste(paste) => &paste.keys,
        }
    }
}
