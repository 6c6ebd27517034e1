//! A station, as all that serves people knows it: it has an address, has a [`View`], and takes keys.
//!
//! This is one half of the seam at which a line takes its family of terminal. The other is
//! [`Machine`](crate::line::Machine), which the line's task runs.

mod key;
mod stroke;
mod text_screen;
mod view;

use ibm2848_code::Station;

pub use self::{
    key::{Key, KeyError, Pen, Refused},
    stroke::{Paste, Stroke},
    text_screen::{KeyMap, Phosphor, TextScreen},
    view::{Details, Keyboard, Position, View},
};
use crate::config;

/// What never changes about a station.
#[derive(Debug, Clone, Copy)]
pub struct Description {
    pub address: Station,
    /// As the routes give it: `display`, for one.
    pub kind: &'static str,
    pub model: u8,
    /// `None` where nobody can sit, as at a printer.
    pub seat: Option<Seat>,
}

/// What an operator finds at a station.
#[derive(Debug, Clone, Copy)]
pub struct Seat {
    /// Its kind of keyboard, if it has one.
    pub keyboard: Option<&'static str>,
    /// Its kind of cursor.
    pub cursor: &'static str,
}

/// What a family of terminal is like for people. It has no state.
pub trait Family: Sync + std::fmt::Debug {
    /// The stations of `line`, in the order that people are given them.
    fn stations<'a>(
        &self,
        line: &'a config::Line,
    ) -> Box<dyn Iterator<Item = Description> + Send + 'a>;

    /// The keys in a text such as `{start}HELLO{enter}`.
    fn keys(&self, written: &str) -> Result<Vec<Key>, KeyError>;

    /// The keys for a character from a modern keyboard, which curls quotes and adds accents unasked.
    fn nearest_keys(&self, typed: char) -> Result<Vec<Key>, KeyError>;

    /// Nothing in `text` may become a key that sends or erases.
    fn paste(&self, text: &str) -> Paste;

    /// Whether all of `paste` has room at the cursor.
    fn has_room(&self, view: &View, paste: &Paste) -> bool;

    fn reset_keys(&self, line: &config::Line) -> Vec<Key>;

    /// Whether it has [`Key::Erase`]. If not, only its host can clear a screen.
    fn can_erase(&self) -> bool;

    /// Whether `key` only interrupts the host, so that no answer need be waited for before it.
    fn only_interrupts(&self, _key: Key, _view: &View) -> bool {
        false
    }

    /// Whether a prompt stays when its message has been taken, so that a host need not write another.
    fn keeps_prompt(&self) -> bool {
        false
    }

    /// Whether `text` is on the screen. Its rows run on.
    fn shows(&self, view: &View, text: &str) -> bool {
        view.rows.concat().contains(text)
    }

    /// `view` with nothing of what is on the screen.
    fn blank(&self, view: &View) -> View {
        view.without_text()
    }

    fn key_map(&self) -> &'static KeyMap;

    fn text_screen(&self, station: Description, view: &View) -> TextScreen;
}

pub fn station_id(line: &str, station: Station) -> String {
    format!("{line}.{}.{}", station.unit, station.device)
}
