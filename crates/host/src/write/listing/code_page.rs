//! EBCDIC's code pages, and the one in which Hercules writes a printer's file.

use std::array;

/// EBCDIC's blank, which is the first of its graphics.
pub const BLANK: u8 = 0x40;
/// EBCDIC's two line ends, NL and LF.
pub const LINE_ENDS: [u8; 2] = [0x15, 0x25];

/// The Unicode controls for codes 00 to 3F, on which the code pages agree.
const CONTROLS: &[u8; 64] = b"\
    \x00\x01\x02\x03\x9C\x09\x86\x7F\x97\x8D\x8E\x0B\x0C\x0D\x0E\x0F\
    \x10\x11\x12\x13\x9D\x85\x08\x87\x18\x19\x92\x8F\x1C\x1D\x1E\x1F\
    \x80\x81\x82\x83\x84\x0A\x17\x1B\x88\x89\x8A\x8B\x8C\x05\x06\x07\
    \x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9A\x9B\x14\x15\x9E\x1A";

/// The EBCDIC codes for which Hercules' default code page writes 80 to FF, in 3.13 and in 4.
const HERCULES_UPPER_HALF: &[u8; 128] = b"\
    \x68\xDC\x51\x42\x43\x44\x47\x48\x52\x53\x54\x57\x56\x58\x63\x67\
    \x71\x9C\x9E\xCB\xCC\xCD\xDB\xDD\xDF\xEC\xFC\xB0\xB1\xB2\xB3\xB4\
    \x45\x55\xCE\xDE\x49\x69\x04\x06\xAB\x08\xBA\xB8\xB7\xAA\x8A\x8B\
    \x09\x0A\x14\xBB\x3F\xB5\xB6\x17\x1B\xB9\x1C\x1E\xBC\x20\xBE\xBF\
    \x21\x23\x24\x28\x29\x2A\x2B\x2C\x30\x31\xCA\x33\x34\x36\x38\xCF\
    \x39\x3A\x3B\x3E\x41\x46\x4A\x4F\x59\x62\xDA\x64\x65\x66\x70\x72\
    \x73\xE1\x74\x75\x76\x77\x78\x80\x8C\x8D\x8E\xEB\x8F\xED\xEE\xEF\
    \x90\x9A\x9B\x9D\x9F\xA0\xAC\xAE\xAF\xFD\xFE\xFB\x3F\xEA\xFA\xFF";

pub const CP037: CodePage = CodePage(concat!(
    " \u{A0}âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"",
    "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×",
    "{ABCDEFGHI\u{AD}ôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u{9F}",
));
pub const CP500: CodePage = CodePage(concat!(
    " \u{A0}âäàáãåçñ[.<(+!&éêëèíîïìß]$*);^-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"",
    "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®¢£¥·©§¶¼½¾¬|¯¨´×",
    "{ABCDEFGHI\u{AD}ôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u{9F}",
));
pub const CP1047: CodePage = CodePage(concat!(
    " \u{A0}âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);^-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"",
    "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿Ð[Þ®¬£¥·©§¶¼½¾Ý¨¯]´×",
    "{ABCDEFGHI\u{AD}ôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u{9F}",
));

/// The character for each byte.
pub type Table = [char; 256];

/// A code page of EBCDIC: the characters of codes 40 to FF.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CodePage(&'static str);

impl CodePage {
    pub fn table(self) -> Table {
        let mut characters = CONTROLS.iter().copied().map(char::from).chain(self.0.chars());
        array::from_fn(|_| characters.next().unwrap_or(char::REPLACEMENT_CHARACTER))
    }
}

/// Hercules' default code page: ASCII, but with `¬` in the place of `^`, and `|` and `¢` above it.
pub fn hercules_table() -> Table {
    let ebcdic = CP037.table();
    let lower = (0..0x80).map(|byte| if byte == b'^' { '¬' } else { char::from(byte) });
    let upper = HERCULES_UPPER_HALF.iter().map(|&code| ebcdic[usize::from(code)]);
    let mut characters = lower.chain(upper);
    array::from_fn(|_| characters.next().unwrap_or(char::REPLACEMENT_CHARACTER))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn each_code_has_a_character_of_its_own() {
        for page in [CP037, CP500, CP1047] {
            assert_eq!(page.0.chars().count(), 192);
            assert_eq!(BTreeSet::from(page.table()).len(), 256);
        }
    }
}
