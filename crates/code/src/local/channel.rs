//! What a channel and a local 2848 say to each other: commands, status and sense.

use crate::Ebcdic;

/// What a command does. The value is its code in a CCW.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Operation {
    /// Writes from the cursor, or to the printer.
    Write = 0x01,
    /// Reads the entered message, and erases its START.
    ReadManualInput = 0x02,
    /// Does nothing.
    NoOp = 0x03,
    /// Reads the sense byte that the last command left.
    Sense = 0x04,
    /// Writes from the start of the row that the first byte names.
    WriteAtLine = 0x05,
    /// Reads every position of the screen.
    ReadBuffer = 0x06,
    /// Erases the screen.
    Erase = 0x07,
    /// Reads the entered message, and leaves its START.
    ShortRead = 0x0A,
}

crate::named!(Operation {
    Write => "WRITE",
    ReadManualInput => "READ-MI",
    NoOp => "NO-OP",
    Sense => "SENSE",
    WriteAtLine => "WRITE-LINE",
    ReadBuffer => "READ-BUFFER",
    Erase => "ERASE",
    ShortRead => "SHORT-READ",
});

/// A command that some model of the local 2848 knows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct LocalCommand {
    /// What it does.
    pub operation: Operation,
    /// Whether it is the form of models 21 and 22 that leaves the keyboard locked.
    pub leaves_locked: bool,
}

impl LocalCommand {
    const LEAVES_LOCKED: u8 = 0x10;

    /// The command with this code in a CCW.
    pub fn from_code(code: u8) -> Option<Self> {
        let leaves_locked = code & Self::LEAVES_LOCKED != 0;
        let plain = code & !Self::LEAVES_LOCKED;
        let operation =
            Operation::ALL.iter().copied().find(|operation| *operation as u8 == plain)?;
        let has_one_form = matches!(operation, Operation::NoOp | Operation::Sense);
        (!(leaves_locked && has_one_form)).then_some(Self { operation, leaves_locked })
    }

    /// Its code in a CCW.
    pub const fn code(self) -> u8 {
        self.operation as u8 | if self.leaves_locked { Self::LEAVES_LOCKED } else { 0 }
    }
}

impl From<Operation> for LocalCommand {
    fn from(operation: Operation) -> Self {
        Self { operation, leaves_locked: false }
    }
}

/// A channel command word, with the data of a write in place of its address.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ccw {
    code: u8,
    count: u16,
    data: Vec<Ebcdic>,
}

impl Ccw {
    /// Whether `code` sends data to the device, as every code that ends in binary 01 does.
    pub const fn is_write(code: u8) -> bool {
        code & 0x03 == 0x01
    }

    /// A write, or `None` if `code` is not one or `data` is longer than [`MAX_COUNT`](super::MAX_COUNT).
    pub fn write(code: u8, data: Vec<Ebcdic>) -> Option<Self> {
        let count = u16::try_from(data.len()).ok().filter(|count| *count <= super::MAX_COUNT)?;
        Self::is_write(code).then_some(Self { code, count, data })
    }

    /// A control command that sends `data`, as a 2250's do. `None` if `code` does not end in binary
    /// 11, or `data` is longer than [`MAX_COUNT`](super::MAX_COUNT).
    pub fn control(code: u8, data: Vec<Ebcdic>) -> Option<Self> {
        let count = u16::try_from(data.len()).ok().filter(|count| *count <= super::MAX_COUNT)?;
        (code & 0x03 == 0x03).then_some(Self { code, count, data })
    }

    /// A read, sense or control command with room for `count` bytes, or `None` if `code` is a write.
    pub fn other(code: u8, count: u16) -> Option<Self> {
        (!Self::is_write(code)).then_some(Self { code, count, data: Vec::new() })
    }

    /// The command code, which the device may not know.
    pub const fn code(&self) -> u8 {
        self.code
    }

    /// How many bytes the channel offers, or has room for.
    pub const fn count(&self) -> u16 {
        self.count
    }

    /// The bytes of a write, or of a control command that sends any.
    pub fn data(&self) -> &[Ebcdic] {
        &self.data
    }
}

bitflags::bitflags! {
    /// The unit status byte of a channel status word.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
    pub struct UnitStatus: u8 {
        /// The operator pressed ENTER.
        const ATTENTION = 0x80;
        /// The channel is free.
        const CHANNEL_END = 0x08;
        /// The device is free. Alone, it says that a printer has become ready.
        const DEVICE_END = 0x04;
        /// Something went wrong, and the sense byte says what.
        const UNIT_CHECK = 0x02;
    }

    /// Why a command ended with unit check.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
    pub struct Sense: u8 {
        /// The device or its model lacks the command, or the line address is not on the screen.
        const COMMAND_REJECT = 0x80;
        /// The printer is not ready, or the unit is switched off.
        const INTERVENTION_REQUIRED = 0x40;
        /// The display's buffer has bad parity.
        const EQUIPMENT_CHECK = 0x10;
    }
}

/// How a command ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ending {
    /// Channel end and device end, with unit check after a failure.
    pub status: UnitStatus,
    /// The reason for a unit check.
    pub sense: Sense,
    /// How much of the count was not used.
    pub residual: u16,
    /// Whether the device had more to send than the count had room for.
    pub more: bool,
    /// What a read stored.
    pub data: Vec<Ebcdic>,
}

impl Ending {
    /// A normal end that stored nothing.
    pub const fn normal(residual: u16) -> Self {
        let status = UnitStatus::CHANNEL_END.union(UnitStatus::DEVICE_END);
        Self { status, sense: Sense::empty(), residual, more: false, data: Vec::new() }
    }

    /// This ending with unit check, for the reason `sense`.
    pub fn with_check(self, sense: Sense) -> Self {
        Self { status: self.status | UnitStatus::UNIT_CHECK, sense, ..self }
    }

    /// Whether the record was shorter or longer than the count.
    pub const fn incorrect_length(&self) -> bool {
        self.residual != 0 || self.more
    }
}
