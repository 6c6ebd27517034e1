//! "Extended Start Regeneration Timer (GSRTE) Order".

use ibm2848_code::local::GraphicModel;
use ibm2848_graphic_unit::KeyError;

use super::{refreshing, running};
use crate::{bench::Bench, time::frame_time};

const DISABLED: &str = "2A82 0008 2AFF 0000";

#[test]
fn both_timer_orders_give_46_frames_a_second() {
    for order in ["2A82", "2A82 0000"] {
        assert_eq!(frame_time(GraphicModel::Ibm3250, order), 1_000_000 / 46);
    }
}

#[test]
fn it_takes_750_microseconds() {
    // The first pass lasts 21,739 µs, and GEOS is in it only if it begins sooner.
    for (no_ops, has_ended) in [(10_494, true), (10_495, false)] {
        let mut bench = running(&format!("2A82 0000 {} 2A81", "2A80".repeat(no_ops)));
        assert_eq!(bench.interrupt().is_some(), has_ended);
    }
}

#[test]
fn gsrt_is_gsrte_if_the_next_byte_has_its_third_bit_off_and_only_on_a_3250() {
    assert_eq!(running("2A82 C008 2AFF 0000").press("{end}"), Err(KeyError::Disabled));
    assert_eq!(running("2A82 2008 2AFF 0000").press("{end}"), Ok(()));
    assert_eq!(Bench::running(DISABLED).press("{end}"), Ok(()));
}

#[test]
fn it_has_an_address_only_with_the_m_bit() {
    assert_eq!(running("2A82 0003 2A81").sense(), "0040 0006");
    assert_eq!(running("2A82 0004 2A81 2A81").sense(), "0040 0008");
}

#[test]
fn the_keyboards_stay_disabled_over_a_stop_and_until_one_of_four_things() {
    let enablers: [fn(&mut Bench); 5] = [
        |bench| [false, true].into_iter().for_each(|is_on| bench.unit.set_switched_on(is_on)),
        |bench| bench.unit.reset(bench.id),
        |bench| bench.start(0x100),
        |bench| bench.write(0x2000, "0003 FFFF 0006 0002 0002 2A80"),
        |bench| bench.write(0x2000, "0003 FFFF 0006 0002 0002 0000"),
    ];
    for enable in enablers {
        let mut bench = refreshing(&format!("{DISABLED} {} 2AFF 0100", "00".repeat(248)));
        bench.start(0xFFFF);
        bench.stop(0x2000);
        assert_eq!(bench.press("{pf1}"), Err(KeyError::Disabled));
        enable(&mut bench);
        bench.wait(50);
        assert_eq!(bench.press("{pf1}"), Ok(()));
    }
    let mut bench = running(DISABLED);
    bench.stop(0);
    assert_eq!(bench.press("A"), Err(KeyError::Disabled));
}

#[test]
fn the_test_branches_while_the_register_is_busy() {
    // The address has its low and high bits on, which are ignored.
    let mut bench = running("2A82 0004 800B 2AFF 0000 2A02 4800 0800 2A44 C2E4 E2E8 2AFF 0000");
    assert!(bench.text().is_empty());
    bench.press("{end}").unwrap();
    assert_eq!(bench.interrupt_soon(), Some(0x80));
    assert_eq!(bench.text(), ["BUSY"]);
    bench.manual_input();
    assert!(bench.text().is_empty());
}

#[test]
fn the_table_of_simulated_keys() {
    for (flags, register) in [("0005", "A012 34"), ("0006", "9012 34"), ("000F", "4012 34")] {
        let mut bench = running(&format!("2A82 {flags} 800B 2AFF 0006 1234"));
        assert_eq!([bench.interrupt(), bench.interrupt_soon()], [Some(0x80), None]);
        assert_eq!(bench.manual_input(), register);
        assert!(bench.display().is_running());
    }
}

#[test]
fn a_set_waits_in_the_dark_for_a_busy_register_and_fills_it_again_at_once() {
    let mut bench = running("2A82 0005 0000 2A00 0800 0800 2AFF 0000");
    assert_eq!([bench.interrupt_soon(), bench.interrupt()], [Some(0x80), None]);
    assert_eq!((bench.picture().points.len(), bench.unit.deadline()), (0, None));
    assert_eq!(bench.manual_input(), "A02A 82");
    assert_eq!(bench.interrupt(), Some(0x80));
}

#[test]
fn a_start_forgets_a_set_that_waits() {
    let mut bench = running("2A82 0005 0000 2AFF 0000 2A82 2AFF 000A");
    assert_eq!(bench.interrupt_soon(), Some(0x80));
    bench.start(0x0A);
    bench.manual_input();
    assert_eq!(bench.interrupt_soon(), None);
}

#[test]
fn it_makes_detects_immediate_again() {
    let mut bench = running("2A82 0000 2A00 0800 0800 2A83 2A85 2AFF 0000");
    bench.tap(2048, 2048);
    assert_eq!(bench.interrupt_soon(), Some(0x82));
}

#[test]
fn a_deferred_detect_reaches_the_host_as_a_key_and_the_picture_stays() {
    // As its first note advises: disable and test in one frame, and set in the next.
    let mut bench = refreshing(
        "2A82 0000 0014  2AFF 0014  07FF 0000 0000 0000 0000
         2A83 2A00 0800 0800 2AFD 0000  2AEC 0002 000C 2AEC 0008 0030 2AFF 0000
         2AEC 0002 000F 2AEC 0004 000A 2AEC 0008 0046 2AFF 0014
         2AEC 0002 0000 2AEC 0004 0014 2AEC 0008 0014 2AFF 0014",
    );
    for _ in 0..2 {
        bench.tap(2048, 2048);
        assert_eq!(bench.interrupt_soon(), Some(0x80));
        assert_eq!(bench.picture().points.len(), 1);
        assert_eq!(bench.manual_input(), "4007 FF");
        assert_eq!((bench.interrupt_soon(), bench.display().lock()), (None, None));
    }
}

#[test]
fn detects_are_queued_with_the_keyboards_disabled_and_then_sent_as_one_key() {
    let mut bench = refreshing(
        "2A82 0008 0032 2A83
         2A00 0400 0400 2AFD 0018  2AEC 0034 0001
         2A00 0800 0800 2AFD 0000  2AEC 0036 0002  2AEC 0002 000F 2AFF 0000  07FF",
    );
    bench.tap(1024, 1024);
    assert_eq!((bench.interrupt_soon(), bench.press("{end}")), (None, Err(KeyError::Disabled)));
    bench.tap(2048, 2048);
    assert_eq!(bench.interrupt_soon(), Some(0x80));
    assert_eq!([bench.read(0x34, 4), bench.manual_input()], ["0001 0002", "4007 FF"]);
}

#[test]
fn the_real_keys_give_what_they_give_without_the_feature() {
    let mut bench = refreshing("2A82 0000 2AFF 0000");
    for (key, register) in [("{end}", "A000 00"), ("{cancel}", "9000 00"), ("{pf31}", "401F FF")] {
        bench.press(key).unwrap();
        assert_eq!((bench.interrupt_soon(), &*bench.manual_input()), (Some(0x80), register));
    }
}
