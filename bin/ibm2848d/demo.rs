//! `--demo`: a demonstration as the host of every line that can have one.

use std::net::SocketAddr;

use anyhow::ensure;
use ibm2848_control_unit::Attachment;
use ibm2848_gam::Dd;
use ibm2848_server::config::{Config, Endpoint, Graphic, Line, Terminal, reachable};
use tokio_util::sync::CancellationToken;
use tracing::error;

fn lines(config: &Config) -> impl Iterator<Item = (SocketAddr, &Line)> {
    config.lines.iter().filter_map(|line| match (&line.endpoint, &line.terminal) {
        (_, Terminal::Ibm2260) if line.attachment != Attachment::Remote => None,
        (Endpoint::Listen(address), _) => Some((reachable(*address), line)),
        _ => None,
    })
}

pub fn check(config: &Config) -> anyhow::Result<()> {
    ensure!(
        lines(config).next().is_some(),
        "--demo needs a remote line that listens, or a line of 2250s or 3250s that does"
    );
    Ok(())
}

/// `config` must have the addresses that were really bound.
pub fn start(config: &Config, stop: &CancellationToken) {
    for (address, line) in lines(config) {
        match &line.terminal {
            Terminal::Graphic(graphic) => start_graphic(address, graphic, stop),
            _ => start_sample_application(address, line, config.public, stop.clone()),
        }
    }
}

fn start_sample_application(
    address: SocketAddr,
    line: &Line,
    is_public: bool,
    stop: CancellationToken,
) {
    let units = line.units.iter().map(|unit| &unit.hardware);
    let displays =
        units.flat_map(|unit| unit.displays().map(|display| (display, unit.model))).collect();
    let wire = line.wire;
    tokio::spawn(async move {
        let outcome = if is_public {
            ibm2848_host::run_public_demo(address, wire, displays, stop).await
        } else {
            ibm2848_host::run_demo(address, wire, displays, stop).await
        };
        if let Err(error) = outcome {
            error!(%error, "the sample application has ended");
        }
    });
}

fn start_graphic(address: SocketAddr, graphic: &Graphic, stop: &CancellationToken) {
    for station in graphic.stations() {
        let dd = Dd::new("DEMO", address.to_string(), [station.device]);
        let demo = async move { ibm2848_graphic_host::demo::run(&dd).await };
        tokio::spawn(stop.clone().run_until_cancelled_owned(demo));
    }
}
