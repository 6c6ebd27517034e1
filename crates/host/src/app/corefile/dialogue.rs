//! COREFILE's screens, and what each message means at each of them.

use std::collections::BTreeMap;

use ibm2848_code::{Character, Model, Station, Text};

use crate::app::page;

const SHARED_CONTENTS: &str = "THIS TEXT LIVES IN THE HOST'S STORAGE.\n\
    EVERY DISPLAY ON THE LINE SHARES IT.\n\
    CHOICE 2 PUTS YOUR OWN IN ITS PLACE.";
const PRIVATE_CONTENTS: &str = "THIS TEXT LIVES IN THE HOST'S STORAGE.\n\
    CHOICE 2 PUTS YOUR OWN IN ITS PLACE,\n\
    FOR AS LONG AS YOU SIT HERE.";
const MENU: &str = "COREFILE - A BTAM SAMPLE PROGRAM\n\
    \x20 1  DISPLAY COREFILE\n\
    \x20 2  CHANGE COREFILE\n\
    \x20 3  FINISH";
const FIRST_VIEW: View = View::Menu { notice: "TYPE A NUMBER AND PRESS ENTER" };

/// Whom the program serves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Audience {
    /// The operators of one job. As in the guide, any of them can end it.
    Job,
    /// People who come and go, and share the text.
    Demonstration,
    /// Visitors, who must not see what another has typed.
    Public,
}

/// What a display shows, and so what its next message means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum View {
    Menu { notice: &'static str },
    Contents { page: usize },
    NewText,
    Finished,
}

#[derive(Debug)]
pub(super) struct Corefile {
    audience: Audience,
    /// The texts that have been entered, by display. A shared text is the only one.
    changes: BTreeMap<Station, Text>,
    views: BTreeMap<Station, View>,
}

impl Corefile {
    pub const fn new(audience: Audience) -> Self {
        Self { audience, changes: BTreeMap::new(), views: BTreeMap::new() }
    }

    pub fn has_ended(&self) -> bool {
        self.audience == Audience::Job && self.views.values().any(|view| *view == View::Finished)
    }

    /// Forgets all that was done at `station`.
    pub fn reset(&mut self, station: Station) {
        self.views.remove(&station);
        self.changes.remove(&station);
    }

    pub fn answer(&mut self, station: Station, model: Model, message: &[Character]) {
        let menu = |notice| View::Menu { notice };
        let typed = trimmed(message);
        let choice = typed.split_first().map(|(first, rest)| (first.to_char(), trimmed(rest)));
        let next = match (self.view(station), choice) {
            (View::NewText, None) => menu("COREFILE IS UNCHANGED"),
            (View::NewText, _) => self.change(station, message),
            (_, Some(('1', []))) => View::Contents { page: 0 },
            (_, Some(('2', []))) => View::NewText,
            (_, Some(('2', text))) => self.change(station, text),
            (_, Some(('3', []))) => self.finish(station),
            (View::Contents { page }, None) if page + 1 < self.pages(station, model).len() => {
                View::Contents { page: page + 1 }
            }
            (View::Menu { .. }, None) => menu("NOTHING CAME: TYPE 1, 2 OR 3, THEN ENTER"),
            (_, None | Some(('4', []))) | (View::Finished, _) => FIRST_VIEW,
            _ => menu("NO SUCH CHOICE: TYPE 1, 2 OR 3"),
        };
        self.views.insert(station, next);
    }

    pub fn screen(&self, station: Station, model: Model) -> Text {
        let notice = |text: &str| page::screen([&Text::substituting(text)], &[]);
        let view = self.view(station);
        let mut screen = match view {
            View::Menu { notice: line } => notice(&format!("{MENU}\n{line}")),
            View::NewText => notice("TYPE THE NEW COREFILE AND PRESS ENTER"),
            View::Finished => notice("FINISHED. GOODBYE.\nPRESS ENTER TO START COREFILE AGAIN"),
            View::Contents { page } => {
                let pages = self.pages(station, model);
                let prompt =
                    if page + 1 < pages.len() { "ENTER FOR MORE " } else { "ENTER FOR THE MENU " };
                page::screen(pages.get(page).into_iter().flatten(), &Text::substituting(prompt))
            }
        };
        // With a blank after START, ENTER alone sends that blank, and so cannot be taken for a reset.
        // The other way to tell is to read the screen, which takes seconds on a paced line.
        let needs_blank = match view {
            _ if self.audience == Audience::Job => false,
            View::Contents { .. } | View::Finished => true,
            View::Menu { .. } => self.changes.contains_key(&station),
            View::NewText => false,
        };
        screen.extend(needs_blank.then_some(Character::SPACE));
        screen
    }

    fn view(&self, station: Station) -> View {
        self.views.get(&station).copied().unwrap_or(FIRST_VIEW)
    }

    fn change(&mut self, station: Station, text: &[Character]) -> View {
        if self.audience != Audience::Public {
            self.changes.clear();
        }
        let text = text.iter().copied().filter(|&kept| kept != Character::START).collect();
        self.changes.insert(station, text);
        View::Menu { notice: "COREFILE HAS BEEN CHANGED" }
    }

    fn finish(&mut self, station: Station) -> View {
        if self.audience == Audience::Public {
            self.reset(station);
        }
        View::Finished
    }

    /// A page leaves the last row for the prompt.
    fn pages(&self, station: Station, model: Model) -> Vec<Vec<Text>> {
        let (changed, first) = match self.audience {
            Audience::Public => (self.changes.get(&station), PRIVATE_CONTENTS),
            _ => (self.changes.values().next(), SHARED_CONTENTS),
        };
        let contents = changed.cloned().unwrap_or_else(|| Text::substituting(first));
        let rows: Vec<Text> = page::rows_of(&contents, model.columns()).collect();
        rows.chunks(model.rows() - 1).map(<[Text]>::to_vec).collect()
    }
}

fn trimmed(text: &[Character]) -> &[Character] {
    let is_mark = |found: &Character| ![Character::SPACE, Character::NEW_LINE].contains(found);
    let end = text.iter().rposition(is_mark).map_or(0, |last| last + 1);
    &text[text.iter().position(is_mark).unwrap_or(0)..end]
}

#[cfg(test)]
mod tests {
    use ibm2848_btam::Place;

    use super::*;

    /// The screen after each of `messages` has been entered at a 6 by 40 display.
    fn enter(corefile: &mut Corefile, station: &str, messages: &[&str]) -> String {
        let station = station.parse().unwrap();
        for message in messages {
            corefile.answer(station, Model::One, &Text::parse(message).unwrap());
            let shown = corefile.screen(station, Model::One);
            assert!(Place::Erased.fit(&shown, Model::One).is_ok(), "{shown}");
            assert!(shown.to_string().trim_end().ends_with('▶'), "{shown}");
        }
        corefile.screen(station, Model::One).to_string()
    }

    fn after(messages: &[&str]) -> String {
        enter(&mut Corefile::new(Audience::Job), "A0A0", messages)
    }

    #[test]
    fn the_text_changes_in_one_message_or_in_two() {
        for messages in [&["2NEW TEXT", "1"][..], &[" 2 NEW TEXT", "1 "], &["2", "NEW TEXT", "1"]] {
            assert_eq!(after(messages), "NEW TEXT\nENTER FOR THE MENU ▶");
        }
        assert!(after(&["2", "3", "1"]).starts_with("3\n"));
        assert!(after(&["2", "", "1"]).starts_with("THIS TEXT LIVES"));
    }

    #[test]
    fn a_text_from_a_larger_screen_is_shown_in_pages() {
        let change = format!("2{}END", "X".repeat(200));
        assert!(after(&[&change, "1"]).ends_with("X\nENTER FOR MORE ▶"));
        assert_eq!(after(&[&change, "1", ""]), "END\nENTER FOR THE MENU ▶");
        assert_eq!(after(&[&change, "1", "", ""]), after(&[]));
    }

    #[test]
    fn every_message_gets_an_answer() {
        assert!(after(&[""]).contains("NOTHING CAME"));
        assert!(after(&["15"]).contains("NO SUCH CHOICE"));
        assert!(after(&["3"]).contains("GOODBYE"));
        assert_eq!(after(&["1", "4"]), after(&[]));
        assert_eq!(after(&["3", "HELLO"]), after(&[]));
    }

    #[test]
    fn a_visitor_s_text_is_seen_at_no_other_display_and_goes_when_the_visitor_finishes() {
        let mut corefile = Corefile::new(Audience::Public);
        assert!(enter(&mut corefile, "A0A0", &["2MINE", "1"]).starts_with("MINE\n"));
        assert!(enter(&mut corefile, "A0A1", &["1"]).starts_with("THIS TEXT LIVES"));
        assert!(enter(&mut corefile, "A0A0", &["3", "1"]).starts_with("THIS TEXT LIVES"));
    }
}
