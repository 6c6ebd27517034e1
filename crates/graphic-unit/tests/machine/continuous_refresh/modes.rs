//! "Mode Switching", chapter 3 and appendix A.

use ibm2848_code::local::GraphicModel;
use ibm2848_graphic_unit::KeyError;

use super::{TEXT, refreshing, running};
use crate::bench::Bench;

#[test]
fn the_table_of_set_buffer_address_register_commands() {
    // Whether the mode is on, and the program runs; the command; and the sense and program after it.
    for (is_on, runs, code, operand, sense, runs_after) in [
        (false, false, 0x27, "0002", "0200 0002", true),
        (true, false, 0x27, "0002", "0210 0002", true),
        (false, false, 0x27, "FFFF", "0210 0000", false),
        (false, true, 0x27, "FFFF", "0210 0000", true),
        (true, true, 0x07, "0002", "0010 0002", true),
        (true, false, 0x07, "0002", "0010 0002", false),
        (false, true, 0x07, "0002", "0000 0002", false),
        (true, true, 0x07, "FFFF", "0000 0000", false),
        (false, true, 0x07, "FFFF", "0000 0000", false),
    ] {
        let mut bench = running(TEXT);
        if !runs {
            bench.stop(0);
        }
        if is_on {
            bench.start(0xFFFF);
        }
        bench.must(code, operand);
        assert_eq!((&*bench.sense(), bench.display().is_running()), (sense, runs_after));
    }
}

#[test]
fn the_mode_is_each_displays_own_and_a_2250_has_none() {
    let mut bench = refreshing(TEXT);
    assert_eq!(bench.sense(), "0010 2000");
    assert_eq!(bench.select(1).sense(), "0000 0000");

    let mut older = Bench::new(GraphicModel::Ibm2250Model3);
    older.start(0xFFFF);
    assert_eq!(older.sense()[..4], *"0200");
}

#[test]
fn commands_that_need_a_stop_are_taken_while_the_picture_stays_if_the_running_bit_is_off() {
    let mut bench = refreshing(TEXT);
    assert_eq!(bench.read(0x0A, 2), "C1C2");
    bench.insert_cursor(0x0B);
    assert_eq!((bench.text(), bench.cursors()), (vec!["AB".to_owned()], vec![(27, 39)]));
    bench.stop(0x0A);
    assert_eq!(bench.get(0x06, 4), "C11A");
    bench.stop(0x0B);
    bench.get(0x1F, 2);
    assert_eq!(bench.cursors(), []);

    bench.start(0xFFFF);
    for code in [0x02, 0x06, 0x0F, 0x1F, 0x12] {
        assert_eq!(bench.ask(code, 2).status.bits(), 0x02);
    }
    assert_eq!(bench.send(0x01, "0003 FFFF 0000").status.bits(), 0x02);
    assert_eq!(bench.sense()[..4], *"0210");
}

#[test]
fn read_position_gives_zeros_in_the_mode_and_after_a_reset() {
    let mut bench = refreshing(TEXT);
    assert_eq!(bench.position(), "0000 0000");
    bench.stop(0xFFFF);
    assert_eq!(bench.position(), "0870 0800");
    bench.unit.reset(bench.id);
    assert_eq!(bench.position(), "0000 0000");
}

#[test]
fn a_program_that_ends_ends_the_mode_and_interrupts_only_if_the_running_bit_is_on() {
    let deferred = "2A82 2A83 2A00 0800 0800 2A87 2AFF 0000";
    let ends_on_detect = "2A82 2A83 2A00 0800 0800 2AFD 0000 2A81";
    for (orders, sense) in
        [(TEXT, "00A0 000A"), (deferred, "0080 000C"), (ends_on_detect, "0040 0010")]
    {
        for is_running_bit_on in [false, true] {
            let mut bench = refreshing(orders);
            if is_running_bit_on {
                bench.start(0);
            }
            bench.tap(2048, 2048);
            assert_eq!(bench.interrupt_soon(), is_running_bit_on.then_some(0x82));
            assert_eq!((&*bench.sense(), bench.display().is_running()), (sense, false));
        }
    }
}

#[test]
fn the_address_after_geos_is_odd_if_the_last_one_set_was() {
    let mut bench = running("2A80 2A81");
    bench.start(1);
    assert_eq!(bench.sense(), "0040 0005");

    let to_odd = "2A82 2A83 2A00 0800 0800 2AFD 0000 2AFF 0013 2A81";
    for (mut bench, receiver, sense) in [
        (running(to_odd), None, "0040 0015"),
        (refreshing(to_odd), Some(0x2000), "0040 0014"),
        (refreshing(to_odd), Some(0x2001), "0040 0015"),
    ] {
        receiver.inspect(|address| bench.stop(*address));
        bench.tap(2048, 2048);
        bench.wait(50);
        assert_eq!(bench.sense(), sense);
    }
}

#[test]
fn a_start_at_a_real_address_resets_a_pending_attention_with_or_without_unit_check() {
    let mut bench = running(TEXT);
    bench.tap(2048, 2048);
    bench.wait(50);
    bench.start(0);
    assert_eq!(bench.interrupt(), None);
    for (address, interrupt) in [(0, None), (0xFFFF, Some(0x80))] {
        bench.press("{end}").unwrap();
        bench.wait(50);
        bench.start(address);
        assert_eq!(bench.interrupt(), interrupt);
    }
}

#[test]
fn a_reset_ends_the_mode_and_the_picture_but_a_silent_host_does_not() {
    let mut bench = refreshing(TEXT);
    bench.wait(60_000);
    assert_eq!(bench.text(), ["AB"]);
    bench.unit.reset(bench.id);
    assert_eq!((bench.text().len(), &*bench.sense()), (0, "0000 0000"));
}

#[test]
fn each_cancel_raises_one_interrupt() {
    let mut bench = refreshing(TEXT);
    bench.press("{cancel}").unwrap();
    assert_eq!([bench.interrupt_soon(), bench.interrupt_soon()], [Some(0x80), None]);
    assert_eq!(bench.press("{cancel}"), Err(KeyError::Locked));
    assert_eq!(bench.manual_input(), "9000 00");
    assert_eq!(bench.interrupt_soon(), None);
}

#[test]
fn undefined_orders_and_data_outside_a_mode_are_ignored() {
    let bench = running("2A82 F0F0 2A33 0100 0100 2A02 4000 0000 0010 0010 2AFF 0000");
    assert_eq!(bench.vectors(), [[0, 0, 16, 16]]);
}

#[test]
fn powering_down_removes_a_picture_that_the_host_has_left() {
    let mut bench = refreshing(TEXT);
    bench.unit.set_switched_on(false);
    bench.unit.set_switched_on(true);
    assert_eq!([bench.interrupt(), bench.interrupt()], [Some(0x04), None]);
    assert_eq!((bench.text().len(), &*bench.sense()), (0, "0000 0000"));
}

#[test]
fn the_address_after_gpdi_is_odd_if_the_last_one_set_was() {
    for (receiver, sense) in [(0x2000, "0080 000C"), (0x2001, "0080 000D")] {
        let mut bench = refreshing("2A82 2A83 2A00 0800 0800 2A87 2AFF 0000");
        bench.stop(receiver);
        bench.tap(2048, 2048);
        bench.wait(50);
        assert_eq!(bench.sense(), sense);
    }
}

#[test]
fn no_operation_the_alarm_and_the_lamps_are_as_ever_in_the_mode() {
    let mut bench = refreshing(TEXT);
    bench.start(0xFFFF);
    bench.get(0x03, 1);
    bench.get(0x0B, 1);
    bench.must(0x1B, "8000 0001");
    assert_eq!((bench.display().alarms(), bench.display().lamps().collect()), (1, vec![0, 31]));
    assert_eq!((bench.text(), &bench.sense()[..4]), (vec!["AB".to_owned()], "0210"));
}
