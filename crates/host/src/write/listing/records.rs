//! Where one line of a file ends and the next begins: at a line end, after a fixed length, or where
//! a descriptor word says.

use std::num::NonZeroUsize;

use super::code_page::LINE_ENDS;

/// The longest record of a data set.
pub const LONGEST: usize = 32_760;

/// The lines of a text. A carriage return is a line end only in a text that has no other, and
/// otherwise stays in its line.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    text.split_terminator(end).map(|line| line.trim_end_matches('\r'))
}

/// The records of `RECFM=F` or `FB`, or `None` if the last would be short.
pub fn fixed(bytes: &[u8], length: NonZeroUsize) -> Option<Vec<Vec<u8>>> {
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    let records = bytes.chunks_exact(length.get());
    // Editors and transfers add these to a file.
    let is_added = |byte: &u8| b"\r\n\x1A\0".contains(byte) || LINE_ENDS.contains(byte);
    records.remainder().iter().all(is_added).then(|| records.map(Vec::from).collect())
}

/// A file that begins as variable records do, but does not go on so.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "it begins as variable records do, but the descriptor word at byte {offset} is damaged or its \
     record is cut short: copy the data set again, in binary"
)]
pub struct BadDescriptor {
    offset: usize,
}

/// The records of `RECFM=V`, `VB` or `VBS`, with or without the descriptor words of their blocks.
///
/// `None` if the file is of another kind. No text is a chain of lengths that ends at its last byte.
pub fn variable(bytes: &[u8]) -> Result<Option<Vec<Vec<u8>>>, BadDescriptor> {
    let outer = match segments(bytes) {
        (outer, []) if !outer.is_empty() => outer,
        (outer, rest) if outer.len() > 1 || matches!(bytes, [0, 5..=0xFF, 0, 0, ..]) => {
            return Err(BadDescriptor { offset: bytes.len() - rest.len() });
        }
        _ => return Ok(None),
    };
    let as_block = |block: &Segment<'_>| matches!(segments(block.data), (_, []));
    let segments = if outer.iter().all(|block| !block.data.is_empty() && as_block(block)) {
        outer.iter().flat_map(|block| segments(block.data).0).collect()
    } else {
        outer
    };
    let records = segments.chunk_by(|_, next| next.continues_record);
    Ok(Some(
        records.map(|parts| parts.iter().flat_map(|part| part.data).copied().collect()).collect(),
    ))
}

/// What a descriptor word describes: a block, a record, or part of a spanned record.
struct Segment<'a> {
    data: &'a [u8],
    continues_record: bool,
}

/// As many as follow one another, and the bytes that are left.
fn segments(mut bytes: &[u8]) -> (Vec<Segment<'_>>, &[u8]) {
    const DESCRIPTOR_LENGTH: usize = 4;
    let mut found = Vec::new();
    // The length counts the word itself. The third byte is 0 whole, 1 first, 2 last or 3 middle.
    while let [high, low, part @ 0..=3, 0, ..] = *bytes
        && let length @ DESCRIPTOR_LENGTH..=LONGEST = u16::from_be_bytes([high, low]).into()
        && let Some((segment, rest)) = bytes.split_at_checked(length)
    {
        found.push(Segment { data: &segment[DESCRIPTOR_LENGTH..], continues_record: part >= 2 });
        bytes = rest;
    }
    (found, bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variable_records_are_read_with_or_without_blocks_and_in_segments() {
        for file in [
            &b"\0\x07\0\0ONE\0\x04\0\0\0\x09\0\0THREE"[..],
            b"\0\x0F\0\0\0\x07\0\0ONE\0\x04\0\0\0\x0D\0\0\0\x09\0\0THREE",
            b"\0\x07\0\0ONE\0\x04\0\0\0\x06\x01\0TH\0\x05\x03\0R\0\x06\x02\0EE",
        ] {
            assert_eq!(variable(file).unwrap().unwrap(), [&b"ONE"[..], b"", b"THREE"]);
        }
    }

    #[test]
    fn a_cut_file_is_told_from_one_of_another_kind() {
        assert_eq!(variable(b"\0\x07\0\0ONE\0\x09\0\0THR"), Err(BadDescriptor { offset: 7 }));
        for other in [&b""[..], b"TEXT\n", b"\0A\0B", b"AB\0\0\0\0", b"\x09\0\0\0"] {
            assert_eq!(variable(other), Ok(None));
        }
    }
}
