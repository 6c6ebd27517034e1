//! The models of the 2848, and the sizes that follow from them.

/// How many characters the 1053's buffer holds.
pub const PRINTER_CAPACITY: usize = 1223;

/// How many characters the 1053 prints on a line.
pub const PRINT_LINE_WIDTH: usize = 130;

/// A model of the 2848. It fixes the size of every screen on the unit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[repr(u8)]
pub enum Model {
    /// 6 rows of 40, up to 24 displays.
    One = 1,
    /// 12 rows of 40, up to 16 displays.
    Two = 2,
    /// 12 rows of 80, up to 8 displays.
    #[default]
    Three = 3,
    /// A model 1 for data entry. Local only.
    TwentyOne = 21,
    /// A model 2 for data entry. Local only.
    TwentyTwo = 22,
}

crate::named!(Model { One => "1", Two => "2", Three => "3", TwentyOne => "21", TwentyTwo => "22" });

impl Model {
    /// The model with IBM's number `number`.
    pub fn from_number(number: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|model| model.number() == number)
    }

    /// IBM's number for it.
    pub const fn number(self) -> u8 {
        self as u8
    }

    /// Rows on a screen.
    pub const fn rows(self) -> usize {
        match self {
            Self::One | Self::TwentyOne => 6,
            Self::Two | Self::TwentyTwo | Self::Three => 12,
        }
    }

    /// Characters in a row.
    pub const fn columns(self) -> usize {
        match self {
            Self::Three => 80,
            Self::One | Self::TwentyOne | Self::Two | Self::TwentyTwo => 40,
        }
    }

    /// Characters on a screen.
    pub const fn positions(self) -> usize {
        self.rows() * self.columns()
    }

    /// How many displays it can drive.
    pub const fn max_displays(self) -> usize {
        match self {
            Self::One | Self::TwentyOne => 24,
            Self::Two | Self::TwentyTwo => 16,
            Self::Three => 8,
        }
    }

    /// Whether it has the commands that leave the keyboard locked.
    pub const fn is_data_entry(self) -> bool {
        matches!(self, Self::TwentyOne | Self::TwentyTwo)
    }
}
