//! `btam run`, `btam shell`, `btam replay` and `btam explain`.

use std::process::Command;

use crate::{
    A0, A1,
    command::{btam, file},
    support::{BTAM, Daemon},
};

#[track_caller]
fn assert_in_order(output: &str, parts: &[&str]) {
    let mut rest = output;
    for part in parts {
        rest =
            rest.split_once(part).unwrap_or_else(|| panic!("no {part:?} in order in\n{output}")).1;
    }
}

#[test]
fn a_script_shows_each_decb_and_on_request_the_bytes() {
    let daemon = Daemon::start(&[]);
    daemon.press(A1, "{start}HI{enter}");
    let (_file, script) = file(
        "dcb bufno=4 bufl=48 bftek=d\n\
         both dftrmlst wraplst a0a0 a0a1\n\
         read ti both\n trnslate rsci\n relbuf\n\
         trace on\n write ta\n trace off\n\
         read ti s nowait\n resetpl\n twait\n\
         write tlr a0a0 2 \" two\"\n reqbuf 3\n lerprt\n",
    );
    assert_in_order(
        &btam(&daemon, &["run", &script]).succeeded(),
        &[
            "A0 A0 01 A0 A1 A2 FF FA",
            "DECB READ TI (01)  completion 7F normal  status 0C  sense 00",
            "station A0A1  length 5  poll pointer 2 (A0A1)",
            "text \"HI\"",
            "EBCDIC 02 C1 C8 C9 03",
            "free buffers 4",
            "> STX EOT",
            "82 84 84 84",
            "status 0D",
            "flags 04 negative response",
            "DECB WRITE TLR (8C)",
            "addressing ACK  response ACK",
            "free buffers 1",
            "DC=0 IR=0 TO=0",
        ],
    );
    assert_eq!(daemon.rows(A0)[1], " TWO");
    assert!(!daemon.is_locked(A1));
}

#[test]
fn a_script_stops_at_a_failure_unless_told_to_keep_going() {
    let daemon = Daemon::start(&[]);
    daemon.press(A0, "{start}TOO LONG{enter}");
    let (_file, script) = file("READ TI A0FF LENGTH=4\nWRITE TA\nREAD SKIP\nREAD TPR\n");
    btam(&daemon, &["run", &script]).failed(1, "line 1: A0FF: READ TI failed");
    assert!(daemon.is_locked(A0));

    let all = btam(&daemon, &["run", "--keep-going", &script]);
    all.failed(1, "line 2: WRITE TA did not start");
    assert_in_order(
        &all.out,
        &["sense 02, lost data", "DECB READ SKIP (09)  completion 7F", "\"TOO LONG\""],
    );
}

#[test]
fn the_shell_goes_on_after_a_mistake() {
    let daemon = Daemon::start(&[]);
    let (typed, _) = file("REED TI A0FF\nwrite ts a0a0 still here\nquit\nwrite ts a0a0 gone\n");
    let mut shell = Command::new(BTAM);
    shell.args(["--connect", &daemon.line().to_string(), "shell"]).stdin(typed.reopen().unwrap());
    let ran = shell.output().unwrap();
    assert_eq!(ran.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&ran.stderr).contains("\"REED\" is not a macro"));
    assert_eq!(daemon.rows(A0)[0], "STILL HERE");
}

#[test]
fn replay_passes_a_true_trace_and_shows_where_a_false_one_differs() {
    let daemon = Daemon::start(&[]);
    let http = daemon.http().to_string();
    let trace = |sent: &str| {
        file(format!(
            "trace 1\nkeys A0A0 \"{{start}}HI{{enter}}\"\n> EOT A0 A0 POLL\n< STX A0 \"{sent}\" ETX LRC\n"
        ))
    };
    let ((_true, right), (_false, wrong)) = (trace("HI"), trace("HO"));
    assert!(
        btam(&daemon, &["replay", &right, "--http", &http]).succeeded().contains("no difference")
    );
    btam(&daemon, &["replay", &wrong, "--http", &http]).failed(1, "line 4");
    btam(&daemon, &["replay", &right]).failed(2, "HTTP");
    assert!(btam(&daemon, &["explain", &right]).succeeded().contains("A0A0 sends \"HI\""));
}

#[test]
fn a_script_passes_when_all_is_as_it_expects_even_an_error() {
    let daemon = Daemon::start(&[]);
    daemon.press(A0, "{start}HELLO THERE{enter}");
    let (typed, script) = file(
        "READ TIR A0FF\nEXPECT hello\nEXPECT COMPLETION 7F\n\
         READ TI A0FF\nEXPECT STATUS 0D\nEXPECT \"\"\n\
         WRITE TS A0A1 SENSE\nREAD TBR A0A1\nEXPECT \"SENSE\"\n\
         READ TB A0A0 LENGTH=4\nEXPECT COMPLETION 41\nEXPECT SENSE 02\n",
    );
    btam(&daemon, &["run", &script]).succeeded();

    daemon.press(A0, "{start}HELLO{enter}");
    let mut shell = Command::new(BTAM);
    shell.args(["--connect", &daemon.line().to_string(), "shell"]).stdin(typed.reopen().unwrap());
    assert_eq!(shell.output().unwrap().status.code(), Some(0));
}

#[test]
fn a_failed_expectation_names_its_line_and_what_was_expected_and_found() {
    let daemon = Daemon::start(&[]);
    daemon.press(A0, "{start}HELLO{enter}");
    for (script, words) in [
        ("READ TI A0A0\n\nEXPECT BYE", "line 3: expected \"BYE\", found \"HELLO\""),
        ("READ TI A0A0\nEXPECT \"\"", "line 2: expected \"\", found \"HELLO\""),
        ("READ TI A0A1\nEXPECT HELLO", "line 2: expected \"HELLO\", found no text"),
        ("WRITE TN\nEXPECT COMPLETION 41", "expected COMPLETION 41, found COMPLETION 7F"),
        (
            "READ TI A0A0 LENGTH=2\nEXPECT COMPLETION 7F",
            "found COMPLETION 41: A0A0: READ TI failed",
        ),
        ("READ TI A0A0 LENGTH=2\nWRITE TN\nEXPECT COMPLETION 7F", "line 1: A0A0: READ TI failed"),
        ("EXPECT COMPLETION 7F", "line 1: EXPECT needs a READ or WRITE"),
    ] {
        let (_file, script) = file(script);
        btam(&daemon, &["run", &script]).failed(1, words);
    }
}

#[test]
fn further_blocks_follow_an_erase_and_a_slow_printer_takes_them() {
    let daemon = Daemon::start(&["--printer-speed", "5"]);
    let line = "X".repeat(100);
    let (_file, script) = file(format!(
        "WRITE TS A0A0 ONE\nWRITE TTR TWO\nREAD TBR A0A0\nEXPECT ONETWO\n\
         WRITE TI A0A2 {line}\nWRITE TTR {line}\nEXPECT STATUS 0C\n"
    ));
    btam(&daemon, &["run", &script]).succeeded();
}
