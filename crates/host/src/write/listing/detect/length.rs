//! Whether a file with no line ends is one line or fixed records, and how long those are.

use std::num::NonZeroUsize;

use super::super::records::LONGEST;

/// Cards and print lines, without and with carriage control.
const USUAL_LENGTHS: [usize; 6] = [80, 81, 120, 121, 132, 133];
const LONGEST_PRINT_LINE: usize = 133;
/// Shorter periods are those of a table's columns.
const SHORTEST: usize = 16;
/// Enough for two records of any length.
const SAMPLE: usize = 2 * LONGEST;

/// The likeliest length of a file's records: the distance at which its words most often begin again.
pub fn record_length(bytes: &[u8], blank: u8) -> Option<NonZeroUsize> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let is_text = |offset: usize| sample.get(offset).is_some_and(|&byte| !is_fill(byte, blank));
    let begins_word = |offset: usize| is_text(offset) && (offset == 0 || !is_text(offset - 1));
    let words: Vec<usize> = (0..sample.len()).filter(|&offset| begins_word(offset)).collect();
    let score = |length: usize| {
        let repeats = words.iter().filter(|&&offset| begins_word(offset + length)).count();
        if USUAL_LENGTHS.contains(&length) {
            3 * repeats + 1
        } else if is_credible(sample, length, blank) {
            2 * repeats
        } else {
            0
        }
    };
    let lengths = SHORTEST..=LONGEST.min(bytes.len() / 2);
    let divisors = lengths.rev().filter(|&length| bytes.len().is_multiple_of(length));
    let (best, score) = divisors.map(|length| (length, score(length))).max_by_key(|pair| pair.1)?;
    NonZeroUsize::new(best).filter(|_| score > 0)
}

/// An unusual length must cut no word, leave most records with text, and not be several usual ones.
fn is_credible(bytes: &[u8], length: usize, blank: u8) -> bool {
    let records = bytes.chunks(length);
    let empty = records.clone().filter(|record| record.iter().all(|&byte| is_fill(byte, blank)));
    is_filled_out(bytes, length, blank)
        && empty.count() * 3 <= records.len()
        && !USUAL_LENGTHS.iter().any(|&usual| length.is_multiple_of(usual))
}

const fn is_fill(byte: u8, blank: u8) -> bool {
    byte == 0 || byte == blank
}

fn is_filled_out(bytes: &[u8], length: usize, blank: u8) -> bool {
    bytes.chunks_exact(length).all(|record| is_fill(record[length - 1], blank))
}

/// A file with no line ends that seems to be more than one line.
#[derive(Debug, PartialEq, Eq)]
pub struct Unended {
    pub length: Option<NonZeroUsize>,
    /// Whether each record of that length ends in a blank or a NUL.
    pub is_filled_out: bool,
}

impl Unended {
    /// `text` is what `bytes` stand for. Prose has single and double blanks, and records have runs.
    pub fn of(bytes: &[u8], text: &str, blank: u8, has_control: bool) -> Option<Self> {
        let line = text.trim_end_matches(['\r', '\n']);
        if line.contains(['\r', '\n']) {
            return None;
        }
        let end = text.len() - line.len();
        let bytes = &bytes[..bytes.len().saturating_sub(end)];
        let length = record_length(bytes, blank);
        let is_filled_out = length.is_some_and(|length| is_filled_out(bytes, length.get(), blank));
        let is_long = line.chars().count() > LONGEST_PRINT_LINE;
        let seems_records = if end > 0 {
            is_long && is_filled_out
        } else {
            line.trim_end_matches(['\0', ' ']).contains('\0')
                || is_long && (has_control || line.contains("   "))
                || is_filled_out && !USUAL_LENGTHS.contains(&bytes.len())
        };
        seems_records.then_some(Self { length, is_filled_out })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unended(text: &str) -> Option<Unended> {
        Unended::of(text.as_bytes(), text, b' ', false)
    }

    #[test]
    fn the_length_is_found_among_others_that_divide_the_size() {
        let lines = ["TOTALS", "  BOLTS     12", "  NUTS     340", "", "  WASHERS    7", "END"];
        for length in [24, 50, 72, 80, 120, 121, 133, 255] {
            let text = lines.map(|line| format!("{line:length$}")).concat();
            assert_eq!(unended(&text).unwrap().length, NonZeroUsize::new(length));
        }
        let cards = [1, 2, 3].map(|number| format!("{:72}{number:08}", "         BR    14"));
        assert_eq!(unended(&cards.concat()).unwrap().length, NonZeroUsize::new(80));
    }

    #[test]
    fn one_line_is_not_taken_for_records() {
        let wide = format!("{:200}END\n", "A WIDE LINE");
        for line in ["A SENTENCE.  ".repeat(40).trim_end(), &"X".repeat(960), &wide, "A    B"] {
            assert_eq!(unended(line), None);
        }
        assert_eq!(unended(&format!("{:40}{:40}", "ONE", "CARD")), None);
    }
}
