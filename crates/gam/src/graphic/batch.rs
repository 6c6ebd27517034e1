//! The records of the 3250's batched write (GA33-3085, chapter 2).

use super::orders::Change;

/// The longest record, and so the size of the area that receives one.
pub(super) const RECEIVER: u16 = 512;

const HEADER: usize = 6;
const FIELD_HEADER: usize = 4;
const NO_RESTART: u16 = 0xFFFF;

/// A record's type: what the buffer's program does while the record is unpacked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Unpacking {
    Stopped = 0x0001,
    Running = 0x0003,
}

/// At least one record. Only the last has the restart address.
pub(super) fn records(changes: &[Change<'_>], unpacking: Unpacking, restart: u16) -> Vec<Vec<u8>> {
    let mut records = Vec::new();
    let mut fields = Vec::new();
    for &Change { mut address, mut bytes } in changes {
        while !bytes.is_empty() {
            let room = (usize::from(RECEIVER) - HEADER - fields.len()).saturating_sub(FIELD_HEADER);
            if room == 0 {
                records.push(record(unpacking, NO_RESTART, &std::mem::take(&mut fields)));
                continue;
            }
            let (data, rest) = bytes.split_at(room.min(bytes.len()));
            fields.extend([address, length(data)].map(u16::to_be_bytes).as_flattened());
            fields.extend(data);
            fields.resize(fields.len().next_multiple_of(2), 0);
            (address, bytes) = (address + length(data), rest);
        }
    }
    records.push(record(unpacking, restart, &fields));
    records
}

fn record(unpacking: Unpacking, restart: u16, fields: &[u8]) -> Vec<u8> {
    let header = [unpacking as u16, restart, length(fields)].map(u16::to_be_bytes);
    [header.as_flattened(), fields].concat()
}

fn length(bytes: &[u8]) -> u16 {
    u16::try_from(bytes.len()).expect("it fits in a record")
}
