//! The keys that wait for a display.

use std::collections::VecDeque;

use crate::station::{Key, Paste, Stroke};

/// What the first of the held keys are, and so what would be lost if they went in too soon.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Next {
    /// Text and ENTER, with no START before them. Without the host's START they are no message.
    Reply,
    /// Any other keys that end in ENTER.
    Message,
    /// Keys with no ENTER among them, which begin with a character.
    Text,
    /// Any other keys, or none.
    Other,
}

pub struct Run {
    pub strokes: usize,
    pub keys: Vec<Key>,
    pub paste: Option<Box<Paste>>,
}

#[derive(Default)]
pub struct Held(VecDeque<Stroke>);

impl Held {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many keys there are. A paste is many.
    pub fn count(&self) -> usize {
        self.0.iter().map(|stroke| stroke.keys().len()).sum()
    }

    pub fn begins_with(&self, key: Key) -> bool {
        self.0.front() == Some(&Stroke::Key(key))
    }

    pub fn first_key(&self) -> Option<Key> {
        self.0.front()?.keys().first().copied()
    }

    pub fn next(&self) -> Next {
        let keys = || self.0.iter().flat_map(Stroke::keys);
        let is_text = |key: &Key| matches!(key, Key::Character(_));
        let telling = |key: &&Key| !matches!(key, Key::Editing(_));
        match (keys().any(|key| *key == Key::Enter), keys().find(telling).is_some_and(is_text)) {
            (true, true) => Next::Reply,
            (true, false) => Next::Message,
            (false, true) => Next::Text,
            (false, false) => Next::Other,
        }
    }

    /// The strokes that go in together: as far as the first that may lock the keyboard, so that no
    /// write comes between a line and its ENTER. Only the first may be a paste.
    pub fn first_run(&self) -> Run {
        let mut run = Run { strokes: 0, keys: Vec::new(), paste: None };
        for stroke in &self.0 {
            match stroke {
                Stroke::Paste(_) if run.strokes > 0 => break,
                Stroke::Paste(paste) => run.paste = Some(paste.clone()),
                Stroke::Key(_) => {}
            }
            run.strokes += 1;
            run.keys.extend(stroke.keys());
            if matches!(stroke, Stroke::Key(key) if key.may_lock()) {
                break;
            }
        }
        run
    }

    pub fn extend(&mut self, strokes: Vec<Stroke>) {
        self.0.extend(strokes.into_iter().filter(|stroke| !stroke.keys().is_empty()));
    }

    pub fn remove_first(&mut self, strokes: usize) {
        self.0.drain(..strokes);
    }

    pub fn remove_every(&mut self, key: Key) {
        self.0.retain(|stroke| *stroke != Stroke::Key(key));
    }

    /// Says how many keys there were.
    pub fn clear(&mut self) -> usize {
        std::mem::take(self).count()
    }
}
