//! After a system reset or an IPL in the middle of a command, the new guest's first program works.

use serde_json::json;

use crate::{
    harness::{
        Guest, LINE,
        btam::*,
        buffers::no_buffer,
        channel::{Status::*, *},
        local::{ATTENTION, ebcdic},
    },
    peer::{PATIENT, Peer, addressing, block},
    support::{Daemon, free_address, wait_for},
};

const STATION: &str = "main.A0.A0";
const UNTIL_RESET: &str = "timeout=600000 bufferwait=600000";
const RESETS: [fn(&mut Guest); 2] = [Guest::system_reset, Guest::ipl];

fn hello() -> Outcome {
    Normal.at(4).leaving(ROOM - 8).storing(&message(0xA0, "HELLO"))
}

/// Starts a program, and returns once the channel has come to its PCI.
fn begin(guest: &mut Guest, program: &[Ccw]) {
    guest.start(program);
    guest.wait_for_pci();
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_read_leaves_neither_its_data_nor_its_status_to_the_new_guest() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    // More rounds than Hercules has threads for its devices.
    guest.command("devtmax 2");
    for reset in RESETS {
        let late = block("@LATE");
        for (before, after) in [(&[][..], &[][..]), (&late[..3], &[]), (&late[..3], &late[3..])] {
            guest.start(&with_reset(read_initial(0xA0)));
            peer.expect(&addressing(b' ')).send(before);
            reset(&mut guest);
            peer.offer(after);

            guest.start(&read_initial(0xA0));
            peer.expect_hang_up();
            peer.expect(&addressing(b' ')).send(&block("@HELLO"));
            assert_eq!(guest.finish(), hello());
        }
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_daemon_serves_the_new_guest_whatever_the_old_one_was_waiting_for() {
    let with_pci = |mut program: Vec<Ccw>, at: usize| {
        program[at].flags |= PCI;
        program
    };
    let first_of = |program: Vec<Ccw>, count: usize| [&program[..count], &[no_buffer()]].concat();
    let waits = [
        ("an answer", with_pci(read_initial(0xA7), 3)),
        ("a buffer to read into", with_pci(first_of(read_initial(0xA0), 4), 3)),
        ("a buffer to write", with_pci(first_of(write_initial(0xA1, ""), 5), 4)),
    ];
    for (flags, listens) in [(&[][..], false), (&["--baud", "2400"], false), (&[], true)] {
        let address = free_address().to_string();
        let (flag, option) =
            if listens { ("--connect", "listen") } else { ("--listen", "connect") };
        let mut guest = Guest::with_module(&format!("0040 2701 {option}={address} {UNTIL_RESET}"));
        let daemon = Daemon::start(&[&[flag, &address], flags].concat());
        for ((what, program), reset) in waits.iter().zip(RESETS.into_iter().cycle()) {
            daemon.press(STATION, "{erase}{start}HELLO{enter}");
            begin(&mut guest, program);
            reset(&mut guest);
            assert_eq!(guest.run(&read_initial(0xA0)), hello(), "{what}, {flags:?} {flag}");
            guest.run(&write_positive());
            wait_for("the keyboard", || (!daemon.is_locked(STATION)).then_some(()));
        }
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_paced_line_that_is_still_carrying_a_write_serves_the_next_program() {
    let daemon = Daemon::start(&["--baud", "1200"]);
    let mut guest = Guest::with_module(&format!("0040 2701 connect={}", daemon.line()));
    let halt = |guest: &mut Guest| {
        guest.halt();
        guest.finish();
    };
    for (word, cut_short) in [("RESET", Guest::system_reset as fn(&mut Guest)), ("HALT.", halt)] {
        daemon.press(STATION, "{erase}{start}HELLO{enter}");
        guest.start(&write_erase(0xA1, &word.repeat(80)));
        daemon.wait_for_text("main.A0.A1", word);
        cut_short(&mut guest);
        assert_eq!(guest.run(&read_initial(0xA0)), hello(), "{word}");
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_local_display_takes_no_part_of_the_old_guests_chain_for_the_new_ones() {
    let daemon = Daemon::start(&["--attachment", "local"]);
    let statement = format!("0040 2260 connect={} device=A0 {UNTIL_RESET}", daemon.line());
    let mut guest = Guest::with_module(&statement);
    for reset in RESETS {
        daemon.press(STATION, "{erase}");
        begin(&mut guest, &[Ccw::output(WRITE, CD | PCI, &ebcdic("OLD")), no_buffer()]);
        reset(&mut guest);
        assert_eq!(guest.run(&[Ccw::output(WRITE, 0, &ebcdic("NEW¢"))]), Normal.at(0));
        assert_eq!(daemon.rows(STATION)[0], "NEW▶");

        daemon.press(STATION, "OLD{enter}");
        assert_eq!(guest.interruption(), (LINE, ATTENTION));
        begin(&mut guest, &[Ccw::input(READ, CD | PCI, 1), no_buffer()]);
        reset(&mut guest);
        daemon.press(STATION, "{erase}{start}NEW{enter}");
        assert_eq!(guest.interruption(), (LINE, ATTENTION));
        assert_eq!(guest.run(&[Ccw::input(READ, 0, 3)]), Normal.at(0).storing(&ebcdic("NEW")));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_busy_local_printer_prints_the_new_guests_line() {
    let daemon = Daemon::start(&["--attachment", "local"]);
    let mut guest = Guest::with_module(&format!("0040 1053 connect={} device=A2", daemon.line()));
    let set = |state| daemon.put("/api/stations/main.A0.A2/printer", &json!({ "state": state }));
    let print = |text| [Ccw::output(WRITE, PCI, &ebcdic(text))];
    for reset in RESETS.into_iter().cycle().take(6) {
        set("busy");
        begin(&mut guest, &print("OLD\n"));
        reset(&mut guest);
        begin(&mut guest, &print("NEW\n"));
        set("ready");
        assert_eq!(guest.finish(), Normal.at(0));
    }
    assert_eq!(daemon.get("/api/stations/main.A0.A2/paper").matches("NEW").count(), 6);
}
