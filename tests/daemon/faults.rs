//! Fault injection, from the configuration and at run time.

use serde_json::{Value, json};

use crate::{
    host::{EOT, ETX, GENERAL_POLL, Host, NAK, STX, WRITE_PRINTER, daemon},
    support::Daemon,
};

const FAULTS: &str = "/api/lines/main/faults";

fn with_faults(faults: &str) -> Daemon {
    Daemon::with_toml(&format!(
        "[[line]]\nlisten = 0\nwire = 'ascii8'\npoll_hold = 0\n[line.faults]\n{faults}"
    ))
}

#[test]
fn the_same_seed_gives_the_same_damage() {
    let answers = |seed: u8| {
        let daemon = with_faults(&format!("seed = {seed}\nnoise = 0.05\nloss = 0.05"));
        let mut host = Host::connect(daemon.line());
        host.send(&GENERAL_POLL.repeat(500));
        host.finish()
    };
    let first = answers(1);
    assert!(first.len() < 500 && first.contains(&EOT) && first.iter().any(|byte| *byte != EOT));
    assert_eq!(answers(1), first);
    assert_ne!(answers(2), first);
}

#[test]
fn faults_from_the_file_can_be_read_and_lifted() {
    let daemon = with_faults("buffer_parity = 1\nprinters_not_ready = ['A0']");
    let faults: Value = serde_json::from_str(&daemon.get(FAULTS)).unwrap();
    assert_eq!(
        (&faults["buffer_parity"], &faults["printers_not_ready"]),
        (&json!(1.0), &json!(["A0"]))
    );

    daemon.press("main.A0.A0", "{enter}");
    let mut host = Host::connect(daemon.line());
    host.exchange(&WRITE_PRINTER, &[NAK]);
    host.exchange(&GENERAL_POLL, &[STX, 0xA0, 0x18, ETX]);
    daemon.put(FAULTS, &json!({}));
    host.exchange(&[NAK], &[STX, 0xA0, ETX]);
    host.exchange(&GENERAL_POLL, &[STX, 0xA2, ETX]);
}

#[test]
fn wrong_faults_are_refused() {
    let daemon = daemon(&[]);
    for (faults, reason) in [
        (json!({ "noise": 1.5 }), "a chance from 0 to 1"),
        (json!({ "units_off": ["A1"] }), "this line has no unit A1"),
        (json!({ "nose": 0.1 }), "unknown field"),
    ] {
        let (status, body) = daemon.request("PUT", FAULTS, Some(&faults));
        assert!(status == 400 && body.contains(reason), "{body}");
    }
}
