//! What has been sketched, and the picture of it.

use std::collections::VecDeque;

use ibm2848_gam::graphic::{OrderError, Orders, Picture, Point, Size};

use super::{
    page::{FOOT, MIDDLE, centred, heading},
    tracking,
};

/// The pen sees only what is lit, so the pad is a field of dots: so many, so far apart.
const COLUMNS: i32 = 29;
const ROWS: i32 = 25;
const SPACING: i32 = 128;
const LOWER_LEFT: Point = Point { x: 256, y: 456 };
const UPPER_RIGHT: Point =
    Point { x: LOWER_LEFT.x + (COLUMNS - 1) * SPACING, y: LOWER_LEFT.y + (ROWS - 1) * SPACING };

/// The corners that 8K has room for, beside the rest and a 3250's receiver. Then the oldest go.
const MOST_CORNERS: usize = 700;
const SHORTEST_LINE: i32 = 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Undo,
    Erase,
    Menu,
    /// The dots, and all that has been drawn on them.
    Sheet,
    Rest,
    Tracking(tracking::Label),
}

impl From<tracking::Label> for Label {
    fn from(label: tracking::Label) -> Self {
        Self::Tracking(label)
    }
}

/// Each with its function key, and its place and word on the screen.
pub const COMMANDS: [(Label, u8, i32, &str); 3] = [
    (Label::Undo, 1, 900, "UNDO"),
    (Label::Erase, 2, MIDDLE, "ERASE"),
    (Label::Menu, 0, 3200, "MENU"),
];

#[derive(Debug, Clone, Copy)]
struct Corner {
    at: Point,
    begins_stroke: bool,
}

#[derive(Debug)]
pub struct Pad {
    corners: VecDeque<Corner>,
    /// Where the cross was last, or began if it is following the pen.
    cross: Point,
    is_following: bool,
}

impl Pad {
    pub fn new() -> Self {
        let cross = Point { x: MIDDLE, y: LOWER_LEFT.y.midpoint(UPPER_RIGHT.y) };
        Self { corners: VecDeque::new(), cross, is_following: false }
    }

    pub fn begin_stroke(&mut self, at: Point) {
        // A press that went nowhere has left nothing to see, or to undo.
        self.corners.pop_back_if(|last| last.begins_stroke);
        self.push(Corner { at: on_sheet(at), begins_stroke: true });
        (self.cross, self.is_following) = (at, true);
    }

    /// Where the pen is, given the cross's place in the buffer. If `update` has had to write the whole
    /// picture again, that is back at the stroke's beginning, which is no move of the pen.
    pub fn pen_at(&self, stored: Point) -> Point {
        self.corners.back().filter(|_| stored == self.cross).map_or(stored, |last| last.at)
    }

    pub fn draw_to(&mut self, at: Point) {
        let at = on_sheet(at);
        let is_near =
            |last: &Corner| (last.at.x - at.x).abs().max((last.at.y - at.y).abs()) < SHORTEST_LINE;
        if !self.corners.back().is_some_and(is_near) {
            self.push(Corner { at, begins_stroke: false });
        }
    }

    /// The cross comes back onto the sheet, so that a press on it is never one on ERASE.
    pub fn end_stroke(&mut self, at: Point) {
        (self.cross, self.is_following) = (on_sheet(at), false);
    }

    fn push(&mut self, corner: Corner) {
        if self.corners.len() == MOST_CORNERS {
            self.corners.pop_front();
        }
        self.corners.push_back(corner);
    }

    pub fn undo(&mut self) {
        self.corners.pop_back_if(|last| last.begins_stroke);
        while self.corners.pop_back().is_some_and(|corner| !corner.begins_stroke) {}
    }

    /// What grows is last in the buffer, so that `update` leaves the stored position alone.
    pub fn picture(&self, origin: u16) -> Result<Picture<Label>, OrderError> {
        let mut orders = Orders::new(origin);
        orders.gsrt();
        if self.is_following {
            orders.gdpd();
        }
        for (label, key, x, name) in COMMANDS {
            centred(orders.label(label), (x, FOOT), Size::Large, &format!("{key} {name}"));
        }
        orders.gtru(Label::Sheet).label(Label::Rest).gdpd();
        let remark = "THE DISPLAY MOVES THE CROSS BY ITSELF. GO TOO FAST, AND IT LOSES YOU.";
        heading(&mut orders, "PRESS THE PEN ON THE DOTS, AND DRAW", remark);
        if self.is_following {
            tracking::follow(&mut orders, self.cross);
        }
        orders.repeat().label(Label::Sheet);

        for row in 0..ROWS {
            orders.point_at((LOWER_LEFT.x, LOWER_LEFT.y + row * SPACING));
            for _ in 1..COLUMNS {
                orders.point_by(SPACING, 0);
            }
        }
        if !self.is_following {
            tracking::draw_cross(orders.move_to(self.cross));
        }
        for (index, &Corner { at, begins_stroke }) in self.corners.iter().enumerate() {
            if begins_stroke || index == 0 {
                orders.move_to(at)
            } else {
                orders.line_to(at)
            };
        }
        orders.gtru(Label::Rest).assemble()
    }
}

fn on_sheet(Point { x, y }: Point) -> Point {
    Point { x: x.clamp(LOWER_LEFT.x, UPPER_RIGHT.x), y: y.clamp(LOWER_LEFT.y, UPPER_RIGHT.y) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cross_never_rests_among_the_commands() {
        let mut pad = Pad::new();
        pad.end_stroke(Point { x: MIDDLE, y: FOOT });
        assert_eq!(pad.cross, Point { x: MIDDLE, y: LOWER_LEFT.y });
    }

    #[test]
    fn endless_drawing_fits_in_8k_beside_a_3250s_receiver() {
        let mut pad = Pad::new();
        for stroke in 0..3000 {
            pad.begin_stroke(LOWER_LEFT);
            for corner in 0..stroke % 5 {
                pad.draw_to(Point { x: 1000 * corner, y: 4095 });
            }
        }
        assert_eq!(pad.corners.len(), MOST_CORNERS);
        assert!(pad.picture(0).unwrap().bytes().len() <= 8192 - 512);
    }
}
