//! What each order draws, stores and skips.

use ibm2848_graphic_unit::Size;

use crate::bench::{Bench, point};

fn frame(orders: &str) -> Bench {
    Bench::running(&format!("2A82 {orders} 2AFF 0000"))
}

#[test]
fn absolute_data_is_lit_unless_blanked() {
    let bench = frame("2A02 4064 00C8 0FFF 0FFF 4000 0000 0010 0000  2A00 0100 0200 4300 0300");
    assert_eq!(bench.vectors(), [[100, 200, 4095, 4095], [0, 0, 16, 0]]);
    assert_eq!(bench.picture().points, [point(256, 512)]);
}

#[test]
fn increments_go_from_minus_64_to_63_raster_units() {
    let bench = frame("2A02 4800 0800  2A05 7F80 817F 0302  2A04 FFFE 0101");
    assert_eq!(bench.vectors(), [[2048, 2048, 2300, 1792], [2044, 2044, 2048, 2048]]);
    assert_eq!(bench.picture().points, [point(2044, 2044)]);
}

#[test]
fn increments_are_dark_off_the_screen_and_come_back_to_the_right_place() {
    let bench = frame("2A02 4008 0100  2A05 F700 0102 0B00 0102");
    assert_eq!(bench.vectors(), [[8, 260, 8, 264]]);
}

#[test]
fn every_order_ends_the_mode() {
    // GAM hides a line of its CANCEL menu by putting GNOP2 over the character mode order.
    for order in ["2A80", "2AC0 2A81", "2A84", "2AEC 0100 2A81", "2A01", "2A42", "2A77"] {
        let bench = frame(&format!("2A02 4000 0000 0010 0010 {order} 0020 0020"));
        assert_eq!(bench.vectors(), [[0, 0, 16, 16]], "{order}");
    }
    assert_eq!(frame("2A02 4000 0000 0010 2A02 0020 0020").vectors(), [[0, 0, 32, 32]]);
}

#[test]
fn a_start_skips_to_the_first_order_at_an_even_address() {
    let mut bench = Bench::running("2A81 002A 8100 2A81");
    assert_eq!(bench.sense(), "0040 0002");
    for address in [1, 2, 3] {
        bench.start(address);
        assert_eq!(bench.sense(), "0040 0008");
    }
}

#[test]
fn stores_ignore_the_low_bit_and_a_stored_position_is_lit_and_in_whole_raster_units() {
    let mut bench = Bench::running("2A02 4123 0FFF 2AEA 0101 2AEB 0105 2A81 2AEC 0106 BEEF 2A81");
    assert_eq!(bench.position(), "0120 0FFC");
    assert_eq!(bench.read(0x100, 8), "0120 0FFC 2A81 BEEF");
}

#[test]
fn a_subroutine_returns_through_a_stored_address() {
    let bench = Bench::running(
        "2A82 2A02 4100 0100  2AEB 0026 0012 2AFF 0020  2AEB 0026 0000 2AFF 0020 0000 0000
         2A05 1500 2AFF 0000",
    );
    assert_eq!(bench.vectors(), [[256, 256, 296, 256], [296, 256, 336, 256]]);
}

#[test]
fn a_screen_holds_74_by_52_basic_characters_or_49_by_35_large() {
    for (order, size, columns, lines, lowest) in
        [("2A44", Size::Basic, 74, 52, 12), ("2A45", Size::Large, 49, 35, 12)]
    {
        let padding = if columns * lines % 2 == 0 { "00" } else { "" };
        let full = "C1".repeat(columns * lines);
        let text = frame(&format!("2A02 4000 0FFC {order} {full} C2 {padding}")).picture().text;
        assert_eq!(text.len(), lines + 1);
        assert!(text[..lines].iter().all(|run| run.text.len() == columns && run.size == size));
        assert_eq!(text[lines - 1].at, point(0, lowest));
        assert_eq!((text[lines].at, &*text[lines].text), (point(0, 4092), "B"));
    }
}

#[test]
fn nulls_take_no_room_and_a_new_line_may_touch_an_order() {
    let bench = frame("2A02 4100 0800 2A44 C100 00C2 4015 2A40 1581 FFC3");
    let text = bench.picture().text;
    assert_eq!(bench.text(), ["AB", "A C"]);
    assert_eq!([text[0].at, text[1].at], [point(256, 2048), point(0, 1888)]);
}

#[test]
fn a_stopped_buffer_shows_nothing() {
    let mut bench = frame("2A02 4000 0000 0010 0010");
    bench.stop(0);
    assert!(bench.vectors().is_empty());
}
