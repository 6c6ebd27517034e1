//! Memory and time with 500 lines and with 5,000, each with 24 displays of the largest model.

use std::{fmt::Write, net::SocketAddr, time::Instant};

use ibm2848_code::{DeviceAddress, LineChar, Station};

use crate::{
    baseline,
    host::{Host, general_poll, screenful},
    measure::{Samples, peak_memory, report},
    support::Daemon,
};

const UNITS: [&str; 3] = ["A0", "A1", "A2"];
const DISPLAYS: usize = 8;
const ROUNDS: usize = 100;

struct Figures {
    start_ms: f64,
    fill_ms: f64,
    bare_fill_ms: f64,
    round_ms: f64,
    bare_round_ms: f64,
    memory: f64,
}

pub fn run() {
    let [one, some, many] = [1, 500, 5000].map(measure);
    report("500 lines, 12,000 displays: peak memory", some.memory, "MB", ("one line", one.memory));
    report(
        "500 lines polled at once: all answered",
        some.round_ms,
        "ms",
        ("C responder", some.bare_round_ms),
    );
    report("5,000 lines: peak memory", many.memory, "MB", ("500 lines", some.memory));
    report("5,000 lines: start", many.start_ms, "ms", ("500 lines", some.start_ms));
    report(
        "5,000 lines: every screen written",
        many.fill_ms,
        "ms",
        ("C responder", many.bare_fill_ms),
    );
    report("5,000 lines polled at once", many.round_ms, "ms", ("500 lines", some.round_ms));
    report("5,000 lines polled at once", many.round_ms, "ms", ("C responder", many.bare_round_ms));
}

fn measure(lines: usize) -> Figures {
    let milliseconds = |start: Instant| start.elapsed().as_secs_f64() * 1e3;
    let toml = configuration(lines);
    let start = Instant::now();
    let daemon = Daemon::with_toml(&toml);
    daemon.get("/healthz");
    let start_ms = milliseconds(start);

    let listening = daemon
        .banner
        .lines()
        .filter_map(|line| line.split_once(" listens on ")?.1.split(',').next());
    let mut hosts: Vec<Host> =
        listening.map(|address| Host::connect(address.parse::<SocketAddr>().unwrap())).collect();
    assert_eq!(hosts.len(), lines);
    let (_responder, bare) = baseline::responder();
    let mut bare_hosts: Vec<Host> = (0..lines).map(|_| Host::connect(bare)).collect();
    let [fill_ms, bare_fill_ms] = [&mut hosts, &mut bare_hosts].map(|hosts| {
        let start = Instant::now();
        write_every_screen(hosts);
        milliseconds(start)
    });

    let (mut rounds, mut bare_rounds, poll) =
        (Samples::default(), Samples::default(), general_poll());
    for _ in 0..ROUNDS {
        rounds.time(|| all_at_once(&mut hosts, &poll, LineChar::EOT));
        bare_rounds.time(|| all_at_once(&mut bare_hosts, &poll, LineChar::EOT));
    }
    let [round_ms, bare_round_ms] =
        [rounds, bare_rounds].map(|mut samples| samples.percentile(50) / 1e3);
    Figures {
        start_ms,
        fill_ms,
        bare_fill_ms,
        round_ms,
        bare_round_ms,
        memory: peak_memory(daemon.id()),
    }
}

fn write_every_screen(hosts: &mut [Host]) {
    for unit in UNITS.map(|unit| unit.parse().unwrap()) {
        for device in DeviceAddress::all().take(DISPLAYS) {
            for transmission in screenful(Station { unit, device }, 0) {
                all_at_once(hosts, &transmission, LineChar::ACK);
            }
        }
    }
}

fn all_at_once(hosts: &mut [Host], transmission: &[u8], expected: LineChar) {
    for host in hosts.iter_mut() {
        host.send(transmission);
    }
    for host in hosts {
        assert_eq!(host.answer(), expected);
    }
}

fn configuration(lines: usize) -> String {
    let mut toml = String::new();
    for line in 0..lines {
        writeln!(toml, "[[line]]\nname = 'line{line}'\nlisten = 0\npoll_hold = 0").unwrap();
        for unit in UNITS {
            writeln!(toml, "[[line.unit]]\naddress = '{unit}'\nmodel = 3\ndisplays = {DISPLAYS}")
                .unwrap();
        }
    }
    toml
}
