//! What a 2250 or a 3250 is like for people.

use ibm2848_code::local::GraphicModel;
use ibm2848_graphic_unit::Keys;

use super::{keys, text, view};
use crate::{
    config::{self, Terminal},
    station::{
        Description, Family, Key, KeyError, KeyMap, Paste, Phosphor, Seat, TextScreen, View,
    },
};

#[derive(Debug)]
pub struct Ibm2250;

fn settings(line: &config::Line) -> Option<&config::Graphic> {
    if let Terminal::Graphic(settings) = &line.terminal { Some(settings) } else { None }
}

impl Family for Ibm2250 {
    fn stations<'a>(
        &self,
        line: &'a config::Line,
    ) -> Box<dyn Iterator<Item = Description> + Send + 'a> {
        let seat = Some(Seat { keyboard: Some("alphameric"), cursor: "nondestructive" });
        Box::new(settings(line).into_iter().flat_map(move |settings| {
            let model = if settings.model == GraphicModel::Ibm2250Model1 { 1 } else { 3 };
            settings.stations().map(move |address| Description {
                address,
                kind: view::KIND,
                model,
                seat,
            })
        }))
    }

    fn keys(&self, written: &str) -> Result<Vec<Key>, KeyError> {
        Ok(keys::of_a_2250(&written.parse::<Keys>()?))
    }

    fn nearest_keys(&self, typed: char) -> Result<Vec<Key>, KeyError> {
        Ok(keys::nearest(typed)?)
    }

    fn paste(&self, text: &str) -> Paste {
        keys::paste(text)
    }

    /// With no room at all, the keyboard itself says why.
    fn has_room(&self, view: &View, paste: &Paste) -> bool {
        !view.has_prompt || paste.keys.len() <= view::room(view)
    }

    fn reset_keys(&self, line: &config::Line) -> Vec<Key> {
        settings(line).map(|settings| keys::of_a_2250(&settings.reset_keys)).unwrap_or_default()
    }

    fn can_erase(&self) -> bool {
        false
    }

    /// Where nothing can be typed, END is one more function key.
    fn only_interrupts(&self, key: Key, view: &View) -> bool {
        matches!(key, Key::Function(_)) || (key == Key::Enter && !view.has_prompt)
    }

    fn keeps_prompt(&self) -> bool {
        true
    }

    fn blank(&self, view: &View) -> View {
        view::blank(view)
    }

    fn key_map(&self) -> &'static KeyMap {
        &KeyMap {
            control: &[('E', "{cancel}"), ('I', "{jump}")],
            function: &[
                "{pf1}", "{pf2}", "{pf3}", "{pf4}", "{pf5}", "{pf6}", "{pf7}", "{pf8}", "{pf9}",
                "{pf10}", "{pf11}", "{pf12}",
            ],
            summary: "Return END  ^E CANCEL  Tab JUMP  F1-F12 function keys",
            help: &[
                "^ is Ctrl. For any function key, type its name, from {pf0} to {pf31}.",
                "Backspace and the arrows move the cursor in its field. ^K switches symbols.",
            ],
            names: "{cancel} {jump} {pf0}",
        }
    }

    fn shows(&self, view: &View, wanted: &str) -> bool {
        view.rows.concat().contains(wanted) || text::closed_up(view).0.concat().contains(wanted)
    }

    fn text_screen(&self, _station: Description, view: &View) -> TextScreen {
        let (rows, cursor) = text::without_blank_rows(text::closed_up(view));
        let not_shown = Some("The lines and the light pen are on the page.".to_owned());
        TextScreen {
            rows,
            cursor,
            phosphor: Phosphor::BlueWhite,
            not_shown,
            needs_every_row: false,
        }
    }
}
