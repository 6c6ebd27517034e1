//! The ways in which a file can differ from what its options say, each with its remedy.

use std::num::NonZeroUsize;

use ibm2848_code::text::DecodeError;

use super::records::BadDescriptor;

#[derive(Debug, thiserror::Error)]
pub enum Misfit {
    #[error(
        "it seems to be EBCDIC: name its code page with --encoding cp037 or --encoding cp1047{}",
        if *.is_sure { "" } else { " (or --encoding windows-1252 if it is not EBCDIC)" }
    )]
    Ebcdic { is_sure: bool },
    #[error("it is ASCII, and not EBCDIC: leave out --encoding")]
    NotEbcdic,
    #[error(
        "line {line} has byte {byte:02X}, which means one thing in Hercules' default code page and \
         another in Windows': say which with --encoding hercules or --encoding windows-1252"
    )]
    PerhapsHercules { line: usize, byte: u8 },
    #[error("it is UTF-32: save the file again as UTF-8")]
    Utf32,
    #[error(transparent)]
    Undecodable(#[from] DecodeError),
    #[error("record {number}: {error}")]
    UndecodableRecord { number: usize, error: DecodeError },
    #[error(transparent)]
    Descriptor(#[from] BadDescriptor),
    #[error(
        "it begins with a length that is not a descriptor word: copy the data set again, as text or \
         with its record descriptor words"
    )]
    BareLength,
    #[error(
        "it has no line ends, but seems to be records: {} (if it is one line, add a line end)",
        length_advice(*.likely)
    )]
    Unended { likely: Option<NonZeroUsize> },
    #[error("its {size} bytes are not records of {length}: {}", length_advice(*.likely))]
    WrongLength { size: usize, length: NonZeroUsize, likely: Option<NonZeroUsize> },
    #[error("its {size} bytes are lines, and not records of {length}: leave out --record-length")]
    HasLineEnds { size: usize, length: NonZeroUsize },
    #[error(
        "its lines begin with machine carriage control: use --machine{}",
        if *.asa { " in place of --asa" } else { "" }
    )]
    Machine { asa: bool },
    #[error("column 1 looks like ASA carriage control: if it is, use --asa")]
    PerhapsAsa,
    #[error("use --asa or --machine, and not both")]
    BothControls,
    #[error("{0}")]
    Control(String),
    #[error(
        "line {line}, column {column}: {code:?} is the first of many codes that are not text: if \
         the file is text, name its --encoding"
    )]
    NotText { line: usize, column: usize, code: char },
}

fn length_advice(likely: Option<NonZeroUsize>) -> String {
    match likely {
        Some(length) => format!("give their LRECL, which is probably --record-length {length}"),
        None => "give their LRECL with --record-length, or copy variable records again with their \
                 descriptor words"
            .into(),
    }
}
