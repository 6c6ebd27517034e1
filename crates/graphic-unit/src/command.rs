//! The commands that a channel can give.

/// What a command does. The value is its code in a CCW.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u8)]
#[non_exhaustive]
pub enum Command {
    /// Writes from the buffer address register upwards. With Continuous Refresh it is batched.
    Write = 0x01,
    /// Reads from that register upwards.
    ReadBuffer = 0x02,
    /// Does nothing.
    NoOp = 0x03,
    /// Reads two bytes of sense bits, and that register.
    Sense = 0x04,
    /// Reads as far as a cursor.
    ReadCursor = 0x06,
    /// Sets that register, and stops the program.
    Stop = 0x07,
    /// Sounds the alarm.
    Alarm = 0x0B,
    /// Reads which key interrupted, and unlocks the keyboards.
    ReadManualInput = 0x0E,
    /// Puts a cursor on the byte that the register names.
    InsertCursor = 0x0F,
    /// Reads where the beam is.
    ReadPosition = 0x12,
    /// Lights the function keys' lamps.
    SetIndicators = 0x1B,
    /// Takes the cursor off the byte that the register names.
    RemoveCursor = 0x1F,
    /// Sets the register, and starts the program there.
    Start = 0x27,
}

ibm2848_code::named!(Command {
    Write => "WRITE",
    ReadBuffer => "READ-BUFFER",
    NoOp => "NO-OP",
    Sense => "SENSE",
    ReadCursor => "READ-CURSOR",
    Stop => "STOP",
    Alarm => "ALARM",
    ReadManualInput => "READ-MI",
    InsertCursor => "INSERT-CURSOR",
    ReadPosition => "READ-XY",
    SetIndicators => "SET-INDICATORS",
    RemoveCursor => "REMOVE-CURSOR",
    Start => "START",
});

impl Command {
    /// The command with this code in a CCW.
    pub fn from_code(code: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|command| *command as u8 == code)
    }

    /// Whether it reads or changes the buffer at the buffer address register.
    pub(crate) const fn uses_buffer(self) -> bool {
        use Command::{InsertCursor, ReadBuffer, ReadCursor, RemoveCursor, Write};
        matches!(self, Write | ReadBuffer | ReadCursor | InsertCursor | RemoveCursor)
    }
}
