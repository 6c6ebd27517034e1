//! Where Hercules' own 2703 falls short of a 2701, as docs/hercules.md lists it.

use crate::{
    harness::{
        Guest,
        btam::*,
        channel::{Status::*, *},
        stock_2703,
    },
    peer::Peer,
    support::{Daemon, wait_for},
};

const BISYNC_EOT: u8 = 0x37;

fn enabled() -> (Peer, Guest) {
    let peer = Peer::listen();
    let mut guest = Guest::stock(&stock_2703(peer.address()));
    assert_eq!(guest.run(&write_negative()).status, INTERVENTION_REQUIRED);
    assert_eq!(guest.run(&[Ccw::control(ENABLE)]).status, Normal);
    (peer, guest)
}

#[test]
#[ignore = "needs Hercules"]
fn after_a_lost_connection_the_daemon_must_do_the_dialling() {
    let (mut peer, mut guest) = enabled();
    guest.start(&read_repeat());
    peer.expect(&[NAK]).hang_up();
    assert_eq!(guest.finish().status, INTERVENTION_REQUIRED);
    assert_eq!(guest.run(&write_negative()).status, INTERVENTION_REQUIRED);

    let lport = format!("127.0.0.2:{}", peer.address().port());
    let daemon = Daemon::start(&["--wire", "hercules-2703", "--connect", &lport]);
    wait_for("the call", || (guest.run(&write_negative()).status == Normal).then_some(()));
    assert_eq!(guest.run(&write_erase(0xA0, "BACK")).status, Normal);
    assert_eq!(daemon.rows("main.A0.A0")[0], "BACK");
}

#[test]
#[ignore = "needs Hercules"]
fn it_rejects_write_break_and_read_clear() {
    let (_peer, mut guest) = enabled();
    for code in [0x41, 0x42] {
        assert_eq!(guest.run(&[Ccw::control(code)]).status, COMMAND_REJECT, "{code:02X}");
    }
}

#[test]
#[ignore = "needs Hercules"]
fn it_sees_nothing_wrong_in_can() {
    let (mut peer, mut guest) = enabled();
    let cancelled = message(0xA0, "A\x18");
    guest.start(&read_repeat());
    peer.expect(&[NAK]).send(&cancelled);
    assert_eq!(guest.finish(), Normal.at(1).leaving(ROOM - 5).storing(&cancelled));
}

#[test]
#[ignore = "needs Hercules"]
fn a_late_answer_makes_the_next_write_fail() {
    let (mut peer, mut guest) = enabled();
    assert_eq!(guest.run(&read_repeat()).status, TIME_OUT);
    peer.expect(&[NAK]).send(&[BISYNC_EOT]);
    let outcome = guest.run(&read_repeat());
    assert_eq!((outcome.status, outcome.ccw), (Exception, 0));
}

#[test]
#[ignore = "needs Hercules"]
fn in_3_13_a_write_goes_on_past_etx() {
    let (mut peer, mut guest) = enabled();
    let text = ascii8("\x02A\x03B");
    guest.run(&[Ccw::output(WRITE, SLI, &text)]);
    guest.run(&write_negative());
    let sent = if guest.is_hyperion() { &text[..3] } else { &text };
    peer.expect(sent).expect(&[EOT; 3]);
}
