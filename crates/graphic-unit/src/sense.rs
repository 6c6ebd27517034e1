//! The first two sense bytes.

bitflags::bitflags! {
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
    pub(crate) struct Sense: u16 {
        const COMMAND_REJECT = 0x8000;
        const INTERVENTION_REQUIRED = 0x4000;
        const BUS_OUT_CHECK = 0x2000;
        const EQUIPMENT_CHECK = 0x1000;
        const DATA_CHECK = 0x0800;
        const BUFFER_RUNNING = 0x0200;
        const LIGHT_PEN = 0x0080;
        const END_OF_SEQUENCE = 0x0040;
        const CHARACTER_MODE = 0x0020;
        const CONTINUOUS_REFRESH = 0x0010;
        const OUTPUT_CHECK = 0x0004;
        const INPUT_CHECK = 0x0002;

        /// Why the program stopped where the buffer address register says.
        const STOP_REASONS =
            Self::LIGHT_PEN.bits() | Self::END_OF_SEQUENCE.bits() | Self::CHARACTER_MODE.bits();
    }
}

/// A failure of the hardware, with which to try a host's error recovery.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Check {
    /// Bad parity from the channel.
    BusOut,
    /// A fault in the control unit.
    Equipment,
    /// Bad parity in the buffer.
    Data,
    /// A fault on the way from a 2840 to its display.
    Output,
    /// A fault on the way from a display to its 2840.
    Input,
}

impl From<Check> for Sense {
    fn from(check: Check) -> Self {
        match check {
            Check::BusOut => Self::BUS_OUT_CHECK,
            Check::Equipment => Self::EQUIPMENT_CHECK,
            Check::Data => Self::DATA_CHECK,
            Check::Output => Self::OUTPUT_CHECK,
            Check::Input => Self::INPUT_CHECK,
        }
    }
}
