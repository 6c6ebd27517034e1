//! Places on the screen, and the beam that moves between them.

/// A span or a moment of the machine's time.
pub(crate) type Micros = u64;

/// The buffer units in one of the screen's 1024 raster units.
pub(crate) const RASTER_UNIT: u16 = 4;

/// The buffer units across the screen, and up it.
const SIDE: u16 = 4096;

/// The Y of the first line of characters.
pub(crate) const TOP: u16 = SIDE - RASTER_UNIT;

/// A place on the screen, in buffer units of 0 to 4095 from the lower left.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Point {
    /// From the left.
    pub x: u16,
    /// From the bottom.
    pub y: u16,
}

/// Coordinates that the screen lacks.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("({x}, {y}) is off the screen: x and y go from 0 to 4095")]
pub struct OffScreen {
    x: i64,
    y: i64,
}

impl Point {
    /// The place with these coordinates.
    pub fn new(x: i64, y: i64) -> Result<Self, OffScreen> {
        let on_screen = |value| u16::try_from(value).ok().filter(|value| *value < SIDE);
        on_screen(x).zip(on_screen(y)).map(|(x, y)| Self { x, y }).ok_or(OffScreen { x, y })
    }
}

/// A size of characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Size {
    /// 52 lines of 74.
    Basic,
    /// Half as large again: 35 lines of 49.
    Large,
}

impl Size {
    /// From one character's centre to the next, in buffer units.
    pub const fn width(self) -> u16 {
        match self {
            Self::Basic => 56,
            Self::Large => 84,
        }
    }

    /// From one line to the next, in buffer units.
    pub const fn height(self) -> u16 {
        match self {
            Self::Basic => 80,
            Self::Large => 120,
        }
    }

    const fn time(self) -> Micros {
        match self {
            Self::Basic => 14,
            Self::Large => 16,
        }
    }
}

/// Where the beam is. Increments can take it off the screen, and bring it back.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Beam(Point);

impl Beam {
    /// At the place in absolute data, whose high bits are flags.
    pub fn absolute(x: u16, y: u16) -> Self {
        Self(Point { x: x % SIDE, y: y % SIDE })
    }

    /// Moved by so many raster units. One bit of overflow is kept.
    pub fn offset(self, [dx, dy]: [i8; 2]) -> Self {
        let add = |from: u16, by: i8| {
            from.wrapping_add_signed(i16::from(by) * RASTER_UNIT.cast_signed()) % (2 * SIDE)
        };
        Self(Point { x: add(self.0.x, dx), y: add(self.0.y, dy) })
    }

    pub fn on_screen(self) -> Option<Point> {
        (self.0.x < SIDE && self.0.y < SIDE).then_some(self.0)
    }

    /// The X and Y registers, which hold whole raster units.
    pub fn registers(self) -> [u16; 2] {
        [self.0.x, self.0.y].map(|value| value % SIDE / RASTER_UNIT * RASTER_UNIT)
    }

    /// Gives the time taken.
    pub fn move_to(&mut self, target: Self) -> Micros {
        let ([from_x, from_y], [to_x, to_y]) = (self.registers(), target.registers());
        let longer_axis = from_x.abs_diff(to_x).max(from_y.abs_diff(to_y)) / RASTER_UNIT;
        *self = target;
        8 + 92 * Micros::from(longer_axis.saturating_sub(16)) / 1007
    }

    /// Steps past a character, and gives the time that it took to draw as well.
    pub fn space(&mut self, size: Size) -> Micros {
        if self.0.x + size.width() >= SIDE {
            return size.time() + self.new_line(size);
        }
        self.0.x += size.width();
        size.time()
    }

    /// Gives the time taken.
    pub fn new_line(&mut self, size: Size) -> Micros {
        self.move_to(Self(Point { x: 0, y: self.0.y.checked_sub(size.height()).unwrap_or(TOP) }))
    }
}
