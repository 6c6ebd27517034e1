//! Says in words what a command, an ending or an interrupt means.

use ibm2848_code::{
    Ebcdic,
    local::{Ccw, Ending, GraphicModel, UnitStatus},
};
use ibm2848_graphic_unit::Command;

use super::orders::{account, counted};

/// The first two sense bytes.
const SENSE_BITS: [(u16, &str); 12] = [
    (0x8000, "command reject"),
    (0x4000, "intervention required"),
    (0x2000, "bus out check"),
    (0x1000, "equipment check"),
    (0x0800, "data check"),
    (0x0200, "buffer running"),
    (0x0080, "light pen detect"),
    (0x0040, "end of sequence"),
    (0x0020, "character mode"),
    (0x0010, "Continuous Refresh"),
    (0x0004, "output check"),
    (0x0002, "input check"),
];

pub(super) fn ccw(model: GraphicModel, ccw: &Ccw) -> String {
    let Some(command) = Command::from_code(ccw.code()) else {
        return "not a command of this display".to_owned();
    };
    let address = pairs(ccw.data()).next();
    let switches_mode = model == GraphicModel::Ibm3250 && address == Some(0xFFFF);
    let phrase = match (command, address) {
        (Command::Write, _) => return write(model, ccw.data()),
        (Command::SetIndicators, _) => return lamps(ccw.data()),
        (Command::Start, _) if switches_mode => "switch Continuous Refresh on",
        (Command::Stop, _) if switches_mode => "switch Continuous Refresh off, and stop",
        (Command::Start, Some(address)) => return format!("start the buffer at {address:04X}"),
        (Command::Stop, Some(address)) => {
            return format!("set the buffer address to {address:04X}, and stop");
        }
        (Command::Start | Command::Stop, None) => "its buffer address is missing",
        (Command::ReadBuffer, _) => "read the buffer",
        (Command::ReadCursor, _) => "read the buffer as far as a cursor",
        (Command::InsertCursor, _) => "put a cursor at the buffer address",
        (Command::RemoveCursor, _) => "remove the cursor at the buffer address",
        (Command::ReadManualInput, _) => "read the key that interrupted, and unlock the keyboards",
        (Command::ReadPosition, _) => "read the beam's position",
        (Command::Sense, _) => "read the sense bits and the buffer address",
        (Command::Alarm, _) => "sound the alarm",
        (Command::NoOp, _) => "no operation",
        _ => "",
    };
    phrase.to_owned()
}

fn write(model: GraphicModel, data: &[Ebcdic]) -> String {
    let length = counted(data.len(), "byte");
    match account(model, data).as_str() {
        "" => format!("write {length}"),
        account => format!("write {length}: {account}"),
    }
}

fn lamps(data: &[Ebcdic]) -> String {
    let is_lit =
        |key: &usize| data.get(key / 8).is_some_and(|byte| byte.0 & 0x80 >> (key % 8) != 0);
    let lit: Vec<String> = (0..32).filter(is_lit).map(|key| key.to_string()).collect();
    match lit.as_slice() {
        [] => "light no lamp".to_owned(),
        [one] => format!("light lamp {one}"),
        several => format!("light lamps {}", several.join(", ")),
    }
}

/// `command` is the one that it ends.
pub(super) fn ending(command: Option<Command>, ending: &Ending) -> String {
    if ending.status.contains(UnitStatus::UNIT_CHECK) {
        return format!("unit check: {}", sense(u16::from_be_bytes([ending.sense.bits(), 0])));
    }
    let mut pairs = pairs(&ending.data);
    let phrase = match (command, pairs.next(), pairs.next()) {
        (Some(Command::Sense), Some(bits), Some(address)) => {
            return format!("{}; the buffer address is {address:04X}", sense(bits));
        }
        (Some(Command::Sense), Some(bits), None) => return sense(bits),
        (Some(Command::ReadPosition), Some(x), Some(y)) => {
            return format!("the beam is at {x},{y}");
        }
        (Some(Command::ReadManualInput), Some(code), _) => return key(code),
        (
            Some(Command::Alarm | Command::InsertCursor | Command::RemoveCursor | Command::NoOp),
            ..,
        ) => {
            // These move no data, so their count is always left.
            "done"
        }
        _ => crate::meaning::ending(ending),
    };
    phrase.to_owned()
}

fn sense(bits: u16) -> String {
    let set = SENSE_BITS.iter().filter(|(bit, _)| bits & bit != 0);
    let names: Vec<&str> = set.map(|(_, name)| *name).collect();
    if names.is_empty() { "no sense bits".to_owned() } else { names.join(", ") }
}

fn key(code: u16) -> String {
    match code.to_be_bytes() {
        [0x00, _] => "no key was waiting".to_owned(),
        [0xA0, _] => "END was pressed".to_owned(),
        [0x90, _] => "CANCEL was pressed".to_owned(),
        [0x40, number] => format!("function key {number} was pressed"),
        _ => "not the code of a key".to_owned(),
    }
}

pub(super) fn interrupt(status: UnitStatus) -> &'static str {
    match (status.contains(UnitStatus::ATTENTION), status.contains(UnitStatus::UNIT_CHECK)) {
        (true, true) => "attention and unit check: the buffer has stopped, and SENSE says why",
        (true, false) => "attention: END, CANCEL or a function key",
        (false, _) => "not an interrupt of this display",
    }
}

fn pairs(data: &[Ebcdic]) -> impl Iterator<Item = u16> {
    data.as_chunks().0.iter().map(|[high, low]| u16::from_be_bytes([high.0, low.0]))
}
