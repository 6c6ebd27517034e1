//! The everyday interface against the real daemon on bad lines. `docs/soak.md` has the figures.

mod cable;
mod shift;
#[path = "../support/mod.rs"]
mod support;

use std::{env, fmt::Write, fs, thread, time::Instant};

use serde_json::json;

use self::{
    cable::Cable,
    shift::{DISPLAYS, Shift, Tally},
    support::Daemon,
};

/// The chances that a character is damaged, and that it is lost.
const NOISE: f64 = 0.001;
const LOSS: f64 = 0.0005;
/// The chance that a transmission breaks the connection.
const DROP: f64 = 0.002;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Faults {
    /// One bit of a character, and one character of a transmission: VRC and LRC see them all.
    Detectable,
    /// The daemon's own, which sometimes flip two bits and may lose any characters.
    Any,
}

/// Enters `messages` messages, spread over `lines` lines, and answers each with a write.
fn soak(faults: Faults, lines: u64, messages: u64, severity: f64) -> Tally {
    let folder = tempfile::tempdir().unwrap();
    let mut config = String::new();
    for line in 0..lines {
        let settings = "listen = \"127.0.0.1:0\"\npoll_hold = 5";
        writeln!(config, "[[line]]\nname = \"l{line}\"\n{settings}").unwrap();
        if let Ok(traces) = env::var("SOAK_TRACES") {
            writeln!(config, "trace = {:?}", format!("{traces}/{faults:?}-l{line}.trace")).unwrap();
        }
        writeln!(config, "[[line.unit]]\naddress = \"A0\"\ndisplays = {DISPLAYS}").unwrap();
    }
    let file = folder.path().join("soak.toml");
    fs::write(&file, config).unwrap();
    let daemon = Daemon::with_config(&file);

    let started = Instant::now();
    let (noise, loss, drop) = (NOISE * severity, LOSS * severity, DROP * severity);
    let shifts: Vec<_> = (0..lines)
        .map(|seed| {
            let name = format!("l{seed}");
            let mut cable = Cable { seed, noise, loss, drop };
            if faults == Faults::Any {
                let setting = json!({ "seed": seed, "noise": noise, "loss": loss });
                daemon.put(&format!("/api/lines/{name}/faults"), &setting);
                cable = Cable { noise: 0.0, loss: 0.0, ..cable };
            }
            let cable = cable.lay(daemon.line_named(&name));
            let shift = Shift::new(daemon.url(&format!("/api/stations/{name}")), cable, seed);
            thread::spawn(move || shift.work(messages / lines))
        })
        .collect();
    let tally =
        shifts.into_iter().map(|shift| shift.join().unwrap()).fold(Tally::default(), Tally::plus);
    println!("{faults:?} faults, {:.0?}: {tally:#?}", started.elapsed());

    assert_eq!(tally.entered, messages);
    assert!(tally.data_checks > 0 && tally.time_outs > 0 && tally.dropped_connections > 0);
    assert_eq!((tally.lost, tally.screens_wrong_at_the_end), (0, 0));
    let undetected = tally.damaged_messages + tally.damaged_screens + tally.misaddressed;
    // Two faults must coincide to get past the checks, so it is rare; a fault of ours would not be.
    assert!(undetected <= if faults == Faults::Any { 3 + messages / 2000 } else { 0 });
    tally
}

#[test]
fn faults_that_the_checks_can_see_do_no_damage_at_all() {
    let tally = soak(Faults::Detectable, 4, 400, 5.0);
    assert_eq!(tally.delivered, 400);
}

#[test]
fn no_message_is_lost_to_the_daemons_noise() {
    let tally = soak(Faults::Any, 4, 400, 3.0);
    assert_eq!(tally.delivered + tally.damaged_messages, 400);
}

#[test]
#[ignore = "takes minutes"]
fn full_soak() {
    for faults in [Faults::Detectable, Faults::Any] {
        let tally = soak(faults, 20, 100_000, 1.0);
        assert_eq!(tally.delivered + tally.damaged_messages, 100_000);
    }
}
