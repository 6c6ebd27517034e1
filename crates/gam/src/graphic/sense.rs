//! The four sense bytes.

/// What the Sense command reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sense(pub [u8; 4]);

impl Sense {
    /// Whether the buffer is running, so that it can be neither read nor written.
    pub const fn is_running(self) -> bool {
        self.0[0] & 0x02 != 0
    }

    /// Whether the light pen stopped the buffer.
    pub const fn is_light_pen(self) -> bool {
        self.0[1] & 0x80 != 0
    }

    /// Whether GEOS stopped the buffer.
    pub const fn is_end_of_sequence(self) -> bool {
        self.0[1] & 0x40 != 0
    }

    /// Whether the buffer stopped among characters.
    pub const fn is_character_mode(self) -> bool {
        self.0[1] & 0x20 != 0
    }

    /// Whether a 3250 is in continuous-refresh mode.
    pub const fn is_continuous_refresh(self) -> bool {
        self.0[1] & 0x10 != 0
    }

    /// The buffer address register.
    pub const fn address(self) -> u16 {
        u16::from_be_bytes([self.0[2], self.0[3]])
    }
}
