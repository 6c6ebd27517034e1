//! `btam write` with listings: what the printer alone can print, pages, carriage control and EBCDIC.

use crate::{
    A0, A1,
    command::{Ran, btam, file},
    support::Daemon,
    write::paper,
};

/// `1A!` and `0¬B`, each followed by NL, in code page 037.
const EBCDIC: &[u8] = b"\xF1\xC1\x5A\x15\xF0\x5F\xC2\x15";

fn print(daemon: &Daemon, contents: impl AsRef<[u8]>, flags: &[&str]) -> Ran {
    let (_file, path) = file(contents);
    btam(daemon, &[&["write", "A0A2", "--file", &path], flags].concat())
}

#[test]
fn the_printer_takes_what_it_can_print_and_a_display_does_not() {
    let daemon = Daemon::start(&[]);
    btam(&daemon, &["write", "A0A2", "\"5¢!\" "]).succeeded();
    btam(&daemon, &["write", "A0A2", "--substitute", "“[É]!”"]).succeeded();
    btam(&daemon, &["write", "A0A2", "OK! ]"]).failed(2, "column 5");
    assert_eq!(paper(&daemon), "\"5¢!\" \"(E)!\"");
    for display in ["A0A0", "A0A1"] {
        btam(&daemon, &["write", display, "STOP!"]).failed(2, "column 5: a 2260 has no '!'");
    }
    assert_eq!([daemon.rows(A0), daemon.rows(A1)].concat().concat(), "");
}

#[test]
fn a_form_feed_and_a_one_in_column_1_start_a_page_of_66_lines() {
    let expected = format!("ONE\n\nTWO\n{}THREE\n", "\n".repeat(63));
    for (contents, flags) in
        [("one\n\ntwo\n\x0Cthree\n", &[][..]), ("1ONE\n0TWO\n1THREE", &["--asa"])]
    {
        let daemon = Daemon::start(&[]);
        print(&daemon, contents, flags).succeeded();
        assert_eq!(paper(&daemon), expected);
    }
}

#[test]
fn ebcdic_is_read_with_either_line_end_or_as_records() {
    let daemon = Daemon::start(&[]);
    let replaced = |from, to| -> Vec<u8> {
        EBCDIC.iter().map(|&code| if code == from { to } else { code }).collect()
    };
    for (contents, flags) in [
        (EBCDIC.to_vec(), &["cp037"][..]),
        (replaced(0x15, 0x25), &["IBM-037"]),
        (replaced(0x5F, 0xB0), &["cp1047"]),
        (replaced(0x15, 0x40), &["cp037", "--record-length", "4"]),
    ] {
        print(&daemon, contents, &[&["--asa", "--encoding"], flags].concat()).succeeded();
    }
    assert_eq!(paper(&daemon), "A!\n\n¬B\n".repeat(4));
}

#[test]
fn a_listing_that_is_not_as_the_flags_say_is_refused_whole() {
    let daemon = Daemon::start(&[]);
    for flags in [&[][..], &["--substitute"], &["--asa"]] {
        let refused = print(&daemon, EBCDIC, flags);
        refused.failed(2, "EBCDIC");
        refused.failed(2, "--encoding");
    }
    print(&daemon, EBCDIC, &["--encoding", "cp37", "--record-length", "3"]).failed(2, "8 bytes");
    print(&daemon, EBCDIC, &["--encoding", "klingon"]).failed(2, "cp1047");
    print(&daemon, " FINE\nTEXT", &["--asa"]).failed(2, "line 2, column 1");
    assert_eq!(paper(&daemon), "");
}
