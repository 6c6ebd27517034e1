//! Each of BTAM's channel programs against the daemon, through the stock 2703 and through the 2701.

use serde_json::json;

use crate::{
    harness::{
        Guest,
        btam::*,
        channel::{Status::*, *},
        stock_2703,
    },
    support::{Daemon, free_address, wait_for},
};

const FIRST: &str = "main.A0.A0";
const SECOND: &str = "main.A0.A1";
const PRINTER: &str = "main.A0.A2";

/// A guest, its 2848, and the bytes that this adapter stores for the 2848's responses.
struct Line {
    guest: Guest,
    daemon: Daemon,
    ack: u8,
    eot: u8,
}

impl Line {
    fn stock() -> Self {
        let daemon = Daemon::start(&["--wire", "hercules-2703"]);
        let mut guest = Guest::stock(&stock_2703(daemon.line()));
        assert_eq!(guest.run(&[Ccw::control(ENABLE)]).status, Normal);
        Self { guest, daemon, ack: 0x2D, eot: 0x37 }
    }

    fn module(flags: &[&str], options: &str) -> Self {
        let daemon = Daemon::start(flags);
        let guest = Guest::with_module(&format!("0040 2701 connect={} {options}", daemon.line()));
        Self { guest, daemon, ack: ACK, eot: EOT }
    }

    #[track_caller]
    fn expect(&mut self, program: &[Ccw], outcome: &Outcome) {
        assert_eq!(&self.guest.run(program), outcome);
    }

    /// Expects a read program to end on its last CCW with `message`.
    #[track_caller]
    fn expect_message(&mut self, program: &[Ccw], message: &[u8]) {
        let residual = ROOM - u16::try_from(message.len()).unwrap();
        self.expect(program, &Normal.at(program.len() - 1).leaving(residual).storing(message));
    }

    /// Expects a program to go to its end, with an ACK for each of its reads.
    #[track_caller]
    fn expect_written(&mut self, program: &[Ccw]) {
        let acks = vec![self.ack; program.iter().filter(|ccw| ccw.code == READ).count()];
        self.expect(program, &Normal.at(program.len() - 1).storing(&acks));
    }

    #[track_caller]
    fn expect_negative_poll(&mut self) {
        let negative = Exception.at(3).leaving(1).with_incorrect_length().storing(&[self.eot]);
        self.expect(&read_initial(GENERAL_POLL), &negative);
    }
}

fn polls(mut line: Line) {
    line.expect_negative_poll();
    line.daemon.press(FIRST, "{start}ONE{enter}");
    line.daemon.press(SECOND, "{start}TWO 2{enter}");

    line.expect_message(&read_initial(GENERAL_POLL), b"\x02\xA0\xAF\xAE\xA5\x03");
    line.expect_message(&read_repeat(), &message(0xA0, "ONE"));
    assert!(line.daemon.is_locked(FIRST));
    line.expect_message(&read_continue(), &message(0xA1, "TWO 2"));
    assert!(!line.daemon.is_locked(FIRST));
    assert_eq!(line.daemon.rows(FIRST)[0], " ONE▬", "START is gone, and ENTER's mark stays");
    line.expect(&read_continue(), &Exception.at(1).leaving(ROOM - 1).storing(&[line.eot]));
    assert!(!line.daemon.is_locked(SECOND));
}

fn acknowledgements(mut line: Line) {
    line.daemon.press(SECOND, "{start}KEEP{enter}");
    line.expect_message(&read_initial(0xA1), &message(0xA1, "KEEP"));
    line.expect_written(&write_negative());
    line.expect_message(&read_initial(0xA1), &message(0xA1, "KEEP"));
    line.expect_written(&write_positive());
    line.expect_negative_poll();
    assert!(!line.daemon.is_locked(SECOND));
}

fn reads_with_reset(mut line: Line) {
    line.daemon.press(FIRST, "{start}A{enter}");
    line.expect(&with_reset(read_initial(0xA0)), &Normal.at(5).storing(&message(0xA0, "A")));
    line.expect_negative_poll();

    line.daemon.press(FIRST, "{start}B{enter}");
    line.expect_message(&read_initial(0xA0), &message(0xA0, "B"));
    line.expect(&with_reset(read_repeat()), &Normal.at(2).storing(&message(0xA0, "B")));
    line.expect_negative_poll();

    line.daemon.press(FIRST, "{start}C{enter}");
    line.daemon.press(SECOND, "{start}D{enter}");
    line.expect_message(&read_initial(GENERAL_POLL), &message(0xA0, "C"));
    line.expect(&with_reset(read_continue()), &Normal.at(2).storing(&message(0xA1, "D")));
    line.expect_negative_poll();
}

fn skip(mut line: Line) {
    line.daemon.press(FIRST, "{start}UNSEEN{enter}");
    line.expect(&[select(0xA0, 0x40), read_skip()].concat(), &Normal.at(3).leaving(ROOM - 9));
}

fn writes(mut line: Line) {
    line.expect_written(&write_initial(0xA0, "ONE "));
    line.expect_written(&write_continue("TWO\n"));
    line.expect_written(&with_reset(write_continue("THREE")));
    line.expect_written(&write_at_line(0xA0, 12, "LAST"));
    line.expect_written(&with_reset(write_at_line(0xA0, 3, "THIRD")));
    line.expect_written(&with_reset(write_initial(0xA0, " ROW")));
    let rows = line.daemon.rows(FIRST);
    assert_eq!(rows[..4], ["ONE TWO▲", "THREE", "THIRD ROW", ""]);
    assert_eq!(rows[11], "LAST");

    line.expect_written(&write_erase(0xA0, "FRESH"));
    assert_eq!(line.daemon.rows(FIRST).concat(), "FRESH");
    line.expect_written(&with_reset(write_erase(0xA1, "NAME? ]")));
    assert_eq!(line.daemon.rows(SECOND).concat(), "NAME? ▶");
}

fn full_screen(mut line: Line) {
    let screen: String = ('#'..='?').chain('A'..='Z').cycle().take(960).collect();
    line.expect_written(&write_erase(0xA0, &screen));
    assert_eq!(line.daemon.rows(FIRST).concat(), screen);
    line.expect_message(&read_buffer(0xA0), &message(0xA0, &screen));
    line.expect(&with_reset(read_buffer(0xA0)), &Normal.at(5).storing(&message(0xA0, &screen)));
}

fn printing(mut line: Line) {
    line.expect_message(&read_initial(0xA2), &message(0xA2, ""));
    line.expect_written(&with_reset(write_continue("RESERVED\n")));
    line.expect_written(&with_reset(write_initial(0xA2, "ADDRESSED\n")));
    let paper = line.daemon.get(&format!("/api/stations/{PRINTER}/paper"));
    assert_eq!(paper.lines().collect::<Vec<_>>(), ["RESERVED", "ADDRESSED"]);

    line.daemon.put(&format!("/api/stations/{PRINTER}/printer"), &json!({ "state": "busy" }));
    line.expect(&write_initial(0xA2, "LATER"), &Exception.at(3).storing(&[line.eot]));
}

fn absent_device(mut line: Line) {
    let outcome = line.guest.run(&read_initial(0xA7));
    assert_eq!((outcome.status, outcome.ccw), (TIME_OUT, 3));
    line.expect_negative_poll();
}

macro_rules! on_both_adapters {
    ($($conversation:ident),+) => {$(
        mod $conversation {
            #[test]
            #[ignore = "needs Hercules"]
            fn stock_2703() {
                super::$conversation(super::Line::stock());
            }

            #[test]
            #[ignore = "needs Hercules and the module"]
            fn module_2701() {
                super::$conversation(super::Line::module(&[], ""));
            }
        }
    )+};
}

on_both_adapters!(
    polls,
    acknowledgements,
    reads_with_reset,
    skip,
    writes,
    full_screen,
    printing,
    absent_device
);

#[test]
#[ignore = "needs Hercules and the module"]
fn a_printer_that_is_not_ready_is_a_data_check_only_on_the_2701() {
    let answers = [(Line::module(&[], ""), DATA_CHECK, NAK), (Line::stock(), Exception, 0x37)];
    for (mut line, status, stored) in answers {
        line.daemon
            .put(&format!("/api/stations/{PRINTER}/printer"), &json!({ "state": "not-ready" }));
        line.expect(&write_initial(0xA2, "NO PAPER"), &status.at(3).storing(&[stored]));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_screen_goes_both_ways_in_buffers_of_44_bytes() {
    let mut line = Line::module(&[], "");
    let screen: String = ('A'..='Z').cycle().take(960).collect();
    let block = [vec![STX], ascii8(&screen), vec![ETX]].concat();
    let mut buffers: Vec<Ccw> = block.chunks(44).map(|part| Ccw::output(WRITE, CD, part)).collect();
    buffers.last_mut().unwrap().flags = CC | SLI;
    let response = |flags| vec![Ccw::input(READ, flags, 1)];
    line.expect_written(&[select(0xA0, 0xE0), response(CC), buffers, response(0)].concat());
    assert_eq!(line.daemon.rows(FIRST).concat(), screen);

    // 963 bytes fill 21 buffers, and 39 bytes of the next.
    let read = [select(0xA0, 0x50), vec![Ccw::input(READ, CD, 44); 23]].concat();
    let outcome = Normal.at(3 + 21).leaving(5).with_incorrect_length();
    line.expect(&read, &outcome.storing(&message(0xA0, &screen)));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_time_out_allows_for_a_paced_line() {
    // The text takes 4 s to go in, and the time-out is 2 s.
    let mut line = Line::module(&["--baud", "1200"], "");
    let text = "SLOW".repeat(120);
    line.expect_written(&write_erase(0xA0, &text));
    assert_eq!(line.daemon.rows(FIRST).concat(), text);

    line.daemon.press(SECOND, &format!("{{start}}{text}{{enter}}"));
    line.expect_message(&read_initial(0xA1), &message(0xA1, &text));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn odd_parity_and_none_work_when_both_ends_have_them() {
    for parity in ["odd", "none"] {
        polls(Line::module(&["--parity", parity], &format!("parity={parity}")));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_daemon_may_dial_and_calls_again_after_a_time_out() {
    let address = free_address().to_string();
    let mut guest = Guest::with_module(&format!("0040 2701 listen={address}"));
    assert_eq!(guest.run(&write_negative()).status, INTERVENTION_REQUIRED);

    let daemon = Daemon::start(&["--connect", &address]);
    let mut line = Line { guest, daemon, ack: ACK, eot: EOT };
    for text in ["FIRST CALL", "SECOND CALL"] {
        wait_for("a call", || (line.guest.run(&write_negative()).status == Normal).then_some(()));
        line.expect_written(&write_erase(0xA0, text));
        assert_eq!(line.daemon.rows(FIRST)[0], text);
        assert_eq!(line.guest.run(&read_initial(0xA7)).status, TIME_OUT);
    }
}
