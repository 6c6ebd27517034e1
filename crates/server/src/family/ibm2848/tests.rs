//! Whatever a line records replays: seeded runs of hosts, operators and faults on a virtual clock.

use std::{fs, net::SocketAddr, path::Path, time::Duration};

use bytes::BytesMut;
use ibm2848_code::{
    Ascii8, Ebcdic, Encoder, LineChar, Sender, Station, Wire,
    local::{Ccw, HostFrame},
};
use ibm2848_control_unit::PrinterState;
use ibm2848_trace::Trace;
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};
use tokio::{io::AsyncWriteExt, net::TcpStream, task::JoinSet};
use tokio_util::sync::CancellationToken;

use super::{Ibm2260, Ibm2848};
use crate::{
    config::{Config, Faults},
    line::{Connector, LineHandle, Memory},
    net,
    station::Family,
};

const DEVICES: [&str; 3] = ["A0A0", "A0A1", "A0A2"];
const PRINTER: usize = 2;

#[derive(Debug, Clone)]
enum Event {
    /// A remote host sends this, written in ASCII-8.
    Characters(Vec<u8>),
    Command {
        device: usize,
        code: u8,
    },
    HangUp {
        device: usize,
    },
    Keys {
        display: usize,
        keys: &'static str,
    },
    Switch(PrinterState),
    Faults {
        is_off: bool,
        noise: f64,
        buffer_parity: f64,
    },
    /// The folder of the printer's file comes or goes.
    Folder {
        exists: bool,
    },
    Milliseconds(u64),
}

fn remote_traffic() -> impl Strategy<Value = Event> {
    let device = select(&[0xA0, 0xA1, 0xA2, 0xA2, 0xFF, 0xFF][..]);
    let command = select(&[0x40, 0x40, 0x40, 0x50, 0xA0, 0xA0, 0xB0, 0xE0][..]);
    let character = select(&[0x02, 0x03, 0x04, 0x06, 0x15, 0x51, 0xA0, 0xFF, 0x40, 0xBD][..]);
    let block = Just(vec![0x02, 0x51, 0xBD, 0x0A, 0x03]);
    let sequence =
        (device, command).prop_map(|(device, command)| vec![0x04, 0xA0, device, command]);
    prop_oneof![4 => sequence, 2 => block, 2 => vec(character, 1..4)].prop_map(Event::Characters)
}

fn local_traffic() -> impl Strategy<Value = Event> {
    let code = select(&[0x01, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x0A, 0x77][..]);
    (0..DEVICES.len(), code).prop_map(|(device, code)| Event::Command { device, code })
}

fn events(traffic: impl Strategy<Value = Event> + 'static) -> impl Strategy<Value = Vec<Event>> {
    let keys =
        select(&["{start}A", "{enter}", "{erase}", "P{print}", "{erase}{start}B{enter}"][..]);
    let faults = (prop::bool::weighted(0.3), select(&[0.0, 0.0, 0.1][..]), select(&[0.0, 0.5][..]));
    let event = prop_oneof![
        12 => traffic,
        6 => (0..PRINTER, keys).prop_map(|(display, keys)| Event::Keys { display, keys }),
        2 => select(PrinterState::ALL).prop_map(Event::Switch),
        1 => Just(Event::Switch(PrinterState::Ready)),
        2 => faults.prop_map(|(is_off, noise, buffer_parity)| Event::Faults { is_off, noise, buffer_parity }),
        1 => (0..DEVICES.len()).prop_map(|device| Event::HangUp { device }),
        1 => prop::bool::weighted(0.7).prop_map(|exists| Event::Folder { exists }),
        3 => select(&[10, 60, 2500][..]).prop_map(Event::Milliseconds),
    ];
    vec(event, 0..80)
}

/// The hosts and people around one line.
struct World<'a> {
    line: LineHandle,
    address: SocketAddr,
    folder: &'a Path,
    /// A remote host uses the first.
    connections: [Option<TcpStream>; DEVICES.len()],
    encoder: Encoder,
}

impl World<'_> {
    async fn enact(&mut self, event: Event) {
        let station = |device: usize| self.line.station(address_of(device)).unwrap();
        match event {
            Event::Characters(ascii8) => {
                let mut bytes = Vec::new();
                self.encoder.encode(
                    ascii8.into_iter().map(|byte| LineChar::from(Ascii8(byte))),
                    &mut bytes,
                );
                self.send(0, &bytes).await;
            }
            Event::Command { device, code } => self.command(device, code).await,
            Event::HangUp { device } => self.connections[device] = None,
            Event::Keys { display, keys } => {
                let _locked = station(display).press(Ibm2260.keys(keys).unwrap()).await.unwrap();
            }
            Event::Switch(state) => {
                let set = move |unit: &mut Ibm2848, at| unit.state.set_printer_switch(at, state);
                station(PRINTER).call_on(set).await.unwrap();
            }
            Event::Faults { is_off, noise, buffer_parity } => {
                let units_off = is_off.then_some(address_of(0).unit).into_iter().collect();
                let faults = Faults { noise, buffer_parity, units_off, ..Faults::default() };
                self.line.set_faults(faults).await.unwrap();
            }
            Event::Folder { exists: true } => fs::create_dir_all(self.folder).unwrap(),
            Event::Folder { exists: false } => drop(fs::remove_dir_all(self.folder)),
            Event::Milliseconds(time) => tokio::time::sleep(Duration::from_millis(time)).await,
        }
        // The clock moves only when the line has done all that it can.
        tokio::time::sleep(Duration::from_millis(1)).await;
    }

    async fn command(&mut self, device: usize, code: u8) {
        let mut frames = BytesMut::new();
        if self.connections[device].is_none() {
            HostFrame::Attach { unit: None, device: address_of(device).device }.encode(&mut frames);
        }
        let text = [0xF1, 0x4A, 0xC1, 0x15].map(Ebcdic).to_vec();
        let command = Ccw::write(code, text).or_else(|| Ccw::other(code, 20));
        HostFrame::Command(command.unwrap()).encode(&mut frames);
        self.send(device, &frames).await;
    }

    async fn send(&mut self, connection: usize, bytes: &[u8]) {
        let connection = &mut self.connections[connection];
        if connection.is_none() {
            let stream = std::net::TcpStream::connect(self.address).unwrap();
            stream.set_nonblocking(true).and_then(|()| stream.set_nodelay(true)).unwrap();
            *connection = Some(TcpStream::from_std(stream).unwrap());
        }
        // The line may have refused it, as a second host.
        if connection.as_mut().unwrap().write_all(bytes).await.is_err() {
            *connection = None;
        }
    }
}

fn address_of(device: usize) -> Station {
    DEVICES[device].parse().unwrap()
}

#[tokio::main(flavor = "current_thread", start_paused = true)]
async fn record(line_settings: &str, unit_settings: &str, events: Vec<Event>) -> String {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("paper");
    fs::create_dir(&folder).unwrap();
    let toml =
        format!("[[line]]\nlisten = 0\n{line_settings}\n[[line.unit]]\nmodel = 1\n{unit_settings}");
    let mut config =
        Config::parse(Path::new("test.toml"), toml.as_bytes()).unwrap().lines.remove(0);
    // A file costs a trip to the disk for each block, so only the runs that break it have one.
    let breaks_file = events.iter().any(|event| matches!(event, Event::Folder { exists: false }));
    config.units[0].printer_file = breaks_file.then(|| folder.join("paper.txt"));

    let line = super::line(config.into(), Memory { history: usize::MAX, paper: 4096 }).unwrap();
    let listener = net::listen("127.0.0.1:0".parse().unwrap()).unwrap();
    let mut world = World {
        line: line.handle().clone(),
        address: listener.local_addr().unwrap(),
        folder: &folder,
        connections: Default::default(),
        encoder: Encoder::new(Wire::default(), Sender::Host),
    };
    let mut tasks = JoinSet::new();
    line.spawn(Connector::Listen(listener), &CancellationToken::new(), &mut tasks);
    for event in events {
        world.enact(event).await;
    }
    world.line.trace().await.unwrap()
}

fn replay(text: &str) -> Result<(), TestCaseError> {
    let fail = |error: &dyn std::fmt::Display| TestCaseError::fail(format!("{error}\n{text}"));
    let trace: Trace = text.parse().map_err(|error| fail(&error))?;
    trace.replay_in_core(trace.wire()).map(drop).map_err(|error| fail(&error))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2848), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn whatever_a_remote_line_records_replays(
        settings in select(&["", "poll_hold = 0", "baud = 2400"][..]),
        printer in select(&["", "printer_speed = 15"][..]),
        events in events(remote_traffic()),
    ) {
        replay(&record(settings, printer, events))?;
    }

    #[test]
    fn whatever_a_local_line_records_replays(
        printer in select(&["", "printer_speed = 15"][..]),
        events in events(local_traffic()),
    ) {
        replay(&record("", &format!("attachment = 'local'\n{printer}"), events))?;
    }
}
