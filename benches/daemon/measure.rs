//! Clocks, percentiles, a process's use of the machine, and the table.

use std::{
    fs,
    time::{Duration, Instant},
};

#[derive(Default)]
pub struct Samples(Vec<Duration>);

impl Samples {
    pub fn push(&mut self, sample: Duration) {
        self.0.push(sample);
    }

    pub fn time(&mut self, action: impl FnOnce()) {
        let start = Instant::now();
        action();
        self.push(start.elapsed());
    }

    /// In microseconds.
    pub fn percentile(&mut self, percent: usize) -> f64 {
        self.0.sort_unstable();
        self.0[self.0.len() * percent / 100].as_secs_f64() * 1e6
    }
}

/// The time that all of a process's threads have spent on a processor.
pub fn processor_time(process: u32) -> Duration {
    let threads = fs::read_dir(format!("/proc/{process}/task")).unwrap();
    let on_processor =
        |text: String| text.split(' ').next().unwrap().parse().map(Duration::from_nanos).unwrap();
    threads
        .filter_map(|thread| fs::read_to_string(thread.ok()?.path().join("schedstat")).ok())
        .map(on_processor)
        .sum()
}

/// The most memory that a process has had resident, in MB.
pub fn peak_memory(process: u32) -> f64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    kibibytes.trim_end_matches("kB").trim().parse::<f64>().unwrap() * 1024.0 / 1e6
}

pub fn report(figure: &str, measured: f64, unit: &str, (baseline_name, baseline): (&str, f64)) {
    let ratio = measured / baseline;
    let [measured, baseline, ratio] = [measured, baseline, ratio].map(three_digits);
    println!("| {figure} | {measured} {unit} | {baseline} {unit}, {baseline_name} | {ratio} |");
}

fn three_digits(number: f64) -> String {
    let decimals = [100.0, 10.0, 1.0, 0.1, 0.01, 0.001]
        .into_iter()
        .take_while(|bound| number < *bound)
        .count();
    format!("{number:.decimals$}")
}
