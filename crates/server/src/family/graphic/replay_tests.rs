//! Whatever a line records replays: seeded runs of hosts, operators and faults on a virtual clock.

use std::{net::SocketAddr, path::Path, time::Duration};

use bytes::BytesMut;
use ibm2848_code::{
    Ebcdic, Station,
    local::{Ccw, HostFrame},
};
use ibm2848_graphic_unit::Point;
use ibm2848_trace::graphic::Trace;
use proptest::{collection::vec, option, prelude::*, sample::select, test_runner::RngSeed};
use tokio::{io::AsyncWriteExt, net::TcpStream, task::JoinSet, time::sleep};
use tokio_util::sync::CancellationToken;

use super::{
    Ibm2250,
    chain::PenInput,
    state::{Graphic, display_at},
};
use crate::{
    config::{Config, Faults},
    family,
    line::{Connector, LineHandle, Memory},
    net,
    station::{Family, Pen},
};

const DISPLAYS: [&str; 2] = ["A0A0", "A0A1"];

/// Each is written at address 0, and lights the centre of the screen.
#[rustfmt::skip]
const PROGRAMS: [&[u16]; 6] = [
    // A field at 000A.
    &[0x2A82, 0x2A02, 0x4800, 0x0800, 0x2A40, 0x4040, 0x4040, 0x2AFF, 0],
    // The pen needs no switch.
    &[0x2A82, 0x2A86, 0x2A00, 0x0800, 0x0800, 0x2AFF, 0],
    // The point stores its place, and so moves right for as long as the pen sees it.
    &[0x2A82, 0x2A86, 0x2A83, 0x2A00, 0x0800, 0x0800, 0x2AFD, 0, 0x2A04, 0x0301, 0x2AEA, 8, 0x2AFF, 0],
    // It blinks.
    &[0x2A82, 0x2A00, 0x0800, 0x0800, 0x2A82, 0x2AFF, 0],
    // It ends in its third frame.
    &[0x2A82, 0x2A00, 0x0800, 0x0800, 0x2A82, 0x2A82, 0x2A81],
    // It has no timer order.
    &[0x2A02, 0x4000, 0, 0x0FFF, 0x0FFF, 0x2AFF, 0],
];

#[derive(Debug, Clone)]
enum Event {
    Frames(Vec<HostFrame>),
    HangUp,
    Keys(&'static str),
    Pen(Option<Pen>),
    Tap(i64),
    Wipe,
    Faults { is_off: bool, buffer_parity: f64 },
    Milliseconds(u64),
}

fn sending(code: u8, pairs: &[u16]) -> HostFrame {
    let data: Vec<Ebcdic> = pairs.iter().flat_map(|pair| pair.to_be_bytes()).map(Ebcdic).collect();
    HostFrame::Command(Ccw::write(code, data.clone()).or_else(|| Ccw::control(code, data)).unwrap())
}

fn other(code: u8) -> HostFrame {
    HostFrame::Command(Ccw::other(code, 16).unwrap())
}

fn frames() -> impl Strategy<Value = Vec<HostFrame>> {
    let (stop, start) = (|at| sending(0x07, &[at]), |at| sending(0x27, &[at]));
    let load =
        move |program| vec![stop(0), sending(0x01, program), stop(0x0A), other(0x0F), start(0)];
    let single = prop_oneof![
        6 => select(&[0x02, 0x03, 0x04, 0x06, 0x0B, 0x0E, 0x0E, 0x12, 0x1F, 0x77][..]).prop_map(other),
        4 => (select(&[0x07, 0x1B, 0x27, 0x27][..]), select(&[0, 0, 0x0B, 0xFFFF][..]))
            .prop_map(|(code, operand)| sending(code, &[operand])),
        1 => Just(sending(0x01, &[3, 0xFFFF, 6, 0x0A, 2, 0xC17F])),
        1 => Just(HostFrame::BeginChain),
        2 => Just(HostFrame::EndChain),
    ];
    prop_oneof![
        2 => select(&PROGRAMS[..]).prop_map(load),
        1 => Just(vec![stop(0), other(0x02), start(0)]),
        4 => single.prop_map(|frame| vec![frame]),
    ]
}

/// Each event, with the display at which it happens.
fn events() -> impl Strategy<Value = Vec<(usize, Event)>> {
    let x = || select(&[2048, 2048, 2070, 100][..]);
    let keys = select(&["A\"#", "{backspace}{jump}", "B{end}", "{cancel}", "{pf31}"][..]);
    let pen = (x(), any::<bool>()).prop_map(|(x, pressed)| Pen { x, y: 2048, pressed });
    let faults = (prop::bool::weighted(0.2), select(&[0.0, 0.5][..]));
    let event = prop_oneof![
        12 => frames().prop_map(Event::Frames),
        4 => keys.prop_map(Event::Keys),
        3 => option::weighted(0.8, pen).prop_map(Event::Pen),
        2 => x().prop_map(Event::Tap),
        1 => Just(Event::Wipe),
        1 => Just(Event::HangUp),
        1 => faults.prop_map(|(is_off, buffer_parity)| Event::Faults { is_off, buffer_parity }),
        5 => select(&[7, 24, 60, 1100][..]).prop_map(Event::Milliseconds),
    ];
    vec((select(&[0, 0, 1][..]), event), 1..60)
}

/// The hosts and people around one line.
struct World {
    line: LineHandle,
    address: SocketAddr,
    connections: [Option<TcpStream>; DISPLAYS.len()],
}

impl World {
    async fn enact(&mut self, display: usize, event: Event) {
        let address: Station = DISPLAYS[display].parse().unwrap();
        let station = self.line.station(address).unwrap();
        match event {
            Event::Frames(frames) => self.send(display, address, &frames).await,
            Event::HangUp => self.connections[display] = None,
            Event::Keys(keys) => {
                let _refused = station.press(Ibm2250.keys(keys).unwrap()).await.unwrap();
            }
            Event::Pen(pen) => station.hold_pen(pen).await.unwrap().unwrap(),
            Event::Tap(x) => {
                let tap = PenInput::Tap(Point::new(x, 2048).unwrap());
                let act = move |line: &mut Graphic, at| line.use_pen(display_at(at), tap);
                station.call_on(act).await.unwrap();
            }
            Event::Wipe => station.wipe().await.unwrap(),
            Event::Faults { is_off, buffer_parity } => {
                let units_off = is_off.then_some(address.unit).into_iter().collect();
                let faults = Faults { buffer_parity, units_off, ..Faults::default() };
                self.line.set_faults(faults).await.unwrap();
            }
            Event::Milliseconds(time) => sleep(Duration::from_millis(time)).await,
        }
        // The clock moves only when the line has done all that it can.
        sleep(Duration::from_millis(1)).await;
    }

    async fn send(&mut self, display: usize, address: Station, frames: &[HostFrame]) {
        let (connection, mut bytes) = (&mut self.connections[display], BytesMut::new());
        if connection.is_none() {
            let stream = std::net::TcpStream::connect(self.address).unwrap();
            stream.set_nonblocking(true).and_then(|()| stream.set_nodelay(true)).unwrap();
            *connection = Some(TcpStream::from_std(stream).unwrap());
            HostFrame::Attach { unit: None, device: address.device }.encode(&mut bytes);
        }
        for frame in frames {
            frame.encode(&mut bytes);
        }
        // The line may have refused it, as a second host.
        if connection.as_mut().unwrap().write_all(&bytes).await.is_err() {
            *connection = None;
        }
    }
}

#[tokio::main(flavor = "current_thread", start_paused = true)]
async fn record(terminal: &str, events: Vec<(usize, Event)>) -> String {
    let toml = format!("[[line]]\nlisten = 0\n{terminal}");
    let config = Config::parse(Path::new("test.toml"), toml.as_bytes()).unwrap().lines.remove(0);
    let line = family::line(config, Memory { history: usize::MAX, paper: 0 }).unwrap();
    let listener = net::listen("127.0.0.1:0".parse().unwrap()).unwrap();
    let mut world = World {
        line: line.handle().clone(),
        address: listener.local_addr().unwrap(),
        connections: Default::default(),
    };
    let mut tasks = JoinSet::new();
    line.spawn(Connector::Listen(listener), &CancellationToken::new(), &mut tasks);
    let displays = world.line.stations().count();
    for (display, event) in events {
        world.enact(display % displays, event).await;
    }
    world.line.trace().await.unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(2250), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn whatever_a_line_of_vector_displays_records_replays(
        terminal in select(&[
            "terminal = '2250'\n[[line.unit]]\nmodel = 1",
            "terminal = '2250'\n[[line.unit]]\ndisplays = 2",
            "terminal = '3250'\n[[line.unit]]\ndisplays = 2",
        ][..]),
        events in events(),
    ) {
        let text = record(terminal, events);
        let fail = |error: &dyn std::fmt::Display| TestCaseError::fail(format!("{error}\n{text}"));
        let trace: Trace = text.parse().map_err(|error| fail(&error))?;
        trace.replay_in_core().map_err(|error| fail(&error))?;
        prop_assert_eq!(trace.explain(), text);
    }
}
