//! The commands of a remote 2848, and the row that a write can be aimed at.

use std::fmt;

use crate::{Ascii8, Ebcdic, LineChar};

/// The last character of an addressing sequence.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Command {
    /// Asks a display, the printer or a whole unit whether it has something to send.
    Poll = 0x40,
    /// Reads every position of a screen.
    ReadBuffer = 0x50,
    /// Writes from the cursor, or to the printer.
    Write = 0xA0,
    /// Writes from the start of the row that the first text character names.
    WriteAtLine = 0xB0,
    /// Erases the screen and writes from its first position.
    EraseWrite = 0xE0,
}

crate::named!(Command {
    Poll => "POLL",
    ReadBuffer => "READ-BUFFER",
    Write => "WRITE",
    WriteAtLine => "WRITE-LINE",
    EraseWrite => "ERASE-WRITE",
});

impl Command {
    /// The command that this character is on the line.
    pub fn from_line(code: LineChar) -> Option<Self> {
        Self::ALL.iter().copied().find(|command| LineChar::from(*command) == code)
    }
}

impl From<Command> for Ascii8 {
    fn from(command: Command) -> Self {
        Self(command as u8)
    }
}

impl From<Command> for LineChar {
    fn from(command: Command) -> Self {
        Ascii8::from(command).to_line()
    }
}

/// A row of a screen, from 1 at the top to 12. IBM calls it a line, and its code a line address.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Row(u8);

impl Row {
    const REMOTE_FIRST: u8 = 0x50;
    const LOCAL_FIRST: u8 = 0xF0;

    /// Row 1 to 12.
    pub const fn new(number: u8) -> Option<Self> {
        if matches!(number, 1..=12) { Some(Self(number)) } else { None }
    }

    /// Its number, from 1.
    pub const fn number(self) -> u8 {
        self.0
    }

    /// The row that a remote line address, 50 to 5B, names.
    pub const fn from_ascii8(byte: Ascii8) -> Option<Self> {
        Self::new(byte.0.wrapping_sub(Self::REMOTE_FIRST - 1))
    }

    /// The row that a local line address names with its low four bits, 0 to B. IBM's manual lists
    /// F0 to FB, but MVS also writes 00, 03 and 09.
    pub const fn from_local(byte: Ebcdic) -> Option<Self> {
        Self::new((byte.0 & 0x0F) + 1)
    }

    /// Its local line address.
    pub const fn to_local(self) -> Ebcdic {
        Ebcdic(Self::LOCAL_FIRST + (self.0 - 1))
    }
}

impl From<Row> for Ascii8 {
    fn from(row: Row) -> Self {
        Self(Row::REMOTE_FIRST + (row.0 - 1))
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
