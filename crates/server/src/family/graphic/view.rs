//! A vector display as people and scripts see it.

use std::time::Duration;

use ibm2848_code::dialogue::Dialogue;
use ibm2848_graphic_unit::{DisplayId, GraphicUnit, KeyError, Picture, Point, Size};
use serde::Serialize;

use crate::station::{Details, Keyboard, Position, View};

pub const KIND: &str = "graphic";

const SHORTEST_GAP: Duration = Duration::from_millis(20);
const GAP_FOR_EACH: Duration = Duration::from_micros(10);
const GAP_IF_CUT_OFF: Duration = Duration::from_millis(500);

/// A picture with its rows and its JSON, which are made once for as long as it stays the same.
#[derive(Clone)]
pub struct Rendering {
    picture: Picture,
    rows: Vec<String>,
    details: Details,
}

/// What a view needs to know beyond its own display.
pub struct Surroundings {
    pub id: String,
    pub has_host: bool,
    pub lock: Option<KeyError>,
    pub dialogue: Dialogue,
}

#[derive(Serialize)]
struct Characters<'a> {
    x: u16,
    y: u16,
    large: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
}

impl Rendering {
    pub fn new(picture: Picture) -> Self {
        let details = with_picture(Details::default(), &picture);
        Self { rows: picture.rows(), details, picture }
    }

    pub fn update(&mut self, picture: Picture) {
        if picture != self.picture {
            *self = Self::new(picture);
        }
    }

    /// How long viewers should wait for the next view. That grows with the work of making one, as
    /// the machine's own frames do.
    pub fn gap(&self) -> Duration {
        let Picture { vectors, points, text, is_cut_off, .. } = &self.picture;
        let elements = (vectors.len() + points.len() + text.len()).try_into().unwrap_or(u32::MAX);
        (GAP_FOR_EACH * elements).max(if *is_cut_off { GAP_IF_CUT_OFF } else { SHORTEST_GAP })
    }

    pub fn view(&self, unit: &GraphicUnit, id: DisplayId, surroundings: Surroundings) -> View {
        let (display, has_host) = (unit.display(id), surroundings.has_host);
        let cursor = self.picture.cursors.first().or(self.picture.unlit_cursor.as_ref());
        let cursor = cursor.map(|cursor| cursor.at.place());
        let keyboard = Keyboard {
            cursor: cursor.map(|(row, column)| Position { row, column }),
            locked: surroundings.lock.is_some(),
            writes: display.writes(),
        };
        let details = (self.details.clone())
            .with("running", &display.is_running())
            .with("lamps", &display.lamps().collect::<Vec<_>>())
            .with("alarms", &display.alarms());
        let (status, message) = status(&surroundings, display.is_running(), self.picture.room > 0);
        View {
            id: surroundings.id,
            rows: self.rows.clone(),
            kind: KIND,
            keyboard: Some(keyboard),
            details,
            host: has_host,
            status,
            message,
            is_reachable: has_host && unit.is_switched_on(),
            dialogue: surroundings.dialogue,
            has_prompt: self.picture.room > 0,
        }
    }
}

/// `view` with nothing lit.
pub fn blank(view: &View) -> View {
    let mut blank = view.without_text();
    blank.details = with_picture(blank.details, &Picture::default()).with("lamps", &[0; 0]);
    blank.keyboard = blank.keyboard.map(|keyboard| Keyboard { cursor: None, ..keyboard });
    blank
}

/// How many characters fit at the cursor.
pub fn room(view: &View) -> usize {
    view.details.get("room").unwrap_or(0)
}

fn with_picture(details: Details, picture: &Picture) -> Details {
    let characters =
        |Point { x, y }, size, text| Characters { x, y, large: size == Size::Large, text };
    let vectors = picture.vectors.iter().map(|[from, to]| [from.x, from.y, to.x, to.y]);
    let text = picture.text.iter().map(|run| characters(run.at, run.size, Some(&*run.text)));
    let cursors = picture.cursors.iter().map(|cursor| characters(cursor.at, cursor.size, None));
    details
        .with("vectors", &vectors.collect::<Vec<_>>())
        .with("points", &picture.points.iter().map(|at| [at.x, at.y]).collect::<Vec<_>>())
        .with("text", &text.collect::<Vec<_>>())
        .with("cursors", &cursors.collect::<Vec<_>>())
        .with("room", &picture.room)
}

fn status(
    Surroundings { has_host, lock, .. }: &Surroundings,
    is_running: bool,
    has_prompt: bool,
) -> (&'static str, &'static str) {
    match lock {
        Some(KeyError::SwitchedOff) => ("switched-off", "The control unit is switched off."),
        Some(_) if !has_host => ("no-host", "Keyboard locked: no host is connected."),
        None if !has_host => ("no-host", "No host is connected."),
        Some(KeyError::Locked) => {
            ("waiting-for-host", "Keyboard locked: waiting for the host to read the key.")
        }
        Some(_) => ("locked-by-host", "Keyboard locked by the host."),
        None if !is_running => ("stopped", "The buffer is stopped: waiting for the host."),
        None if has_prompt => ("ready", "Ready: type, then press END."),
        None => ("ready", "Ready: use the light pen or the function keys."),
    }
}
