//! Reads a file as its options say. Where they do not fit, it goes on with those that would, so that
//! one refusal can name them all.

use std::num::NonZeroUsize;

use super::{
    carriage::Control,
    code_page::BLANK,
    detect::{self, Hercules, Unended},
    encoding::{Decoder, Encoding},
    machine::Notation,
    misfit::Misfit,
    options::Listing,
    records,
};

/// The rows of every screen are once or twice as long as this.
const SHORT_ROW: usize = 40;

/// A text whose carriage control has been obeyed.
#[derive(Debug)]
pub struct Content {
    /// Lines and form feeds.
    pub plain: String,
    /// The same characters in the lines and columns of the source, so that a refusal can name them.
    pub source: String,
    /// Why it suits only a screen, whose rows need no line ends.
    pub not_for_paper: Option<String>,
    /// What may have been misread, for a text that is taken all the same.
    pub doubt: Option<String>,
}

impl Content {
    /// Text from the command line. Without carriage control it stands as it is.
    pub fn of_argument(text: &str, listing: &Listing) -> Result<Self, String> {
        if !listing.has_control() {
            let (plain, source) = (text.into(), text.into());
            return Ok(Self { plain, source, not_for_paper: None, doubt: None });
        }
        let records: Vec<String> = text.lines().map(String::from).collect();
        Reader::new(listing).content(&records).map_err(|misfit| misfit.to_string())
    }

    pub fn of_file(bytes: &[u8], listing: &Listing) -> Result<Self, String> {
        let mut reader = Reader::new(listing);
        let content = reader.file(bytes);
        let Reader { mut misfits, suits_screen, .. } = reader;
        let describe = |misfits: &[Misfit]| {
            misfits.iter().map(Misfit::to_string).collect::<Vec<_>>().join("; ")
        };
        match content {
            Ok(content) if misfits.is_empty() => return Ok(content),
            Ok(content) if suits_screen && misfits.len() == 1 && content.doubt.is_none() => {
                let mut reader = Reader { is_one_line: true, ..Reader::new(listing) };
                let content = reader.file(bytes).map_err(|misfit| misfit.to_string())?;
                return Ok(Self { not_for_paper: Some(describe(&misfits)), ..content });
            }
            Ok(content) => misfits.extend(content.doubt.map(|_| Misfit::PerhapsAsa)),
            // After a guess that may be wrong, a failure says nothing about the file.
            Err(_) if !misfits.is_empty() => {}
            Err(misfit) => misfits.push(misfit),
        }
        Err(describe(&misfits))
    }
}

struct Reader {
    /// The user's options, corrected for each of the misfits.
    listing: Listing,
    misfits: Vec<Misfit>,
    /// Whether records without line ends could as well be the rows of a screen.
    suits_screen: bool,
    /// Whether to take them so.
    is_one_line: bool,
}

impl Reader {
    const fn new(listing: &Listing) -> Self {
        Self { listing: *listing, misfits: Vec::new(), suits_screen: false, is_one_line: false }
    }

    fn file(&mut self, bytes: &[u8]) -> Result<Content, Misfit> {
        let records = self.records(bytes)?;
        let notation = Notation::of(&records, self.listing.encoding);
        if !self.listing.machine && detect::has_machine_control(&records, &notation) {
            self.misfits.push(Misfit::Machine { asa: self.listing.asa });
            (self.listing.asa, self.listing.machine) = (false, true);
        }
        let mut content = self.content(&records)?;
        if let Some((line, column, code)) = detect::not_text(&content.source) {
            return Err(Misfit::NotText { line, column, code });
        }
        if !self.listing.has_control() && detect::has_asa_control(&records) {
            content.doubt = Some(Misfit::PerhapsAsa.to_string());
        }
        Ok(content)
    }

    fn records(&mut self, bytes: &[u8]) -> Result<Vec<String>, Misfit> {
        if self.listing.record_length.is_none() && detect::is_utf_32(bytes) {
            return Err(Misfit::Utf32);
        }
        if let Some(records) = records::variable(bytes)? {
            self.settle_encoding(&records.concat());
            return self.decode(&records);
        }
        self.settle_encoding(bytes);
        if let Some(length) = self.listing.record_length {
            return self.fixed(bytes, length);
        }
        let text = Decoder::new(self.listing.encoding).decode(bytes)?;
        if matches!(text.as_bytes(), [0, 1..=0xFF, ..]) {
            return Err(Misfit::BareLength);
        }
        let has_control = self.listing.has_control();
        if !self.is_one_line
            && let Some(unended) = Unended::of(bytes, &text, self.blank(), has_control)
        {
            let are_rows = |length: NonZeroUsize| length.get().is_multiple_of(SHORT_ROW);
            self.suits_screen =
                !has_control && (!unended.is_filled_out || unended.length.is_some_and(are_rows));
            self.misfits.push(Misfit::Unended { likely: unended.length });
            if let Some(length) = unended.length {
                return self.fixed(bytes, length);
            }
        }
        Ok(self.lines(&text))
    }

    fn settle_encoding(&mut self, bytes: &[u8]) {
        let named = self.listing.encoding;
        let (encoding, misfit) = match named.map(Encoding::code_page) {
            Some(Some(_)) if detect::is_ascii_not_ebcdic(bytes) => (None, Some(Misfit::NotEbcdic)),
            None | Some(None) if detect::is_surely_ebcdic(bytes) => {
                (Some(Encoding::EBCDIC), Some(Misfit::Ebcdic { is_sure: true }))
            }
            Some(_) => (named, None),
            None if detect::seems_ebcdic(bytes) => {
                (Some(Encoding::EBCDIC), Some(Misfit::Ebcdic { is_sure: false }))
            }
            None => match Hercules::of(bytes) {
                Hercules::No => (None, None),
                Hercules::Perhaps { line, byte } => {
                    (Some(Encoding::HERCULES), Some(Misfit::PerhapsHercules { line, byte }))
                }
                Hercules::Yes => (Some(Encoding::HERCULES), None),
            },
        };
        self.listing.encoding = encoding;
        self.misfits.extend(misfit);
    }

    fn fixed(&self, bytes: &[u8], length: NonZeroUsize) -> Result<Vec<String>, Misfit> {
        let size = bytes.len();
        let has_line_end = |text: &str| text.trim_end().contains(['\r', '\n']);
        let Some(records) = records::fixed(bytes, length) else {
            if has_line_end(&Decoder::new(self.listing.encoding).decode(bytes)?) {
                return Err(Misfit::HasLineEnds { size, length });
            }
            let likely = detect::record_length(bytes, self.blank());
            return Err(Misfit::WrongLength { size, length, likely });
        };
        let records = self.decode(&records)?;
        // A few may be stray bytes.
        if records.iter().filter(|record| has_line_end(record)).count() * 4 > records.len() {
            return Err(Misfit::HasLineEnds { size, length });
        }
        Ok(records)
    }

    fn decode(&self, records: &[Vec<u8>]) -> Result<Vec<String>, Misfit> {
        let decoder = Decoder::new(self.listing.encoding);
        let decode = |(record, number): (&Vec<u8>, usize)| match decoder.decode(record) {
            Ok(text) => Ok(without_fill(&text)),
            Err(error) => Err(Misfit::UndecodableRecord { number, error }),
        };
        records.iter().zip(1..).map(decode).collect()
    }

    fn lines(&self, text: &str) -> Vec<String> {
        // Carriage control has its own way to overprint, so there a carriage return ends a line.
        let ends_line = |character| character == '\r' && self.listing.has_control();
        records::lines(text).flat_map(|line| line.split(ends_line)).map(without_fill).collect()
    }

    fn content(&self, records: &[String]) -> Result<Content, Misfit> {
        let control = match (self.listing.asa, self.listing.machine) {
            (false, false) => Control::InText,
            (true, false) => Control::Asa,
            (false, true) => Control::Machine(Notation::of(records, self.listing.encoding)),
            (true, true) => return Err(Misfit::BothControls),
        };
        let plain = control.obey(records).map_err(Misfit::Control)?;
        let source = records.iter().map(|record| control.blank_out(record) + "\n").collect();
        Ok(Content { plain, source, not_for_paper: None, doubt: None })
    }

    fn blank(&self) -> u8 {
        if self.listing.is_ebcdic() { BLANK } else { b' ' }
    }
}

/// A printer leaves a blank for a NUL, wherever it stands.
fn without_fill(record: &str) -> String {
    record.trim_end_matches([' ', '\0', '\r', '\n']).replace('\0', " ")
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2848), ..ProptestConfig::default() })]

        #[test]
        fn any_bytes_are_read_or_refused_without_advice_to_substitute(
            bytes in proptest::string::bytes_regex(r"(?s-u)([ @\x00]{1,40}|[\r\n\x09\x8B1+A]|.)*").unwrap(),
            (asa, machine, length) in (any::<bool>(), any::<bool>(), 0..4_usize),
            name in prop::sample::select(&["", "cp037", "hercules", "utf-16le"]),
        ) {
            let (encoding, record_length) = (name.parse().ok(), NonZeroUsize::new(length));
            let listing = Listing { asa, machine, encoding, record_length, ..Listing::default() };
            match Content::of_file(&bytes, &listing) {
                Ok(content) => prop_assert!(!content.plain.contains('\0')),
                Err(refusal) => prop_assert!(!refusal.contains("--substitute")),
            }
        }
    }
}
