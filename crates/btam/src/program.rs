//! The channel programs, kept as data as in IBM's device I/O module for the 2260.
//!
//! They follow IBM's, with one difference. Later releases of BTAM put STX before the EOTs of an
//! addressing sequence, and STX acknowledges whatever block is outstanding, even one that could not
//! be read. These programs open with the three EOTs of IBM's education guide.
//!
//! ```
//! use ibm2848_btam::{Ascii8, OpType, program::{Ccw, Operand}};
//!
//! let [first, ..] = OpType::ReadRepeat.channel_program() else { unreachable!() };
//! assert_eq!(first.operand, Operand::Table(&[Ascii8::NAK]));
//! assert_eq!(first.command, Ccw::WRITE);
//! ```

use ibm2848_code::{Ascii8, Command};

/// An operation type of READ or WRITE.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u8)]
#[non_exhaustive]
pub enum OpType {
    /// READ TI: polls.
    ReadInitial = 0x01,
    /// WRITE TI: writes at the cursor, or to the printer.
    WriteInitial = 0x02,
    /// READ TT: acknowledges a message and reads the next.
    ReadContinue = 0x03,
    /// WRITE TT: sends another block to the selected device.
    WriteContinue = 0x04,
    /// READ TP: asks for a block again.
    ReadRepeat = 0x07,
    /// WRITE TA: acknowledges a message and deselects.
    WritePositive = 0x08,
    /// READ skip: reads what is on the line and stores none of it.
    ReadSkip = 0x09,
    /// WRITE TN: deselects, and acknowledges nothing.
    WriteNegative = 0x0A,
    /// READ TB: reads a whole screen.
    ReadBuffer = 0x0B,
    /// WRITE TL: writes from the start of a row.
    WriteAtLine = 0x0C,
    /// WRITE TS: erases a screen and writes.
    WriteErase = 0x0E,
}

ibm2848_code::named!(OpType {
    ReadInitial => "READ TI",
    ReadContinue => "READ TT",
    ReadRepeat => "READ TP",
    ReadBuffer => "READ TB",
    ReadSkip => "READ SKIP",
    WriteInitial => "WRITE TI",
    WriteContinue => "WRITE TT",
    WritePositive => "WRITE TA",
    WriteNegative => "WRITE TN",
    WriteAtLine => "WRITE TL",
    WriteErase => "WRITE TS",
});

impl OpType {
    /// IBM's number for it. A reset form adds 80.
    pub const fn code(self) -> u8 {
        self as u8
    }

    /// Whether it has a form with reset, which runs [`RESET`] after it.
    pub const fn has_reset_form(self) -> bool {
        !matches!(self, Self::ReadSkip | Self::WritePositive | Self::WriteNegative)
    }

    /// The channel program.
    pub const fn channel_program(self) -> &'static [Ccw] {
        match self {
            Self::ReadInitial => &const { poll(&[Ascii8(Command::Poll as u8)]) },
            Self::ReadBuffer => &const { poll(&[Ascii8(Command::ReadBuffer as u8)]) },
            Self::ReadContinue => &const { answer_and_read(&[Ascii8::ACK]) },
            Self::ReadRepeat => &const { answer_and_read(&[Ascii8::NAK]) },
            Self::ReadSkip => &const { [read(Operand::Area, SLI.union(Flags::SKIP))] },
            Self::WriteInitial => &const { address_and_write(&[Ascii8(Command::Write as u8)]) },
            Self::WriteAtLine => {
                &const { address_and_write(&[Ascii8(Command::WriteAtLine as u8)]) }
            }
            Self::WriteErase => &const { address_and_write(&[Ascii8(Command::EraseWrite as u8)]) },
            Self::WriteContinue => &BLOCK,
            Self::WritePositive => RESET,
            Self::WriteNegative => &const { [write(EOTS, SLI)] },
        }
    }

    pub(crate) const fn is_read(self) -> bool {
        self.code() % 2 == 1
    }

    /// Whether it opens with an addressing sequence, and so depends on nothing before it.
    pub(crate) fn addresses(self) -> bool {
        self.channel_program().iter().any(|ccw| ccw.operand == Operand::Entry)
    }

    /// Whether its first character tells the 2848 that an outstanding block has arrived.
    pub(crate) const fn acknowledges(self) -> bool {
        matches!(self, Self::ReadContinue | Self::WriteContinue | Self::WritePositive)
    }
}

/// A channel command word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ccw {
    /// [`Ccw::WRITE`] or [`Ccw::READ`].
    pub command: u8,
    /// Its address and count.
    pub operand: Operand,
    /// How it is tied to the next.
    pub flags: Flags,
}

impl Ccw {
    /// The 2701's write command.
    pub const WRITE: u8 = 0x01;
    /// The 2701's read command.
    pub const READ: u8 = 0x02;
}

/// What a CCW sends, or where it stores.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operand {
    /// Control characters or a command.
    Table(&'static [Ascii8]),
    /// The two addresses of the current entry of the terminal list.
    Entry,
    /// The first two bytes of the area, for STX and the device's address.
    AreaHead,
    /// The area, or the rest of it.
    Area,
    /// The DECB's byte for the answer to addressing.
    AddressingResponse,
    /// The DECB's byte for the answer to a block.
    TextResponse,
}

bitflags::bitflags! {
    /// The flags of a CCW.
    #[derive(Debug, Clone, Copy, PartialEq, Eq)]
    pub struct Flags: u8 {
        /// Chain data: the next CCW goes on with the same command.
        const CD = 0x80;
        /// Chain command: the next CCW runs if this one ends normally.
        const CC = 0x40;
        /// Suppress the length indication.
        const SLI = 0x20;
        /// Store nothing.
        const SKIP = 0x10;
    }
}

/// What ends an operation with reset. It is WRITE TA's whole program.
pub const RESET: &[Ccw] =
    &[write(Operand::Table(&[Ascii8::STX, Ascii8::EOT, Ascii8::EOT, Ascii8::EOT]), SLI)];

const SLI: Flags = Flags::SLI;
const CC_SLI: Flags = Flags::CC.union(SLI);
const EOTS: Operand = Operand::Table(&[Ascii8::EOT; 3]);

const BLOCK: [Ccw; 3] = [
    write(Operand::Table(&[Ascii8::STX]), Flags::CD),
    write(Operand::Area, CC_SLI),
    read(Operand::TextResponse, Flags::empty()),
];

const fn write(operand: Operand, flags: Flags) -> Ccw {
    Ccw { command: Ccw::WRITE, operand, flags }
}

const fn read(operand: Operand, flags: Flags) -> Ccw {
    Ccw { command: Ccw::READ, operand, flags }
}

const fn select(command: &'static [Ascii8]) -> [Ccw; 3] {
    [
        write(EOTS, Flags::CD),
        write(Operand::Entry, Flags::CD),
        write(Operand::Table(command), CC_SLI),
    ]
}

const fn poll(command: &'static [Ascii8]) -> [Ccw; 5] {
    let [eots, entry, command] = select(command);
    [eots, entry, command, read(Operand::AreaHead, Flags::CD), read(Operand::Area, SLI)]
}

const fn answer_and_read(answer: &'static [Ascii8]) -> [Ccw; 2] {
    [write(Operand::Table(answer), CC_SLI), read(Operand::Area, SLI)]
}

const fn address_and_write(command: &'static [Ascii8]) -> [Ccw; 7] {
    let [eots, entry, command] = select(command);
    let [stx, text, response] = BLOCK;
    [eots, entry, command, read(Operand::AddressingResponse, Flags::CC), stx, text, response]
}
