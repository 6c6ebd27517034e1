//! A data chain has the effect of one command, and moves the buffer address no further.

use super::{commands::*, display::*, orders::bytes};
use crate::harness::{
    channel::{Status::*, *},
    local::ebcdic,
};

#[test]
#[ignore = "needs Hercules and the module"]
fn writes_and_reads_go_on_where_the_last_ccw_stopped() {
    // Three bytes before the end of a model 1's buffer.
    const AT: u16 = 0x1FFD;
    let mut display = Display::attach("2250", &["--model", "1"]);
    let text = ebcdic("ABCDEFGH");
    // The last CCW chains on to a sense, which shows where the buffer address has got to.
    let mut run = |parts: &[Ccw]| {
        let program = [&[Ccw { flags: CC, ..stop(AT) }], parts, &[sense()]].concat();
        display.guest.run(&program)
    };
    let then_at = |data: &[u8], address| [data, &bytes(&[0, address])].concat();

    let parts = [Ccw::output(WRITE, CD, &text[..1]), Ccw::output(WRITE, CC, &text[1..])];
    assert_eq!(run(&parts), Normal.at(3).storing(&then_at(&[], 5)));
    let parts = [(CD, 2), (CD | SKIP, 3), (CC, 2)].map(|(flags, n)| Ccw::input(READ, flags, n));
    assert_eq!(run(&parts), Normal.at(4).storing(&then_at(&ebcdic("ABFG"), 4)));

    run(&[Ccw::input(READ, CC, 4), Ccw::input(INSERT_CURSOR, CC, 2).at(0)]);
    let to_cursor = [ebcdic("ABCD"), vec![0x1A]].concat();
    let two = |first| [Ccw::input(READ_CURSOR, CD, first), Ccw::input(READ_CURSOR, CC | SLI, 9)];
    for first in [1, 4, 5] {
        assert_eq!(run(&two(first)), Normal.at(3).storing(&then_at(&to_cursor, 2)), "{first}");
    }
    let short = Normal.at(1).leaving(1).with_incorrect_length().storing(&to_cursor);
    assert_eq!(run(&two(6)), short);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_whole_buffer_goes_in_through_one_display_and_out_through_another() {
    let mut display = Display::attach("2250", &["--displays", "2"]);
    let line = display.daemon.line();
    display.guest.command(&format!("attach 0041 2250 connect={line} device=A1"));
    let data: Vec<u8> = (0x40..=0xFE).cycle().take(32 * 1024).collect();
    let mut program = vec![Ccw { flags: CC, ..stop(0) }];
    program.extend(data.chunks(4096).map(|page| Ccw::output(WRITE, CD, page)));
    program[8].flags = 0;
    assert_eq!(display.guest.run(&program), Normal.at(8));

    display.guest.select(0x0041);
    assert!(display.run(&[stop(0), read(32 * 1024)]) == data);
}
