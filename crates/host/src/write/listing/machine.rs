//! Machine carriage control: each record begins with the command that a 1403 is to get for it.

use super::{
    code_page::CP037,
    encoding::{Decoder, Encoding},
};

/// What a command does after it has printed, if it prints.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Space(usize),
    /// To the next line that has this channel's hole in the carriage tape.
    Skip(u8),
}

/// A printer's command code.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Command(u8);

impl Command {
    const WRITE_AND_SPACE: Self = Self(0x09);
    const LOAD_FORMS_BUFFER: Self = Self(0x63);

    pub fn new(code: u8) -> Option<Self> {
        let is_known = matches!((code >> 3, code & 7), (0..=3 | 17..=28, 1 | 3));
        (is_known || Self(code) == Self::LOAD_FORMS_BUFFER).then_some(Self(code))
    }

    /// The others act at once, and the printer takes no text with them.
    pub const fn prints(self) -> bool {
        self.0 & 7 == 1
    }

    pub fn motion(self) -> Motion {
        match self.0 >> 3 {
            lines @ 0..=3 => Motion::Space(lines.into()),
            channel @ 17..=28 => Motion::Skip(channel - 16),
            _ => Motion::Space(0),
        }
    }
}

/// How a file writes its command codes.
pub enum Notation {
    /// As one character each.
    Characters(Vec<(char, Command)>),
    /// As two hex digits, which is what Hercules' `rawcc` writes.
    Hex,
}

impl Notation {
    /// The one that accounts for most of the records, which were read in `encoding`.
    pub fn of(records: &[String], encoding: Option<Encoding>) -> Self {
        let ebcdic = encoding.and_then(Encoding::code_page).unwrap_or(CP037).table();
        let decoder = Decoder::new(encoding);
        // EBCDIC itself, or a transfer that translated the code along with the text.
        let translated = Self::characters(|code| Some(ebcdic[usize::from(code)]));
        let untouched = Self::characters(|code| decoder.decode(&[code]).ok()?.chars().next());
        let through_latin_1 = Self::characters(|code| Some(code.into()));
        [untouched, through_latin_1, Self::Hex].into_iter().fold(translated, |best, other| {
            if other.fits(records) > best.fits(records) { other } else { best }
        })
    }

    fn characters(written: impl Fn(u8) -> Option<char>) -> Self {
        let commands = (0..=u8::MAX).filter_map(Command::new);
        Self::Characters(commands.filter_map(|each| Some((written(each.0)?, each))).collect())
    }

    /// How many of the records begin with a command.
    pub fn fits(&self, records: &[String]) -> usize {
        records.iter().filter(|record| !record.is_empty() && self.split(record).is_some()).count()
    }

    /// A record's command and its text. A record with no command at all is a blank line.
    pub fn split<'a>(&self, record: &'a str) -> Option<(Command, &'a str)> {
        let Some(first) = record.chars().next() else {
            return Some((Command::WRITE_AND_SPACE, ""));
        };
        let (command, text) = match self {
            Self::Characters(commands) => {
                let (_, command) = commands.iter().find(|(written, _)| *written == first)?;
                (*command, &record[first.len_utf8()..])
            }
            Self::Hex => {
                let (digits, text) = record.split_at_checked(2).filter(|_| first != '+')?;
                (Command::new(u8::from_str_radix(digits, 16).ok()?)?, text)
            }
        };
        // The T of TOTALS is a skip to channel 12, which would drop the rest of the line.
        let is_word = first.is_ascii_alphabetic() && !command.prints() && !text.is_empty();
        (!is_word).then_some((command, text))
    }
}
