//! A cross that follows the pen, by orders that run in the buffer with no help from the host.
//!
//! The pen cannot say where it is, only that it has seen the beam. So dots are shown round the cross,
//! nearest first, and the cross is moved to the first that is seen. The display has no arithmetic
//! but the beam's own: increments add to its position, and GSXY stores the sum.

use std::iter::repeat_n;

use ibm2848_gam::graphic::{Orders, Point};

/// A little less than the pen sees from its tip.
const SIGHT: i32 = 24;

/// The steps round a hexagon. Among dots that stand so close, the pen always sees one.
const HEXAGON: [(i32, i32); 6] = [(-24, 36), (-48, 0), (-24, -36), (24, -36), (48, 0), (24, 36)];

/// A pen that goes beyond the last ring in one frame is lost.
const RINGS: usize = 10;

const SIDES: [(i32, i32); 4] = [(1, 0), (-1, 0), (0, 1), (0, -1)];
const ARM: i32 = 124;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    /// The position that the host reads.
    Cross,
    Seen,
}

/// Follows a pen that is near `start`, and ends with GEOS when it has gone.
pub fn follow<L: From<Label>>(orders: &mut Orders<L>, start: Point) {
    orders.gensd().gdrd().label(Label::Cross.into()).point_at(start).gtdd(Label::Seen.into());
    for ring in 1..=RINGS {
        orders.move_by(48, 0);
        for (dx, dy) in HEXAGON.into_iter().flat_map(|side| repeat_n(side, ring)) {
            orders.point_by(dx, dy).gtdd(Label::Seen.into());
        }
    }
    orders.geos();

    // The beam is near the pen. A pen that sees a dot on one side is off centre, so go that way.
    orders.label(Label::Seen.into());
    for step in [16, 8, 4, 4] {
        for (x, y) in SIDES {
            let (dx, dy) = (x * (SIGHT + step), y * (SIGHT + step));
            orders.point_by(dx, dy).if_detected(|orders| orders.move_by(x * step, y * step));
            orders.move_by(-dx, -dy);
        }
    }
    draw_cross(orders.gsxy(Label::Cross.into()).gdpd());
}

/// Draws the cross where the beam is. Each arm ends at the centre, so a detect gives that place.
pub fn draw_cross<L>(orders: &mut Orders<L>) {
    for (x, y) in SIDES {
        orders.move_by(x * ARM, y * ARM).line_by(-x * ARM, -y * ARM);
    }
}
