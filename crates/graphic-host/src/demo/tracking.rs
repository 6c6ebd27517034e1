//! A cross that follows the pen, by orders that run in the buffer with no help from the host.
//!
//! The pen cannot say where it is, only that it has seen the beam. So dots are shown round the cross,
//! nearest first, and the cross is moved to the first that is seen. The display has no arithmetic
//! but the beam's own: increments add to its position, and GSXY stores the sum.

use ibm2848_gam::graphic::{Orders, Point};

/// A raster unit further than the pen sees, so that a pen on the cross sees no probe.
const PROBE: i32 = 36;
const RASTER_UNIT: i32 = 4;

/// The steps round a hexagon. Dots that stand so close leave no place that the pen cannot see.
const HEXAGON: [(i32, i32); 6] = [(-28, 44), (-56, 0), (-28, -44), (28, -44), (56, 0), (28, 44)];

/// A pen that goes beyond the last ring in one frame is lost.
const RINGS: usize = 9;

const ARM: i32 = 124;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    /// The position that the host reads.
    Cross,
    Seen,
    Centred,
}

/// Follows a pen that is near `start`, and ends with GEOS when it has gone.
pub fn follow<L: From<Label>>(orders: &mut Orders<L>, start: Point) {
    // GSXY stores a lit position, which the pen must not take for a probe.
    orders.gdpd().label(Label::Cross.into()).point_at(start).gensd().gdrd();

    // A pen that sees one of four probes is a little off centre, so go one raster unit its way.
    for (x, y) in [(1, 0), (0, 1), (-1, 0), (0, -1)] {
        let back = RASTER_UNIT - PROBE;
        orders.point_by(x * PROBE, y * PROBE);
        orders.if_detected(|orders| orders.move_by(x * back, y * back).gtru(Label::Seen.into()));
        orders.move_by(-x * PROBE, -y * PROBE);
    }
    orders.point_by(0, 0).gtdd(Label::Centred.into());

    // It is further off than that. Search outwards, ring by ring.
    for ring in 1..=RINGS {
        orders.move_by(56, 0);
        for (dx, dy) in HEXAGON.into_iter().flat_map(|step| std::iter::repeat_n(step, ring)) {
            orders.point_by(dx, dy).gtdd(Label::Seen.into());
        }
    }
    orders.geos();

    orders.label(Label::Seen.into()).gsxy(Label::Cross.into()).gdpd().gtru(Label::Cross.into());
    draw_cross(orders.label(Label::Centred.into()).gdpd());
}

/// Draws the cross where the beam is.
pub fn draw_cross<L>(orders: &mut Orders<L>) {
    orders.move_by(-ARM, 0).line_by(2 * ARM, 0).move_by(-ARM, -ARM).line_by(0, 2 * ARM);
}
