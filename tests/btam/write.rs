//! `btam write` and `btam read-buffer`.

use serde_json::{Value, json};

use crate::{
    A0, A1, PRINTER,
    command::{Running, btam, file},
    support::{Daemon, wait_for},
};

pub fn paper(daemon: &Daemon) -> String {
    daemon.get(&format!("/api/stations/{PRINTER}/paper"))
}

fn set_printer(daemon: &Daemon, state: &str) {
    daemon.put(&format!("/api/stations/{PRINTER}/printer"), &json!({ "state": state }));
}

#[test]
fn each_kind_of_write_lands_in_its_place_on_every_wire() {
    for wire in [
        ["--parity", "even"],
        ["--parity", "odd"],
        ["--wire", "ascii8"],
        ["--wire", "hercules-2703"],
    ] {
        let daemon = Daemon::start(&wire);
        let run = |args: &[&str]| btam(&daemon, &[&wire, args].concat()).succeeded();
        run(&["write", "A0A1", "GONE"]);
        run(&["write", "a0a1", "--erase", "a@b|c¬"]);
        run(&["write", "A0A1", "--substitute", " [é]"]);
        let report = run(&["write", "A0A1", "--line", "3", "--json", "NAME? {start}"]);
        assert_eq!(report, "{\"characters\":7,\"station\":\"A0A1\"}\n");
        assert_eq!(daemon.rows(A1)[..3], ["A@B|C¬ (E)", "", "NAME? ▶"]);

        let screen = run(&["read-buffer", "A0A1"]);
        assert_eq!(screen.lines().map(str::trim_end).collect::<Vec<_>>(), daemon.rows(A1));
        let screen: Value = serde_json::from_str(&run(&["read-buffer", "A0A1", "--json"])).unwrap();
        assert_eq!(screen["rows"], daemon.station(A1)["rows"]);
    }
}

#[test]
fn a_small_screen_is_written_read_and_guarded_with_no_flag() {
    let daemon = Daemon::start(&["--model", "1"]);
    let rows: Vec<String> = (1..=6).map(|row| row.to_string().repeat(40)).collect();
    let (_full, full) = file(rows.join("\r\n") + "\r\n");
    btam(&daemon, &["write", "A0A0", "--file", &full]).succeeded();
    assert_eq!(btam(&daemon, &["read-buffer", "A0A0"]).succeeded(), rows.join("\n") + "\n");

    btam(&daemon, &["write", "A0A0", &"X".repeat(241)]).failed(2, "6 rows of 40");
    btam(&daemon, &["write", "A0A0", "--line", "7", "X"]).failed(1, "NAK");
    assert_eq!(daemon.rows(A0), rows);
}

#[test]
fn a_file_gives_the_same_screen_and_paper_however_it_was_saved() {
    let daemon = Daemon::start(&[]);
    let utf16: Vec<u8> =
        "\u{FEFF}A\tB\r\n\r\n¬C\r\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
    let forms = [
        "A       B\n\n¬C\n".as_bytes(),
        "\u{FEFF}a\tb \r\t\r¬c  ".as_bytes(),
        b"A\tB\r\n\r\n\xACC\r\n\r\n\x1A",
        &utf16,
    ];
    for form in forms {
        let (_file, path) = file(form);
        daemon.press(A0, "{erase}");
        for station in ["A0A0", "A0A2"] {
            btam(&daemon, &["write", station, "--file", &path]).succeeded();
        }
        assert_eq!(daemon.rows(A0)[..4], ["A       B▲", "▲", "¬C", ""]);
    }
    assert_eq!(paper(&daemon), "A       B\n\n¬C\n".repeat(4));
}

#[test]
fn a_display_with_an_empty_message_is_not_taken_for_the_printer() {
    let daemon = Daemon::start(&[]);
    daemon.press(A0, "{enter}");
    let long = "X".repeat(1000);
    btam(&daemon, &["write", "A0A0", &long]).failed(2, "too long");
    btam(&daemon, &["write", "A0A2", &long]).succeeded();
    assert_eq!(paper(&daemon).replace('\n', ""), long);
    assert!(daemon.is_locked(A0), "its message still waits");
}

#[test]
fn a_long_report_waits_for_a_busy_printer_and_is_printed_once() {
    let daemon = Daemon::start(&["--printer-speed", "20000"]);
    let report =
        (1..=400).map(|line| format!("LINE {line} OF THE REPORT\n")).collect::<Vec<_>>().concat();
    let (_file, path) = file(&report);
    set_printer(&daemon, "busy");
    let printing = Running::start(daemon.line(), &["write", "A0A2", "--file", &path]);
    daemon.wait_for_log("a host has the line");
    assert_eq!(paper(&daemon), "");
    set_printer(&daemon, "ready");
    printing.finish().succeeded();
    wait_for("the whole report", || (paper(&daemon) == report).then_some(()));
}

#[test]
fn a_printer_that_is_busy_with_print_is_not_taken_for_a_display() {
    // The operator's 800 characters take 160 s.
    let daemon = Daemon::start(&["--printer-speed", "5"]);
    daemon.press(A0, &format!("{}{{print}}", "X".repeat(800)));
    daemon.press(A1, "KEPT");
    let run = |args: &[&str]| btam(&daemon, &[&["--timeout", "0.5"], args].concat());
    run(&["write", "A0A1", "STOP!"]).failed(2, "a 2260 has no '!'");
    assert_eq!(daemon.rows(A1)[0], "KEPT");
    run(&["exec", "A0A2", "--", "cat"]).failed(2, "is a printer");
    run(&["write", "A0A2", "STOP!"]).succeeded();
}

#[test]
fn a_printer_that_is_not_ready_is_an_error() {
    let daemon = Daemon::start(&[]);
    set_printer(&daemon, "not-ready");
    let refused = btam(&daemon, &["write", "A0A2", "X"]);
    refused.failed(1, "the printer is not ready (sense 08, data check)");
    refused.failed(1, "its switch");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_named_whenever_the_printer_meets_it() {
    let (_file, report) = file("A LINE\n".repeat(500));
    for text in [&["X"][..], &["--file", &report]] {
        let daemon = Daemon::start(&["--printer", "/dev/full"]);
        for _ in ["as it prints", "and afterwards"] {
            let failed = btam(&daemon, &[&["write", "A0A2"], text].concat());
            failed.failed(1, "the disk is full");
            failed.failed(1, "taken 0 of");
        }
    }
}

#[test]
fn a_station_may_be_written_as_on_the_page() {
    let daemon = Daemon::start(&[]);
    for station in ["main.A0.A1", "MAIN.a0a1", "a0.a1"] {
        btam(&daemon, &["write", station, "{NOT}"]).succeeded();
    }
    let (_file, script) = file("L DFTRMLST OPENLST main.A0.A1\nREAD TB main.A0.A1\nEXPECT ¬¬¬");
    btam(&daemon, &["run", &script]).succeeded();
    daemon.press(A1, "{start}HI{enter}");
    assert_eq!(btam(&daemon, &["poll", "main.A0.A1"]).succeeded(), "A0A1 HI\n");
}

#[test]
fn a_write_at_1200_baud_needs_no_flag() {
    let daemon = Daemon::start(&["--baud", "1200"]);
    // It takes 3.3 s to go in, which is longer than the time-out.
    btam(&daemon, &["write", "A0A0", "--erase", "--model", "3", &"X".repeat(400)]).succeeded();
    assert_eq!(daemon.rows(A0).concat(), "X".repeat(400));
}
