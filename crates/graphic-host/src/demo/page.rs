//! What the pictures have in common.

use ibm2848_gam::graphic::{Orders, Size};

pub const MIDDLE: i32 = 2048;

/// Where the options stand that the pen can pick.
pub const FOOT: i32 = 140;

/// Shows `text` with its middle at `x`.
pub fn centred<L>(orders: &mut Orders<L>, (x, y): (i32, i32), size: Size, text: &str) {
    let width: i32 = text.chars().skip(1).map(|_| size.width()).sum();
    orders.move_to((x - width / 2, y)).text(size, text);
}

/// A line that says what to do, and a smaller one that says why it mattered.
pub fn heading<L>(orders: &mut Orders<L>, title: &str, remark: &str) {
    centred(orders, (MIDDLE, 3960), Size::Large, title);
    centred(orders, (MIDDLE, 3800), Size::Basic, remark);
}

pub fn polyline<L>(orders: &mut Orders<L>, corners: impl IntoIterator<Item = (i32, i32)>) {
    for (index, corner) in corners.into_iter().enumerate() {
        if index == 0 {
            orders.move_to(corner)
        } else {
            orders.line_to(corner)
        };
    }
}

pub fn rectangle<L>(orders: &mut Orders<L>, (left, bottom): (i32, i32), (right, top): (i32, i32)) {
    polyline(orders, [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]);
}
