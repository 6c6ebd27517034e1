//! How fast programs run, and when they need not be run.

use std::time::Duration;

use ibm2848_code::local::GraphicModel;

use crate::bench::Bench;

/// The microseconds from the start of the first frame to that of the second.
pub fn frame_time(model: GraphicModel, orders: &str) -> u128 {
    let mut bench = Bench::new(model);
    bench.run(0, &format!("{orders} 2AFF 0000"));
    bench.press("{end}").unwrap();
    while bench.interrupt().is_none() {
        bench.unit.advance_to(bench.unit.deadline().unwrap());
    }
    bench.unit.now().as_micros()
}

#[test]
fn the_timer_gives_40_frames_a_second() {
    assert_eq!(frame_time(GraphicModel::Ibm2250Model3, "2A82"), 25_000);
}

#[test]
fn a_program_that_ends_does_so_by_the_times_of_its_steps() {
    for (order, data, each) in [
        ("2A80", "2A80", 2),
        ("2A05", "2100 E100", 16),
        ("2A04", "2100 E100", 18),
        ("2A02", "0FFC 0000 0000 0000", 200),
        ("2A02", "0800 0000 0000 0000", 106),
    ] {
        // GEOS is in the first pass only if it begins within the first 25 ms.
        let most = (24_999 - 2) / each;
        for (times, has_ended) in [(most, true), (most + 1, false)] {
            let mut bench = Bench::running(&format!("{order} {} 2A81", data.repeat(times)));
            assert_eq!(bench.interrupt().is_some(), has_ended, "{data} {times} times");
            assert_eq!(bench.interrupt_soon().is_some(), !has_ended);
        }
    }
}

#[test]
fn a_host_that_restarts_after_each_frame_is_paced_by_the_timer_and_its_picture_shows() {
    let mut bench = Bench::running("2A82 2A02 4000 0000 0100 0100 2A81");
    for frame in 1..=3 {
        assert_eq!(bench.interrupt(), Some(0x82));
        bench.start(0);
        assert_eq!(bench.vectors(), [[0, 0, 256, 256]]);
        assert_eq!(bench.unit.deadline(), Some(Duration::from_millis(25 * frame)));
        bench.wait(25);
    }
}

#[test]
fn a_program_that_only_repeats_itself_has_no_deadline() {
    let long_frame = format!("2A82 2A02 {} 2AFF 0000", "0FFC 0FFC 0000 0000".repeat(4000));
    for orders in [
        "2A82 2A02 4000 0000 0100 0100 2AFF 0000",
        "2A82 2AEC 0100 1111 2AEC 0100 2222 2AFF 0000",
        "2AFF 0000",
        "2A05 0300 2AFF 0000",
        "0000",
        &long_frame,
    ] {
        let mut bench = Bench::running(orders);
        bench.tap(3000, 1000);
        bench.wait(5000);
        assert_eq!(bench.unit.deadline(), None, "{}", &orders[..4]);
        assert!(bench.display().is_running());
        bench.unit.advance_to(Duration::MAX);
    }
}

#[test]
fn a_loop_with_no_timer_shows_its_figure_once_and_in_order() {
    let mut bench = Bench::running("2A02 4000 0000 0100 0000 0100 0100 0000 0000 2AFF 0000");
    bench.wait(70);
    assert_eq!(bench.vectors(), [[0, 0, 256, 0], [256, 0, 256, 256], [256, 256, 0, 0]]);
}

#[test]
fn a_program_that_blinks_goes_on_blinking() {
    // Each frame turns the transfer at 02 to the other branch.
    let mut bench = Bench::running(
        "2A82 2AFF 0006  2AEB 0004 001A 2A02 4000 0000 2A44 C100 2AFF 0000  2AEB 0004 0006 2AFF 0000",
    );
    bench.wait(1000);
    for expected in [0, 1, 0, 1] {
        assert_eq!(bench.text().len(), expected);
        bench.wait(25);
    }
}

#[test]
fn one_displays_store_wakes_another_that_shares_the_buffer() {
    let mut bench = Bench::running("2A82 2A80 2AFF 0000");
    bench.select(1).run(0x100, "2A82 2A80 2AFF 0100");
    bench.wait(200);
    bench.unit.take_changed().count();
    bench.select(2).run(0x200, "2AEC 0002 2A81 2A81");
    assert!(bench.unit.take_changed().any(|id| id.index() == 0));
    assert_eq!(bench.select(0).interrupt_soon(), Some(0x82));
    assert_eq!(bench.select(1).interrupt(), None);
}
