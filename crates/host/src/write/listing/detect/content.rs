//! What a file's records hold: carriage control, or codes that are not text at all.

use super::super::machine::{Motion, Notation};

/// Text can look like this too, as a column of numbers does.
pub fn has_asa_control(records: &[String]) -> bool {
    let controls = || records.iter().map(|record| record.chars().next().unwrap_or(' '));
    controls().all(|control| " 0-1+".contains(control))
        && controls().any(|control| control == '1')
        && controls().any(|control| control != '1')
}

/// Whether nearly every record begins with a command, and one does so as no text would.
pub fn has_machine_control(records: &[String], notation: &Notation) -> bool {
    let filled = records.iter().filter(|record| !record.is_empty()).count();
    notation.fits(records) * 10 >= filled * 9
        && records.iter().any(|record| is_unlike_text(record, notation))
}

fn is_unlike_text(record: &str, notation: &Notation) -> bool {
    let (Some(first), Some((command, text))) = (record.chars().next(), notation.split(record))
    else {
        return false;
    };
    match (notation, command.prints()) {
        (Notation::Hex, prints) => !prints && text.is_empty() && record.ends_with('b'),
        // A tab is command 09 as well.
        (Notation::Characters(_), true) if first.is_ascii() => first.is_control() && first != '\t',
        (Notation::Characters(_), true) => {
            first.is_control() || command.motion() == Motion::Skip(1)
        }
        (Notation::Characters(_), false) => text.is_empty() && !first.is_ascii_graphic(),
    }
}

/// The first code that is not text, with its line and column, if there are too many to be slips.
pub fn not_text(text: &str) -> Option<(usize, usize, char)> {
    const FEWEST: usize = 4;
    let is_code = |character: char| {
        character.is_control() && !"\t\n\x0C".contains(character)
            || character == char::REPLACEMENT_CHARACTER
    };
    let codes = text.matches(is_code).count();
    if codes < FEWEST || codes * 20 < text.matches(|shown: char| !shown.is_whitespace()).count() {
        return None;
    }
    text.lines().zip(1..).find_map(|(line, number)| {
        let (code, column) = line.chars().zip(1..).find(|(character, _)| is_code(*character))?;
        Some((number, column, code))
    })
}
