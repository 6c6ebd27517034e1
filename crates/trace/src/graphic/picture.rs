//! What a trace says that a display shows.

use std::fmt;

use ibm2848_graphic_unit::{DisplayId, GraphicUnit, Point, Size};

use super::notation::{place, quoted};

/// A display as a trace describes it. What is `None` is not checked.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct ExpectedPicture {
    /// All that is lit: kind by kind as [`Element`] lists them, and each kind in the order drawn.
    pub(super) elements: Vec<Element>,
    pub(super) state: State,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Element {
    Vector([Point; 2]),
    Point(Point),
    Text(Point, Size, String),
    Cursor(Point, Size),
}

#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub(super) struct State {
    pub running: Option<bool>,
    pub locked: Option<bool>,
    /// In ascending order.
    pub lamps: Option<Vec<u8>>,
}

impl ExpectedPicture {
    /// How a display is now.
    pub fn of(unit: &GraphicUnit, id: DisplayId) -> Self {
        let (display, picture) = (unit.display(id), unit.picture(id));
        let elements = (picture.vectors.into_iter().map(Element::Vector))
            .chain(picture.points.into_iter().map(Element::Point))
            .chain(picture.text.into_iter().map(|run| Element::Text(run.at, run.size, run.text)))
            .chain(picture.cursors.iter().map(|cursor| Element::Cursor(cursor.at, cursor.size)));
        let state = State {
            running: Some(display.is_running()),
            locked: Some(display.lock().is_some()),
            lamps: Some(display.lamps().collect()),
        };
        Self { elements: elements.collect(), state }
    }

    /// Each element as it stands after its `|`.
    pub(super) fn rows(&self) -> Vec<String> {
        self.elements.iter().map(|element| format!(" {element}")).collect()
    }

    /// Whether `found` has all that this asks for.
    pub(super) fn is_met_by(&self, found: &Self) -> bool {
        self.elements == found.elements && self.state == self.state.asked_of(&found.state)
    }
}

impl State {
    /// As much of `found` as this checks.
    pub fn asked_of(&self, found: &Self) -> Self {
        Self {
            running: self.running.and(found.running),
            locked: self.locked.and(found.locked),
            lamps: self.lamps.as_ref().and(found.lamps.clone()),
        }
    }
}

impl Element {
    /// The place of its kind in a picture.
    pub fn rank(&self) -> u8 {
        match self {
            Self::Vector(_) => 0,
            Self::Point(_) => 1,
            Self::Text(..) => 2,
            Self::Cursor(..) => 3,
        }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let large = |size: &Size| if *size == Size::Large { " large" } else { "" };
        match self {
            Self::Vector([from, to]) => write!(f, "vector {} {}", place(*from), place(*to)),
            Self::Point(at) => write!(f, "point {}", place(*at)),
            Self::Text(at, size, text) => {
                write!(f, "text {} {}{}", place(*at), quoted(text), large(size))
            }
            Self::Cursor(at, size) => write!(f, "cursor {}{}", place(*at), large(size)),
        }
    }
}

/// Each word has a blank before it.
impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(running) = self.running {
            f.write_str(if running { " running" } else { " stopped" })?;
        }
        if let Some(locked) = self.locked {
            f.write_str(if locked { " locked" } else { " unlocked" })?;
        }
        match self.lamps.as_deref() {
            None => Ok(()),
            Some([]) => f.write_str(" lamps=none"),
            Some(lamps) => {
                let numbers: Vec<String> = lamps.iter().map(u8::to_string).collect();
                write!(f, " lamps={}", numbers.join(","))
            }
        }
    }
}
