//! The channel programs of GAM's macros and attention routine (IGG019OA, IGG019OE), OPEN and CLOSE.

use serde_json::json;

use super::{commands::*, display::*, orders::*};
use crate::harness::{
    channel::{Status::*, *},
    local::ebcdic,
};

const FIELD: u16 = 0x001C;
/// The Y of a row: 20 raster units for each from the top, and four to the raster unit.
const ROW_10: u16 = 4 * (1023 - 10 * 20);

/// A vector, and at the left of row 10 the protected `NAME` and a field of six characters.
fn picture() -> Vec<u8> {
    let vector = [GSRT, GEVM, BLANK + 400, 400, 2000, 1200];
    let label = [GEVM, BLANK, ROW_10, GECP];
    let parts = [bytes(&vector), bytes(&label), ebcdic("NAME  "), bytes(&[GECF]), ebcdic("      ")];
    [parts.concat(), bytes(&[GTRU, 0])].concat()
}

fn open() -> Display {
    let mut display = Display::attach("2250", &[]);
    // OPEN reads manual input with none there, and ASGNBFR writes zeros.
    assert_eq!(display.run(&[read_manual_input()]).len(), 3);
    display.run(&[stop(0), write(&[0; 256])]);
    display.run(&[stop(0), write(&picture()), start(0)]);
    display.shows_row(10, "NAME");
    display
}

#[test]
#[ignore = "needs Hercules and the module"]
fn gwrite_gread_gcntrl_and_close() {
    let mut display = open();
    display.shows("vectors", json!([[400, 400, 2000, 1200]]));
    assert_eq!(display.run(&[stop(0), read(38), start(0)]), picture());
    assert_eq!(display.sense()[..2], [0x02, 0]);

    let lamps = |bits: u32| Ccw::output(SET_INDICATORS, 0, &bits.to_be_bytes());
    display.run(&[lamps(0x8040_0001)]);
    display.run(&[immediate(ALARM)]);
    display.shows("lamps", json!([0, 9, 31]));
    display.shows("alarms", 1);
    display.shows("running", true);

    display.run(&[Ccw::output(STOP, 0, &[0x12, 0x34])]);
    display.shows("vectors", json!([]));
    assert_eq!(display.sense(), [0, 0, 0x12, 0x34]);
    display.run(&[start(0)]);
    display.shows("running", true);

    // CLOSE sends whatever is at address 0 of storage.
    display.run(&[Ccw::input(STOP, 0, 2).at(0), immediate(ALARM), lamps(0)]);
    display.shows("running", false);
    display.shows("lamps", json!([]));
    display.shows("alarms", 2);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn keys_raise_attention_and_the_cursor_ends_a_read() {
    let mut display = open();
    display.run(&[stop(FIELD), immediate(INSERT_CURSOR)]);
    display.run(&[start(0)]);
    for (keys, input) in [("ADA{end}", [0xA0, 0]), ("{pf17}", [0x40, 17]), ("{cancel}", [0x90, 0])]
    {
        display.enter(keys);
        display.shows("locked", true);
        assert_eq!(display.run(&[read_manual_input()])[..2], input, "{keys}");
        assert_eq!(display.sense()[0], 0x02, "the buffer runs on after {keys}");
    }
    display.shows_row(10, "NAME  ADA");

    let to_cursor = chain(&[stop(FIELD), Ccw::input(READ_CURSOR, 0, 6)]);
    let short = Normal.at(1).leaving(2).with_incorrect_length().storing(b"\xC1\xC4\xC1\x1A");
    assert_eq!(display.guest.run(&to_cursor), short);

    // GREAD FND.
    let find = [stop(FIELD), Ccw::input(READ_CURSOR, SKIP | SLI, 7), sense()];
    assert_eq!(display.run(&find), bytes(&[0, FIELD + 4]));
    display.run(&[stop(FIELD + 3), immediate(REMOVE_CURSOR)]);
    assert_eq!(display.run(&find), bytes(&[0, FIELD + 7]));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_detect_and_an_end_of_sequence_stop_the_buffer() {
    let mut display = open();
    // The M of NAME. The beam has gone on to the next character.
    display.press_pen(2 * 56, ROW_10);
    assert_eq!(display.await_stop(), [0, 0xA0, 0, 22]);
    assert_eq!(display.run(&[read_position()]), bytes(&[3 * 56, ROW_10]));
    display.shows("running", false);

    display.run(&[start(22)]);
    display.shows_row(10, "NAME");
    display.press_pen(1200, 800);
    assert_eq!(display.await_stop()[..2], [0, 0x80]);

    // The interruption follows its own start at once, and is not taken for an old one.
    for _ in 0..3 {
        display.run(&[stop(0x100), write(&bytes(&[GEOS, GTRU, 0])), start(0x100)]);
        assert_eq!(display.await_stop()[..2], [0, 0x40]);
    }
}
