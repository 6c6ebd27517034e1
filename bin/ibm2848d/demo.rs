//! `--demo`: the sample application as the host of every line that can have it.

use std::net::SocketAddr;

use anyhow::ensure;
use ibm2848_control_unit::Attachment;
use ibm2848_server::config::{Config, Endpoint, Line, reachable};
use tokio_util::sync::CancellationToken;
use tracing::error;

fn lines(config: &Config) -> impl Iterator<Item = (SocketAddr, &Line)> {
    config.lines.iter().filter_map(|line| match line.endpoint {
        Endpoint::Listen(address) if line.attachment == Attachment::Remote => {
            Some((reachable(address), line))
        }
        _ => None,
    })
}

pub fn check(config: &Config) -> anyhow::Result<()> {
    ensure!(lines(config).next().is_some(), "--demo needs a remote line that listens");
    Ok(())
}

/// `config` must have the addresses that were really bound.
pub fn start(config: &Config, stop: &CancellationToken) {
    for (address, line) in lines(config) {
        let units = line.units.iter().map(|unit| &unit.hardware);
        let displays =
            units.flat_map(|unit| unit.displays().map(|display| (display, unit.model))).collect();
        let (wire, is_public, stop) = (line.wire, config.public, stop.clone());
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
}
