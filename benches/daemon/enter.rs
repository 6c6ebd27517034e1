//! The time from ENTER to its message at a host that polls a wrap list.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Command, Stdio},
    thread::sleep,
    time::Duration,
};

use crate::{
    baseline::{self, Running},
    host::{Host, general_poll},
    measure::{Samples, report},
    support::{BTAM, Daemon},
};

const MESSAGES: usize = 1000;

pub fn run() {
    let daemon = Daemon::start(&[]);
    let mut btam = Command::new(BTAM);
    btam.args(["--connect", &daemon.line().to_string(), "poll", "--wrap"]).stdout(Stdio::piped());
    let mut btam = Running(btam.spawn().unwrap());
    let mut messages = BufReader::new(btam.0.stdout.take().unwrap()).lines();

    let mut operator = TcpStream::connect(daemon.http()).unwrap();
    operator.set_nodelay(true).unwrap();
    let body = r#"{"keys": "{erase}{start}HELLO{enter}"}"#;
    let request = format!(
        "POST /api/stations/main.A0.A1/keys HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    );

    let (_responder, bare) = baseline::responder();
    let (mut bare, poll) = (Host::connect(bare), general_poll());
    let mut dice = fastrand::Rng::with_seed(2260);
    let (mut enters, mut wakes) = (Samples::default(), Samples::default());
    for _ in 0..MESSAGES {
        // Long enough for every thread to fall asleep, and at any point of a held poll.
        let pause = Duration::from_micros(dice.u64(5_000..25_000));
        sleep(pause);
        enters.time(|| {
            operator.write_all(request.as_bytes()).unwrap();
            assert!(messages.next().unwrap().unwrap().ends_with("HELLO"));
        });
        assert_ne!(operator.read(&mut [0; 8192]).unwrap(), 0);
        sleep(pause);
        wakes.time(|| bare.poll_in_vain(&poll));
    }

    for (name, percent) in [("median", 50), ("99th percentile", 99)] {
        let baseline = ("one round trip to a sleeping C responder", wakes.percentile(percent));
        report(
            &format!("ENTER to `btam`'s output, {name}"),
            enters.percentile(percent),
            "µs",
            baseline,
        );
    }
}
