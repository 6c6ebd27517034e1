//! What a 2260 is like for people.

use ibm2848_code::{Character, Model};
use ibm2848_control_unit::{Cursor, Keyboard, Keys, UnitConfig};

use super::keys;
use crate::{
    config,
    station::{
        Description, Family, Key, KeyError, KeyMap, Paste, Phosphor, Seat, TextScreen, View,
    },
};

const DESTRUCTIVE: &str = "destructive";

#[derive(Debug)]
pub struct Ibm2260;

impl Family for Ibm2260 {
    /// Each unit's displays and then its printer.
    fn stations<'a>(
        &self,
        line: &'a config::Line,
    ) -> Box<dyn Iterator<Item = Description> + Send + 'a> {
        Box::new(line.units.iter().flat_map(|unit| devices(&unit.hardware)))
    }

    fn keys(&self, written: &str) -> Result<Vec<Key>, KeyError> {
        Ok(keys::of_a_2260(&written.parse::<Keys>()?))
    }

    fn nearest_keys(&self, typed: char) -> Result<Vec<Key>, KeyError> {
        Ok(keys::nearest(typed)?)
    }

    fn paste(&self, text: &str) -> Paste {
        keys::paste(text)
    }

    fn has_room(&self, view: &View, paste: &Paste) -> bool {
        keys::has_room(view, paste)
    }

    fn reset_keys(&self, line: &config::Line) -> Vec<Key> {
        keys::of_a_2260(&line.reset_keys)
    }

    fn can_erase(&self) -> bool {
        true
    }

    fn key_map(&self) -> &'static KeyMap {
        &KeyMap {
            control: &[('G', "{start}"), ('E', "{erase}"), ('N', "{newline}"), ('P', "{print}")],
            function: &["{start}", "{erase}", "{newline}", "{print}"],
            summary: "Return ENTER  ^G START  ^E ERASE  ^N NEW LINE  ^P PRINT",
            help: &[
                "^ is Ctrl. F1 to F4 are also START, ERASE, NEW LINE and PRINT.",
                "Backspace and the arrows move the cursor; Delete blanks. ^K switches symbols.",
            ],
            names: "{start} {erase} {newline} {print}",
        }
    }

    fn text_screen(&self, station: Description, view: &View) -> TextScreen {
        let mut rows = view.rows.clone();
        let is_destructive = station.seat.is_some_and(|seat| seat.cursor == DESTRUCTIVE);
        if let Some(cursor) = view.cursor().filter(|_| is_destructive) {
            let mut row: Vec<char> = rows[cursor.row - 1].chars().collect();
            row[cursor.column - 1] = Character::END_OF_MESSAGE.to_char();
            rows[cursor.row - 1] = row.into_iter().collect();
        }
        let is_model_3 = station.model == Model::Three.number();
        let phosphor = if is_model_3 { Phosphor::Yellow } else { Phosphor::BlueWhite };
        TextScreen { rows, cursor: view.cursor(), phosphor, not_shown: None, needs_every_row: true }
    }
}

fn devices(unit: &UnitConfig) -> impl Iterator<Item = Description> {
    let model = unit.model.number();
    let cursor = if unit.cursor == Cursor::Destructive { DESTRUCTIVE } else { "nondestructive" };
    let displays = unit.displays().zip(&unit.keyboards).map(move |(address, keyboard)| {
        let keyboard = match keyboard {
            Keyboard::None => None,
            Keyboard::Numeric => Some("numeric"),
            _ => Some("alphameric"),
        };
        Description { address, kind: "display", model, seat: Some(Seat { keyboard, cursor }) }
    });
    let printer = unit.printer_station();
    displays.chain(printer.map(|address| Description {
        address,
        kind: "printer",
        model,
        seat: None,
    }))
}
