//! Programs and hosts that others wrote, at a 2260. `.ci/programs` installs them and runs this.

use std::{fs, net::TcpStream};

use crate::{
    A0,
    command::{Running, file},
    exec::on_terminal,
    hercules::Hercules,
    operator::{answer, screen_with},
    support::{Daemon, free_address, wait_for},
};

/// Turns pages until `text` shows.
#[track_caller]
fn page_to(daemon: &Daemon, display: &str, text: &str) {
    wait_for(&format!("a page with {text:?} on {display}"), || {
        let shown = screen_with(daemon, display, "");
        if !shown.contains(text) && shown.ends_with("ENTER FOR MORE ▶") {
            daemon.press(display, "{enter}");
        }
        shown.contains(text).then_some(())
    });
}

/// Holds a conversation: each pair is what the screen must show, and the message that is then entered.
fn converse(program: &str, turns: &[(&str, &str)], last: &str) {
    let daemon = Daemon::start(&[]);
    // A program that is made to quit must leave no core file.
    let script = format!("ulimit -c 0; exec {program}");
    let _serving = on_terminal(&daemon, &script);
    for (shown, message) in turns {
        answer(&daemon, A0, shown, &format!("{message}{{enter}}"));
    }
    page_to(&daemon, A0, last);
}

#[test]
#[ignore = "needs bc"]
fn bc_computes() {
    let turns = [
        ("WARRANTY'", "2¬64"),
        ("▲2¬64▲18446744073709551616▲", "SCALE=5; SQRT(2)"),
        ("1.41421", "IBASE=16; ??F??F"),
        ("▲255▲", "??$"),
    ];
    converse("bc", &turns, "THE PROGRAM HAS ENDED");
}

#[test]
#[ignore = "expects Debian's sh"]
fn sh_runs_and_interrupts_commands() {
    let turns = [
        ("", "ECHO ??'$??L??I??N??E??S ROWS??' | TR A-Z B-Z"),
        ("12 SPXT", "(ECHO $((6*7)); EXEC SLEEP 600)"),
        ("▲42▲", "??*"),
        ("¬C▲", "ECHO STATUS $?"),
        ("STATUS 130", "EXIT"),
    ];
    converse("sh", &turns, "THE PROGRAM HAS ENDED");
}

#[test]
#[ignore = "needs python3"]
fn python_needs_no_flags() {
    let turns = [
        (">>> ", "??(N*N FOR N IN RANGE(4) IF N ??.= 2??)"),
        ("(0, 1, 9)▲>>> ", "IMPORT GETPASS; LEN(GETPASS.GETPASS())"),
        ("PASSWORD: ", "SECRET"),
        ("PASSWORD: ▲6▲>>> ", "PRINT(6*7); ANY(N FOR N IN ITER(INT, 1))"),
        ("▲42▲", "??*"),
        // This loop never leaves the interpreter's C, so it heeds no interrupt.
        ("KEYBOARDINTERRUPT▲>>> ", "PRINT(7*7); ANY(ITER(INT, 1))"),
        ("▲49▲", "??%"),
    ];
    converse("python3", &turns, "SIGQUIT");
}

#[test]
#[ignore = "needs bsdgames"]
fn adventure_can_be_played() {
    let turns =
        [("WOULD YOU LIKE INSTRUCTIONS?", "NO"), ("SMALL BRICK BUILDING", "ENTER BUILDING")];
    converse("/usr/games/adventure", &turns, "THERE IS A SHINY BRASS LAMP NEARBY");
}

#[test]
#[ignore = "needs bash, bc and python3"]
fn readline_echoes_a_line_that_is_wider_than_the_screen() {
    let sum = (100..150).map(|term| term.to_string()).collect::<Vec<_>>().join("+");
    for (program, prompt, message) in [
        ("bc", "WARRANTY'", sum.clone()),
        ("python3", ">>> ", sum.clone()),
        ("env HISTFILE= PS1='$ ' bash --norc", "$ ", format!("ECHO $(({sum}))")),
        ("env HISTFILE= PS1='$ ' TERM=vt100 bash --norc", "$ ", format!("ECHO $(({sum}))")),
    ] {
        converse(program, &[(prompt, &message)], &format!("{message}▲6225▲"));
    }
}

#[test]
#[ignore = "needs bash"]
fn bash_keeps_its_history_when_btam_stops() {
    let (daemon, (_file, history)) = (Daemon::start(&[]), file(""));
    let serving = on_terminal(&daemon, &format!("HISTFILE={history} PS1='$ ' exec bash --norc"));
    answer(&daemon, A0, "$ ", "ECHO $((6*7)){enter}");
    screen_with(&daemon, A0, "42▲$ ");
    serving.terminate().succeeded();
    assert_eq!(fs::read_to_string(history).unwrap(), "echo $((6*7))\n");
}

#[test]
#[ignore = "needs agetty, and root"]
fn agetty_hangs_up_its_terminal_and_opens_it_again() {
    let agetty = "/sbin/agetty --hangup --noissue --login-program /bin/echo \
        --login-options 'hello \\u' $(tty | cut -c6-) dumb";
    converse(agetty, &[("LOGIN: ", "ADA")], "HELLO ADA▲");
}

#[test]
#[ignore = "needs Hercules"]
fn a_guest_of_hercules_has_a_2260_as_its_3215() {
    be_a_console_of_hercules("dumb");
}

#[test]
#[ignore = "needs Hercules"]
fn hercules_takes_an_ansi_terminal_too() {
    be_a_console_of_hercules("ANSI");
}

fn be_a_console_of_hercules(terminal_type: &str) {
    let (daemon, folder) = (Daemon::start(&[]), tempfile::tempdir().unwrap());
    let address = free_address();
    let args = [
        "bridge",
        &address.to_string(),
        "A0A0",
        "--telnet-interrupt",
        "--terminal-type",
        terminal_type,
    ];
    let _bridge = Running::start(daemon.line(), &args);
    screen_with(&daemon, A0, "THE HOST IS DOWN");

    let mut hercules = Hercules::start(folder.path(), address.port());
    wait_for("Hercules to listen", || TcpStream::connect(address).ok());
    // Hercules may hang up on a call that comes before its console is free.
    wait_for("Hercules' console", || {
        let screen = daemon.rows(A0).concat();
        if screen.ends_with("DIAL AGAIN▲▶") && !daemon.is_locked(A0) {
            daemon.press(A0, "{enter}");
        }
        screen.contains("0009").then_some(())
    });
    screen_with(&daemon, A0, "0009");
    hercules.run_guest("tests/btam/console.asm");
    answer(&daemon, A0, "NAME? ", "ADA LOVELACE{enter}");
    answer(&daemon, A0, "NAME? ADA LOVELACE▲HELLO, ADA LOVELACE▲NAME? ", "??*{enter}");
    answer(&daemon, A0, "CANCELLED▲NAME? ", "GRACE{enter}");
    screen_with(&daemon, A0, "HELLO, GRACE▲NAME? ");

    drop(hercules);
    screen_with(&daemon, A0, "THE HOST HAS HUNG UP");
}
