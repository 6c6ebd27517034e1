//! What IBM's error recovery (IGE0010A) needs of a failure, and what a reset leaves.

use super::{commands::*, display::*, orders::*};
use crate::{
    harness::{
        Guest, LINE,
        buffers::no_buffer,
        channel::{Status::*, *},
        local::DEVICE_END,
    },
    support::Daemon,
};

fn start_a_picture(display: &mut Display) {
    display.run(&[stop(0), write(&bytes(&[GSRT, GEPM, 8, 8, GTRU, 0])), start(0)]);
    display.shows("running", true);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_refusal_is_unit_check_alone_with_one_reason() {
    let mut display = Display::attach("2250", &[]);
    start_a_picture(&mut display);
    let need_a_stop = [
        write(&[0; 2]),
        read(2),
        Ccw::input(READ_CURSOR, SLI, 2),
        immediate(INSERT_CURSOR),
        immediate(REMOVE_CURSOR),
        read_position(),
    ];
    let unknown = [immediate(0x17), Ccw::output(0x05, SLI, &[0]), Ccw::input(0x16, SLI, 1)];
    for (commands, reason) in [(&need_a_stop[..], 0x02), (&unknown, 0x80)] {
        for refused in commands {
            let outcome = display.guest.run(&chain(&[immediate(NO_OP), refused.clone(), stop(0)]));
            let ending = (outcome.status, outcome.ccw, outcome.stored.len());
            assert_eq!(ending, (Refused(reason), 1, 0), "{:02X}", refused.code);
            assert_eq!(display.sense()[..2], [reason, 0]);
        }
    }
    display.shows("running", true);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_display_is_not_ready_without_the_daemon_and_says_when_it_is_back() {
    let mut display = Display::attach("2250", &[]);
    start_a_picture(&mut display);
    let Display { mut guest, daemon } = display;
    let address = daemon.line().to_string();
    drop(daemon);
    assert_eq!(guest.run(&[stop(0)]).status, Refused(0x40));

    let daemon = Daemon::start(&["--terminal", "2250", "--listen", &address]);
    assert_eq!(guest.interruption(), (LINE, DEVICE_END));
    start_a_picture(&mut Display { guest, daemon });
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_reset_stops_the_buffer_and_frees_the_keyboards_but_devinit_does_not() {
    let mut display = Display::attach("2250", &[]);
    for reset in [Guest::system_reset, Guest::ipl] {
        start_a_picture(&mut display);
        display.enter("{pf1}");
        reset(&mut display.guest);
        display.shows("running", false);
        display.shows("locked", false);

        // No part of a write that the reset cuts reaches the buffer.
        let cut =
            [Ccw { flags: CC, ..stop(0) }, Ccw::output(WRITE, CD | PCI, &[0; 2]), no_buffer()];
        display.guest.start(&cut);
        display.guest.wait_for_pci();
        reset(&mut display.guest);
        assert_eq!(display.run(&[stop(0), read(2)]), bytes(&[GSRT]));
    }

    start_a_picture(&mut display);
    let before = display.guest.log().len();
    display.guest.command("devinit 0040");
    // The daemon may refuse the new connection until it has seen the old one close.
    display.guest.wait_for_log_after(before, "the 2250 answers");
    assert_eq!(display.sense()[0], 0x02);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_log_says_that_the_daemon_has_another_terminal() {
    let Display { mut guest, daemon: graphic } = Display::attach("2250", &["--displays", "2"]);
    let (local, remote) = (Daemon::start(&["--attachment", "local"]), Daemon::start(&[]));
    for (device, daemon, option, complaint) in [
        ("0041 2260", graphic, "", "device= names a 2250, not a 2260"),
        ("0042 2250", local, "", "device= names a 2260, not a 2250"),
        ("0043 2250", remote, "timeout=500", "with --terminal 2250"),
    ] {
        guest.command(&format!("attach {device} connect={} device=A1 {option}", daemon.line()));
        guest.wait_for_log(complaint);
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_reset_enables_a_3250s_keyboards_and_zeroes_the_beams_registers() {
    let mut display = Display::attach("3250", &[]);
    display.run(&[stop(0), write(&bytes(&[GSRT, 0x0008, GEPM, 8, 8, GTRU, 0])), start(0)]);
    display.shows("locked", true);
    display.guest.system_reset();
    display.shows("locked", false);
    assert_eq!(display.run(&[read_position()]), [0; 4]);
}
