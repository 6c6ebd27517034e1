//! The `type` operands, and the channel programs of the manual's appendix B that they stand for.

use ibm2848_code::{
    Character, Ebcdic, Row, Text,
    local::{Ccw, LocalCommand, MAX_COUNT, Operation},
};

use crate::IoError;

/// The count of a read whose length is zero.
const DEFAULT_LENGTH: u16 = 960;

/// The count that IBM gives an erase, which moves no data.
const ERASE_COUNT: u16 = 2;

/// What GREAD does. A type that ends in W leaves the keyboard locked, and needs model 21 or 22.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ReadType {
    /// Reads the entered message, and erases its START.
    Dsm,
    /// DSM without keyboard restore.
    Dsmw,
    /// Reads the entered message, and leaves its START.
    Smi,
    /// SMI without keyboard restore.
    Smiw,
    /// Reads the whole screen. If the length was exactly the screen's, it then erases it.
    Dsb,
    /// DSB without keyboard restore.
    Dsbw,
}

/// What GWRITE does. A type with an added W leaves the keyboard locked, and needs model 21 or 22.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum WriteType {
    /// Writes from the cursor, or to the printer.
    Dsb,
    /// DSB without keyboard restore.
    Dsbw,
    /// Erases the screen, and writes from its first position.
    Ebw,
    /// EBW without keyboard restore.
    Ebww,
    /// Writes from the start of a row. It needs the line addressing feature.
    Lne(Row),
    /// LNE without keyboard restore.
    Lnew(Row),
    /// Erases the screen, and then writes as LNE does.
    Ewl(Row),
    /// EWL without keyboard restore.
    Ewlw(Row),
}

/// What GCNTRL does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ControlType {
    /// Erases the screen.
    Ers,
    /// ERS without keyboard restore, for models 21 and 22.
    Ersw,
}

/// A write apart from its data, whose first byte is the line address if it has one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct WriteForm {
    pub erases: bool,
    pub at_line: bool,
    pub leaves_locked: bool,
}

impl WriteType {
    pub(crate) fn split(self) -> (WriteForm, Option<Row>) {
        let (erases, row, leaves_locked) = match self {
            Self::Dsb => (false, None, false),
            Self::Dsbw => (false, None, true),
            Self::Ebw => (true, None, false),
            Self::Ebww => (true, None, true),
            Self::Lne(row) => (false, Some(row), false),
            Self::Lnew(row) => (false, Some(row), true),
            Self::Ewl(row) => (true, Some(row), false),
            Self::Ewlw(row) => (true, Some(row), true),
        };
        (WriteForm { erases, at_line: row.is_some(), leaves_locked }, row)
    }
}

/// Commands chained one to the next. Only a read leaves incorrect length unsuppressed.
#[derive(Debug)]
pub(crate) struct Program(Vec<Ccw>);

impl Program {
    pub fn read(kind: ReadType, length: u16) -> Self {
        let operation = match kind {
            ReadType::Dsm | ReadType::Dsmw => Operation::ReadManualInput,
            ReadType::Smi | ReadType::Smiw => Operation::ShortRead,
            ReadType::Dsb | ReadType::Dsbw => Operation::ReadBuffer,
        };
        let leaves_locked = matches!(kind, ReadType::Dsmw | ReadType::Smiw | ReadType::Dsbw);
        let count = if length == 0 { DEFAULT_LENGTH } else { length };
        let read = Ccw::other(LocalCommand { operation, leaves_locked }.code(), count);
        let then = erase(leaves_locked).filter(|_| operation == Operation::ReadBuffer);
        Self(read.into_iter().chain(then).collect())
    }

    pub fn write(form: WriteForm, data: Vec<Ebcdic>) -> Result<Self, IoError> {
        let WriteForm { erases, at_line, leaves_locked } = form;
        let operation = if at_line { Operation::WriteAtLine } else { Operation::Write };
        let too_long = IoError::TooLong { length: data.len(), most: MAX_COUNT.into() };
        let write =
            Ccw::write(LocalCommand { operation, leaves_locked }.code(), data).ok_or(too_long)?;
        Ok(Self(erase(leaves_locked).filter(|_| erases).into_iter().chain([write]).collect()))
    }

    pub fn control(kind: ControlType) -> Self {
        Self(erase(kind == ControlType::Ersw).into_iter().collect())
    }

    /// What tells the operator that a message could not be read, if `failed` was such a read.
    pub fn error_on_read(failed: &Ccw) -> Option<Self> {
        let LocalCommand { operation, leaves_locked } = LocalCommand::from_code(failed.code())?;
        if !matches!(operation, Operation::ReadManualInput | Operation::ShortRead) {
            return None;
        }
        let form = WriteForm { erases: true, at_line: false, leaves_locked };
        Self::write(form, ebcdic(&Text::substituting("ERROR ON READ"))).ok()
    }

    pub fn ccws(&self) -> &[Ccw] {
        &self.0
    }
}

fn erase(leaves_locked: bool) -> Option<Ccw> {
    Ccw::other(LocalCommand { operation: Operation::Erase, leaves_locked }.code(), ERASE_COUNT)
}

/// Whether `ccw` brings data from the device, as every code that ends in binary 10 does.
pub(crate) fn is_read(ccw: &Ccw) -> bool {
    ccw.code() & 0x03 == 0x02
}

/// The bytes that the channel of a local 2848 carries for `text`.
pub fn ebcdic(text: &[Character]) -> Vec<Ebcdic> {
    text.iter().copied().map(Character::to_local).collect()
}
