//! The time of a negative poll through Hercules, beside a plain responder that meets Nagle's stall.
//!
//! The stock 2703 writes one byte at a time with Nagle's algorithm on, so all but the first byte of
//! a poll wait for a TCP acknowledgement, which an ordinary socket delays.

#[path = "../tests/hercules/harness/mod.rs"]
mod harness;
#[path = "../tests/support/mod.rs"]
mod support;

use std::{
    env,
    io::{Read, Write},
    net::{SocketAddr, TcpListener},
    thread,
    time::Duration,
};

use harness::{
    Guest,
    btam::{GENERAL_POLL, read_initial},
    channel::{Ccw, ENABLE, Status},
    stock_2703,
};
use support::Daemon;

const ROUNDS: usize = 5;
const POLL_LENGTH: usize = 19;
const BISYNC_EOT: u8 = 0x37;

/// Answers every poll with EOT at once, on a socket with no options set.
fn plain_responder() -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    thread::spawn(move || {
        let (mut host, _) = listener.accept().unwrap();
        while host.read_exact(&mut [0; POLL_LENGTH]).is_ok() {
            host.write_all(&[BISYNC_EOT]).unwrap();
        }
    });
    address
}

/// The median over the rounds of the mean time of a poll, by the guest's clock.
fn time_polls(mut guest: Guest, polls_in_a_round: u32) -> Duration {
    assert_eq!(guest.run(&[Ccw::control(ENABLE)]).status, Status::Normal);
    let mut times = [(); ROUNDS].map(|()| {
        let (last, time) = guest.repeat(&read_initial(GENERAL_POLL), polls_in_a_round);
        assert_eq!(last.status, Status::Exception);
        time
    });
    times.sort();
    times[ROUNDS / 2]
}

fn main() {
    // `cargo test --all-targets` runs this too, on machines that have no Hercules.
    if !env::args().any(|argument| argument == "--bench") {
        return;
    }
    let baseline = time_polls(Guest::stock(&stock_2703(plain_responder())), 20);
    let report = |path: &str, time: Duration| {
        let (milliseconds, ratio) = (time.as_secs_f64() * 1e3, baseline.div_duration_f64(time));
        println!("{path:<30} {milliseconds:>7.3} ms a poll {ratio:>6.0} times as fast");
    };
    report("stock 2703, plain responder", baseline);

    let daemon = Daemon::start(&["--poll-hold", "0", "--wire", "hercules-2703"]);
    report("stock 2703, ibm2848d", time_polls(Guest::stock(&stock_2703(daemon.line())), 1000));

    let daemon = Daemon::start(&["--poll-hold", "0"]);
    let guest = Guest::with_module(&format!("0040 2701 connect={}", daemon.line()));
    report("2701 module, ibm2848d", time_polls(guest, 1000));
}
