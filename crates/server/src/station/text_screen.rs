//! A station as a character terminal can show it and work it.

use super::view::Position;

/// Which of a character terminal's keys stands for which of the station's, written as in a script.
#[derive(Debug)]
pub struct KeyMap {
    /// Letters that are pressed with Ctrl. Telnet keeps F, K, L and X for itself.
    pub control: &'static [(char, &'static str)],
    /// From F1 on.
    pub function: &'static [&'static str],
    /// The main keys, in one row that leaves 20 columns free.
    pub summary: &'static str,
    /// Rows about the other keys, for a window that has room.
    pub help: &'static [&'static str],
    /// The names of the keys that netcat cannot send.
    pub names: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phosphor {
    Yellow,
    BlueWhite,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TextScreen {
    /// There is at least one, and all are as wide.
    pub rows: Vec<String>,
    /// Among those rows.
    pub cursor: Option<Position>,
    pub phosphor: Phosphor,
    /// What the text leaves out, and can be seen only on the page.
    pub not_shown: Option<String>,
    /// Whether a window with fewer rows is too small, and not just low.
    pub needs_every_row: bool,
}
