//! Both keyboards, the cursor and its fields.

use ibm2848_graphic_unit::{Key, KeyError, Keys};

use crate::bench::Bench;

/// `N` protected at 0A, four blanks at 0E, `M` protected, and `XY` at 18.
fn form() -> Bench {
    let mut bench = Bench::running(
        "2A82 2A02 4000 0FFC 2A44 D500 2A40 4040 4040 2A44 D400 2A40 E7E8 2AFF 0000",
    );
    bench.insert_cursor(0x0E);
    bench.start(0);
    bench
}

#[test]
fn characters_go_in_at_the_cursor_with_no_interrupt() {
    let mut bench = form();
    bench.press("a¢{backspace}{not}").unwrap();
    assert_eq!(bench.text(), ["NA¬  MXY"]);
    assert_eq!((bench.cursors(), bench.picture().room), (vec![(1, 4)], 2));
    assert!(bench.unit.has_typing(bench.id));
    assert_eq!(bench.interrupt_soon(), None);
    bench.stop(0x0E);
    assert_eq!(bench.get(0x06, 4), "C15F 1A");
}

#[test]
fn only_jump_leaves_a_field() {
    let mut bench = form();
    for (keys, column) in [("{left}", 2), ("ABCDE{advance}", 5), ("{jump}", 7), ("Z\t", 2)] {
        bench.press(keys).unwrap();
        assert_eq!(bench.cursors(), [(1, column)], "{keys}");
    }
    assert_eq!(bench.text(), ["NABCEMZY"]);
}

#[test]
fn a_cursor_on_a_null_works_but_is_not_shown() {
    let mut bench = form();
    bench.write(0x0E, "0000 0000");
    bench.insert_cursor(0x0E);
    bench.start(0);
    bench.press("AB").unwrap();
    assert_eq!(bench.cursors(), []);
    assert_eq!(bench.picture().unlit_cursor.map(|cursor| cursor.at.place()), Some((1, 4)));
    bench.press("{backspace}").unwrap();
    assert_eq!((bench.cursors(), bench.text()), (vec![(1, 3)], vec!["NABMXY".to_owned()]));
}

#[test]
fn a_protected_field_or_no_cursor_takes_no_character() {
    let mut bench = form();
    bench.stop(0x0E);
    assert_eq!(bench.press("A"), Err(KeyError::Stopped));
    bench.get(0x1F, 2);
    bench.start(0);
    assert_eq!(bench.press("A{end}"), Err(KeyError::NoCursor));
    bench.insert_cursor(0x0A);
    bench.start(0);
    assert_eq!(bench.press("A"), Err(KeyError::Protected));
    bench.press("{jump}A").unwrap();
    assert_eq!(bench.text(), ["NA   MXY"]);
}

#[test]
fn a_keyboard_moves_only_a_cursor_of_its_own_program() {
    let mut bench = form();
    bench.select(1).write(0x100, "2A82 2A02 4000 0FFC 2A40 4040 2AFF 0100");
    bench.insert_cursor(0x10A);
    bench.start(0x100);
    bench.press("Q").unwrap();
    assert_eq!(bench.text(), ["Q"]);
    assert_eq!(bench.select(0).text(), ["N    MXY"]);
}

#[test]
fn a_key_that_interrupts_locks_both_keyboards_until_it_is_read() {
    for (key, code) in
        [("{end}", "A000 00"), ("{cancel}", "9000 00"), ("{pf0}", "4000 FF"), ("{pf31}", "401F FF")]
    {
        let mut bench = form();
        bench.press(key).unwrap();
        assert_eq!([bench.interrupt_soon(), bench.interrupt()], [Some(0x80), None]);
        assert!(bench.display().is_running());
        bench.stop(0);
        bench.start(0);
        assert_eq!([bench.press("A"), bench.press("{pf1}")], [const { Err(KeyError::Locked) }; 2]);
        assert_eq!([bench.manual_input(), bench.manual_input()], [code, "0000 00"]);
        bench.press("A").unwrap();
    }
}

#[test]
fn such_a_key_waits_for_a_timer_order_unless_the_buffer_is_stopped() {
    let mut bench = Bench::running("2AFF 0000");
    bench.press("{end}").unwrap();
    assert_eq!(bench.interrupt_soon(), None);
    bench.stop(0);
    assert_eq!(bench.interrupt(), Some(0x80));
    bench.manual_input();
    bench.press("{pf2}").unwrap();
    assert_eq!(bench.interrupt(), Some(0x80));
}

#[test]
fn keys_are_pressed_all_or_none() {
    let mut bench = form();
    assert_eq!(bench.press("AB{end}C"), Err(KeyError::AfterInterrupt));
    assert_eq!(
        bench.unit.press(bench.id, &[Key::Character('A'), Key::Character('[')]),
        Err(KeyError::NoSuchKey('['))
    );
    assert!(bench.unit.press(bench.id, &[Key::Character('A'), Key::Function(32)]).is_err());
    assert_eq!(bench.interrupt_soon(), None);
    assert_eq!(bench.picture(), form().picture());
}

#[test]
fn names_are_read_in_any_case_and_a_wrong_one_lists_the_right() {
    let keys: Keys = "hi!{ENTER}{right}{left}{Pf7}{cent}".parse().unwrap();
    assert_eq!(keys.to_string(), "HI!{end}{advance}{backspace}{pf7}¢");
    let error = |written: &str| written.parse::<Keys>().unwrap_err().to_string();
    assert_eq!(error("{"), "no such key: this keyboard has no '{'");
    assert_eq!(
        error("{pf32}"),
        "no such key: \"pf32\" is none of {end} {cancel} {jump} {advance} {backspace} {enter} \
         {right} {left} and {pf0} to {pf31}"
    );
}

#[test]
fn a_wipe_takes_back_what_was_typed_and_leaves_what_the_host_wrote() {
    let mut bench = form();
    bench.press("PIN{jump}12{left}3").unwrap();
    bench.write(0x0F, "C8");
    bench.start(0);
    bench.press("{end}").unwrap();
    bench.hold(0, 4092, true);
    bench.unit.wipe(bench.id);
    assert_eq!(bench.interrupt_soon(), None);
    assert_eq!((bench.cursors(), bench.text()), (vec![(1, 2)], vec!["N H  MXY".to_owned()]));
    assert_eq!((bench.display().lock(), bench.display().pen()), (None, None));
}
