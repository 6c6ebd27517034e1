//! Writes characters, commands and endings in the notation of a trace.

use ibm2848_code::{
    Ascii8, Character, Command, Ebcdic, Received,
    local::{Ccw, Ending, LocalCommand},
};

use crate::follower::Role;

/// Ends the name of a local command that leaves the keyboard locked.
pub(crate) const LOCKED_SUFFIX: &str = "-LOCKED";

/// A piece of notation, before runs are joined.
#[derive(PartialEq)]
pub(crate) enum Piece {
    Shown(char),
    Word(String),
    /// Never counted with `*`, so that `A0 A0` reads as a unit and a device.
    Address(String),
}

pub(crate) fn transmission(characters: &[(Received, Role)]) -> String {
    join(&characters.iter().map(|&(received, role)| piece(received, role)).collect::<Vec<_>>())
}

fn piece(received: Received, role: Role) -> Piece {
    let code = received.character;
    let shown = Character::from_line(code).filter(|_| role == Role::Text).map(Character::to_char);
    let command = Command::from_line(code).filter(|_| role == Role::Command);
    let word = match (role, shown, command) {
        (Role::Lrc { right: true }, ..) => "LRC".to_owned(),
        (Role::Lrc { right: false }, ..) => format!("LRC={:02X}", code.bits()),
        (_, Some(shown), _) if received.parity_ok => return Piece::Shown(shown),
        (_, Some(shown), _) => format!("\"{shown}\""),
        (_, _, Some(command)) => command.to_string(),
        _ => code.name().map_or_else(|| Ascii8::from(code).to_string(), str::to_owned),
    };
    let word = if received.parity_ok { word } else { format!("!{word}") };
    if role == Role::Address { Piece::Address(word) } else { Piece::Word(word) }
}

pub(crate) fn ccw(ccw: &Ccw) -> String {
    let name = LocalCommand::from_code(ccw.code()).map_or_else(
        || format!("{:02X}", ccw.code()),
        |command| {
            format!(
                "{}{}",
                command.operation,
                if command.leaves_locked { LOCKED_SUFFIX } else { "" }
            )
        },
    );
    let operand =
        if Ccw::is_write(ccw.code()) { data(ccw.data()) } else { format!("count={}", ccw.count()) };
    format!("{name} {operand}").trim_end().to_owned()
}

pub(crate) fn ending(ending: &Ending) -> String {
    ending_with(ending, data)
}

/// An ending whose data is written by `data`.
pub(crate) fn ending_with(ending: &Ending, data: impl FnOnce(&[Ebcdic]) -> String) -> String {
    let words = [
        Some(format!("status={:02X}", ending.status.bits())),
        (!ending.sense.is_empty()).then(|| format!("sense={:02X}", ending.sense.bits())),
        (ending.residual != 0).then(|| format!("residual={}", ending.residual)),
        ending.more.then(|| "more".to_owned()),
        (!ending.data.is_empty()).then(|| data(&ending.data)),
    ];
    words.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn data(bytes: &[Ebcdic]) -> String {
    let piece = |&byte: &Ebcdic| match Character::from_local(byte) {
        Some(character) if character.to_local() == byte => Piece::Shown(character.to_char()),
        _ => Piece::Word(byte.to_string()),
    };
    join(&bytes.iter().map(piece).collect::<Vec<_>>())
}

/// Gathers text into quotes, and writes a run as one piece and a count.
pub(crate) fn join(pieces: &[Piece]) -> String {
    const LONG_RUN_OF_TEXT: usize = 20;
    let mut words: Vec<String> = Vec::new();
    let mut in_quotes = false;
    for run in pieces.chunk_by(|a, b| a == b && !matches!(a, Piece::Address(_))) {
        let count = run.len();
        let short_text = matches!(run[0], Piece::Shown(_)) && count < LONG_RUN_OF_TEXT;
        match (&run[0], words.last_mut()) {
            (Piece::Shown(shown), Some(quoted)) if short_text && in_quotes => {
                let closing_quote = quoted.pop();
                quoted.extend(std::iter::repeat_n(*shown, count).chain(closing_quote));
            }
            (Piece::Shown(shown), _) if short_text => {
                words.push(format!("\"{}\"", shown.to_string().repeat(count)));
            }
            (Piece::Shown(shown), _) => words.push(format!("\"{shown}\"*{count}")),
            (Piece::Word(word) | Piece::Address(word), _) if count == 1 => words.push(word.clone()),
            (Piece::Word(word) | Piece::Address(word), _) => words.push(format!("{word}*{count}")),
        }
        in_quotes = short_text;
    }
    words.join(" ")
}
