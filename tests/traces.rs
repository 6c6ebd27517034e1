//! Replays every file of `protocol-traces/`, against the core and against the daemon.

mod support;

use std::{fmt::Write, fs, path::PathBuf, process::Command, time::Duration};

use ibm2848_code::{Wire, local::GraphicModel};
use ibm2848_control_unit::Attachment;
use ibm2848_trace::{ParseError, Peer, Trace, graphic};
use support::{BTAM, Daemon, PATIENCE};

fn traces<T>(folder: &str, parse: fn(&[u8]) -> Result<T, ParseError>) -> Vec<(PathBuf, T)> {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("protocol-traces").join(folder);
    let read = |path: PathBuf| {
        let trace = parse(&fs::read(&path).unwrap())
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        (path, trace)
    };
    let traces: Vec<_> =
        fs::read_dir(&folder).unwrap().map(|entry| read(entry.unwrap().path())).collect();
    assert!(!traces.is_empty(), "{} is empty", folder.display());
    traces
}

/// Every wire that can carry the trace. A local line has no wire formats.
fn wires(trace: &Trace) -> impl Iterator<Item = Wire> {
    let count = if trace.attachment() == Attachment::Local { 1 } else { Wire::ALL.len() };
    Wire::ALL.iter().copied().take(count).filter(|wire| trace.fits(*wire))
}

/// The installation of `trace`, once for each wire, on a line that is named after the wire's place.
fn configuration(trace: &Trace) -> String {
    let mut toml = String::new();
    for (place, wire) in wires(trace).enumerate() {
        let parity = wire.parity().map(|parity| format!("parity = '{parity}'")).unwrap_or_default();
        writeln!(
            toml,
            "[[line]]\nname = 'w{place}'\nlisten = '127.0.0.1:0'\nwire = '{wire}'\n{parity}"
        )
        .unwrap();
        for unit in trace.units() {
            let keyboards: Vec<String> = unit.keyboards.iter().map(ToString::to_string).collect();
            writeln!(
                toml,
                "[[line.unit]]\naddress = '{}'\nattachment = '{}'",
                unit.address,
                trace.attachment()
            )
            .unwrap();
            writeln!(
                toml,
                "model = {}\ncursor = '{}'\nkeyboard = {keyboards:?}",
                unit.model, unit.cursor
            )
            .unwrap();
            writeln!(
                toml,
                "line_addressing = {}\nprinter = {}",
                unit.line_addressing, unit.printer
            )
            .unwrap();
        }
    }
    toml
}

fn replay(daemon: &Daemon, line: &str, trace: &Trace, wire: Wire) -> Result<(), String> {
    let peer = Peer::new(daemon.line_named(line), wire).with_http(daemon.http());
    let replayed =
        trace.replay(&peer.with_patience(PATIENCE).with_silence(Duration::from_millis(30)));
    assert_eq!(replayed.map_err(|error| error.to_string())?.unchecked, 0);
    Ok(())
}

fn check(folder: &str) {
    for (path, trace) in traces(folder, Trace::from_bytes) {
        let path = path.display();
        let explained: Trace = trace.explain().parse().unwrap();
        let daemon = Daemon::with_toml(&configuration(&trace));
        for (place, wire) in wires(&trace).enumerate() {
            trace
                .replay_in_core(wire)
                .unwrap_or_else(|error| panic!("{path} in the core on {wire:?}: {error}"));
            explained
                .replay_in_core(wire)
                .unwrap_or_else(|error| panic!("{path}, explained, on {wire:?}: {error}"));

            let line = format!("w{place}");
            replay(&daemon, &line, &trace, wire)
                .unwrap_or_else(|error| panic!("{path} over TCP on {wire:?}: {error}"));

            let text = daemon.get(&format!("/api/lines/{line}/trace"));
            let recorded: Trace = text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"));
            recorded
                .replay_in_core(wire)
                .unwrap_or_else(|error| panic!("the recording of {path}: {error}\n{text}"));
        }
    }
}

#[test]
fn the_guides_sequences() {
    check("guide");
}

#[test]
fn what_the_sister_machines_manual_adds() {
    check("sister");
}

#[test]
fn errors() {
    check("errors");
}

#[test]
fn the_display() {
    check("display");
}

#[test]
fn the_local_attachment() {
    check("local");
}

/// The installation of `trace`.
fn graphic_configuration(trace: &graphic::Trace) -> String {
    let (terminal, model) = match trace.model() {
        GraphicModel::Ibm2250Model1 => ("2250", "model = 1"),
        GraphicModel::Ibm3250 => ("3250", ""),
        _ => ("2250", ""),
    };
    let line = format!("name = 'main'\nlisten = '127.0.0.1:0'\nterminal = '{terminal}'");
    format!("[[line]]\n{line}\n[[line.unit]]\ndisplays = {}\n{model}", trace.displays())
}

#[test]
fn vector_displays() {
    for (path, trace) in traces("graphic", graphic::Trace::from_bytes) {
        let path = path.display();
        trace.replay_in_core().unwrap_or_else(|error| panic!("{path} in the core: {error}"));
        let explained: graphic::Trace = trace.explain().parse().unwrap();
        explained.replay_in_core().unwrap_or_else(|error| panic!("{path}, explained: {error}"));

        let daemon = Daemon::with_toml(&graphic_configuration(&trace));
        let peer = Peer::new(daemon.line(), Wire::default()).with_http(daemon.http());
        let peer = peer.with_patience(PATIENCE).with_silence(Duration::from_millis(30));
        let replayed =
            trace.replay(&peer).unwrap_or_else(|error| panic!("{path} over TCP: {error}"));
        assert_eq!(replayed.unchecked, 0);

        // This second replay over TCP finds the unit as the first has left it.
        let text = daemon.get("/api/lines/main/trace");
        let recorded: graphic::Trace =
            text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"));
        for outcome in [recorded.replay_in_core(), recorded.replay(&peer)] {
            outcome.unwrap_or_else(|error| panic!("the recording of {path}: {error}\n{text}"));
        }
    }
}

#[test]
fn btam_takes_a_vector_displays_trace_as_any_other() {
    let path =
        concat!(env!("CARGO_MANIFEST_DIR"), "/protocol-traces/graphic/pen-on-character.trace");
    let btam = |daemon: &Daemon, args: &[&str]| {
        let line = daemon.line().to_string();
        let output = Command::new(BTAM).args(["--connect", &line]).args(args).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        (output.status.code(), said)
    };
    for (terminal, status, expected) in [
        ("2250", 0, "no difference in 17 steps"),
        ("3250", 2, "the trace needs a 2250"),
        ("2260", 2, "the trace needs a 2250"),
    ] {
        let daemon = Daemon::start(&["--terminal", terminal]);
        let (http, timeout) = (daemon.http().to_string(), PATIENCE.as_secs().to_string());
        let (code, said) = btam(&daemon, &["replay", path, "--http", &http, "--timeout", &timeout]);
        assert!(code == Some(status) && said.contains(expected), "{terminal}: {code:?} {said}");
    }
    let explained = Command::new(BTAM).args(["explain", path]).output().unwrap().stdout;
    assert!(String::from_utf8(explained).unwrap().contains("# the beam is at 1136,2048"));
}
