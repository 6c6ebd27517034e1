//! What is done at a keyboard.

use super::key::Key;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stroke {
    Key(Key),
    Paste(Box<Paste>),
}

/// Pasted text, which is typed whole or not at all.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Paste {
    pub keys: Vec<Key>,
    /// The first few characters that have a stand-in among the keys.
    pub lacking: Vec<char>,
}

impl Paste {
    /// `keys` stand for `text`, of whose characters the keyboard has those for which `has_key`.
    pub fn new(keys: Vec<Key>, text: &str, has_key: impl Fn(char) -> bool) -> Self {
        const MOST_NAMED: usize = 5;
        let mut lacking = Vec::new();
        for pasted in text.chars().filter(|pasted| !pasted.is_whitespace() && !has_key(*pasted)) {
            if !lacking.contains(&pasted) && lacking.len() < MOST_NAMED {
                lacking.push(pasted);
            }
        }
        Self { keys, lacking }
    }
}

impl From<Paste> for Stroke {
    fn from(paste: Paste) -> Self {
        Self::Paste(Box::new(paste))
    }
}

impl Stroke {
    pub fn keys(&self) -> &[Key] {
        match self {
            Self::Key(key) => std::slice::from_ref(key),
            Self::Paste(paste) => &paste.keys,
        }
    }
}
