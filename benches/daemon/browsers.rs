//! A host's round trips while 200 WebSockets, as the page opens them, watch the screen that it writes.

use std::{
    net::TcpStream,
    thread::{self, sleep},
    time::Duration,
};

use serde_json::json;
use tungstenite::Message;

use crate::{
    host::{Host, general_poll, screenful},
    measure::{Samples, peak_memory, report},
    support::Daemon,
};

const BROWSERS: usize = 200;
const SCREENS: usize = 300;
/// Ten screens a second: 40 times what a 2400-baud line could carry.
const BETWEEN_SCREENS: Duration = Duration::from_millis(100);
const POLLS_FOR_EACH_SCREEN: u32 = 20;

pub fn run() {
    let [(mut polls_alone, mut writes_alone, memory_alone), (mut polls, mut writes, memory)] =
        [0, BROWSERS].map(measure);
    for (name, percent) in [("median", 50), ("99th percentile", 99)] {
        let baseline = |samples: &mut Samples| ("no browser", samples.percentile(percent));
        report(
            &format!("200 browsers: poll, {name}"),
            polls.percentile(percent),
            "µs",
            baseline(&mut polls_alone),
        );
        report(
            &format!("200 browsers: writing a screen, {name}"),
            writes.percentile(percent),
            "µs",
            baseline(&mut writes_alone),
        );
    }
    report("200 browsers: peak memory", memory, "MB", ("no browser", memory_alone));
}

fn measure(browsers: usize) -> (Samples, Samples, f64) {
    let daemon = Daemon::start(&["--poll-hold=0"]);
    let browsers: Vec<_> = (0..browsers).map(|_| watch(&daemon)).collect();
    let (mut host, poll) = (Host::connect(daemon.line()), general_poll());
    let (mut polls, mut writes) = (Samples::default(), Samples::default());
    for variant in 0..SCREENS {
        let screen = screenful("A0A0".parse().unwrap(), variant);
        writes.time(|| host.write(&screen));
        for _ in 0..POLLS_FOR_EACH_SCREEN {
            polls.time(|| host.poll_in_vain(&poll));
            sleep(BETWEEN_SCREENS / POLLS_FOR_EACH_SCREEN);
        }
    }
    let memory = peak_memory(daemon.id());
    drop(daemon);
    for browser in browsers {
        assert!(browser.join().unwrap() >= SCREENS, "every browser should have seen every screen");
    }
    (polls, writes, memory)
}

/// Counts the messages that come until the daemon ends.
fn watch(daemon: &Daemon) -> thread::JoinHandle<usize> {
    let stream = TcpStream::connect(daemon.http()).unwrap();
    let (mut socket, _) =
        tungstenite::client(format!("ws://{}/api/live", daemon.http()), stream).unwrap();
    socket.send(Message::text(json!({ "watch": ["main.A0.A0"] }).to_string())).unwrap();
    socket.read().unwrap();
    thread::spawn(move || std::iter::from_fn(|| socket.read().ok()).count())
}
