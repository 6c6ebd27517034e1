//! "Batched Write Command".

use ibm2848_code::local::GraphicModel;

use super::{TEXT, refreshing};
use crate::bench::Bench;

#[test]
fn the_example_of_a_batched_write_operation() {
    let mut bench = Bench::new(GraphicModel::Ibm3250);
    bench.write(0x2200, "2A82 2A02 4800 0800 2AFF 2300");
    bench.write(0x2310, "2AFF 2200");
    bench.start(0xFFFF);
    bench.write(
        0x2000,
        "0001 2200 001A  2300 0008 2A40 C1C2 2AFF 2310  2400 000A 0102 0304 0506 0708 090A",
    );
    assert_eq!(bench.sense(), "0010 2200");
    assert_eq!(bench.text(), ["AB"]);
    bench.write(0x2000, "0003 FFFF 0006  2302 0002 C3C4");
    assert_eq!(bench.text(), ["CD"]);
    assert_eq!(bench.read(0x2400, 12), "0102 0304 0506 0708 090A 0000");
}

#[test]
fn each_type_with_and_without_a_restart_address() {
    for (runs, header, shown) in [
        (true, "0001 0100", Some("Z")),
        (true, "0001 FFFF", None),
        (true, "0003 0100", Some("AB")),
        (true, "0003 FFFF", Some("AB")),
        (false, "0003 0100", Some("Z")),
        (false, "0003 FFFF", None),
    ] {
        let mut bench = refreshing(TEXT);
        if !runs {
            bench.write(0x2000, "0001 FFFF 0000");
        }
        bench.write(
            0x2000,
            &format!("{header} 0014 0100 0010 2A82 2A02 4800 0800 2A44 E900 2AFF 0100"),
        );
        assert_eq!(bench.text().first().map(String::as_str), shown, "{header}");
        assert_eq!(bench.sense()[..4], *"0010");
    }
}

#[test]
fn an_odd_receiver_or_a_bad_header_ends_the_mode_and_unpacks_nothing() {
    for (receiver, header) in [
        (0x2001, "0003 FFFF 0006"),
        (0x2000, "0002 FFFF 0006"),
        (0x2000, "0007 FFFF 0006"),
        (0x2000, "0003 FFFF 01FB"),
        (0x7FF0, "0003 FFFF 000C"),
    ] {
        let mut bench = refreshing(TEXT);
        bench.write(receiver, &format!("{header} 000A 0002 E7E8"));
        assert!(!bench.display().is_running(), "{header}");
        assert_eq!((&bench.sense()[..4], bench.interrupt()), ("0000", None));
        assert_eq!(bench.read(0x0A, 2), "C1C2");
    }
}

#[test]
fn a_record_has_at_most_512_bytes_and_may_end_with_the_buffer() {
    let mut bench = refreshing(TEXT);
    bench.stop(0x7E00);
    let record = format!("0003 FFFF 01FA 3000 01F6 {} FFFF", "AA".repeat(502));
    assert_eq!(bench.send(0x01, &record).residual, 2);
    assert_eq!(bench.read(0x31F4, 4), "AAAA 0000");
    assert_eq!(bench.text(), ["AB"]);
}

#[test]
fn a_field_may_have_an_odd_address_and_an_odd_length_with_a_pad() {
    let mut bench = refreshing(TEXT);
    bench.write(0x2000, "0003 FFFF 000D  3001 0003 1122 33FF  3005 0001 44");
    assert_eq!(bench.read(0x3000, 8), "0011 2233 0044 0000");
}

#[test]
fn unpacking_ends_at_a_field_that_passes_the_buffer_or_the_record() {
    for field in ["8000 0002", "7FFF 0002", "3002 000A"] {
        let mut bench = refreshing(TEXT);
        bench.write(
            0x2000,
            &format!("0003 FFFF 0012  3000 0002 1111  {field} 2222  3004 0002 3333"),
        );
        assert_eq!(bench.read(0x3000, 6), "1111 0000 0000", "{field}");
        assert_eq!(bench.read(0x7FFE, 4), "0000 2A82");
        assert_eq!(bench.text(), ["AB"]);
    }
}

#[test]
fn the_headers_length_and_not_the_channels_count_says_how_much_is_unpacked() {
    let mut bench = refreshing(TEXT);
    bench.write(0x2000, "0003 FFFF 0006  3000 0002 1111  3002 0002 2222");
    assert_eq!(bench.read(0x3000, 4), "1111 0000");
    bench.write(0x2000, "0003 FFFF 000C");
    assert_eq!(bench.read(0x3000, 4), "1111 2222");
}

#[test]
fn the_record_removes_a_cursor_in_the_receiver_and_unpacking_removes_none() {
    let mut bench = refreshing(TEXT);
    bench.insert_cursor(0x0A);
    bench.insert_cursor(0x2001);
    bench.write(0x2000, "0003 FFFF 0006  000A 0002 E7E8");
    assert_eq!((bench.text(), bench.cursors().len()), (vec!["XY".to_owned()], 1));
    bench.stop(0x2000);
    assert_eq!(bench.get(0x06, 4), "0003 FFFF");
}

#[test]
fn unpacking_can_change_another_displays_program() {
    let mut bench = refreshing("2A82 2AFF 0000");
    bench.select(1).run(0x100, "2A82 2A02 4800 0800 2A44 C1C2 2AFF 0100");
    bench.select(0).write(0x2000, "0003 FFFF 0006  010A 0002 E7E8");
    assert_eq!(bench.select(1).text(), ["XY"]);
}
