//! What a channel is told of a 2250 or a 3250 when it attaches one.

/// A vector display, with its control unit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GraphicModel {
    /// The 2250 model 1, which has a buffer of its own.
    Ibm2250Model1,
    /// The 2250 model 3, of which up to four share the buffer of a 2840.
    Ibm2250Model3,
    /// The 3250, with Continuous Refresh.
    Ibm3250,
}

impl GraphicModel {
    /// How many bytes its buffer has.
    pub const fn buffer_size(self) -> usize {
        match self {
            Self::Ibm2250Model1 => 8 * 1024,
            Self::Ibm2250Model3 | Self::Ibm3250 => 32 * 1024,
        }
    }

    pub(super) const fn code(self) -> u8 {
        match self {
            Self::Ibm2250Model1 => 0x01,
            Self::Ibm2250Model3 => 0x03,
            Self::Ibm3250 => 0x32,
        }
    }

    pub(super) fn from_code(code: u8) -> Option<Self> {
        [Self::Ibm2250Model1, Self::Ibm2250Model3, Self::Ibm3250]
            .into_iter()
            .find(|model| model.code() == code)
    }
}
