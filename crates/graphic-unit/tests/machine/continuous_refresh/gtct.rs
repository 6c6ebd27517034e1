//! "Transfer on Count (GTCT) Order".

use super::running;
use crate::bench::Bench;

#[test]
fn the_example_floods_the_screen_with_40_times_40_characters() {
    let forty = "E6".repeat(40);
    let mut bench =
        running(&format!("2A82 2A02 2AEC 003A 0028  2A44 {forty}  2A81 2AFB 000A 0028  2AFF 0000"));
    for _ in 0..3 {
        assert_eq!(bench.text().concat(), "W".repeat(1600));
        assert_eq!(bench.interrupt_soon(), None);
    }
}

#[test]
fn it_counts_down_in_the_buffer_and_ignores_the_low_and_high_bits_of_its_address() {
    let mut bench = running("2A05 0300 2A81 2AFB 8001 0005 2A81");
    assert_eq!([bench.sense(), bench.position()], ["0040 000E", "0014 0000"]);
    assert_eq!(bench.read(0x0A, 2), "0000");
}

#[test]
fn a_count_of_zero_is_65536_and_each_takes_370_microseconds() {
    let mut bench = running("2A81 2AFB 0000 0000 2A81");
    bench.wait(65_536 * 370 / 1000 - 25);
    assert_eq!([bench.interrupt(), bench.interrupt_soon()], [None, Some(0x82)]);
}

#[test]
fn a_long_count_shows_its_figure_once() {
    let picture = running("2A02 4000 0000 0100 0100 2A81 2AFB 0000 0000 2AFF 0000").picture();
    assert_eq!((picture.vectors.len(), picture.is_cut_off), (1, true));
}

#[test]
fn it_cancels_a_deferred_detect() {
    let mut bench =
        running("2A82 2A83 2A00 0800 0800 2AEC 0016 0001 2A81 2AFB 0000 0001 2A87 2AFF 0000");
    bench.tap(2048, 2048);
    assert_eq!(bench.interrupt_soon(), None);
}

#[test]
fn a_2250_takes_it_for_geos() {
    assert_eq!(Bench::running("2A81 2AFB 0000 0002").sense(), "0040 0002");
}
