//! Measures the built daemon, each figure beside its baseline. `docs/performance.md` has the method.
//!
//! Name parts to run only those: `cargo bench --bench daemon -- mix idle`. It needs Linux and `cc`.

#[path = "../../tests/support/mod.rs"]
mod support;

#[path = "../../tests/support/graphic.rs"]
mod graphic_host;

mod baseline;
mod browsers;
mod enter;
mod graphic;
mod host;
mod idle;
mod measure;
mod mix;
mod poll;
mod scale;

const PARTS: [(&str, fn()); 7] = [
    ("mix", mix::run),
    ("poll", poll::run),
    ("idle", idle::run),
    ("enter", enter::run),
    ("scale", scale::run),
    ("browsers", browsers::run),
    ("graphic", graphic::run),
];

fn main() {
    rlimit::increase_nofile_limit(u64::MAX).unwrap();
    let named: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    println!("| figure | measured | baseline | ratio |\n| --- | --- | --- | --- |");
    for (name, run) in PARTS {
        if named.is_empty() || named.iter().any(|wanted| wanted == name) {
            run();
        }
    }
}
