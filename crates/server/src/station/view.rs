//! A station as people and scripts see it.

use ibm2848_code::dialogue::{Dialogue, MessageState};
use serde::{Serialize, Serializer, de::DeserializeOwned};
use serde_json::value::{RawValue, to_raw_value};

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct View {
    pub id: String,
    /// A display's rows at full width, without the cursor; or a printer's last lines.
    pub rows: Vec<String>,
    pub kind: &'static str,
    #[serde(flatten)]
    pub keyboard: Option<Keyboard>,
    #[serde(flatten)]
    pub details: Details,
    /// Whether a host is connected.
    pub host: bool,
    /// Why nothing is happening, or `ready`.
    pub status: &'static str,
    /// The status in words, which fit a row of 80.
    pub message: &'static str,
    /// Whether a host could take a message now: one is connected, and the unit is on.
    #[serde(skip)]
    pub is_reachable: bool,
    #[serde(skip)]
    pub dialogue: Dialogue,
    /// Whether the screen has a place for a new message to be typed.
    #[serde(skip)]
    pub has_prompt: bool,
}

/// What a station has if it can be typed at.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Keyboard {
    pub cursor: Option<Position>,
    pub locked: bool,
    /// How many blocks a host has written.
    pub writes: u64,
}

/// Both count from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Position {
    pub row: usize,
    pub column: usize,
}

impl View {
    pub fn is_locked(&self) -> bool {
        self.keyboard.is_some_and(|keyboard| keyboard.locked)
    }

    /// Whether an entered message waits for the host.
    pub fn has_message(&self) -> bool {
        self.dialogue.message == MessageState::Waiting
    }

    pub fn cursor(&self) -> Option<Position> {
        self.keyboard?.cursor
    }

    pub fn writes(&self) -> u64 {
        self.keyboard.map_or(0, |keyboard| keyboard.writes)
    }

    pub fn without_text(&self) -> Self {
        let rows = self.rows.iter().map(|row| " ".repeat(row.chars().count())).collect();
        Self { rows, ..self.clone() }
    }
}

/// The fields that only one kind of station has. Each is put into JSON once, for all viewers.
#[derive(Debug, Clone, Default)]
pub struct Details(Vec<(&'static str, Box<RawValue>)>);

impl Details {
    /// Replaces any field of that name.
    pub fn with(mut self, name: &'static str, value: &impl Serialize) -> Self {
        self.0.retain(|(known, _)| *known != name);
        self.0.extend(to_raw_value(value).ok().map(|json| (name, json)));
        self
    }

    pub fn get<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        serde_json::from_str(self.texts().find(|(known, _)| *known == name)?.1).ok()
    }

    fn texts(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, json)| (*name, json.get()))
    }
}

impl PartialEq for Details {
    fn eq(&self, other: &Self) -> bool {
        self.texts().eq(other.texts())
    }
}

impl Eq for Details {}

impl Serialize for Details {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, json)| (name, json)))
    }
}
