//! The light pen.

use std::fmt::Write;

use crate::bench::{Bench, point};

/// A vector from (1000, 1000) to (2000, 1000), whose own data is 6 bytes in.
const VECTOR: &str = "2A02 43E8 03E8 07D0 03E8";

fn frame(orders: &str) -> Bench {
    Bench::running(&format!("2A82 {orders} 2AFF 0000"))
}

#[test]
fn a_vector_is_seen_within_27_units_of_any_part_of_it() {
    for (x, y, is_seen) in [
        (1500, 1027, true),
        (1500, 1028, false),
        (973, 1000, true),
        (2020, 1020, false),
        (500, 500, false),
    ] {
        let mut bench = frame(VECTOR);
        bench.tap(x, y);
        assert_eq!(bench.interrupt_soon(), is_seen.then_some(0x82), "{x}, {y}");
        assert_eq!(bench.display().is_running(), !is_seen);
    }
}

#[test]
fn a_detect_gives_the_vectors_address_and_end() {
    let mut bench = frame(VECTOR);
    bench.tap(1500, 1000);
    bench.wait(25);
    assert_eq!([bench.sense(), bench.position()], ["0080 0008", "07D0 03E8"]);
}

#[test]
fn a_detect_gives_the_characters_own_address_and_the_next_ones_centre() {
    for (x, y, sense, position) in [
        (3976, 4092, "00A0 000A", "0FC0 0FFC"),
        (4005, 4060, "00A0 000B", "0FF8 0FFC"),
        (4088, 4092, "00A0 000C", "0000 0FAC"),
    ] {
        let mut bench = frame("2A02 4F88 0FFF 2A44 E6E6 E640");
        bench.tap(x, y);
        assert_eq!(bench.interrupt_soon(), Some(0x82));
        assert_eq!([bench.sense(), bench.position()], [sense, position]);
    }
}

#[test]
fn a_blank_gives_no_light() {
    let mut bench = frame("2A02 4800 0800 2A44 C140 C200");
    bench.tap(2104, 2048);
    assert_eq!(bench.interrupt_soon(), None);
}

#[test]
fn each_closing_of_the_switch_gives_one_detect() {
    let mut bench = frame(VECTOR);
    bench.hold(1500, 1000, false);
    assert_eq!(bench.interrupt_soon(), None);
    bench.hold(1500, 3000, true);
    assert_eq!(bench.interrupt_soon(), None);
    bench.hold(1500, 1000, true);
    assert_eq!(bench.interrupt_soon(), Some(0x82));
    bench.start(8);
    assert_eq!(bench.interrupt_soon(), None);
    assert_eq!(bench.vectors().len(), 1);

    bench.hold(1500, 1000, false);
    bench.hold(1500, 1000, true);
    bench.unit.hold_pen(bench.id, None);
    assert_eq!(bench.interrupt_soon(), Some(0x82), "released before the beam came");
    bench.start(8);
    assert_eq!(bench.interrupt_soon(), None);
}

#[test]
fn a_press_outlasts_a_hosts_update_but_not_a_long_stop_or_a_frame_that_misses_it() {
    for (pause, interrupt) in [(50, Some(0x82)), (1500, None)] {
        let mut bench = frame(VECTOR);
        bench.stop(0);
        bench.tap(1500, 1000);
        bench.wait(pause);
        bench.start(0);
        assert_eq!(bench.interrupt_soon(), interrupt);
    }
    let mut bench = frame("");
    bench.tap(1500, 1000);
    bench.wait(60);
    bench.run(0, &format!("2A82 {VECTOR} 2AFF 0000"));
    assert_eq!(bench.interrupt_soon(), None);
}

#[test]
fn gdpd_hides_from_the_pen_until_gesd_or_the_next_frame() {
    for (orders, interrupt) in [
        (format!("2A85 {VECTOR}"), None),
        (format!("2A85 2A84 {VECTOR}"), Some(0x82)),
        (format!("{VECTOR} 2A85"), Some(0x82)),
        (format!("2A85 2A83 2A84 {VECTOR}"), Some(0x82)),
        (format!("{VECTOR} 2A83"), Some(0x82)),
    ] {
        let mut bench = frame(&orders);
        bench.tap(1500, 1000);
        assert_eq!(bench.interrupt_soon(), interrupt, "{orders}");
    }
}

#[test]
fn after_gensd_an_open_switch_detects_in_every_frame_and_a_tap_once() {
    let mut bench = frame(&format!("2A86 {VECTOR}"));
    bench.hold(1500, 1000, false);
    for _ in 0..3 {
        assert_eq!(bench.interrupt_soon(), Some(0x82));
        bench.start(0x0A);
    }
    bench.unit.hold_pen(bench.id, None);
    bench.start(0);
    bench.tap(1500, 1000);
    assert_eq!(bench.interrupt_soon(), Some(0x82));
    bench.start(0);
    assert_eq!(bench.interrupt_soon(), None);
}

#[test]
fn gpdi_raises_a_deferred_detect_at_the_address_after_it() {
    let mut bench = frame(&format!("2A83 {VECTOR} 2A44 C1C2 2A87"));
    bench.tap(1500, 1000);
    assert_eq!(bench.interrupt_soon(), Some(0x82));
    assert_eq!(bench.sense(), "0080 0014");
}

#[test]
fn gtdd_and_gtnd_test_a_deferred_detect_and_forget_it() {
    // Each jumps over the letter A.
    for (order, unseen, seen) in [("2AFC", "AB", "B"), ("2AFD", "B", "AB")] {
        let mut bench = frame(&format!("2A83 2A86 {VECTOR} {order} 0018 2A44 C100 2A44 C200 2A87"));
        assert_eq!(bench.text(), [unseen]);
        bench.hold(1500, 1000, false);
        assert_eq!(bench.interrupt_soon(), None);
        assert_eq!(bench.text(), [seen]);
    }
}

#[test]
fn a_loop_of_characters_with_no_timer_finds_the_pen_anywhere() {
    let flood = format!("2A02 4000 0FFC 2A44 {} 2AFF 0006", "E6".repeat(52));
    for (x, y, next) in [(0, 4095, "0038 0FFC"), (2030, 2040, "0818 07DC"), (4095, 0, "0000 0FFC")]
    {
        let mut bench = Bench::running(&flood);
        bench.wait(300);
        assert_eq!(bench.picture().rows(), vec!["W".repeat(74); 52]);
        bench.tap(x, y);
        assert_eq!(bench.interrupt_soon(), Some(0x82));
        assert_eq!(bench.position(), next);
    }
}

#[test]
fn a_program_in_the_buffer_follows_a_moving_pen_and_rests_with_it() {
    // Tries its place and the four beside it, and stores the first that the pen sees.
    let mut orders = "2A82 2A86 2A83 2A00 0800 0800 2AFC 0000".to_owned();
    for increment in ["1500", "ED14", "EDEC", "15EC"] {
        write!(orders, " 2A04 {increment} 2AFC 0034").unwrap();
    }
    let mut bench = Bench::running(&format!("{orders} 2AFF 0000 2AEA 0008 2AFF 0000"));
    for x in (2048..=3008).step_by(20) {
        bench.hold(x, 2048, false);
        bench.wait(25);
    }
    assert_eq!(bench.interrupt_soon(), None);
    assert_eq!(bench.picture().points, [point(3008, 2048)]);
    assert_eq!(bench.unit.deadline(), None);
    assert_eq!(bench.read(8, 4), "0BC0 0800");
}
