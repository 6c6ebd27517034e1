//! A 2250 as MVS's console: NIP's at IPL, DIDOCS', and recovery management's last message.

use serde_json::json;

use super::{commands::*, display::*, orders::*};
use crate::harness::{channel::*, local::ebcdic};

const END: u8 = 0xA0;

/// The consoles suppress incorrect length in every CCW.
fn restart(address: u16) -> Ccw {
    Ccw { flags: SLI, ..start(address) }
}

fn manual_input() -> Ccw {
    Ccw { flags: SLI, ..read_manual_input() }
}

fn top_left() -> Vec<u8> {
    bytes(&[GSRT, GEVM, BLANK, 4095, GECP])
}

fn blank_filled(text: &str, length: usize) -> Vec<u8> {
    ebcdic(&format!("{text:length$}"))
}

#[test]
#[ignore = "needs Hercules and the module"]
fn nip_asks_for_the_system_parameters_on_a_model_1() {
    const ENTRY: u16 = 0x02AC;
    // The entry area's Y of 160 is nearest to this row.
    const ENTRY_ROW: usize = 49;
    let mut console = Display::attach("2250", &["--model", "1"]);
    let prompt = "IEA101A SPECIFY SYSTEM PARAMETERS";
    let screen = |second: &str| {
        let messages = [blank_filled(prompt, 74), blank_filled(second, 8 * 74)].concat();
        let entry = [bytes(&[GEVM, BLANK, 160, GECF]), blank_filled("", 148)].concat();
        [top_left(), messages, entry, bytes(&[GTRU, 0])].concat()
    };
    let await_reply = [stop(ENTRY), immediate(INSERT_CURSOR), restart(0)];

    // IEAVNPM2.
    console.run(&[&[stop(0), write(&screen("")[..836])], &await_reply[..]].concat());
    console.shows_row(0, prompt);
    console.enter("R 00,CLPA{end}");
    console.shows_row(ENTRY_ROW, "R 00,CLPA");

    let take = [manual_input(), stop(ENTRY), read(81), stop(ENTRY), write(&blank_filled("", 81))];
    let stored = console.run(&[&take[..], &await_reply].concat());
    assert_eq!((stored[0], &stored[3..]), (END, &blank_filled("R 00,CLPA", 81)[..]));
    console.shows_row(ENTRY_ROW, "");
    console.shows("locked", false);

    console.run(&[&[stop(0), write(&screen("IEA940I")[..602])], &await_reply[..]].concat());
    console.shows_row(1, "IEA940I");

    // IEECSUB.
    let (head, tail) = (bytes(&[GSRT, GEVM, BLANK, 2048, GECF]), bytes(&[GTRU, 0]));
    let message = ebcdic("IGF910W MACHINE CHECK.");
    console.run(&[
        stop(0),
        write(&head),
        write(&message),
        write(&tail),
        restart(0),
        immediate(ALARM),
    ]);
    console.shows_row(26, "IGF910W MACHINE CHECK.");
    console.shows_row(0, "");
    console.shows("alarms", 1);
}

/// A line of IEECDCM's: nulls fill it, and new line ends it.
fn line(text: &str) -> Vec<u8> {
    let mut line = ebcdic(text);
    line.resize(73, 0);
    [line, vec![0x15]].concat()
}

#[test]
#[ignore = "needs Hercules and the module"]
fn didocs_takes_commands_keys_and_the_pen_in_its_share_of_the_buffer() {
    const SHARE: u16 = 0x1000;
    const MESSAGES: u16 = SHARE + 10;
    const INSTRUCTION: u16 = SHARE + 3562;
    const ENTRY: u16 = SHARE + 3638;
    let mut console = Display::attach("2250", &[]);
    let messages: Vec<u8> = (1..=47).flat_map(|number| line(&format!("{number:2}  JOB"))).collect();
    let entry = [bytes(&[GECF]), blank_filled("", 148)].concat();
    let warning = [bytes(&[GECP]), blank_filled("IEE163I MODE R", 74)].concat();
    let screen = [top_left(), messages, line(""), line(""), entry, warning, bytes(&[GTRU, SHARE])];
    assert_eq!(screen.concat().len(), 3866);

    // IEECVETP and IEECVETQ.
    let cursor = [stop(ENTRY), immediate(INSERT_CURSOR)];
    let first = [manual_input(), immediate(ALARM), stop(SHARE), write(&screen.concat())];
    let lamps = Ccw::output(SET_INDICATORS, SLI, &[0x60, 0, 0, 0]);
    console.run(&[&first[..], &cursor, &[lamps, restart(SHARE)]].concat());
    console.shows_row(46, "47  JOB");
    console.shows_row(51, "IEE163I MODE R");
    console.shows("lamps", json!([1, 2]));

    // A message may go out before the attention has been dealt with.
    console.enter("D A,L{end}");
    console.run(&[stop(INSTRUCTION), write(&line("IEE152I ENTER")), restart(SHARE)]);
    console.shows_row(48, "IEE152I ENTER");
    console.shows_row(49, "D A,L");
    assert_eq!(console.run(&[manual_input(), restart(SHARE)])[0], END);
    let command = console.run(&[&cursor[..], &[stop(ENTRY), read(148), restart(SHARE)]].concat());
    assert_eq!(command, blank_filled("D A,L", 148));
    let blank = [stop(ENTRY), write(&blank_filled("", 148))];
    console.run(&[&blank[..], &cursor, &[restart(SHARE)]].concat());
    console.shows_row(49, "");

    console.enter("{pf2}");
    assert_eq!(console.run(&[manual_input(), restart(SHARE)])[..2], [0x40, 2]);

    // The O of the twelfth line's JOB.
    console.press_pen(5 * 56, 4095 - 11 * 80);
    assert_eq!(console.await_stop(), bytes(&[0x00A0, MESSAGES + 11 * 74 + 5]));
    console.run(&[restart(SHARE)]);
    console.shows_row(11, "12  JOB");

    console.run(&[Ccw::input(STOP, SLI, 2).at(0)]);
    console.shows_row(11, "");
}
