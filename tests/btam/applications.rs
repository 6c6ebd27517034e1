//! `btam app corefile` and the demonstration.

use ibm2848_code::{Model, Wire};
use serde_json::json;
use tokio_util::sync::CancellationToken;

use crate::{
    A0, A1,
    command::Running,
    operator::{answer, screen_with},
    support::Daemon,
};

#[test]
fn corefile_is_shared_between_displays_and_ends_when_an_operator_finishes() {
    let daemon = Daemon::start(&["--model", "1", "--cursor", "destructive"]);
    let application = Running::start(daemon.line(), &["app", "corefile"]);
    answer(&daemon, A0, "COREFILE", "{start}2NEW WORDS{enter}");
    daemon.wait_for_text(A0, "HAS BEEN CHANGED");
    answer(&daemon, A1, "COREFILE", "1{enter}");
    answer(&daemon, A1, "NEW WORDS", "4{enter}");
    answer(&daemon, A1, "FINISH", "3{enter}");
    application.finish().succeeded();
    daemon.wait_for_text(A0, "GOODBYE");
}

#[test]
fn the_demonstration_outlasts_a_finish_errors_and_a_restart_of_the_daemon() {
    let daemon = Daemon::start(&[]);
    let (line, stop) = (daemon.line(), CancellationToken::new());
    let displays = ["A0A0", "A0A1"].map(|station| (station.parse().unwrap(), Model::Three));
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let demo =
        runtime.spawn(ibm2848_host::run_demo(line, Wire::default(), displays.into(), stop.clone()));

    answer(&daemon, A0, "COREFILE", "3{enter}");
    answer(&daemon, A0, "GOODBYE", "{enter}");
    answer(&daemon, A0, "TYPE A NUMBER", "{erase}NO START{enter}");
    daemon.put("/api/lines/main/faults", &json!({ "seed": 1, "buffer_parity": 0.8 }));
    answer(&daemon, A0, "NOTHING CAME", "2KEPT{enter}");
    daemon.wait_for_text(A0, "HAS BEEN CHANGED");

    drop(daemon);
    let daemon = Daemon::start(&["--listen", &line.to_string()]);
    answer(&daemon, A1, "COREFILE", "1{enter}");
    daemon.wait_for_text(A1, "KEPT");
    stop.cancel();
    runtime.block_on(demo).unwrap().unwrap();
}

/// Runs the demonstration on two screens of 6 by 40 until the runtime is dropped.
fn demonstration(is_public: bool) -> (Daemon, tokio::runtime::Runtime) {
    let daemon = Daemon::start(&["--model", "1"]);
    let displays = ["A0A0", "A0A1"].map(|station| (station.parse().unwrap(), Model::One)).into();
    let (line, wire, stop) = (daemon.line(), Wire::default(), CancellationToken::new());
    let runtime = tokio::runtime::Runtime::new().unwrap();
    if is_public {
        runtime.spawn(ibm2848_host::run_public_demo(line, wire, displays, stop));
    } else {
        runtime.spawn(ibm2848_host::run_demo(line, wire, displays, stop));
    }
    (daemon, runtime)
}

#[test]
fn erase_and_enter_bring_back_the_first_menu_and_text_from_every_state() {
    let two_pages = format!("2{}{{enter}}", "MINE ".repeat(44));
    let changed = ("NUMBER", "2MINE{enter}");
    let walks: [(&[(&str, &str)], &str); 7] = [
        (&[("NUMBER", "9{enter}")], "NO SUCH CHOICE"),
        (&[("NUMBER", "2{enter}")], "THE NEW COREFILE"),
        (&[changed], "HAS BEEN CHANGED"),
        (&[changed, ("CHANGED", "2{enter}")], "THE NEW COREFILE"),
        (&[changed, ("CHANGED", "3{enter}")], "GOODBYE"),
        (&[("NUMBER", &two_pages), ("CHANGED", "1{enter}")], "FOR MORE"),
        (&[("NUMBER", &two_pages), ("CHANGED", "1{enter}"), ("MORE", "{enter}")], "FOR THE MENU"),
    ];
    for is_public in [false, true] {
        let (daemon, _demo) = demonstration(is_public);
        let first = screen_with(&daemon, A0, "NUMBER");
        for (steps, last) in walks {
            for (shown, keys) in steps {
                answer(&daemon, A0, shown, keys);
            }
            answer(&daemon, A0, last, "HALF DONE{erase}{enter}");
            assert_eq!(screen_with(&daemon, A0, "FINISH"), first);
            daemon.press(A0, "1{enter}");
            answer(&daemon, A0, "THIS TEXT LIVES", "{enter}");
        }
    }
}

#[test]
fn a_visitor_s_text_outlasts_enter_and_is_not_shown_at_another_display() {
    let (daemon, _demo) = demonstration(true);
    answer(&daemon, A0, "NUMBER", "2MINE{enter}");
    answer(&daemon, A0, "CHANGED", "1{enter}");
    answer(&daemon, A0, "MINE", "{enter}");
    answer(&daemon, A1, "NUMBER", "1{enter}");
    screen_with(&daemon, A1, "THIS TEXT LIVES");
    answer(&daemon, A0, "NUMBER", "1{enter}");
    screen_with(&daemon, A0, "MINE");
}
