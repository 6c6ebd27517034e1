//! Commands, status and sense.

use ibm2848_code::local::{Ending, GraphicModel, MAX_COUNT};
use ibm2848_graphic_unit::{Check, DisplayId, KeyError};

use crate::bench::Bench;

const IDLE: &str = "2A82 2AFF 0000";

fn stopped() -> Bench {
    Bench::new(GraphicModel::Ibm2250Model3)
}

fn refusal(ending: &Ending) -> (u8, u8, u16) {
    (ending.status.bits(), ending.sense.bits(), ending.residual)
}

#[test]
fn a_write_and_a_read_wrap_at_the_end_of_each_models_buffer() {
    for (model, last) in
        [(GraphicModel::Ibm2250Model1, 0x1FFF), (GraphicModel::Ibm2250Model3, 0x7FFF)]
    {
        let mut bench = Bench::new(model);
        bench.write(last, "11 22 33");
        assert_eq!(bench.sense(), "0000 0002");
        assert_eq!(bench.read(0, 2), "2233");
        assert_eq!(bench.read(0xFFFF, 2), "1122", "any address is taken");
        assert_eq!(bench.ask(0x02, u16::MAX).data.len(), usize::from(MAX_COUNT));
    }
}

#[test]
fn model_3s_share_a_buffer_but_not_its_address_register_and_model_1s_share_nothing() {
    for (model, seen) in
        [(GraphicModel::Ibm2250Model3, "ABCD"), (GraphicModel::Ibm2250Model1, "0000")]
    {
        let mut bench = Bench::new(model);
        bench.write(0x100, "ABCD EF01");
        assert_eq!(bench.select(3).read(0x100, 2), seen);
        assert_eq!(bench.select(0).sense(), "0000 0104");
    }
    let at = |device: &str| DisplayId::at(device.parse().unwrap()).map(DisplayId::index);
    assert_eq!(["A0", "A3", "A4"].map(at), [Some(0), Some(3), None]);
}

#[test]
fn a_running_buffer_refuses_with_unit_check_alone_and_no_command_reject() {
    let mut bench = Bench::running(IDLE);
    for code in [0x02, 0x06, 0x0F, 0x1F, 0x12] {
        assert_eq!(refusal(&bench.ask(code, 4)), (0x02, 0x02, 4), "{code:02X}");
    }
    assert_eq!(refusal(&bench.send(0x01, "2A81")), (0x02, 0x02, 2));
    assert_eq!(bench.sense(), "0200 0000");
    for code in [0x03, 0x0B, 0x0E] {
        assert_eq!(bench.ask(code, 3).status.bits(), 0x0C, "{code:02X}");
    }
    bench.must(0x1B, "00000000");
    bench.start(0);
    assert_eq!(bench.read(0, 2), "2A82");
}

#[test]
fn an_unknown_command_or_half_an_address_is_rejected_and_never_with_buffer_running() {
    let mut bench = Bench::running(IDLE);
    assert_eq!(refusal(&bench.ask(0x0A, 1)), (0x02, 0x80, 1));
    assert_eq!(refusal(&bench.send(0x07, "00")), (0x02, 0x80, 1));
    assert_eq!(bench.sense(), "8000 0000");
    bench.manual_input();
    assert_eq!(bench.sense(), "0200 0000");
}

#[test]
fn a_wrong_count_shows_as_a_residual_or_as_more() {
    let mut bench = stopped();
    let lengths = |ending: Ending| (ending.data.len(), ending.residual, ending.more);
    assert_eq!(lengths(bench.ask(0x04, 6)), (4, 2, false));
    assert_eq!(lengths(bench.ask(0x04, 1)), (1, 0, true));
    assert_eq!(lengths(bench.ask(0x0E, 4)), (3, 1, false));
    assert_eq!(lengths(bench.send(0x07, "0000 00")), (0, 1, false));
    assert_eq!(lengths(bench.send(0x1B, "FF")), (0, 0, true));
    assert_eq!(lengths(bench.ask(0x0B, 2)), (0, 2, false));
}

#[test]
fn read_cursor_ends_one_past_each_cursor_and_read_buffer_sees_none() {
    let mut bench = stopped();
    bench.write(0x10, "C1C2 C3C4 1AC6");
    bench.insert_cursor(0x11);
    bench.insert_cursor(0x13);
    assert_eq!(bench.read(0x10, 4), "C1C2 C3C4");
    bench.stop(0x10);
    assert_eq!(bench.get(0x06, 6), "C11A");
    assert_eq!(bench.sense(), "0000 0012");
    assert_eq!(bench.ask(0x06, 6).residual, 4);
    assert!(bench.ask(0x06, 1).more, "this 1A is data");
    assert!(!bench.ask(0x06, 1).incorrect_length());

    bench.write(0x11, "C2");
    bench.stop(0x13);
    bench.get(0x1F, 2);
    bench.stop(0x10);
    assert_eq!(bench.get(0x06, 4), "C1C2 C3C4");
}

#[test]
fn lamps_count_from_the_first_bit_and_alarms_are_counted() {
    let mut bench = stopped();
    bench.must(0x1B, "80 40 00 01");
    bench.get(0x0B, 2);
    assert_eq!(bench.display().lamps().collect::<Vec<_>>(), [0, 9, 31]);
    assert_eq!(bench.display().alarms(), 1);
    assert_eq!(bench.select(1).display().lamps().count(), 0);
}

#[test]
fn the_reason_for_a_stop_lasts_until_the_address_changes() {
    let mut bench = Bench::running("2A80 2A81");
    assert_eq!([bench.interrupt(), bench.interrupt()], [Some(0x82), None]);
    for code in [0x04, 0x0E, 0x12, 0x0B, 0x03] {
        bench.get(code, 4);
        assert_eq!(bench.sense(), "0040 0004");
    }
    bench.stop(8);
    assert_eq!(bench.sense(), "0000 0008");
}

#[test]
fn a_check_fails_the_next_command_or_stops_a_running_program() {
    for (check, sense) in [
        (Check::BusOut, "2000"),
        (Check::Equipment, "1000"),
        (Check::Data, "0800"),
        (Check::Output, "0004"),
        (Check::Input, "0002"),
    ] {
        let mut bench = stopped();
        bench.unit.fail(bench.id, check);
        assert_eq!(bench.send(0x07, "0000").status.bits(), 0x02);
        assert_eq!(bench.sense()[..4], *sense);
        bench.run(0, IDLE);
        bench.unit.fail(bench.id, check);
        assert_eq!(bench.interrupt(), Some(0x82));
        assert_eq!(bench.sense()[..4], *sense);
    }
}

#[test]
fn a_unit_that_is_off_needs_intervention_and_keeps_its_buffer() {
    let mut bench = Bench::running(IDLE);
    bench.unit.set_switched_on(false);
    assert!(!bench.display().is_running());
    assert_eq!(refusal(&bench.ask(0x03, 1)), (0x02, 0x40, 1));
    assert_eq!(bench.sense(), "4000 0000");
    assert_eq!(bench.press("{end}"), Err(KeyError::SwitchedOff));
    bench.unit.set_switched_on(true);
    assert_eq!(bench.read(0, 6), IDLE);
}
