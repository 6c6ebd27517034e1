//! The command's manners.

use std::process::{Command, Stdio};

use crate::{
    operator::{GAM, sit_down},
    support::{Daemon, free_address},
};

/// The exit status, and all that was printed.
fn gam(args: &[&str]) -> (i32, String) {
    let output = Command::new(GAM).args(args).stdin(Stdio::null()).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[track_caller]
fn fails(args: &[&str], status: i32, words: &str) {
    let ran = gam(args);
    assert!(ran.0 == status && ran.1.contains(words), "{ran:?}");
}

#[test]
fn a_wrong_call_is_status_2() {
    let (nobody, folder) = (free_address().to_string(), tempfile::tempdir().unwrap());
    let console = |more: &[&str], words| {
        fails(&[&["--connect", &nobody, "console", &nobody], more].concat(), 2, words);
    };
    fails(&["console"], 2, "HOST:PORT");
    fails(&["console", "hercules"], 2, "use HOST:PORT");
    console(&["--display", "FF"], "use an address such as A0");
    console(&["--terminal-type", "two words"], "is not a terminal type");
    console(&["--units-command", "D U\nZ EOD"], "use one line");
    console(&["--hard-copy", folder.path().join("no/such").to_str().unwrap()], "such: ");
}

#[test]
fn a_display_that_cannot_be_had_is_status_1() {
    let nobody = free_address().to_string();
    let console = |line: &str, display, words| {
        fails(&["--connect", line, "--display", display, "console", &nobody], 1, words);
    };
    console(&nobody, "A0", "gam: cannot attach device A0");
    let ibm2260 = Daemon::start(&["--attachment", "local"]);
    console(&ibm2260.line().to_string(), "A0", "--terminal");
    let (operator, _first, _host) = sit_down(&[], &[]);
    console(&operator.0.line().to_string(), "main.A0.A0", "refused");
}

#[test]
fn it_prints_its_manual_and_completions_even_to_a_reader_that_has_left() {
    let (status, page) = gam(&["man"]);
    assert!(status == 0 && page.contains(".SH \"GAM CONSOLE\"") && page.contains("hard\\-copy"));
    let (status, script) = gam(&["completions", "bash"]);
    assert!(status == 0 && script.contains("--stop-when-full"));
    let closed = std::io::pipe().unwrap().1;
    assert!(Command::new(GAM).arg("man").stdout(closed).status().unwrap().success());
}

#[test]
#[cfg(unix)]
fn a_signal_darkens_the_screen_and_prints_what_was_still_waiting() {
    use rustix::process::{Pid, Signal, kill_process};

    use crate::{
        operator::{A0, numbered},
        support::wait_for,
    };

    let (operator, mut gam, mut host) = sit_down(&[], &["--stop-when-full"]);
    host.write(numbered(1..=1100));
    host.send("UNFINISHED");
    assert!(!gam.printed("MESSAGE 1000.").contains("MESSAGE 1100."));
    kill_process(Pid::from_child(&gam.process), Signal::TERM).unwrap();
    assert!(wait_for("gam to end", || gam.process.try_wait().unwrap()).success());
    assert!(gam.printed("").ends_with("MESSAGE 1100.\nUNFINISHED\n"));
    wait_for("a dark screen", || operator.0.rows(A0).concat().is_empty().then_some(()));
}
