//! GRASP's return values.

use ibm2848_code::Text;

use crate::{AttentionError, IoError, OpenError};

/// A return value other than 0. [`rtnval`](Self::rtnval) gives its number.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// GOPEN 1.
    #[error("{0:?} is not a ddname: use 1 to 8 characters")]
    Ddname(String),
    /// GOPEN 2.
    #[error("{0:?} are not open options: use I, O, IO, IE, OE or IOE")]
    Options(String),
    /// GOPEN 3.
    #[error("{0:?} is not an attention type: use BASIC")]
    Attntype(String),
    /// GOPEN 4.
    #[error("no DD statement is named {0:?}")]
    DdnameNotFound(String),
    /// GOPEN 5.
    #[error("the DD statement names no 2260")]
    NotA2260,
    /// GOPEN 6.
    #[error(transparent)]
    Open(#[from] OpenError),
    /// GAQ, GERASE, GREAD and GWRITE 1.
    #[error("{found:?} is not a mode of this routine: use one of {allowed:?}")]
    Mode {
        /// What was given.
        found: String,
        /// What the routine knows.
        allowed: Vec<&'static str>,
    },
    /// GAQ, GERASE, GREAD and GWRITE 2.
    #[error("{0} is not a unit that this call can use")]
    Unit(u8),
    /// GREAD and GWRITE 3.
    #[error("this mode needs a string as long as the screen, {screen} characters and not {length}")]
    BufferSize {
        /// The string's length.
        length: usize,
        /// How many positions the screen has.
        screen: usize,
    },
    /// GWRITE 4.
    #[error("the string is empty")]
    EmptyString,
    /// GAAP and GDAP 1 if the DCB is closed or not basic. GAAP 2 if it already has a GACB, and GDAP
    /// 2 if the GACB is not active. GAQ returns the same, where GRASP itself has no value.
    #[error(transparent)]
    Attention(#[from] AttentionError),
    /// GWAIT 1, with the characters that fitted.
    #[error("the message was longer than the string, and the rest is lost")]
    Truncated(Text),
    /// GWAIT 2.
    #[error(transparent)]
    Permanent(#[from] IoError),
    /// GWAIT 3.
    #[error("there was no message to read")]
    NoData,
}

impl Error {
    /// The number that the routine sets `rtnval` to.
    pub const fn rtnval(&self) -> u8 {
        match self {
            Self::Ddname(_)
            | Self::Mode { .. }
            | Self::Truncated(_)
            | Self::Attention(
                AttentionError::Closed | AttentionError::Gtype(_) | AttentionError::Disconnected(_),
            ) => 1,
            Self::Options(_) | Self::Unit(_) | Self::Attention(_) | Self::Permanent(_) => 2,
            Self::Attntype(_) | Self::BufferSize { .. } | Self::NoData => 3,
            Self::DdnameNotFound(_) | Self::EmptyString => 4,
            Self::NotA2260 => 5,
            Self::Open(_) => 6,
        }
    }
}
