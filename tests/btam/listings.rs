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

/// What Hercules 3.13's 1403 wrote for one channel program: plainly, with `crlf` and with `rawcc`.
const HERCULES: [&[u8]; 3] = [
    b"STOCK REPORT\rSTOCK REPORT\r____________\nBOLTS\r          12\n\n\
      IF A ^= B \xD7 C THEN PAY 5\xD6!\nNUTS\r\nBEFORE 2\nAT 2\r\n\n\n\n\n\nAT 3\r\x0CPAGE 2  END\n",
    b"STOCK REPORT\r\rSTOCK REPORT\r\r____________\r\nBOLTS\r\r          12\r\n\n\
      IF A ^= B \xD7 C THEN PAY 5\xD6!\r\nNUTS\r\r\nBEFORE 2\r\nAT 2\r\r\n\n\n\n\n\n\
      AT 3\r\r\x0CPAGE 2  END\r\n",
    b"8b\n01STOCK REPORT\n01STOCK REPORT\n09____________\n01BOLTS\n11          12\n\
      09IF A ^= B \xD7 C THEN PAY 5\xD6!\n01NUTS\n0b\n91BEFORE 2\n01AT 2\n9b\n89AT 3\n09PAGE 2  END\n",
];

/// `A¬` and `B`, with a blank line between, as `RECFM=VBM` with the descriptor word of its block.
const VARIABLE: &[u8] = b"\0\x16\0\0\0\x05\0\0\x8B\0\x07\0\0\x11\xC1\x5F\0\x06\0\0\x09\xC2";

/// Records of `length` bytes.
fn fixed(records: &[&[u8]], length: usize, fill: u8) -> Vec<u8> {
    let filled = |record: &&[u8]| [record, &vec![fill; length - record.len()][..]].concat();
    records.iter().flat_map(filled).collect()
}

#[test]
fn a_file_of_hercules_printer_is_printed_as_its_1403_printed_it() {
    let daemon = Daemon::start(&[]);
    let [plain, crlf, rawcc] = HERCULES;
    print(&daemon, plain, &["--page-length", "16"]).succeeded();
    print(&daemon, crlf, &["--page-length", "16"]).succeeded();
    print(&daemon, rawcc, &["--page-length", "16", "--machine", "--encoding", "hercules"])
        .succeeded();
    let top = "STOCK REPORT\n____________\nBOLTS     12\n\nIF A ¬= B | C THEN PAY 5¢!\nNUTS\n\
        BEFORE 2\nAT 2\n";
    let with_tape = format!("{top}\n\n\n\n\nAT 3\n\n\nPAGE 2  END\n");
    let without_tape = format!("{top}AT 3\n\n\n\n\n\n\n\nPAGE 2  END\n");
    assert_eq!(paper(&daemon), with_tape.repeat(2) + &without_tape);
}

#[test]
fn records_are_printed_with_the_options_that_their_refusal_names() {
    let daemon = Daemon::start(&[]);
    let files: [(Vec<u8>, &[&str]); 7] = [
        (fixed(&[b"A\xAC", b"", b"B"], 80, 0), &["--record-length 80"]),
        (fixed(&[b"1A\xAC", b"0B"], 121, b' '), &["--record-length 121", "--asa"]),
        (fixed(&[b"\x11A\xAC", b"\x09B"], 133, b' '), &["--record-length 133", "--machine"]),
        (
            fixed(&[b"\xF1\xC1\x5F", b"\xF0\xC2"], 133, 0),
            &["--encoding cp037", "--record-length 133", "--asa"],
        ),
        (
            fixed(&[b"\x8B", b"\x11\xC1\x5F", b"\x09\xC2"], 133, 0x40),
            &["--encoding cp037", "--record-length 133", "--machine"],
        ),
        (VARIABLE.into(), &["--encoding cp037", "--machine"]),
        (b"\xAF\n\x11A^\n\xB0B\n".into(), &["--encoding hercules", "--machine"]),
    ];
    for (contents, options) in &files {
        let refused = print(&daemon, contents, &["--substitute"]);
        assert!(!refused.errors.contains("--substitute"), "{refused:?}");
        for option in *options {
            refused.failed(2, option);
        }
        let flags: Vec<&str> = options.iter().flat_map(|option| option.split(' ')).collect();
        print(&daemon, contents, &[&flags[..], &["--page-length", "3"]].concat()).succeeded();
    }
    assert_eq!(paper(&daemon), "A¬\n\nB\n".repeat(files.len()));
}

#[test]
fn substitute_is_neither_advised_nor_obeyed_where_it_would_print_rubbish() {
    let daemon = Daemon::start(&[]);
    let files: [(&[u8], &[&str], &str); 9] = [
        (b"OK\nA \xD7 B\n", &[], "line 2 has byte D7"),
        (b"HELLO, WORLD\n", &["--encoding", "cp037"], "leave out --encoding"),
        (b"\xC1\x40\xC2\x40\xC3\x25", &["--encoding", "latin1"], "--encoding cp037"),
        (b"\x11ONE\n\x09TWO\n", &["--asa"], "--machine in place of --asa"),
        (b"ONE\nTWO\nTEN\n", &["--record-length", "6"], "leave out --record-length"),
        (&VARIABLE[..20], &["--encoding", "cp037"], "cut short"),
        (b"\0\x06TOTALS\0\x03END", &[], "descriptor word"),
        (b"A\0\0\0B\0\0\0", &[], "UTF-32"),
        (b"\x1F\x8B\x08\x02\x03\x04\n", &[], "not text"),
    ];
    for (contents, flags, cause) in files {
        print(&daemon, contents, &[flags, &["--substitute"]].concat()).failed(2, cause);
    }
    let refused = print(&daemon, "A BELL\x07", &[]);
    refused.failed(2, "line 1, column 7");
    assert!(!refused.errors.contains("--substitute"), "{refused:?}");
    assert_eq!(paper(&daemon), "");
}

#[test]
fn rows_without_line_ends_suit_a_display_and_not_the_printer() {
    let daemon = Daemon::start(&[]);
    let (_file, path) = file(fixed(&[b"ONE", b"TWO", b"THREE"], 80, b' '));
    btam(&daemon, &["write", "A0A1", "--file", &path]).succeeded();
    assert_eq!(daemon.rows(A1)[..3], ["ONE", "TWO", "THREE"]);
    btam(&daemon, &["write", "A0A2", "--file", &path]).failed(2, "--record-length 80");
}

#[test]
fn what_may_be_asa_control_or_text_is_printed_with_a_warning() {
    let daemon = Daemon::start(&[]);
    let ran = print(&daemon, "10 BOLTS\n 5 NUTS\n", &[]);
    assert!(ran.errors.contains("use --asa"), "{ran:?}");
    ran.succeeded();
    assert_eq!(paper(&daemon), "10 BOLTS\n 5 NUTS\n");
}
