//! A `picture` step, and the rows under it.

use std::collections::BTreeSet;

use ibm2848_code::choose;
use ibm2848_graphic_unit::Size;

use super::operands::{flag, place, text};
use crate::{
    graphic::{
        ExpectedPicture,
        picture::{Element, State},
    },
    parse::words::{Mistake, Words},
};

pub(super) fn heading(words: &mut Words<'_>) -> Result<ExpectedPicture, Mistake> {
    let mut state = State::default();
    for word in words {
        let lower = word.to_ascii_lowercase();
        match (lower.as_str(), lower.strip_prefix("lamps=")) {
            ("running" | "stopped", _) => state.running = Some(lower == "running"),
            ("locked" | "unlocked", _) => state.locked = Some(lower == "locked"),
            (_, Some(numbers)) => state.lamps = Some(lamps(numbers)?),
            _ => {
                let allowed = "running, stopped, locked, unlocked or lamps=";
                return Err(Mistake(format!("{word:?} is not allowed: use {allowed}")));
            }
        }
    }
    Ok(ExpectedPicture { elements: Vec::new(), state })
}

fn lamps(numbers: &str) -> Result<Vec<u8>, Mistake> {
    if numbers == "none" {
        return Ok(Vec::new());
    }
    let lamp = |number: &str| number.parse().ok().filter(|number| *number < 32);
    let lamps: Option<BTreeSet<u8>> = numbers.split(',').map(lamp).collect();
    lamps.map(Vec::from_iter).ok_or_else(|| {
        Mistake(format!("{numbers:?} are not lamps: use none, or numbers from 0 to 31 with commas"))
    })
}

/// A blank row has none.
pub(super) fn element(row: &str) -> Result<Option<Element>, Mistake> {
    let mut all = Words::split(row)?;
    let Some(kind) = all.next() else { return Ok(None) };
    let words = &mut all;
    let size =
        |words| flag(words, "large").map(|large| if large { Size::Large } else { Size::Basic });
    let element = match choose(kind, &["vector", "point", "text", "cursor"])? {
        "vector" => Element::Vector([place(words)?, place(words)?]),
        "point" => Element::Point(place(words)?),
        "cursor" => Element::Cursor(place(words)?, size(words)?),
        _ => {
            let (at, text) = (place(words)?, text(words.quoted("the text")?)?);
            Element::Text(at, size(words)?, text)
        }
    };
    all.end().map(|()| Some(element))
}
