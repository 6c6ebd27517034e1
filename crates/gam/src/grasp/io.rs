//! GREAD, GWRITE, GERASE, GWAIT and GLINENO.

use ibm2848_code::{Ebcdic, Row, Text, local::Device};

use super::{Error, mode::choose};
use crate::{Condition, ControlType, Dcb, Decb, ReadType, program::WriteForm};

const READ_TYPES: [(&str, ReadType); 6] = [
    ("M", ReadType::Dsm),
    ("ML", ReadType::Dsmw),
    ("SM", ReadType::Smi),
    ("SML", ReadType::Smiw),
    ("B", ReadType::Dsb),
    ("BL", ReadType::Dsbw),
];

const WRITE_TYPES: [(&str, WriteForm); 8] = [
    ("B", WriteForm { erases: false, at_line: false, leaves_locked: false }),
    ("BL", WriteForm { erases: false, at_line: false, leaves_locked: true }),
    ("EB", WriteForm { erases: true, at_line: false, leaves_locked: false }),
    ("EBL", WriteForm { erases: true, at_line: false, leaves_locked: true }),
    ("A", WriteForm { erases: false, at_line: true, leaves_locked: false }),
    ("AL", WriteForm { erases: false, at_line: true, leaves_locked: true }),
    ("EA", WriteForm { erases: true, at_line: true, leaves_locked: false }),
    ("EAL", WriteForm { erases: true, at_line: true, leaves_locked: true }),
];

const LOCK_CODES: [(&str, ControlType); 2] = [("", ControlType::Ers), ("L", ControlType::Ersw)];

/// GREAD: starts to read into a string of at most `max_length` characters, which [`gwait`] returns.
///
/// `readtype` is `M` for manual input, `SM` for short manual input or `B` for the buffer, which
/// needs the screen's exact length. An `L` after it leaves the keyboard locked.
pub fn gread(readtype: &str, dcb: &Dcb, max_length: u16, unit: u8) -> Result<Decb, Error> {
    let kind = choose(readtype, &READ_TYPES)?;
    let device = device(dcb, unit)?;
    if matches!(kind, ReadType::Dsb | ReadType::Dsbw) {
        check_fills_screen(max_length.into(), device)?;
    }
    Ok(dcb.gread(kind, unit, max_length))
}

/// GWRITE: starts to write `string`.
///
/// `writetype` is `B` for the buffer, which needs the screen's exact length, or `A` for a string
/// that starts with a [line address](glineno). An `E` before it erases first, and an `L` after it
/// leaves the keyboard locked. The printer takes `B`, with any length that it has room for.
pub fn gwrite(writetype: &str, dcb: &Dcb, string: &[Ebcdic], unit: u8) -> Result<Decb, Error> {
    let form = choose(writetype, &WRITE_TYPES)?;
    let device = device(dcb, unit)?;
    if string.is_empty() {
        return Err(Error::EmptyString);
    }
    if !form.at_line {
        check_fills_screen(string.len(), device)?;
    }
    Ok(dcb.write(form, unit, string.to_vec()))
}

/// GERASE: starts to erase a screen. `lockcode` is blank, or `L` to leave the keyboard locked.
pub fn gerase(lockcode: &str, dcb: &Dcb, unit: u8) -> Result<Decb, Error> {
    let kind = choose(lockcode, &LOCK_CODES)?;
    device(dcb, unit)?;
    Ok(dcb.gcntrl(kind, unit))
}

/// GWAIT: waits for an operation. It returns the string of a read, and otherwise an empty one.
pub async fn gwait(decb: Decb) -> Result<Text, Error> {
    let completion = decb.await?;
    match completion.condition() {
        Condition::Normal | Condition::ShortRecord => Ok(completion.into_text()),
        Condition::LongRecord => Err(Error::Truncated(completion.into_text())),
        Condition::NoMessage => Err(Error::NoData),
    }
}

/// GLINENO: the line address of line 1 to 12. Any other number gives that of line 1.
///
/// ```
/// use ibm2848_gam::{Ebcdic, grasp::glineno};
///
/// assert_eq!([1, 12, 13].map(glineno), [0xF0, 0xFB, 0xF0].map(Ebcdic));
/// ```
pub fn glineno(line_number: u8) -> Ebcdic {
    Row::new(line_number).map_or(Ebcdic(0xF0), Row::to_local)
}

fn device(dcb: &Dcb, unit: u8) -> Result<Device, Error> {
    dcb.device(unit).ok_or(Error::Unit(unit))
}

fn check_fills_screen(length: usize, device: Device) -> Result<(), Error> {
    let screen = device.model.positions();
    if device.is_printer || length == screen {
        Ok(())
    } else {
        Err(Error::BufferSize { length, screen })
    }
}
