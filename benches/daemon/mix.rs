//! The headline: polls, a full screen written, and the same screen read back, as a busy host has it.

use std::{process::Command as Process, time::Instant};

use ibm2848_code::{Command, Encoder, LineChar, Sender, Station, Wire};

use crate::{
    baseline,
    host::{Host, bytes, general_poll, screen_text, screenful, sequence},
    measure::{Samples, report},
    support::Daemon,
};

const POLLS: usize = 4;
/// Short turns, so that whatever else the machine does falls on both alike.
const TURNS: usize = 400;
/// Each has its own text, so every position changes with every write.
const ROUNDS_IN_A_TURN: usize = 60;

pub fn run() {
    let [polls, screens, mix] = on_one_processor(measure);
    for (figure, [bare, daemon]) in [
        ("The mix, on one core", mix),
        ("Its four polls", polls),
        ("Its screen, written and read back", screens),
        ("The mix, on any cores", measure()[2]),
    ] {
        report(figure, daemon, "µs", ("C responder", bare));
    }
}

/// The medians for the polls, the screen and the whole: of the responder, and of the daemon.
fn measure() -> [[f64; 2]; 3] {
    let station: Station = "A0A0".parse().unwrap();
    let (poll, read_buffer) = (general_poll(), sequence(station, Command::ReadBuffer));
    let (acknowledgement, eot) = (bytes([LineChar::ACK]), answer([LineChar::EOT]));
    let screens: Vec<_> = (0..ROUNDS_IN_A_TURN)
        .map(|variant| {
            let opening = [LineChar::STX, station.device.into()];
            let read =
                answer(opening.into_iter().chain(screen_text(variant)).chain([LineChar::ETX]));
            (screenful(station, variant), read)
        })
        .collect();

    let (_responder, bare) = baseline::responder();
    let daemon = Daemon::start(&["--poll-hold=0"]);
    let mut subjects =
        [bare, daemon.line()].map(|address| (Host::connect(address), <[Samples; 3]>::default()));
    for _ in 0..TURNS {
        for (host, [polls, screen, whole]) in &mut subjects {
            for (write, read) in &screens {
                let start = Instant::now();
                polls.time(|| (0..POLLS).for_each(|_| host.exchange(&poll, &eot)));
                screen.time(|| {
                    host.write(write);
                    host.exchange(&read_buffer, read);
                    host.exchange(&acknowledgement, &eot);
                });
                whole.push(start.elapsed());
            }
        }
    }
    let [bare, daemon] = subjects.map(|(_, parts)| parts.map(|mut part| part.percentile(50)));
    [0, 1, 2].map(|part| [bare[part], daemon[part]])
}

fn answer(characters: impl IntoIterator<Item = LineChar>) -> Vec<u8> {
    let mut bytes = Vec::new();
    Encoder::new(Wire::default(), Sender::ControlUnit).encode(characters, &mut bytes);
    bytes
}

/// Waking another core costs more than any of the work, and would hide it. Children inherit this.
fn on_one_processor<T>(work: fn() -> T) -> T {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let allowed = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:")).unwrap();
    let allow = |processors: &str| {
        let mut taskset = Process::new("taskset");
        taskset.args(["--cpu-list", "--pid", processors, &std::process::id().to_string()]);
        assert!(taskset.output().unwrap().status.success());
    };
    allow(allowed.trim().split([',', '-']).next().unwrap());
    let result = work();
    allow(allowed.trim());
    result
}
