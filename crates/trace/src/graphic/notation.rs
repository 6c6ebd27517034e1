//! Writes commands, data, places and times in the notation of a trace.

use std::{sync::LazyLock, time::Duration};

use ibm2848_code::{
    Ebcdic,
    local::{Ccw, Ending},
};
use ibm2848_graphic_unit::{Check, Command, Point, font};

use crate::notation::{Piece, ending_with, join};

/// Stands for `"` between quotation marks.
pub(super) const QUOTE: &str = "{quote}";

pub(super) const CHECKS: [(&str, Check); 5] = [
    ("bus-out", Check::BusOut),
    ("equipment", Check::Equipment),
    ("data", Check::Data),
    ("output", Check::Output),
    ("input", Check::Input),
];

/// The first byte of every order, and the second of those that text follows.
const SET_MODE: u8 = 0x2A;
const CHARACTER_MODES: [u8; 4] = [0x40, 0x41, 0x44, 0x45];

const NULL: u8 = 0x00;
const NEW_LINE: u8 = 0x15;

pub(super) fn character(byte: Ebcdic) -> Option<char> {
    static BY_CODE: LazyLock<[Option<char>; 256]> = LazyLock::new(|| {
        let mut table = [None; 256];
        for (character, code) in
            font::characters().filter_map(|each| Some((each, font::code(each)?)))
        {
            table[usize::from(code)] = Some(character);
        }
        table
    });
    BY_CODE[usize::from(byte.0)]
}

pub(super) fn ccw(ccw: &Ccw) -> String {
    let command = Command::from_code(ccw.code());
    let name = command.map_or_else(|| format!("{:02X}", ccw.code()), |known| known.to_string());
    match ccw.data() {
        [] if Ccw::is_write(ccw.code()) => name,
        [] => format!("{name} count={}", ccw.count()),
        bytes => format!("{name} {}", data(command, bytes)),
    }
}

/// `command` is the one that it ends.
pub(super) fn ending(command: Option<Command>, ending: &Ending) -> String {
    ending_with(ending, |bytes| data(command, bytes))
}

/// Pairs in hex, but a buffer's text in quotes. A wrong guess at what is text changes no byte.
fn data(command: Option<Command>, bytes: &[Ebcdic]) -> String {
    let is_buffer =
        matches!(command, Some(Command::Write | Command::ReadBuffer | Command::ReadCursor));
    let mut is_text = is_buffer && !leading_text(bytes).is_empty();
    let mut pieces = Vec::new();
    for pair in bytes.chunks(2) {
        let is_order = pair[0].0 == SET_MODE;
        if is_text && !is_order {
            pieces.extend(pair.iter().map(|byte| match character(*byte) {
                Some(shown) if shown != '"' => Piece::Shown(shown),
                _ => Piece::Word(byte.to_string()),
            }));
        } else {
            pieces.push(Piece::Word(pair.iter().map(Ebcdic::to_string).collect()));
        }
        if is_buffer && is_order {
            is_text = pair.get(1).is_some_and(|mode| CHARACTER_MODES.contains(&mode.0));
        }
    }
    join(&pieces)
}

/// The bytes before the first order, if they look like the inside of a field of characters.
pub(super) fn leading_text(bytes: &[Ebcdic]) -> &[Ebcdic] {
    /// What Read Cursor sends in place of the cursor's byte.
    const CURSOR: u8 = 0x1A;
    let length = bytes.iter().position(|byte| byte.0 == SET_MODE).unwrap_or(bytes.len());
    let leading = &bytes[..length];
    let fits = |byte: &Ebcdic| character(*byte).is_some() || [NEW_LINE, CURSOR].contains(&byte.0);
    // Coordinates often begin with a null, and text seldom does.
    let is_text =
        leading.iter().take(2).all(fits) && leading.iter().all(|byte| fits(byte) || byte.0 == NULL);
    if is_text { leading } else { &[] }
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', QUOTE))
}

pub(super) fn place(at: Point) -> String {
    format!("{},{}", at.x, at.y)
}

pub(super) fn seconds(time: Duration) -> String {
    format!("{}.{:06}", time.as_secs(), time.subsec_micros())
}

pub(super) fn check(check: Check) -> &'static str {
    CHECKS.iter().find(|(_, known)| *known == check).map_or("unknown", |(name, _)| name)
}
