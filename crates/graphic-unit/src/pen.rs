//! The light pen: where it is held, what it sees, and what a program has asked of it.

use crate::beam::{Micros, Point, Size};

/// How far from its tip the pen sees. IBM's tracking pattern (IFFPLARE) settles under a pen at rest
/// only if this is from 24 to 27: with less the pen falls between its boxes, and with more sees two.
const FIELD_OF_VIEW: i64 = 27;

/// A picture may be drawn in so many parts, each after a timer order, and still be seen as one.
pub(crate) const MOST_PARTS: u8 = 4;

/// How long a press waits for the beam. A whole buffer of the longest vectors is drawn sooner.
const PRESS_LASTS: Micros = 1_000_000;

/// The pen, on the glass.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pen {
    /// Where its tip is.
    pub at: Point,
    /// Whether its switch is closed.
    pub pressed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Detects {
    #[default]
    WithSwitch,
    WithoutSwitch,
    Disabled,
}

/// A closing of the switch, kept until the beam has come by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Press {
    at: Point,
    /// The address of the first timer order since, and how many there have been.
    first_timer: Option<u16>,
    timers: u8,
    expires: Micros,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct LightPen {
    held: Option<Pen>,
    press: Option<Press>,
    /// Whether the switch has given its one detect since it closed.
    is_spent: bool,
    pub detects: Detects,
    is_deferred: bool,
    has_deferred_detect: bool,
}

impl LightPen {
    pub fn held(&self) -> Option<Pen> {
        self.held
    }

    pub fn hold(&mut self, pen: Option<Pen>, now: Micros) {
        let was_pressed = self.held.is_some_and(|pen| pen.pressed);
        self.held = pen;
        if let Some(pen) = pen.filter(|pen| pen.pressed && !was_pressed) {
            self.is_spent = false;
            self.tap(pen.at, now);
        }
    }

    pub fn tap(&mut self, at: Point, now: Micros) {
        self.press = Some(Press { at, first_timer: None, timers: 0, expires: now + PRESS_LASTS });
    }

    pub fn has_press(&self) -> bool {
        self.press.is_some()
    }

    pub fn expire_press(&mut self, now: Micros) {
        self.press.take_if(|press| press.expires <= now);
    }

    pub fn put_away(&mut self) {
        (self.held, self.press, self.has_deferred_detect) = (None, None, false);
    }

    /// Where the pen looks, if it may detect.
    pub fn aim(&self) -> Option<Point> {
        let press = self.press.map(|press| press.at);
        match self.detects {
            Detects::WithSwitch => {
                press.or(self.held.filter(|pen| pen.pressed && !self.is_spent).map(|pen| pen.at))
            }
            Detects::WithoutSwitch => self.held.map(|pen| pen.at).or(press),
            Detects::Disabled => None,
        }
    }

    /// The pen has seen the beam. Gives whether that interrupts.
    pub fn detect(&mut self) -> bool {
        if self.detects == Detects::WithSwitch || !self.is_deferred {
            self.spend_press();
        }
        self.has_deferred_detect |= self.is_deferred;
        !self.is_deferred
    }

    pub fn defer(&mut self) {
        self.is_deferred |= self.detects != Detects::Disabled;
    }

    /// Ends deferring. Gives whether a deferred detect now interrupts.
    pub fn permit(&mut self) -> bool {
        self.is_deferred = false;
        let interrupts = self.take_deferred_detect();
        if interrupts {
            self.spend_press();
        }
        interrupts
    }

    pub fn take_deferred_detect(&mut self) -> bool {
        std::mem::take(&mut self.has_deferred_detect)
    }

    /// A press is over when the whole picture has been drawn without a detect.
    pub fn begin_frame(&mut self, timer: u16) {
        (self.detects, self.is_deferred) = Default::default();
        self.press.take_if(|press| {
            let is_round = press.first_timer == Some(timer) || press.timers == MOST_PARTS;
            press.first_timer.get_or_insert(timer);
            press.timers += 1;
            is_round
        });
    }

    /// Forgets what a program has asked, but not what the operator does.
    pub fn end_program(&mut self) {
        (self.detects, self.is_deferred, self.has_deferred_detect) = Default::default();
    }

    fn spend_press(&mut self) {
        (self.press, self.is_spent) = (None, true);
    }
}

/// Whether a pen at `aim` sees any of a vector. A point is a vector of no length.
pub(crate) fn sees_vector(aim: Point, from: Point, to: Point) -> bool {
    let between =
        |a: Point, b: Point| [i64::from(b.x) - i64::from(a.x), i64::from(b.y) - i64::from(a.y)];
    let dot = |a: [i64; 2], b: [i64; 2]| a[0] * b[0] + a[1] * b[1];
    let (vector, to_pen) = (between(from, to), between(from, aim));
    let (along, length_squared) = (dot(vector, to_pen), dot(vector, vector));
    if along <= 0 || along >= length_squared {
        let from_end = if along <= 0 { to_pen } else { between(to, aim) };
        return dot(from_end, from_end) <= FIELD_OF_VIEW.pow(2);
    }
    let across = vector[0] * to_pen[1] - vector[1] * to_pen[0];
    across.pow(2) <= FIELD_OF_VIEW.pow(2) * length_squared
}

/// A character is seen from anywhere in its own cell, so that a neighbour is never taken for it.
pub(crate) fn sees_character(aim: Point, centre: Point, size: Size) -> bool {
    aim.x.abs_diff(centre.x) <= size.width() / 2 && aim.y.abs_diff(centre.y) <= size.height() / 2
}
