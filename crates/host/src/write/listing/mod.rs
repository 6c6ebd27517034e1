//! From a file to lines of text: its encoding, its records and its carriage control.

use std::{num::NonZeroUsize, path::Path};

use ibm2848_code::text::decode;

use super::encoding::{Encoding, seems_ebcdic};
use crate::{
    Error,
    console::{bad_file, read_file},
};

pub(super) const FORM_FEED: char = '\x0C';

/// How a text was prepared for printing. The default is plain text.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Listing {
    /// Whether column 1 holds ASA carriage control.
    pub asa: bool,
    /// A file's encoding. Without one, UTF-8, UTF-16 and Windows-1252 are told apart.
    pub encoding: Option<Encoding>,
    /// The length in bytes of each line of a file that has no line ends.
    pub record_length: Option<NonZeroUsize>,
    /// How many lines a page of the paper has.
    pub page_length: NonZeroUsize,
}

impl Listing {
    /// Eleven inches at six lines to the inch.
    pub const DEFAULT_PAGE_LENGTH: NonZeroUsize = NonZeroUsize::new(66).unwrap();

    /// The text of the file, with `\n` for each line end.
    pub(super) fn read(&self, path: &Path) -> Result<String, Error> {
        let bytes = read_file(path)?;
        if self.encoding.is_none() && seems_ebcdic(&bytes) {
            let advice = "it seems to be EBCDIC: name its code page with --encoding cp037 or \
                --encoding cp1047 (or --encoding windows-1252 if it is not EBCDIC)";
            return Err(bad_file(path, advice));
        }
        let text_of = |bytes: &[u8]| match self.encoding {
            // The second step is for line ends and DOS's Ctrl-Z.
            Some(encoding) => decode(format!("\u{FEFF}{}", encoding.decode(bytes)).as_bytes()),
            None => decode(bytes),
        };
        let text = match self.record_length {
            None => text_of(&bytes),
            Some(length) if bytes.len() % length == 0 => {
                bytes.chunks(length.get()).map(|record| Ok(text_of(record)? + "\n")).collect()
            }
            Some(length) => {
                let problem = format!("its {} bytes are not records of {length}", bytes.len());
                return Err(bad_file(path, problem + " (--record-length)"));
            }
        };
        text.map_err(|error| bad_file(path, error))
    }
}

impl Default for Listing {
    fn default() -> Self {
        let page_length = Self::DEFAULT_PAGE_LENGTH;
        Self { asa: false, encoding: None, record_length: None, page_length }
    }
}

/// Plain text, with form feeds, for lines that begin with ASA carriage control.
pub(super) fn without_asa(text: &str) -> Result<String, String> {
    let mut lines: Vec<String> = Vec::new();
    for (record, number) in text.lines().zip(1..) {
        let mut characters = record.chars();
        let (control, line) = (characters.next().unwrap_or(' '), characters.as_str());
        let (blank_lines, start) = match control {
            '0' => (1, None),
            '-' => (2, None),
            '1' | FORM_FEED => (0, Some(FORM_FEED)),
            '+' if lines.last_mut().is_some_and(|last| overprint(last, line)) => continue,
            // A 1053 has no carriage tape, so a skip to any channel but the first is one line.
            '+' | '2'..='9' | 'A'..='C' => (0, None),
            blank if blank.is_whitespace() => (0, None),
            _ => {
                return Err(format!(
                    "line {number}, column 1: {control:?} is not ASA carriage control: use a blank, \
                     0, -, 1 or +, or leave out --asa"
                ));
            }
        };
        lines.extend(std::iter::repeat_n(String::new(), blank_lines));
        lines.push(start.into_iter().chain(line.chars()).collect());
    }
    Ok(lines.join("\n"))
}

/// A 1053 cannot strike a line twice. So `over` is merged into `line` if no character is lost by
/// that, and otherwise, as with underlining, needs a line of its own.
fn overprint(line: &mut String, over: &str) -> bool {
    let start = usize::from(line.starts_with(FORM_FEED));
    let (mut under, mut over) = (line[start..].chars(), over.chars());
    let mut merged = line[..start].to_owned();
    loop {
        merged.push(match (under.next(), over.next()) {
            (None, None) => break,
            (Some('\t'), _) | (_, Some('\t')) => return false,
            (Some(kept), None | Some(' ')) | (None | Some(' '), Some(kept)) => kept,
            (Some(one), Some(other)) if one == other => one,
            _ => return false,
        });
    }
    *line = merged;
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carriage_control_acts_before_its_line() {
        let plain = without_asa("1TOP\n0TWO\n ONE\n\n-THREE\n7CHANNEL\n1NEXT\n").unwrap();
        assert_eq!(plain, "\x0CTOP\n\nTWO\nONE\n\n\n\nTHREE\nCHANNEL\n\x0CNEXT");
    }

    #[test]
    fn overprinting_loses_no_character() {
        assert_eq!(without_asa("1BOLD\n+BOLD  12\n+____").unwrap(), "\x0CBOLD  12\n____");
        assert_eq!(without_asa("+FIRST").unwrap(), "FIRST");
    }

    #[test]
    fn text_in_column_1_is_not_thrown_away() {
        assert!(without_asa(" FINE\nHELLO").unwrap_err().starts_with("line 2, column 1: 'H'"));
    }
}
