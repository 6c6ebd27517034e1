//! What MVS does with a local 2260: TCAM's forms (226L), and the console from IPL to DIDOCS.

use std::{io::Write, net::TcpStream};

use crate::{
    harness::{
        Guest, LINE,
        buffers::{Units, reading, writing},
        channel::{Status::*, *},
        local::*,
    },
    support::Daemon,
};

const STATION: &str = "main.A0.A0";

struct Display {
    guest: Guest,
    daemon: Daemon,
}

impl Display {
    fn attach() -> Self {
        let daemon = Daemon::start(&["--attachment", "local"]);
        let guest = Guest::with_module(&format!("0040 2260 connect={} device=A0", daemon.line()));
        Self { guest, daemon }
    }

    #[track_caller]
    fn enter(&mut self, keys: &str) {
        self.daemon.press(STATION, &format!("{keys}{{enter}}"));
        assert_eq!(self.guest.interruption(), (LINE, ATTENTION));
    }

    /// Expects a program to go to its end, and gives what it stored.
    #[track_caller]
    fn run(&mut self, program: &[Ccw]) -> Vec<u8> {
        let outcome = self.guest.run(program);
        assert_eq!((outcome.status, outcome.ccw), (Normal, program.len() - 1));
        outcome.stored
    }

    fn rows(&self) -> Vec<String> {
        self.daemon.rows(STATION)
    }
}

/// A line address, chained to its text.
fn at_line(address: u8, text: &str) -> Vec<Ccw> {
    vec![
        Ccw::output(WRITE_AT_LINE, CD | SLI, &[address]),
        Ccw::output(WRITE_AT_LINE, CC | SLI, &ebcdic(text)),
    ]
}

/// START at the head of the console's entry area, row 10.
fn start_entry(address: u8) -> Vec<Ccw> {
    vec![Ccw::output(WRITE_AT_LINE, SLI, &[address, 0x4A])]
}

#[test]
#[ignore = "needs Hercules and the module"]
fn tcam_opens_writes_reads_and_erases() {
    // TSOMCP gives PCI=(N,N), and a write still starts with its first buffer alone.
    let buffers = Units { in_a_buffer: 1, pci: false };
    let mut display = Display::attach();
    let write = |display: &mut Display, before: &[Ccw], code, data: &[u8]| {
        let program = buffers.after(before, &writing(code, data, 37)).with_delay(20_000);
        let outcome = display.guest.run_dynamic(&program);
        assert_eq!((outcome.status, outcome.channel_check, outcome.residual), (Normal, 0, 0));
    };
    display.run(&[Ccw::control(NO_OP)]);

    let row = "0123456789".repeat(8);
    display.daemon.press(STATION, "{down}{down}{down}{down}STALE");
    let erase_first = [Ccw::input(ERASE, CC | SLI, 1), Ccw::tic(address_of(2))];
    write(&mut display, &erase_first, WRITE, &ebcdic(&row));
    write(&mut display, &[], WRITE, &ebcdic(&row));
    write(&mut display, &[], WRITE_AT_LINE, &[vec![0xF3], ebcdic(&row), ebcdic("¢")].concat());
    assert_eq!(display.rows()[..5], [&row, &row, "", &row, "▶"]);

    // Outside TSO the first character is read apart.
    let entry = "LISTCAT LEVEL ".repeat(7);
    for (start, before) in [("", &[][..]), ("{start}", &[Ccw::input(READ, CD | SLI, 1)])] {
        display.enter(&format!("{start}{entry}"));
        let outcome = display.guest.run_dynamic(&buffers.after(before, &reading(entry.len(), 37)));
        assert_eq!((outcome.status, outcome.stored), (Normal, ebcdic(&entry)));
        assert!(!display.daemon.is_locked(STATION));
    }

    // TSO's erase suppresses no length.
    let erased = display.guest.run(&[Ccw::input(ERASE, 0, 1)]);
    assert_eq!((erased.status, erased.incorrect_length), (Normal, false));
    assert_eq!(display.rows().concat(), "");
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_console_goes_from_ipl_to_a_didocs_command() {
    let mut console = Display::attach();

    // IEAVNPM2 gives its line addresses as 00 and 09.
    let prompt = "IEA101A SPECIFY SYSTEM PARAMETERS";
    let write = vec![
        Ccw::output(WRITE_AT_LINE, CC | SLI, &[0x00]),
        Ccw::output(WRITE, CC | SLI, &ebcdic(&format!("{prompt:640}"))),
    ];
    console.run(&[write, start_entry(0x09)].concat());
    assert_eq!([&console.rows()[0], &console.rows()[9]], [prompt, "▶"]);

    console.enter("R 00,CLPA");
    let read = vec![Ccw::input(SHORT_READ, CC | SLI, 81)];
    let reply = console.run(&[read, at_line(0x09, &" ".repeat(81)), start_entry(0x09)].concat());
    assert_eq!(reply, ebcdic("R 00,CLPA"));
    assert_eq!(console.rows()[9..11], ["▶", ""]);

    // IEECVETR erases, and writes the messages, the instruction line and the warning line.
    console.run(&[Ccw::input(ERASE, SLI, 2)]);
    assert_eq!(console.rows().concat(), "");
    let messages = format!("{:80}{:560}", "IEE101A READY", "IEF403I JES2 STARTED");
    let areas =
        [at_line(0xF0, &messages), at_line(0xF8, "IEE152I ENTER"), at_line(0xFB, "IEE163I MODE R")];
    console.run(&[areas.concat(), start_entry(0xF9)].concat());
    let mut screen = [
        "IEE101A READY",
        "IEF403I JES2 STARTED",
        "",
        "",
        "",
        "",
        "",
        "",
        "IEE152I ENTER",
        "▶",
        "",
        "IEE163I MODE R",
    ];
    assert_eq!(console.rows(), screen);

    // The residual tells a hold, a command and the cursor's place apart.
    let attention = [Ccw::input(SHORT_READ, SLI | SKIP, 960)];
    console.enter("");
    assert_eq!(console.guest.run(&attention), Normal.at(0).leaving(960));
    console.enter("D A,L");
    assert_eq!(console.guest.run(&attention), Normal.at(0).leaving(955));
    screen[9] = "▶D A,L▬";
    assert_eq!(console.rows(), screen);

    let command =
        [Ccw::input(READ_BUFFER, CD | SLI | SKIP, 721), Ccw::input(READ_BUFFER, SLI, 159)];
    assert_eq!(console.run(&command), [ebcdic("D A,L"), vec![0x6A], vec![0x40; 153]].concat());

    // From after START at 720, round the end of the screen, to the second column of row 2.
    console.run(&[at_line(0xF9, &" ".repeat(160)), start_entry(0xF9)].concat());
    console.enter(&"{down}".repeat(4));
    assert_eq!(console.guest.run(&attention), Normal.at(0).leaving(960 - 320));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn ten_commands_that_are_pasted_into_the_console_all_reach_it() {
    let mut console = Display::attach();
    console.run(&start_entry(0xF9));
    let commands: Vec<String> =
        (1..=10).map(|number| format!("D {}", "A".repeat(11 - number))).collect();
    let mut telnet = TcpStream::connect(console.daemon.telnet()).unwrap();
    telnet.write_all(format!("{}\r", commands.join("\r")).as_bytes()).unwrap();

    for command in commands {
        assert_eq!(console.guest.interruption(), (LINE, ATTENTION));
        // A message for the operator may come before the attention has been dealt with.
        console.run(&[at_line(0xF0, "IEF403I JOB STARTED"), start_entry(0xF9)].concat());
        console.run(&[Ccw::input(SHORT_READ, SLI | SKIP, 960)]);
        let entry =
            [Ccw::input(READ_BUFFER, CD | SLI | SKIP, 721), Ccw::input(READ_BUFFER, SLI, 159)];
        let blanks = vec![0x40; 158 - command.len()];
        assert_eq!(console.run(&entry), [ebcdic(&command), vec![0x6A], blanks].concat());
        let blank_entry = at_line(0xF9, &format!("{:160}", "¢"));
        console.run(&[at_line(0xF8, &" ".repeat(80)), blank_entry, start_entry(0xF9)].concat());
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_console_shows_a_machine_check() {
    let mut console = Display::attach();
    console.daemon.press(STATION, "OLD");
    // IEECSUB.
    let erase = vec![Ccw::input(ERASE, CC | SLI, 1)];
    console.run(&[erase, at_line(0x03, "IGF910W MACHINE CHECK"), start_entry(0x09)].concat());
    let rows = console.rows();
    assert_eq!([&rows[0], &rows[3], &rows[9]], ["", "IGF910W MACHINE CHECK", "▶"]);
}
