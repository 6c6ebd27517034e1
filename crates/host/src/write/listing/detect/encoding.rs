//! Which encoding a file's bytes are in.

use super::super::{
    code_page::{BLANK, CP037, LINE_ENDS},
    machine::Command,
};

/// Whether `bytes` read better as EBCDIC than as anything that is recognised without being named.
///
/// EBCDIC's letters and digits are the upper half of the codes, in no order that UTF-8 allows, and it
/// has no use for ASCII's blank, digits and line end, or for most of its letters.
pub fn seems_ebcdic(bytes: &[u8]) -> bool {
    let [nl, _] = LINE_ENDS;
    if str::from_utf8(bytes).is_ok() && !bytes.contains(&nl) {
        return false;
    }
    let table = CP037.table();
    let read = bytes.iter().map(|&code| table[usize::from(code)]);
    let has_words = read.filter(char::is_ascii_alphanumeric).nth(1).is_some();
    is_nearly_all(plain_in_ebcdic(bytes), bytes)
        && (has_words || bytes.iter().any(|code| LINE_ENDS.contains(code)))
}

/// Whether it is EBCDIC even if the user says otherwise: it has EBCDIC's blanks and not ASCII's.
pub fn is_surely_ebcdic(bytes: &[u8]) -> bool {
    count(bytes, |byte| byte == BLANK) > 1 + count(bytes, |byte| b" \n".contains(&byte))
        && seems_ebcdic(bytes)
}

pub fn is_ascii_not_ebcdic(bytes: &[u8]) -> bool {
    let plain = count(bytes, |byte| is_plain(byte.into()) && byte.is_ascii());
    is_nearly_all(plain, bytes) && plain > plain_in_ebcdic(bytes)
}

/// With its NULs taken for blanks, UTF-32 would be printed with gaps between its letters.
pub fn is_utf_32(bytes: &[u8]) -> bool {
    let (units, rest) = bytes.as_chunks::<4>();
    let all_are = |read: fn([u8; 4]) -> u32| {
        units.iter().all(|&unit| read(unit) > 0 && char::from_u32(read(unit)).is_some())
    };
    units.len() > 1
        && rest.is_empty()
        && (all_are(u32::from_le_bytes) || all_are(u32::from_be_bytes))
}

/// What a file shows of Hercules' default code page, which is otherwise taken for Windows-1252.
#[derive(Debug, PartialEq, Eq)]
pub enum Hercules {
    No,
    /// This byte, on this line, is `|`, `¢` or a command there.
    Perhaps {
        line: usize,
        byte: u8,
    },
    /// It overprints as Hercules' printer does, and has nothing that says otherwise.
    Yes,
}

impl Hercules {
    pub fn of(bytes: &[u8]) -> Self {
        let signs = || (0..bytes.len()).filter(|&offset| is_sign_of_hercules(bytes, offset));
        let may_be = bytes.is_ascii()
            || str::from_utf8(bytes).is_err()
                && signs().count() * 2 >= count(bytes, |byte| !byte.is_ascii());
        let before_nul = bytes.windows(2).filter(|pair| pair[0] != 0 && pair[1] == 0).count();
        let is_utf_16 = before_nul * 4 > bytes.len();
        let overprints = bytes.contains(&b'\n')
            && bytes.windows(2).any(|pair| pair[0] == b'\r' && pair[1] != b'\n');
        match signs().next() {
            _ if !may_be || is_utf_16 => Self::No,
            _ if overprints => Self::Yes,
            None => Self::No,
            Some(offset) => Self::Perhaps {
                line: 1 + count(&bytes[..offset], |byte| byte == b'\n'),
                byte: bytes[offset],
            },
        }
    }
}

fn is_sign_of_hercules(bytes: &[u8], offset: usize) -> bool {
    let before = bytes[..offset].last();
    let is_in_word = before.into_iter().chain(bytes.get(offset + 1)).any(u8::is_ascii_alphabetic);
    match bytes[offset] {
        0xD7 => true,
        // In Windows-1252 it is a letter.
        0xD6 => !is_in_word,
        // The commands 8B, 09 and 1B, where a record may begin.
        0xAF | 0xB0 | 0xB8 => matches!(bytes[..offset], [] | [.., b'\n' | 0] | [.., b' ', b' ']),
        _ => false,
    }
}

/// Plain text, and the codes of machine carriage control.
fn plain_in_ebcdic(bytes: &[u8]) -> usize {
    let table = CP037.table();
    count(bytes, |code| is_plain(table[usize::from(code)]) || Command::new(code).is_some())
}

fn is_plain(character: char) -> bool {
    matches!(character, ' '..='~' | '¢' | '¬' | '\t' | '\n' | '\x0C' | '\r' | '\u{85}')
}

/// NULs fill out records in any encoding, so they count for nothing.
fn is_nearly_all(part: usize, bytes: &[u8]) -> bool {
    part * 10 >= count(bytes, |byte| byte != 0) * 9
}

fn count(bytes: &[u8], is_counted: impl Fn(u8) -> bool) -> usize {
    bytes.iter().filter(|&&byte| is_counted(byte)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ebcdic_is_told_from_other_text() {
        let ebcdic: [&[u8]; 6] = [
            b"\xC8\xC9",
            b"\xC1\x25",
            b"\x5C\x5C\x5C\x15",
            b"\xC8\x85\x93\x93\x96\x40\xF1\x25",
            b"\xC8\xC9\0\0\0\0\0\0",
            b"\x8B\x09\xC8\xC9",
        ];
        assert!(ebcdic.into_iter().all(|bytes| seems_ebcdic(bytes) && !is_ascii_not_ebcdic(bytes)));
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

    #[test]
    fn hercules_code_page_is_told_from_windows() {
        assert_eq!(Hercules::of(b"A ^= B\rA\n"), Hercules::Yes);
        assert_eq!(Hercules::of(b"A\r\n5\xD6\r\n"), Hercules::Perhaps { line: 2, byte: 0xD6 });
        let others: [&[u8]; 5] =
            [b"2^3\r\n", b"K\xD6LN\rX\n", b"\xE9 \xD7 \xE8\n", b"A\0\r\0\n\0", "שלום\n".as_bytes()];
        assert!(others.into_iter().all(|bytes| Hercules::of(bytes) == Hercules::No));
    }
}
