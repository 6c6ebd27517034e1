//! Reads a text file, however it was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A file that breaks the rules of the encoding that it announces.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line} is not valid {encoding}: save the file again as UTF-8")]
pub struct DecodeError {
    line: usize,
    encoding: &'static str,
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252.
///
/// Every line end becomes `\n`, and the Ctrl-Z that DOS puts at the end of a file is dropped.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    decode_keeping_line_ends(bytes).map(|text| unify_line_ends(&text))
}

/// As [`decode`], for a file in which a carriage return may be something other than a line end.
pub fn decode_keeping_line_ends(bytes: &[u8]) -> Result<String, DecodeError> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if malformed {
        let sound = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let line = unify_line_ends(sound).split('\n').count();
        return Err(DecodeError { line, encoding: encoding.name() });
    }
    Ok(text.strip_suffix('\x1A').unwrap_or(&text).into())
}

pub(super) fn unify_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}

/// In UTF-16, text in Latin letters has one zero in most of its pairs, always on the same side.
/// A pair of zeros is no sign of it: records are filled out with those.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let mostly_zero = |side: usize| {
        let zeros = pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
        odd_byte.is_empty() && zeros * 2 > pairs.len()
    };
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() || is_mostly_utf8(bytes) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Windows-1252 seldom spells a UTF-8 sequence by chance. A file with as many of those as stray
/// bytes is damaged UTF-8, and reading it otherwise would silently garble the sound characters.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let beyond_ascii = |text: &str| text.chars().filter(|shown| !shown.is_ascii()).count();
    let sound: usize = bytes.utf8_chunks().map(|chunk| beyond_ascii(chunk.valid())).sum();
    sound >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}
