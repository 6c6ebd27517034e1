//! The control area.

use std::fs;

use crate::operator::{A0, WTO, WTOR, numbered, sit_down};

#[test]
fn msge_hold_keeps_messages_out_until_it_is_lifted() {
    let (operator, _gam, mut host) = sit_down(&[], &[]);
    operator.sees_underlined(50, "*NO");
    operator.picks(50, "*YES");
    operator.sees_underlined(50, "*YES");
    host.write(numbered(1..=2));
    assert!(operator.sees(49, "WTO WAITING")[WTO].starts_with("GAM: CONNECTED"));
    operator.hears(1);
    operator.picks(50, "*NO");
    assert!(!operator.sees(WTO, "MESSAGE 2.")[49].contains("WAITING"));
}

#[test]
fn msge_print_turns_the_appending_to_a_file_off_and_on() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("hard copy");
    fs::write(&file, "earlier\n").unwrap();
    let (operator, _gam, mut host) = sit_down(&[], &["--hard-copy", file.to_str().unwrap()]);
    operator.sees_underlined(49, "*YES");
    for (option, message) in [("*NO", "UNPRINTED"), ("*YES", "PRINTED")] {
        operator.picks(49, option);
        operator.sees_underlined(49, option);
        host.write([message]);
        operator.waits(message, |rows| rows[WTO] == message);
    }
    let read = || fs::read_to_string(&file).ok().filter(|all| all.ends_with("\nPRINTED\n"));
    let printed = crate::support::wait_for("the hard copy", read);
    assert!(printed.starts_with("earlier\ngam: connected") && printed.lines().count() == 3);
}

#[test]
#[cfg(target_os = "linux")]
fn a_hard_copy_that_cannot_be_written_is_said_so() {
    let (operator, listener) =
        (crate::operator::Operator::at(&[]), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    let host = listener.local_addr().unwrap();
    let gam = crate::operator::Gam::start(&operator.0, host, &["--hard-copy", "/dev/full"]);
    operator.sees(WTO, "GAM: CANNOT WRITE THE HARD COPY: NO SPACE");
    gam.wait_for_log("cannot write the hard copy");
}

#[test]
fn commands_lists_the_verbs_of_figure_2_and_shows_a_format_in_two_sizes() {
    let (operator, _gam, mut host) = sit_down(&[], &[]);
    host.write(numbered(1..=7));
    let before = operator.sees(WTO, "MESSAGE 7.");
    operator.picks(50, "*COMMANDS");
    let rows = operator.sees(26, "*** USE LIGHT PEN TO SELECT COMMAND ***");
    assert_eq!(
        rows[27..=34].join(" ").split_whitespace().collect::<Vec<_>>().join(" "),
        "*CANCEL *LOG *REPLY *STOP *DISPLAY *MODIFY *RESET *UNLOAD \
         *HALT *MOUNT *SET *VARY *HOLD *RELEASE *START *WRITELOG"
    );
    assert_eq!([&rows[25], &rows[35]], ["MESSAGE 2.", "MESSAGE 3."]);

    operator.picks(28, "*REPLY");
    operator.sees(27, "*OPERATION");
    let runs = operator.0.station(A0)["text"].take();
    let size_of = |text: &str| {
        let run = runs.as_array().unwrap().iter().find(|run| run["text"] == text);
        run.map(|run| run["large"] == true)
    };
    assert_eq!(["REPLY", "ID", "TEXT"].map(size_of), [Some(true), Some(false), Some(false)]);
    operator.picks(26, "ERASE COMMAND");
    assert_eq!(operator.sees_no(26, "ERASE"), before);
}

#[test]
fn units_are_those_of_the_guests_own_answer() {
    let (operator, gam, mut host) = sit_down(&[], &[]);
    host.write(["IEA101A SPECIFY SYSTEM PARAMETERS"]);
    operator.sees(WTOR, "IEA101A");
    operator.picks(49, "*UNITS");
    operator.sees(WTO, "CANNOT LIST ITS UNITS UNTIL IT HAS ITS REPLY");
    operator.types("R 00,'U'{end}");
    assert_eq!(host.read(), "R 00,'U'");
    operator.sees(WTO, "R 00");

    operator.picks(49, "*UNITS");
    assert_eq!(host.read(), "D U");
    // As OS/VS1 writes it.
    host.write([
        "031744 0000  IEE450I 03.17.44 UNIT STATUS 012 ",
        "012  UNIT TYPE STATUS  VOLSER VOLSTATE   UNIT TYPE STATUS  VOLSER VOLSTATE",
        "012  00E  1403  O                        01F  3215  C",
        " IEF403I RDR      STARTED",
        "012  150  3330  S      DLIBA1  PUB/RSDNT 151  3330  A      WORK01  PUB/RSDNT",
    ]);
    host.write((0x180..0x18E).map(|unit| format!("012  {unit:X}  2400  OFFLINE")));
    let rows = operator.sees(11, "18D OFFLINE");
    assert_eq!(
        rows[9..=13].iter().map(|row| &row[..row.len().min(24)]).collect::<Vec<_>>(),
        [
            "*UNIT STATUS UNIT STATUS",
            " 00E UNALLOC 18C OFFLINE",
            " 01F CONSOLE 18D OFFLINE",
            " 150 SYSRES",
            " 151 ALLOC"
        ]
    );
    assert_eq!(rows[38..=39], ["R 00,'U'", " IEF403I RDR      STARTED"]);
    gam.printed("012  18D  2400  OFFLINE");
    operator.picks(8, "ERASE UNITS");
    operator.sees_no(9, "UNIT");
}
