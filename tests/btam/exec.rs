//! `btam exec`, with and without a terminal. The programs are the system's own `sh` and its tools.

use std::fs;

use rustix::process::{Pid, test_kill_process};

use crate::{
    A0, A1,
    command::{Running, btam, file},
    operator::{answer, screen_with},
    support::{Daemon, wait_for},
};

pub fn on_terminal(daemon: &Daemon, script: &str) -> Running {
    Running::start(daemon.line(), &["exec", "--terminal", "A0A0", "--", "sh", "-c", script])
}

/// A process that has been killed and not waited for counts as ended.
pub fn has_ended(id: &str) -> bool {
    test_kill_process(Pid::from_raw(id.parse().unwrap()).unwrap()).is_err()
        || fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|stat| stat.contains(") Z "))
}

#[test]
fn exec_gives_each_display_its_own_process_and_typed_text_stays_text() {
    let daemon = Daemon::start(&[]);
    let counter = r#"echo "at $BTAM_STATION!"; n=0; while read -r line; do n=$((n+1)); echo "$n got $line"; done"#;
    let serving = Running::start(daemon.line(), &["exec", "--", "sh", "-c", counter]);
    answer(&daemon, A0, "AT A0A0.", "$(EXIT); *{enter}");
    answer(&daemon, A0, "1 GOT $(EXIT); *", "MORE{enter}");
    daemon.wait_for_text(A0, "2 GOT MORE");
    answer(&daemon, A1, "AT A0A1.", "MINE{enter}");
    daemon.wait_for_text(A1, "1 GOT MINE");
    serving.terminate().succeeded();
}

#[test]
fn exec_pages_long_output_and_starts_a_program_again_that_has_ended() {
    let daemon = Daemon::start(&["--model", "1"]);
    let _serving = Running::start(
        daemon.line(),
        &["exec", "A0A0", "--", "sh", "-c", "seq 101 103; echo 104 >&2; seq 105 108; exit 3"],
    );
    answer(&daemon, A0, "101▲102▲103▲104▲105▲ENTER FOR MORE", "{enter}");
    answer(&daemon, A0, "108▲THE PROGRAM ENDED WITH EXIT STATUS: 3", "{enter}");
    daemon.wait_for_text(A0, "101");
    assert_eq!(daemon.rows(A1).concat(), "");
}

#[test]
fn exec_refuses_a_missing_program_and_a_printer() {
    let daemon = Daemon::start(&[]);
    btam(&daemon, &["exec", "--", "./no such program"]).failed(2, "cannot run");
    btam(&daemon, &["exec", "--terminal", "--", "./no such program"]).failed(2, "cannot run");
    assert_eq!(daemon.rows(A0).concat(), "");
    btam(&daemon, &["exec", "A0A2", "--", "cat"]).failed(2, "is a printer");
}

#[test]
fn a_terminal_has_the_screen_s_size_and_gets_what_the_keyboard_lacks() {
    let daemon = Daemon::start(&["--model", "2"]);
    let (_file, typed) = file("");
    let _serving = on_terminal(&daemon, &format!("stty size; cat >{typed}; echo done"));
    answer(&daemon, A0, "12 40", "2¬8 ??A??(??)??.{newline}TWO{enter}");
    answer(&daemon, A0, "TWO▲", "??${enter}");
    screen_with(&daemon, A0, "DONE");
    assert_eq!(fs::read_to_string(typed).unwrap(), "2^8 A[]!\ntwo\n");
}

#[test]
fn a_line_shows_once_and_a_password_does_not_stay() {
    let daemon = Daemon::start(&[]);
    let login = "printf 'name: '; read -r name; stty -echo; printf 'word: '; read -r word; \
        echo; echo ${#word} letters; read -r more";
    let _serving = on_terminal(&daemon, login);
    answer(&daemon, A0, "NAME: ", "ADA{enter}");
    answer(&daemon, A0, "WORD: ", "SECRET{enter}");
    assert_eq!(screen_with(&daemon, A0, "LETTERS"), "NAME: ADA▲WORD: ▲6 LETTERS▲▶");
}

#[test]
fn an_interrupt_stops_a_runaway_program_with_no_pages_left_to_turn() {
    let daemon = Daemon::start(&[]);
    let _serving = on_terminal(&daemon, "trap 'echo stopped' INT; yes; read -r more");
    answer(&daemon, A0, "ENTER FOR MORE", "??*{enter}");
    screen_with(&daemon, A0, "STOPPED");
}

#[test]
fn a_program_may_close_its_terminal_and_open_it_again() {
    let daemon = Daemon::start(&[]);
    let (_file, state) = file("");
    let script = format!(
        "t=$(tty); exec <&- >&- 2>&-; echo >{state}; while [ -s {state} ]; do sleep 0.05; done; \
         exec <>$t >&0 2>&0; printf 'name: '; read -r name; echo \"<$name>\""
    );
    let _serving = on_terminal(&daemon, &script);
    wait_for("the terminal to be closed", || {
        (fs::metadata(&state).unwrap().len() > 0).then_some(())
    });
    screen_with(&daemon, A0, "");
    fs::write(&state, "").unwrap();
    answer(&daemon, A0, "NAME: ", "ADA{enter}");
    screen_with(&daemon, A0, "NAME: ADA▲<ADA>▲THE PROGRAM HAS ENDED");
}

#[test]
fn a_progress_bar_is_one_row_and_needs_no_enter() {
    let daemon = Daemon::start(&[]);
    let script =
        r"for n in $(seq 1000); do printf '\rcopying %-70s' $n; done; printf '\rdone\n'; cat";
    let _serving = on_terminal(&daemon, script);
    assert_eq!(screen_with(&daemon, A0, "DONE"), "DONE▲▶");
}

#[test]
fn new_output_leaves_what_is_being_typed() {
    for cursor in ["nondestructive", "destructive"] {
        let daemon = Daemon::start(&["--cursor", cursor]);
        let (_file, news) = file("");
        let script = format!(
            "echo hello; until [ -s {news} ]; do sleep 0.1; done; echo news; read -r l; echo \"<$l>\"; cat"
        );
        let _serving = on_terminal(&daemon, &script);
        answer(&daemon, A0, "HELLO", "HALF{newline}A LINEX{backspace} ");
        fs::write(news, "now").unwrap();
        daemon.wait_for_text(A0, "NEWS");
        assert_eq!(daemon.rows(A0)[..4], ["HELLO▲", "NEWS▲", "▶HALF▲", "A LINE"]);
        daemon.press(A0, "MORE{enter}");
        daemon.wait_for_text(A0, "<HALF>");
        daemon.wait_for_text(A0, "A LINE MORE▲");
    }
}

#[test]
fn a_message_gets_through_output_that_never_pauses_on_a_paced_line() {
    let daemon = Daemon::start(&["--baud", "2400", "--model", "1"]);
    let script =
        "printf '%0150d\\n' 0; n=0; while :; do n=$((n+1)); printf '\\r%s ' $n; sleep 0.05; done";
    let _serving = on_terminal(&daemon, script);
    answer(&daemon, A0, "", "??*{enter}");
    daemon.wait_for_text(A0, "THE PROGRAM ENDED");
}

#[test]
fn children_end_with_their_program_and_with_btam() {
    // With job control the child has a process group of its own.
    for (flags, options) in [(&[][..], ""), (&["--terminal"], "set -m;")] {
        let daemon = Daemon::start(&[]);
        let script = format!("{options} trap '' HUP; sleep 600 & echo \"<$!>\"; read -r line");
        let args = [&["exec"], flags, &["--", "sh", "-c", &script]].concat();
        let serving = Running::start(daemon.line(), &args);
        let [first, second] = [A0, A1].map(|display| {
            screen_with(&daemon, display, ">").split(['<', '>']).nth(1).unwrap().to_owned()
        });
        daemon.press(A0, "{enter}");
        screen_with(&daemon, A0, "THE PROGRAM HAS ENDED");
        wait_for("the first child to end", || has_ended(&first).then_some(()));
        assert!(!has_ended(&second));
        serving.terminate().succeeded();
        wait_for("the second child to end", || has_ended(&second).then_some(()));
    }
}

#[test]
fn every_display_is_greeted_before_any_screen_is_read() {
    // A screen now takes half a minute to read.
    let daemon = Daemon::start(&["--baud", "300"]);
    let _serving = Running::start(daemon.line(), &["exec", "--", "cat"]);
    daemon.wait_for_text(A1, "ONE MOMENT");
    assert_eq!(daemon.rows(A0)[0], "ONE MOMENT, PLEASE");
    let trace = daemon.get("/api/lines/main/trace");
    let before = trace.rsplit_once("ONE MOMENT").unwrap().0;
    assert!(!before.contains("READ"), "{trace}");
}
