//! COREFILE, after the sample program in IBM's guide: one text in storage, which any operator can
//! display or change.

use std::{
    collections::{BTreeMap, BTreeSet},
    net::SocketAddr,
};

use ibm2848_btam::{Adapter, Terminals};
use ibm2848_code::{Character, Model, Station, Text, Wire};
use tokio_util::sync::CancellationToken;

use super::{
    desk::{Desk, find_displays},
    page,
};
use crate::{Address, Connection, Error};

const FIRST_CONTENTS: &str = "THIS TEXT LIVES IN THE HOST'S STORAGE.\n\
    EVERY DISPLAY ON THE LINE SHARES IT.\n\
    CHOICE 2 PUTS YOUR OWN IN ITS PLACE.";
const MENU: &str = "COREFILE - A BTAM SAMPLE PROGRAM\n\
    \x20 1  DISPLAY COREFILE\n\
    \x20 2  CHANGE COREFILE\n\
    \x20 3  FINISH";
const INVITATION: &str = "TYPE A NUMBER AND PRESS ENTER";

/// What choice 3 does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Ending {
    /// It ends the program, as in the guide.
    Job,
    /// It ends that operator's turn.
    Turn,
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
struct Corefile {
    contents: Text,
    views: BTreeMap<Station, View>,
}

impl Corefile {
    fn new() -> Self {
        Self { contents: Text::substituting(FIRST_CONTENTS), views: BTreeMap::new() }
    }

    fn answer(&mut self, station: Station, model: Model, message: &[Character]) -> View {
        let menu = |notice| View::Menu { notice };
        let view = self.views.get(&station).copied().unwrap_or(menu(INVITATION));
        let typed = trimmed(message);
        let choice = typed.split_first().map(|(first, rest)| (first.to_char(), trimmed(rest)));
        let next = match (view, choice) {
            (View::NewText, None) => menu("COREFILE IS UNCHANGED"),
            (View::NewText, _) => self.change(message),
            (_, Some(('1', []))) => View::Contents { page: 0 },
            (_, Some(('2', []))) => View::NewText,
            (_, Some(('2', text))) => self.change(text),
            (_, Some(('3', []))) => View::Finished,
            (View::Contents { page }, None) if page + 1 < self.pages(model).len() => {
                View::Contents { page: page + 1 }
            }
            (View::Menu { .. }, None) => menu("NOTHING CAME: TYPE 1, 2 OR 3, THEN ENTER"),
            (_, None | Some(('4', []))) | (View::Finished, _) => menu(INVITATION),
            _ => menu("NO SUCH CHOICE: TYPE 1, 2 OR 3"),
        };
        self.views.insert(station, next);
        next
    }

    fn change(&mut self, text: &[Character]) -> View {
        self.contents = text.iter().copied().filter(|&kept| kept != Character::START).collect();
        View::Menu { notice: "COREFILE HAS BEEN CHANGED" }
    }

    /// A page leaves the last row for the prompt.
    fn pages(&self, model: Model) -> Vec<Vec<Text>> {
        let rows: Vec<Text> = page::rows_of(&self.contents, model.columns()).collect();
        rows.chunks(model.rows() - 1).map(<[Text]>::to_vec).collect()
    }

    fn screen(&self, view: View, model: Model) -> Text {
        let notice = |text: &str| page::screen([&Text::substituting(text)], &[]);
        match view {
            View::Menu { notice: line } => notice(&format!("{MENU}\n{line}")),
            View::NewText => notice("TYPE THE NEW COREFILE AND PRESS ENTER"),
            View::Finished => notice("FINISHED. GOODBYE.\nPRESS ENTER TO START COREFILE AGAIN"),
            View::Contents { page } => {
                let pages = self.pages(model);
                let prompt =
                    if page + 1 < pages.len() { "ENTER FOR MORE " } else { "ENTER FOR THE MENU " };
                page::screen(pages.get(page).into_iter().flatten(), &Text::substituting(prompt))
            }
        }
    }
}

fn trimmed(text: &[Character]) -> &[Character] {
    let is_mark = |found: &Character| ![Character::SPACE, Character::NEW_LINE].contains(found);
    let end = text.iter().rposition(is_mark).map_or(0, |last| last + 1);
    &text[text.iter().position(is_mark).unwrap_or(0)..end]
}

async fn serve(terminals: &mut Terminals, mut displays: BTreeMap<Station, Model>, ending: Ending) {
    let mut corefile = Corefile::new();
    let mut desk = Desk::new(terminals);
    for (&station, &model) in &displays {
        desk.show(station, corefile.screen(View::Menu { notice: INVITATION }, model));
    }
    loop {
        desk.redraw().await;
        let Some((message, model)) = desk.next_message().await else { continue };
        displays.insert(message.station, model);
        match corefile.answer(message.station, model, &message.text) {
            View::Finished if ending == Ending::Job => break,
            view => desk.show(message.station, corefile.screen(view, model)),
        }
    }
    for station in displays.into_keys() {
        desk.show(station, Text::substituting("COREFILE HAS FINISHED. GOODBYE."));
    }
    desk.redraw().await;
}

/// Serves COREFILE on `stations` until an operator chooses to finish, or `stop`.
pub async fn corefile(
    connection: &Connection,
    stations: &[Station],
    stop: &CancellationToken,
) -> Result<(), Error> {
    let work = async |terminals: &mut Terminals| {
        let job = async {
            let displays = find_displays(terminals, stations).await?;
            serve(terminals, displays, Ending::Job).await;
            Ok(())
        };
        stop.run_until_cancelled(job).await.unwrap_or(Ok(()))
    };
    connection.with_terminals(work).await
}

/// Serves COREFILE on `displays` of the 2848 that listens at `address`, until `stop`.
///
/// It outlasts line errors and lost connections, and an operator who finishes can start again.
pub async fn run_demo(
    address: SocketAddr,
    wire: Wire,
    displays: Vec<(Station, Model)>,
    stop: CancellationToken,
) -> Result<(), Error> {
    if displays.is_empty() {
        return Err(Error::Input("the demonstration needs a display".into()));
    }
    let address = Address::Connect(address.to_string());
    let connection = Connection { address, wire, timeout: Adapter::DEFAULT_TIMEOUT };
    let mut terminals = Terminals::new(connection.adapter().await?);
    let mut units = BTreeSet::new();
    for &(station, model) in &displays {
        terminals.set_model(station.unit, model);
        units.insert(Station::general_poll(station.unit));
    }
    terminals.poll(units);
    stop.run_until_cancelled(serve(&mut terminals, displays.into_iter().collect(), Ending::Turn))
        .await;
    // Not `close`: a paced write could hold up the daemon's own shutdown for seconds.
    Ok(())
}

#[cfg(test)]
mod tests {
    use ibm2848_btam::Place;

    use super::*;

    /// The screen after each of `messages` has been entered at a 6 by 40 display.
    fn after(messages: &[&str]) -> String {
        let mut corefile = Corefile::new();
        let mut shown = Text::default();
        for message in messages {
            let text = Text::parse(message).unwrap();
            let view = corefile.answer("A0A0".parse().unwrap(), Model::One, &text);
            shown = corefile.screen(view, Model::One);
            assert!(Place::Erased.fit(&shown, Model::One).is_ok(), "{shown}");
            assert_eq!(shown.last(), Some(&Character::START));
        }
        shown.to_string()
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
        assert!(after(&[&change, "1", "", ""]).contains(INVITATION));
    }

    #[test]
    fn every_message_gets_an_answer() {
        assert!(after(&[""]).contains("NOTHING CAME"));
        assert!(after(&["15"]).contains("NO SUCH CHOICE"));
        assert!(after(&["1", "4"]).contains(INVITATION));
        assert!(after(&["3"]).contains("GOODBYE"));
        assert!(after(&["3", "HELLO"]).contains(INVITATION));
    }
}
