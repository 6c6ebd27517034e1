//! Places on the screen, and the room that characters take.

/// A place on the screen. Both coordinates run from 0 to [`Point::MAX`], from the lower left.
///
/// The beam has 1,024 positions each way, so four of these units make one raster unit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Point {
    /// From the left edge.
    pub x: i32,
    /// From the bottom edge.
    pub y: i32,
}

impl Point {
    /// The greatest coordinate.
    pub const MAX: i32 = 4095;

    /// The point in two halfwords of the buffer, or of Read X,Y, whatever their flag bits.
    pub(super) fn from_bytes([x_high, x_low, y_high, y_low]: [u8; 4]) -> Self {
        let coordinate = |bytes| i32::from(u16::from_be_bytes(bytes)) & Self::MAX;
        Self { x: coordinate([x_high, x_low]), y: coordinate([y_high, y_low]) }
    }
}

impl From<(i32, i32)> for Point {
    fn from((x, y): (i32, i32)) -> Self {
        Self { x, y }
    }
}

/// The size of characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Size {
    /// 52 lines of 74.
    Basic,
    /// 35 lines of 49.
    Large,
}

impl Size {
    /// From the centre of one character to that of the next.
    pub const fn width(self) -> i32 {
        match self {
            Self::Basic => 56,
            Self::Large => 84,
        }
    }

    /// From one line to the next.
    pub const fn height(self) -> i32 {
        match self {
            Self::Basic => 80,
            Self::Large => 120,
        }
    }

    /// The centre of a character, on a screen full of this size. Both count from 0 at the top left.
    pub fn at(self, line: u8, column: u8) -> Point {
        const TOP: i32 = 4092;
        Point { x: i32::from(column) * self.width(), y: TOP - i32::from(line) * self.height() }
    }
}
