//! Ending the programs of `btam exec`: by `??=`, and by stopping `btam`.

use std::fs;

use rustix::process::Signal;
use tempfile::NamedTempFile;

use crate::{
    A0, A1,
    command::{Running, file},
    exec::has_ended,
    operator::{RESET, answer, screen_with},
    support::{Daemon, wait_for},
};

const ON_PIPES_AND_TERMINAL: [&[&str]; 2] = [&[], &["--terminal"]];

/// A program that follows `script` the first time, and only says WELCOME after that.
struct FirstRun {
    serving: Running,
    /// Holds the first run's process id. The script may add lines to it, as `$notes`.
    notes: NamedTempFile,
}

impl FirstRun {
    fn start(daemon: &Daemon, flags: &[&str], script: &str) -> Self {
        let (notes, path) = file("");
        let script = format!(
            "notes={path}; [ -s $notes ] && echo welcome && exec cat; echo $$ >$notes; {script}"
        );
        let args = [&["exec"], flags, &["A0A0", "--", "sh", "-c", &script]].concat();
        Self { serving: Running::start(daemon.line(), &args), notes }
    }
}

fn lines(notes: &NamedTempFile) -> Vec<String> {
    fs::read_to_string(notes).unwrap().lines().map(String::from).collect()
}

/// It is slow to save, and says goodbye first.
const SAVING: &str =
    "trap 'echo bye; sleep 0.2; echo saved >>$notes; exit' HUP; (echo private; exec sleep 600); :";

#[test]
fn a_reset_starts_afresh_whatever_the_program_is_doing() {
    for flags in ON_PIPES_AND_TERMINAL {
        for (script, shown) in [
            ("echo private; exec sleep 600", "PRIVATE"),
            ("exec yes private", "ENTER FOR MORE"),
            ("echo private", "START IT AGAIN"),
            ("echo private; kill -STOP $$", "PRIVATE"),
        ] {
            let daemon = Daemon::start(&[]);
            let first = FirstRun::start(&daemon, flags, script);
            answer(&daemon, A0, shown, RESET);
            assert_eq!(screen_with(&daemon, A0, "WELCOME"), "WELCOME▲▶", "{script}");
            assert!(has_ended(&lines(&first.notes)[0]), "{script}");
        }
    }
}

#[test]
fn nothing_of_a_session_is_written_once_its_reset_has_been_taken() {
    // It heeds no hang-up and reads nothing, and its output never pauses.
    let script =
        r"trap '' HUP; n=0; while :; do n=$((n+1)); printf '\rprivate %s ' $n; sleep 0.02; done";
    let daemon = Daemon::start(&["--baud", "9600", "--model", "1"]);
    let first = FirstRun::start(&daemon, &[], script);
    answer(&daemon, A0, "PRIVATE", "{erase}{start}QUEUED{enter}");
    daemon.wait_for_text(A0, "QUEUED▲");
    daemon.press(A0, RESET);
    answer(&daemon, A0, "WELCOME", "NEXT{enter}");
    assert_eq!(screen_with(&daemon, A0, "▲NEXT"), "WELCOME▲> NEXT▲NEXT▲▶");
    assert!(has_ended(&lines(&first.notes)[0]));
    let trace = daemon.get("/api/lines/main/trace");
    let (before, after) = trace.rsplit_once("??=").unwrap();
    assert!(before.contains("PRIVATE") && after.contains("WELCOME"), "{trace}");
    assert!(!after.contains("PRIVATE") && !after.contains("QUEUED"), "{trace}");
}

#[test]
fn a_2848_that_restarts_after_a_reset_is_not_sent_the_old_screen() {
    let daemon = Daemon::start(&[]);
    let _first = FirstRun::start(&daemon, &[], "trap '' HUP; echo private; exec sleep 600");
    answer(&daemon, A0, "PRIVATE", RESET);
    wait_for("the reset to be taken", || (!daemon.is_locked(A0)).then_some(()));
    let line = daemon.line().to_string();
    drop(daemon);
    let daemon = Daemon::start(&["--listen", &line]);
    screen_with(&daemon, A0, "WELCOME");
    let trace = daemon.get("/api/lines/main/trace");
    assert!(trace.contains("WELCOME") && !trace.contains("PRIVATE"), "{trace}");
}

#[test]
fn a_reset_leaves_the_other_displays_alone() {
    let daemon = Daemon::start(&[]);
    let _serving = Running::start(daemon.line(), &["exec", "--", "cat"]);
    for display in [A0, A1] {
        answer(&daemon, display, "", "MINE{enter}");
    }
    answer(&daemon, A0, "▲MINE", "??={enter}");
    wait_for("a fresh screen", || (daemon.rows(A0).concat() == "▶").then_some(()));
    answer(&daemon, A1, "▲MINE", "??=?{enter}");
    assert_eq!(screen_with(&daemon, A1, "▲??=?"), "> MINE▲MINE▲> ??=?▲??=?▲▶");
}

#[test]
fn a_program_has_saved_before_the_next_one_starts() {
    for flags in ON_PIPES_AND_TERMINAL {
        let daemon = Daemon::start(&[]);
        let first = FirstRun::start(&daemon, flags, SAVING);
        answer(&daemon, A0, "PRIVATE", RESET);
        assert_eq!(screen_with(&daemon, A0, "WELCOME"), "WELCOME▲▶");
        assert_eq!(lines(&first.notes)[1], "saved");
    }
}

#[test]
fn a_signal_to_btam_hangs_up_before_it_kills() {
    let [on_pipes, on_terminal] = ON_PIPES_AND_TERMINAL;
    for (flags, signal) in [(on_pipes, Signal::TERM), (on_terminal, Signal::INT)] {
        let daemon = Daemon::start(&[]);
        let FirstRun { serving, notes } = FirstRun::start(&daemon, flags, SAVING);
        screen_with(&daemon, A0, "PRIVATE");
        serving.signal(signal);
        serving.finish().succeeded();
        assert_eq!(lines(&notes)[1], "saved");
    }
}

#[test]
fn a_second_signal_leaves_no_program_running() {
    let daemon = Daemon::start(&[]);
    let script = "trap 'echo heard >>$notes' HUP; echo private; while :; do sleep 1; done";
    let FirstRun { serving, notes } = FirstRun::start(&daemon, &[], script);
    screen_with(&daemon, A0, "PRIVATE");
    serving.signal(Signal::TERM);
    wait_for("the hang-up", || (lines(&notes).len() > 1).then_some(()));
    serving.terminate();
    wait_for("the program to end", || has_ended(&lines(&notes)[0]).then_some(()));
}
