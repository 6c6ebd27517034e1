//! Shows how what a 2848 did differs from what a trace says.

use bytes::BytesMut;
use ibm2848_code::{Sender, local::UnitFrame};

use super::Link;
use crate::{Entry, ExpectedScreen, Scribe, Step, parse::local::Answer, scribe::screen_text};

pub(super) fn answers(scribe: &Scribe, link: Link, expected: &[u8], found: &[u8]) -> String {
    bytes(expected, found, |bytes| match link {
        Some(station) if !bytes.is_empty() => frame(bytes, |answer| {
            scribe.clone().step(&match answer {
                Answer::Ended(ending) => Step::Ended(station, ending),
                Answer::Interrupt(status) => Step::Interrupt(station, status),
            })
        }),
        _ => scribe.clone().bytes(Sender::ControlUnit, bytes).to_string(),
    })
}

/// `show` puts either answer into the notation of a trace.
pub(crate) fn bytes(expected: &[u8], found: &[u8], show: impl Fn(&[u8]) -> String) -> String {
    let first =
        expected.iter().zip(found).take_while(|(expected, found)| expected == found).count();
    let byte = |bytes: &[u8]| {
        bytes.get(first).map_or_else(|| "nothing".to_owned(), |byte| format!("{byte:02X}"))
    };
    format!(
        "the answer differs at byte {}: {} on the wire instead of {}\n  expected {}\n  found    {}",
        first + 1,
        byte(found),
        byte(expected),
        show(expected),
        show(found),
    )
}

/// The first frame of `bytes`.
pub(crate) fn frame(bytes: &[u8], write: impl FnOnce(Answer) -> Entry) -> String {
    match UnitFrame::decode(&mut BytesMut::from(bytes)) {
        Ok(Some(UnitFrame::Ended(ending))) => write(Answer::Ended(ending)).to_string(),
        Ok(Some(UnitFrame::Interrupt(status))) => write(Answer::Interrupt(status)).to_string(),
        Ok(Some(other)) => format!("{other:?}"),
        Ok(None) => "part of a frame".to_owned(),
        Err(error) => error.to_string(),
    }
}

pub(super) fn screens(expected: &ExpectedScreen, found: &ExpectedScreen) -> Option<String> {
    rows(&expected.rows, &found.rows).or_else(|| {
        let state =
            |cursor, locked| screen_text(&ExpectedScreen { rows: Vec::new(), cursor, locked });
        let wanted = state(expected.cursor, expected.locked);
        let actual = state(expected.cursor.and(found.cursor), expected.locked.and(found.locked));
        (wanted != actual).then(|| {
            format!("differs in its cursor or lock\n  expected{wanted}\n  found   {actual}")
        })
    })
}

pub(crate) fn rows(expected: &[String], found: &[String]) -> Option<String> {
    let row = |rows: &[String], index: usize| rows.get(index).cloned().unwrap_or_default();
    let index = (0..expected.len().max(found.len()))
        .find(|&index| row(expected, index) != row(found, index))?;
    let (expected, found) =
        (row(expected, index), row(found, index).replace(char::is_control, "?"));
    let padded = |row: &str| {
        row.chars()
            .chain(std::iter::repeat(' '))
            .take(expected.len() + found.len())
            .collect::<Vec<_>>()
    };
    let column =
        padded(&expected).into_iter().zip(padded(&found)).take_while(|(a, b)| a == b).count() + 1;
    let place = format!("differs in row {}, column {column}", index + 1);
    Some(format!(
        "{place}\n  expected |{expected}\n  found    |{found}\n            {:>column$}",
        "^"
    ))
}
