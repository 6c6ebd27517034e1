//! What 2250s and 3250s cost the daemon, each with a viewer at it.

use std::{
    fmt::Write,
    net::TcpStream,
    thread::{self, sleep},
    time::{Duration, Instant},
};

use serde_json::{Value, json};
use tungstenite::{Message, WebSocket, protocol::Role};

use crate::{
    graphic_host::GraphicHost,
    measure::{Samples, processor_time, report},
    support::Daemon,
};

const SETTLING: Duration = Duration::from_secs(4);
const MEASURED: Duration = Duration::from_secs(8);

/// How often a browser reports a mouse that moves.
const PEN_EVERY: Duration = Duration::from_millis(16);

struct Load {
    name: &'static str,
    terminal: &'static str,
    orders: String,
    moves_pen: bool,
    /// The most that it may cost, in percent of a core.
    target: f64,
}

pub fn run() {
    let load =
        |name, terminal, orders, target| Load { name, terminal, orders, moves_pen: false, target };
    let loads = [
        load(
            "Still picture of 8,000 vectors",
            "2250",
            format!("2A82 {} 2AFF 0000", vectors(8000, 0)),
            1.0,
        ),
        load(
            "Loop of characters with no timer",
            "2250",
            format!("2A44 {} 2AFF 0000", "E6".repeat(52)),
            5.0,
        ),
        load("Loop with no timer that counts", "3250", counting(), 5.0),
        load("Picture of 500 vectors that moves itself", "2250", moving(), 5.0),
        Load { moves_pen: true, ..load("Pen tracked over 500 vectors", "2250", tracking(), 5.0) },
    ];
    for load in &loads {
        let [one, ten] = [1, 10].map(|lines| cost(load, lines));
        report(load.name, one, "% of a core", ("the target", load.target));
        // Nothing at all has no ratio.
        let baseline =
            if one > 0.0 { ("one display", one) } else { ("the target", 10.0 * load.target) };
        report("The same on ten displays", ten, "% of a core", baseline);
    }
    let [mut alone, mut watched] = [false, true].map(updates);
    for (name, percent) in [("median", 50), ("99th percentile", 99)] {
        let figure = format!("A viewer that reads nothing: writing 2,000 vectors, {name}");
        report(
            &figure,
            watched.percentile(percent),
            "µs",
            ("no viewer", alone.percentile(percent)),
        );
    }
}

/// Short absolute vectors in rows, which differ with `variant`.
fn vectors(count: usize, variant: usize) -> String {
    (0..count).fold("2A02".to_owned(), |mut orders, index| {
        let (x, y) = (index % 100 * 40, index / 100 * 40 + (index + variant) % 30);
        write!(orders, "{x:04X}{y:04X}").unwrap();
        orders
    })
}

/// The beam ends each frame one raster unit further on, and the next frame starts there.
fn moving() -> String {
    format!("2A82 2A00 0100 0800 2A04 0301 2AEA 0004 {} 2AFF 0000", vectors(500, 0))
}

/// Its count keeps it from being seen to repeat.
fn counting() -> String {
    format!("{} 2A81 2AFB 0000 0000 2AFF 0000", vectors(500, 0))
}

/// Tries its place and the four beside it, and stores the first that the pen sees.
fn tracking() -> String {
    let beside =
        ["1300", "EF12", "EFEE", "13EE"].map(|step| format!("2A04 {step} 2AFC 0034")).concat();
    let tracker = format!("2A86 2A83 2A00 0800 0800 2AFC 0038 {beside} 2AFF 0038 2AEA 0008");
    format!("2A82 {tracker} 2A85 {} 2AFF 0000", vectors(500, 0))
}

fn daemon(terminal: &str, lines: usize) -> Daemon {
    let line = |number| {
        format!("[[line]]\nname = 'l{number}'\nlisten = '127.0.0.1:0'\nterminal = '{terminal}'\n")
    };
    Daemon::with_toml(&(0..lines).map(line).collect::<String>())
}

fn lease(daemon: &Daemon, line: usize) -> WebSocket<TcpStream> {
    let stream = TcpStream::connect(daemon.http()).unwrap();
    stream.set_nodelay(true).unwrap();
    let (mut socket, _) =
        tungstenite::client(format!("ws://{}/api/live", daemon.http()), stream).unwrap();
    send(&mut socket, &json!({"lease": {"display": format!("l{line}.A0.A0")}}));
    socket.read().unwrap();
    socket
}

fn send(socket: &mut WebSocket<TcpStream>, request: &Value) {
    socket.send(Message::text(request.to_string())).unwrap();
}

/// In percent of a core.
fn cost(load: &Load, lines: usize) -> f64 {
    let daemon = daemon(load.terminal, lines);
    let open = |line| {
        let mut host = GraphicHost::attach(daemon.line_named(&format!("l{line}")), 0xA0);
        host.run(0, &load.orders);
        let mut views = lease(&daemon, line);
        let pen =
            WebSocket::from_raw_socket(views.get_ref().try_clone().unwrap(), Role::Client, None);
        thread::spawn(move || while views.read().is_ok() {});
        (host, pen)
    };
    let mut displays: Vec<_> = (0..lines).map(open).collect();
    sleep(SETTLING);

    let (start, used_before) = (Instant::now(), processor_time(daemon.id()));
    let mut places = (2048..3000).step_by(8).chain((2048..=3000).rev().step_by(8)).cycle();
    let mut x = 0;
    while start.elapsed() < MEASURED {
        x = places.next().unwrap();
        for (_, socket) in displays.iter_mut().filter(|_| load.moves_pen) {
            send(socket, &json!({"pen": {"x": x, "y": 2048, "pressed": false}}));
        }
        sleep(PEN_EVERY);
    }
    let used = processor_time(daemon.id()).saturating_sub(used_before);
    let percent = used.div_duration_f64(start.elapsed()) * 100.0;

    let view = daemon.station("l0.A0.A0");
    assert_eq!(view["running"], true);
    let is_followed = || view["points"][0][0].as_i64().unwrap().abs_diff(x.into()) <= 64;
    assert!(!load.moves_pen || is_followed(), "the pen was lost");
    percent
}

/// The times of a stop, a write and a start.
fn updates(has_viewer: bool) -> Samples {
    let daemon = daemon("2250", 1);
    let mut host = GraphicHost::attach(daemon.line(), 0xA0);
    let _viewer = has_viewer.then(|| lease(&daemon, 0));
    let mut samples = Samples::default();
    for variant in 0..1000 {
        let orders = format!("2A82 {} 2AFF 0000", vectors(2000, variant));
        samples.time(|| host.run(0, &orders));
        sleep(Duration::from_millis(10));
    }
    samples
}
