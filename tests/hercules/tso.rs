//! TCAM's channel programs for a remote 2260 (226R), in the order of a TSO session and outside TSO.

use crate::{
    harness::{
        Guest,
        btam::{ACK, EOT, GENERAL_POLL, NAK, STX, message},
        buffers::{Units, reading, writing},
        channel::{Status::*, *},
        tcam::*,
    },
    peer::{PATIENT, Peer, block, even},
    support::Daemon,
};

const FIRST: &str = "main.A0.A0";
const SECOND: &str = "main.A0.A1";

/// As TSOMCP generates it: `PCI=(A,A)`, and one 60-byte unit to a buffer.
const BUFFERS: Units = Units { in_a_buffer: 1, pci: true };
const FIRST_BUFFER: u16 = 30;
const LATER_BUFFER: u16 = 37;
/// The instructions that it takes TCAM to come back with a buffer.
const DELAY: u32 = 20_000;

struct Tcam {
    guest: Guest,
    daemon: Daemon,
}

impl Tcam {
    fn open(flags: &[&str]) -> Self {
        let daemon = Daemon::start(flags);
        let mut guest = Guest::with_module(&format!("0040 2701 connect={}", daemon.line()));
        assert_eq!(guest.run(&[Ccw::control(NO_OP)]).status, Normal);
        Self { guest, daemon }
    }

    /// Runs `before` into buffers, and gives the status and all that was stored.
    fn receive(&mut self, before: &[Ccw]) -> (Status, Vec<u8>) {
        let first = Ccw::input(READ, CD | SLI, FIRST_BUFFER - 2);
        let units = [vec![first], reading(960, LATER_BUFFER)].concat();
        let outcome = self.guest.run_dynamic(&BUFFERS.after(before, &units).with_delay(DELAY));
        assert_eq!(outcome.channel_check, 0);
        (outcome.status, outcome.stored)
    }

    #[track_caller]
    fn send_block(&mut self, data: &[u8]) {
        let (first, rest) = data.split_at(data.len().min(FIRST_BUFFER.into()));
        let mut units = writing(WRITE, first, FIRST_BUFFER);
        if !rest.is_empty() {
            units[0].flags |= CD;
            units.extend(writing(WRITE, rest, LATER_BUFFER));
        }
        let write = BUFFERS.after(&[], &units).with_delay(DELAY);
        assert_eq!(self.guest.run_dynamic(&write), Normal.at(2 * (units.len() - 1)));
        assert_eq!(self.guest.run(&response()), Normal.at(0).leaving(8).storing(&[ACK]));
    }

    #[track_caller]
    fn select(&mut self, command: u8) {
        let selected = Normal.at(2).leaving(8).with_incorrect_length().storing(&[ACK]);
        assert_eq!(self.guest.run(&select(0xA0, command)), selected);
    }

    #[track_caller]
    fn write(&mut self, data: &[u8]) {
        assert_eq!(self.guest.run(&[Ccw::output(WRITE, SLI, data)]), Normal.at(0));
    }

    #[track_caller]
    fn expect_negative_poll(&mut self) {
        assert_eq!(self.receive(&poll(GENERAL_POLL)), (Exception, vec![EOT]));
    }

    /// TSO's prompt, the operator's entry, its poll and its acceptance.
    #[track_caller]
    fn converse(&mut self, entry: &str) {
        assert_eq!(self.receive(&prompt(0xA0)), (Exception, vec![ACK, ACK, EOT]));
        self.daemon.press(FIRST, &format!("{entry}{{enter}}"));
        assert_eq!(self.receive(&poll(0xA0)), (Normal, message(0xA0, entry)));
        self.write(&RESET);
        self.expect_negative_poll();
        assert!(!self.daemon.is_locked(FIRST));
    }
}

fn session(flags: &[&str]) {
    let mut tcam = Tcam::open(flags);
    tcam.expect_negative_poll();
    tcam.select(TO_ERASE);
    tcam.send_block(&framed("IKJ54012A ENTER LOGON -\n"));

    let logon = "LOGON HERC01/CUL8TR ACCT(2848) PROC(TSOLOGON) SIZE(1024) NOMAIL NONOTICES";
    tcam.converse(logon);
    let welcome = "HERC01 LOGON IN PROGRESS AT 09:00:00 ON JUNE 1, 1981";
    tcam.select(TO_WRITE);
    tcam.send_block(&framed(&format!("\n{welcome}\nNO BROADCAST MESSAGES\nREADY\n")));
    assert_eq!(
        tcam.daemon.rows(FIRST)[..6],
        [
            "IKJ54012A ENTER LOGON -▲",
            &format!(" {logon}▲"),
            &format!("{welcome}▲"),
            "NO BROADCAST MESSAGES▲",
            "READY▲",
            ""
        ]
    );

    // An entry of three rows, and then a new page.
    tcam.converse(&"SEND 'A LONG ENTRY' ".repeat(10));
    let erased = Normal.at(4).leaving(1).with_incorrect_length().storing(&[ACK, ACK]);
    assert_eq!(tcam.guest.run(&erase(0xA0)), erased);
    assert_eq!(tcam.daemon.rows(FIRST).concat(), "");

    // A retransmission may start with padding.
    tcam.select(TO_WRITE);
    tcam.send_block(&[&[PADDING; 3][..], &framed("READY\n")].concat());
    tcam.converse("LOGOFF");
    assert_eq!(tcam.daemon.rows(FIRST)[..3], ["READY▲", " LOGOFF▬", ""]);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_session_from_logon_to_logoff() {
    session(&[]);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_session_at_2400_baud() {
    session(&["--baud", "2400"]);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn outside_tso_a_lone_stx_accepts_a_message_and_leaves_the_screen_alone() {
    let mut tcam = Tcam::open(&[]);
    tcam.daemon.press(FIRST, "{start}HELLO{enter}");
    assert_eq!(tcam.receive(&poll(0xA0)), (Normal, message(0xA0, "HELLO")));
    tcam.write(&[STX]);
    tcam.expect_negative_poll();
    assert_eq!(tcam.daemon.rows(FIRST).concat(), " HELLO▬");
    assert!(!tcam.daemon.is_locked(FIRST));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_general_poll_is_repeated_and_continued() {
    let mut tcam = Tcam::open(&[]);
    let [one, two] = ["ONE ", "TWO "].map(|word| word.repeat(25));
    tcam.daemon.press(FIRST, &format!("{{start}}{one}{{enter}}"));
    tcam.daemon.press(SECOND, &format!("{{start}}{two}{{enter}}"));
    assert_eq!(tcam.receive(&poll(GENERAL_POLL)), (Normal, message(0xA0, &one)));
    assert_eq!(tcam.receive(&respond(NAK)), (Normal, message(0xA0, &one)));
    assert_eq!(tcam.receive(&respond(ACK)), (Normal, message(0xA1, &two)));
    assert_eq!(tcam.receive(&respond(ACK)), (Exception, vec![EOT]));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_generated_reply_needs_no_selection() {
    let mut tcam = Tcam::open(&[]);
    tcam.daemon.press(SECOND, "{start}WHO{enter}");
    assert_eq!(tcam.receive(&poll(0xA1)), (Normal, message(0xA1, "WHO")));
    let answered = Normal.at(1).leaving(1).with_incorrect_length().storing(&[ACK]);
    assert_eq!(tcam.guest.run(&generated_reply("\nUNKNOWN")), answered);
    assert_eq!(tcam.daemon.rows(SECOND)[..2], [" WHO▲", "UNKNOWN"]);
    tcam.expect_negative_poll();
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_text_that_got_nak_goes_again_behind_padding() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    for (padding, answer, status) in [(0, NAK, DATA_CHECK), (3, ACK, Normal)] {
        let data = [vec![PADDING; padding], framed("READY")].concat();
        assert_eq!(
            guest.run_dynamic(&BUFFERS.after(&[], &writing(WRITE, &data, 4))).status,
            Normal
        );
        peer.expect(&even(&vec![0x7F; padding])).expect(&block("READY")).send(&even(&[answer]));
        assert_eq!(guest.run(&response()), status.at(0).leaving(8).storing(&[answer]));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_recovery_from_lost_data_and_from_a_time_out_keeps_the_message() {
    let mut tcam = Tcam::open(&[]);
    tcam.daemon.press(FIRST, "{start}MORE THAN FITS{enter}");
    let whole = message(0xA0, "MORE THAN FITS");

    // Both are IGE0204G's.
    let too_short = [poll(0xA0), vec![Ccw::input(READ, SLI, 4)]].concat();
    assert_eq!(tcam.guest.run(&too_short), LOST_DATA.at(4).storing(&whole[..6]));
    let skipped = Normal.at(0).leaving(0xFFFF - 11).with_incorrect_length();
    assert_eq!(tcam.guest.run(&[Ccw::input(READ, SKIP, 0xFFFF)]), skipped);
    assert_eq!(tcam.receive(&respond(NAK)), (Normal, whole.clone()));
    tcam.write(&[EOT; 3]);

    assert_eq!(tcam.guest.run(&select(0xA7, TO_WRITE)).status, TIME_OUT);
    let reset = [Ccw::input(0x42, CC | SLI | SKIP, 960), Ccw::output(0x41, SLI, &[0; 1000])];
    assert_eq!(tcam.guest.run(&reset), Normal.at(1));
    assert_eq!(tcam.receive(&poll(0xA0)), (Normal, whole));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_halted_poll_needs_no_break_before_the_next_selection() {
    let daemon = Daemon::start(&[]);
    let guest = Guest::with_module(&format!("0040 2701 connect={} {PATIENT}", daemon.line()));
    let mut tcam = Tcam { guest, daemon };
    let mut unanswered = [poll(0xA7), reading(0, FIRST_BUFFER)].concat();
    unanswered[2].flags |= PCI;
    tcam.guest.start(&unanswered);
    tcam.guest.wait_for_pci();
    tcam.guest.halt();
    assert_eq!(tcam.guest.finish(), Exception.at(2).leaving(2).with_incorrect_length());

    tcam.select(TO_WRITE);
    tcam.send_block(&framed("BROADCAST"));
    assert_eq!(tcam.daemon.rows(FIRST)[0], "BROADCAST");
}
