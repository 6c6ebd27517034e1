//! The local attachment: the `gam` crate and bare frames against the real daemon.

#[path = "../support/mod.rs"]
mod support;

mod basic;
mod express;
mod frames;
mod graphic;
mod grasp;
mod io;
mod restart;
mod sample;
mod table5;

use ibm2848_gam::{Dcb, DcbOptions, Dd, DeviceAddress, Text, WriteType};
use serde_json::{Value, json};
use support::{Daemon, PATIENCE};

/// The stations of units 1, 2 and 3.
const FIRST: &str = "main.A0.A0";
const SECOND: &str = "main.A0.A1";
const PRINTER: &str = "main.A0.A2";

fn local_daemon(args: &[&str]) -> Daemon {
    Daemon::start(&[&["--attachment", "local"], args].concat())
}

/// Both displays and the printer.
fn dd(daemon: &Daemon) -> Dd {
    Dd::new("GRAPHIC", daemon.line().to_string(), DeviceAddress::all().take(3))
}

async fn open(options: DcbOptions, args: &[&str]) -> (Daemon, Dcb) {
    let daemon = local_daemon(args);
    let dcb = options.open(&dd(&daemon)).await.unwrap();
    (daemon, dcb)
}

fn text(written: &str) -> Text {
    Text::parse(written).unwrap()
}

fn set_faults(daemon: &Daemon, faults: &Value) {
    daemon.put("/api/lines/main/faults", faults);
}

fn set_printer(daemon: &Daemon, state: &str) {
    daemon.put(&format!("/api/stations/{PRINTER}/printer"), &json!({ "state": state }));
}

fn paper(daemon: &Daemon) -> String {
    daemon.get(&format!("/api/stations/{PRINTER}/paper"))
}

/// Presses ENTER at each of `units` in turn, and returns when the DCB has had every attention.
async fn attentions(daemon: &Daemon, dcb: &Dcb, units: &[u8]) {
    for &unit in units {
        daemon.press([FIRST, SECOND][usize::from(unit) - 1], "{erase}{start}HELLO{enter}");
        // The 2848 presents a pending attention after one command at the latest.
        for _ in 0..2 {
            dcb.gwrite(WriteType::Dsb, unit, &[]).await.unwrap();
        }
    }
}

async fn soon<T>(event: impl Future<Output = T>) -> T {
    tokio::time::timeout(PATIENCE, event).await.expect("gave up waiting")
}
