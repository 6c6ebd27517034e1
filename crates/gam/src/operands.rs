//! The values of MACRF and GTYPE.

/// MACRF: which macros the program will use.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub enum Macrf {
    /// `R`: GREAD.
    Read,
    /// `W`: GWRITE.
    Write,
    /// `RC`: GREAD and GCNTRL.
    ReadControl,
    /// `WC`: GWRITE and GCNTRL.
    WriteControl,
    /// `(R,W)`: GREAD and GWRITE.
    ReadWrite,
    /// `(RC,W)`, `(R,WC)` or `(RC,WC)`: all three.
    #[default]
    All,
}

impl Macrf {
    pub(crate) const fn reads(self) -> bool {
        !matches!(self, Self::Write | Self::WriteControl)
    }

    pub(crate) const fn writes(self) -> bool {
        !matches!(self, Self::Read | Self::ReadControl)
    }

    pub(crate) const fn controls(self) -> bool {
        matches!(self, Self::ReadControl | Self::WriteControl | Self::All)
    }
}

/// GTYPE: how the program learns of ENTER.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub enum Gtype {
    /// Attentions are queued for a [`Gacb`](crate::Gacb).
    Basic,
    /// An attention sets a bit, which a [`PollList`](crate::PollList) looks for.
    #[default]
    Express,
}

ibm2848_code::named!(Gtype { Basic => "BASIC", Express => "EXPRESS" });
