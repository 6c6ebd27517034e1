//! The channel programs of the 3250's Continuous Refresh guide, GA33-3085.

use serde_json::json;

use super::{commands::*, display::*, orders::*};
use crate::harness::{
    LINE,
    channel::{Status::*, *},
    local::{ATTENTION, ebcdic},
};

const MODE: u16 = 0xFFFF;
const NO_RESTART: u16 = 0xFFFF;
const RECEIVER: u16 = 0x2000;

/// A 3250 in continuous refresh, with `orders` running at address 0.
fn refreshing(orders: &[u16]) -> Display {
    let mut display = Display::attach("3250", &[]);
    display.run(&[stop(0), write(&bytes(orders))]);
    display.run(&[start(MODE), start(0), stop(RECEIVER)]);
    assert_eq!(display.sense()[..2], [0, 0x10]);
    display
}

#[test]
#[ignore = "needs Hercules and the module"]
fn batched_writes_change_a_picture_that_goes_on() {
    let mut display = refreshing(&[GSRT, GEVM, BLANK, 0, 100, 200, GTRU, 0]);
    display.shows("vectors", json!([[0, 0, 100, 200]]));
    assert_eq!(display.run(&[stop(8), read(4), read_position()]), bytes(&[100, 200, 0, 0]));

    // One record in three CCWs is one batched write.
    let record = bytes(&[0x0003, NO_RESTART, 8, 8, 4, 300, 400]);
    let parts = [(CD, &record[..3]), (CD, &record[3..8]), (0, &record[8..])];
    let mut program = vec![Ccw { flags: CC, ..stop(RECEIVER) }];
    program.extend(parts.map(|(flags, part)| Ccw::output(WRITE, flags, part)));
    assert_eq!(display.guest.run(&program), Normal.at(3));
    display.shows("vectors", json!([[0, 0, 300, 400]]));

    // The guide's example, with a second field that leads to its first, and then another record.
    let text = [0x2300, 8, GECF, 0xC1C2, GTRU, 0x2310];
    let frame = [0x2200, 10, GSRT, GEVM, BLANK, 4095, GTRU];
    let example = bytes(&[&[0x0001, NO_RESTART, 0x001A][..], &text, &frame].concat());
    let jumps = bytes(&[0x0001, 0x2200, 14, 0x220A, 2, 0x2300, 0x2310, 4, GTRU, 0x2200]);
    display.run(&[start(MODE), stop(RECEIVER), write(&example), stop(RECEIVER), write(&jumps)]);
    display.shows_row(0, "AB");

    display.run(&[stop(MODE)]);
    display.shows("running", false);
    assert_eq!(display.sense()[..2], [0, 0]);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn gsrte_gives_a_detect_as_a_key_and_the_picture_goes_on() {
    const SET_FUNCTION_KEY: u16 = 0x0007;
    let watch = [GSRT, GDRD, GEPM, 1000, 1000, GTDD, 18, GTRU, 0];
    let tell = [GSRT, SET_FUNCTION_KEY, 28, GTRU, 0, 0x1EFF];
    let mut display = refreshing(&[&watch[..], &tell].concat());
    display.press_pen(1000, 1000);
    assert_eq!(display.guest.interruption(), (LINE, ATTENTION));
    assert_eq!(display.run(&[read_manual_input()]), [0x40, 0x1E, 0xFF]);
    display.shows("points", json!([[1000, 1000]]));

    // GTCT counts three turns, and GEOS then ends the mode with no interruption.
    let counted = [GMVD, 0x010C, 3, GEOS, 0x2AFB, 0x0106, 0, GEOS, GTRU, 0];
    let record = [&[0x0001, 0x0100, 24, 0x0100, 20][..], &counted].concat();
    display.run(&[stop(RECEIVER), write(&bytes(&record))]);
    display.shows("running", false);
    assert_eq!(display.sense()[..2], [0, 0x40]);
    assert_eq!(display.run(&[stop(0x010C), read(2), start(0)]), [0, 0]);
    display.enter("{pf3}");
    assert_eq!(display.run(&[read_manual_input()]), [0x40, 3, 0xFF]);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn an_ipl_ends_the_mode_before_the_new_guest_writes() {
    let mut display = refreshing(&[GSRT, GEPM, 8, 8, GTRU, 0]);
    display.guest.ipl();
    let picture = [bytes(&[GSRT, GEVM, BLANK, 4095, GECP]), ebcdic("NEW."), bytes(&[GTRU, 0])];
    let sensed = display.run(&[sense(), stop(0), write(&picture.concat()), start(0)]);
    assert_eq!(sensed[..2], [0, 0]);
    display.shows_row(0, "NEW.");
}
