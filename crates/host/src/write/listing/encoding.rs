//! The encodings in which listings come, EBCDIC above all.

use std::str::FromStr;

/// The characters of codes 40 to FF.
const CP037: &str = concat!(
    " \u{A0}âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"",
    "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×",
    "{ABCDEFGHI\u{AD}ôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u{9F}",
);
const CP500: &str = concat!(
    " \u{A0}âäàáãåçñ[.<(+!&éêëèíîïìß]$*);^-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"",
    "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®¢£¥·©§¶¼½¾¬|¯¨´×",
    "{ABCDEFGHI\u{AD}ôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u{9F}",
);
const CP1047: &str = concat!(
    " \u{A0}âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);^-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"",
    "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿Ð[Þ®¬£¥·©§¶¼½¾Ý¨¯]´×",
    "{ABCDEFGHI\u{AD}ôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u{9F}",
);

const BLANK: u8 = 0x40;
const NL: u8 = 0x15;
const LF: u8 = 0x25;

/// The control codes of text. NL and LF both end a line, since systems differ on which is which.
const CONTROLS: [(u8, char); 5] =
    [(0x05, '\t'), (0x0C, '\x0C'), (0x0D, '\r'), (NL, '\n'), (LF, '\n')];

/// A name that is not an [`Encoding`]'s.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error(
    "{0:?} is not an encoding: use cp037, cp500, cp1047 or cp1140 for EBCDIC, or a name such as \
     utf-8, utf-16le or windows-1252"
)]
pub struct UnknownEncoding(String);

/// How a file's bytes stand for characters. It parses from names such as `cp037`, `IBM-1047` and
/// `latin1`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Encoding(Kind);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Ebcdic(&'static str),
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
            _ => Kind::Other(
                encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
                    .ok_or_else(|| UnknownEncoding(name.into()))?,
            ),
        }))
    }
}

impl Encoding {
    /// The text of `bytes`. A code that stands for no text becomes U+FFFD, which no device takes.
    pub(super) fn decode(self, bytes: &[u8]) -> String {
        match self.0 {
            Kind::Ebcdic(graphics) => {
                let table = code_page(graphics);
                bytes.iter().map(|&code| table[usize::from(code)]).collect()
            }
            Kind::Other(encoding) => encoding.decode(bytes).0.into_owned(),
        }
    }
}

fn code_page(graphics: &str) -> [char; 256] {
    let mut table = [char::REPLACEMENT_CHARACTER; 256];
    for (code, character) in (BLANK..=u8::MAX).zip(graphics.chars()).chain(CONTROLS) {
        table[usize::from(code)] = character;
    }
    table
}

/// Whether `bytes` read better as EBCDIC than as anything that is recognised without being named.
///
/// EBCDIC's letters and digits are the upper half of the codes, in no order that UTF-8 allows, and it
/// has no use for ASCII's blank, digits and line end, or for most of its letters.
pub(super) fn seems_ebcdic(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() && !bytes.contains(&NL) {
        return false;
    }
    let table = code_page(CP037);
    let read = || bytes.iter().map(|&code| table[usize::from(code)]);
    let is_plain = |read: &char| read.is_ascii() || ['¢', '¬'].contains(read);
    let has_words = read().filter(char::is_ascii_alphanumeric).nth(1).is_some();
    read().filter(is_plain).count() * 10 >= bytes.len() * 9
        && (has_words || read().any(|read| read == '\n'))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(name: &str, bytes: &[u8]) -> String {
        name.parse::<Encoding>().unwrap().decode(bytes)
    }

    #[test]
    fn the_code_pages_differ_where_ibm_s_charts_do() {
        let variant = b"\x4A\x4F\x5A\x5F\xB0\xAD\xBA\x7F\xC1\x81\xF9\x15\x25";
        assert_eq!(decode("cp037", variant), "¢|!¬^Ý[\"Aa9\n\n");
        assert_eq!(decode("IBM-1047", variant), "¢|!^¬[Ý\"Aa9\n\n");
        assert_eq!(decode("500", variant), "[!]^¢Ý¬\"Aa9\n\n");
        assert_eq!(decode("latin1", b"\xA2"), "¢");
        assert!("cp9999".parse::<Encoding>().is_err());
        for graphics in [CP037, CP500, CP1047] {
            assert_eq!(graphics.chars().count(), 192);
        }
    }

    #[test]
    fn ebcdic_is_told_from_other_text() {
        let ebcdic: [&[u8]; 4] =
            [b"\xC8\xC9", b"\xC1\x25", b"\x5C\x5C\x5C\x15", b"\xC8\x85\x93\x93\x96\x40\xF1\x25"];
        assert!(ebcdic.into_iter().all(seems_ebcdic));
        let others: [&[u8]; 7] = [
            b"",
            b"50%",
            b"OL\xC9",
            b"5\xA2 \xACA\r\n",
            b"\xFF\xFEK\0L\0",
            "Привет".as_bytes(),
            b"CAF\xC9 CR\xC8ME\n",
        ];
        assert!(!others.into_iter().any(seems_ebcdic));
    }
}
