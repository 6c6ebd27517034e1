//! The batched write of Continuous Refresh: a record of changes, unpacked while the program runs.

use ibm2848_code::Ebcdic;

use crate::{beam::Micros, buffer::Buffer, display::Display, sense::Sense};

const HEADER: u16 = 6;
const LONGEST_RECORD: u16 = 512;

/// The record's types.
const STOP_AND_UNPACK: u16 = 1;
const UNPACK: u16 = 3;

const NO_RESTART: u16 = 0xFFFF;

/// Writes `record` to the receiver that the buffer address register names, and unpacks it. Gives
/// how many bytes were taken.
pub(crate) fn write(
    display: &mut Display,
    buffer: &mut Buffer,
    record: &[Ebcdic],
    now: Micros,
) -> usize {
    let record = &record[..record.len().min(LONGEST_RECORD.into())];
    let receiver = display.registers.address;
    display.registers.address = buffer.write(receiver, record.iter().map(|byte| byte.0));

    let [kind, restart, length] = [0, 2, 4].map(|offset| buffer.pair(receiver + offset));
    let is_valid = receiver & 1 == 0
        && matches!(kind, STOP_AND_UNPACK | UNPACK)
        && length <= LONGEST_RECORD - HEADER
        && fits(buffer, receiver, HEADER + length);
    if !is_valid {
        display.registers.sense -= Sense::CONTINUOUS_REFRESH;
        display.stop();
        return record.len();
    }
    if kind == STOP_AND_UNPACK {
        display.stop();
    }
    unpack(buffer, receiver + HEADER, receiver + HEADER + length);
    if !display.is_running() && restart != NO_RESTART {
        display.start(buffer, restart, now);
    }
    record.len()
}

/// Stops at a field that passes the end of the record, or of the buffer.
fn unpack(buffer: &mut Buffer, mut field: u16, end: u16) {
    while field + 4 <= end {
        let (target, length, data) = (buffer.pair(field), buffer.pair(field + 2), field + 4);
        if length > end - data || !fits(buffer, target, length) {
            return;
        }
        for offset in 0..length {
            buffer.store(target + offset, buffer.byte(data + offset));
        }
        field = data + length.next_multiple_of(2);
    }
}

/// Whether `start` is an address, and so many bytes from it do not wrap.
fn fits(buffer: &Buffer, start: u16, length: u16) -> bool {
    usize::from(start) + usize::from(length.max(1)) <= buffer.bytes().len()
}
