//! What an idle `btam poll --wrap` and the daemon cost together.

use std::{
    process::Command,
    thread::sleep,
    time::{Duration, Instant},
};

use crate::{
    baseline::Running,
    measure::{processor_time, report},
    support::{BTAM, Daemon, wait_for},
};

pub fn run() {
    let ([polls, load], [unheld_polls, unheld_load]) = (idle(&[]), idle(&["--poll-hold=0"]));
    report("Idle host: polls", polls, "a second", ("with no hold", unheld_polls));
    report(
        "Idle host: daemon and `btam` together",
        load,
        "% of a core",
        ("with no hold", unheld_load),
    );
}

fn idle(flags: &[&str]) -> [f64; 2] {
    let daemon = Daemon::start(flags);
    let host = Command::new(BTAM)
        .args(["--connect", &daemon.line().to_string(), "poll", "--wrap"])
        .spawn();
    let host = Running(host.unwrap());
    let polls = || -> f64 {
        let metrics = daemon.get("/metrics");
        metrics
            .lines()
            .find_map(|line| line.strip_prefix("ibm2848_polls_total{line=\"main\"} "))
            .unwrap()
            .parse()
            .unwrap()
    };
    let used = || processor_time(daemon.id()) + processor_time(host.0.id());

    let polls_before = wait_for("the first poll", || Some(polls()).filter(|polls| *polls > 0.0));
    let (start, used_before) = (Instant::now(), used());
    sleep(Duration::from_secs(10));
    let (used, elapsed) = (used().saturating_sub(used_before), start.elapsed());
    [(polls() - polls_before) / elapsed.as_secs_f64(), used.div_duration_f64(elapsed) * 100.0]
}
