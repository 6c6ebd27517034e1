//! The encodings in which listings come, by name.

use std::str::FromStr;

use ibm2848_code::text::{DecodeError, decode_keeping_line_ends};

use super::code_page::{CP037, CP500, CP1047, CodePage, Table, hercules_table};

/// A name that is not an [`Encoding`]'s.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error(
    "{0:?} is not an encoding: use cp037, cp500, cp1047 or cp1140 for EBCDIC, hercules for a file of \
     Hercules' printer, or a name such as utf-8, utf-16le or windows-1252"
)]
pub struct UnknownEncoding(String);

/// How a file's bytes stand for characters. It parses from names such as `cp037`, `IBM-1047`,
/// `latin1` and `hercules`, which is the default code page of that emulator.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Encoding(Kind);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Ebcdic(CodePage),
    Hercules,
    Other(&'static encoding_rs::Encoding),
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let bare = name.trim().to_ascii_lowercase().replace(['-', '_'], "");
        let number = ["cp", "ibm"].iter().find_map(|prefix| bare.strip_prefix(prefix));
        Ok(Self(match number.unwrap_or(&bare).trim_start_matches('0') {
            // 1140 differs from 037 only in the euro sign, which a 1053 lacks.
            "37" | "1140" | "ebcdic" => Kind::Ebcdic(CP037),
            "500" => Kind::Ebcdic(CP500),
            "1047" => Kind::Ebcdic(CP1047),
            "hercules" => Kind::Hercules,
            _ => Kind::Other(
                encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
                    .ok_or_else(|| UnknownEncoding(name.into()))?,
            ),
        }))
    }
}

impl Encoding {
    pub(super) const EBCDIC: Self = Self(Kind::Ebcdic(CP037));
    pub(super) const HERCULES: Self = Self(Kind::Hercules);

    /// `None` unless it is EBCDIC.
    pub(super) const fn code_page(self) -> Option<CodePage> {
        match self.0 {
            Kind::Ebcdic(page) => Some(page),
            Kind::Hercules | Kind::Other(_) => None,
        }
    }
}

/// An encoding made ready for a file's many records.
pub(super) enum Decoder {
    /// UTF-8, UTF-16 or Windows-1252, whichever the bytes are.
    Unnamed,
    Table(Box<Table>),
    Other(&'static encoding_rs::Encoding),
}

impl Decoder {
    pub fn new(encoding: Option<Encoding>) -> Self {
        match encoding.map(|encoding| encoding.0) {
            None => Self::Unnamed,
            Some(Kind::Ebcdic(page)) => Self::Table(page.table().into()),
            Some(Kind::Hercules) => Self::Table(hercules_table().into()),
            Some(Kind::Other(encoding)) => Self::Other(encoding),
        }
    }

    /// Every line end but a carriage return becomes `\n`, and DOS's Ctrl-Z is dropped. In a named
    /// encoding, bytes that stand for nothing become U+FFFD, which no device takes.
    pub fn decode(&self, bytes: &[u8]) -> Result<String, DecodeError> {
        let text: String = match self {
            Self::Unnamed => decode_keeping_line_ends(bytes)?,
            Self::Table(table) => bytes.iter().map(|&byte| table[usize::from(byte)]).collect(),
            Self::Other(encoding) => encoding.decode(bytes).0.into_owned(),
        };
        Ok(text.trim_end_matches('\x1A').replace(['\u{85}', '\u{2028}', '\u{2029}'], "\n"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(name: &str, bytes: &[u8]) -> String {
        Decoder::new(Some(name.parse().unwrap())).decode(bytes).unwrap()
    }

    #[test]
    fn the_code_pages_differ_where_ibm_s_charts_do() {
        let variant = b"\x4A\x4F\x5A\x5F\xB0\xAD\xBA\x7F\xC1\x81\xF9\x15\x25";
        assert_eq!(decode("cp037", variant), "¢|!¬^Ý[\"Aa9\n\n");
        assert_eq!(decode("IBM-1047", variant), "¢|!^¬[Ý\"Aa9\n\n");
        assert_eq!(decode("500", variant), "[!]^¢Ý¬\"Aa9\n\n");
        assert_eq!(decode("latin1", b"\xA2"), "¢");
        assert!("cp9999".parse::<Encoding>().is_err());
    }

    #[test]
    fn what_hercules_wrote_is_read_back() {
        // Its 1403 was given 4A 4F 5A 5F B0 BA BB 51 C1 of code page 037.
        assert_eq!(decode("Hercules", b"\xD6\xD7!^\x9B\xAA\xB3\x82A"), "¢|!¬^[]éA");
    }
}
