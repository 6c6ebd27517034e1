//! Binds every listener, and runs everything until it is told to stop.

use std::{io, net::SocketAddr, path::PathBuf, sync::Arc, time::Duration};

use ibm2848_control_unit::ConfigError as HardwareError;
use tokio::{net::TcpListener, task::JoinSet};
use tokio_util::sync::CancellationToken;
use tracing::{error, warn};

use crate::{
    config::{Config, ConfigError, Endpoint},
    family::{self, LineError},
    http::{self, Revocations},
    hub::Hub,
    limits,
    line::{Connector, Line, LineHandle, Memory},
    net, telnet,
};

/// Why a server cannot start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StartError {
    /// The settings do not fit together.
    #[error(transparent)]
    Config(#[from] ConfigError),
    /// A unit could not have been built.
    #[error(transparent)]
    Hardware(#[from] HardwareError),
    /// An address is in use, or is not this machine's.
    #[error("cannot listen on {address} ({setting}): {cause}{}", advice(.cause))]
    Listen {
        /// The address.
        address: SocketAddr,
        /// The setting that names it.
        setting: String,
        /// What the system said.
        cause: io::Error,
    },
    /// A trace file cannot be written.
    #[error("cannot write the trace {}: {cause}", path.display())]
    Trace {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

fn advice(cause: &io::Error) -> &'static str {
    match cause.kind() {
        io::ErrorKind::AddrInUse => ". Another program has that port: is ibm2848d already running?",
        _ => "",
    }
}

impl From<LineError> for StartError {
    fn from(error: LineError) -> Self {
        match error {
            LineError::Hardware(error) => Self::Hardware(error),
            LineError::Trace { path, cause } => Self::Trace { path, cause },
        }
    }
}

/// An installation whose listeners are all bound.
pub struct Server {
    config: Config,
    http: Option<(TcpListener, Revocations)>,
    telnet: Option<TcpListener>,
    lines: Vec<(Line, Connector)>,
}

impl std::fmt::Debug for Server {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Server").field("config", &self.config).finish_non_exhaustive()
    }
}

impl Server {
    /// Checks `config` and binds its addresses. Call it within a tokio runtime.
    pub fn bind(mut config: Config) -> Result<Self, StartError> {
        config.check()?;
        let http =
            config.http.as_mut().map(|address| bind(address, "`http`, or --http")).transpose()?;
        let telnet = config
            .telnet
            .as_mut()
            .map(|address| bind(address, "`telnet`, or --telnet"))
            .transpose()?;
        let mut connectors = Vec::new();
        for line in &mut config.lines {
            connectors.push(match &mut line.endpoint {
                Endpoint::Listen(address) => Connector::Listen(bind(
                    address,
                    &format!("`listen` of line {}, or --listen", line.name),
                )?),
                Endpoint::Connect(address) => Connector::Dial(address.clone()),
            });
        }

        // Files are touched last, so that a second daemon which finds the ports taken leaves them alone.
        let state_dir = config.state_dir.as_deref().filter(|_| config.token.is_some());
        let http = http.map(|listener| (listener, Revocations::load(state_dir)));
        let printers = config
            .lines
            .iter()
            .flat_map(|line| &line.units)
            .filter(|unit| unit.hardware.printer)
            .count();
        let memory =
            Memory { history: limits::history(config.lines.len()), paper: limits::paper(printers) };
        let lines = config
            .lines
            .iter()
            .zip(connectors)
            .map(|(line, connector)| Ok((family::line(line.clone(), memory)?, connector)));
        let lines = lines.collect::<Result<_, StartError>>()?;
        Ok(Self { config, http, telnet, lines })
    }

    /// The configuration, with the port that the system chose wherever it said 0.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// A way to have the files reopened while the server runs.
    pub fn reopener(&self) -> Reopener {
        Reopener(self.handles())
    }

    /// Serves until `stop` is cancelled, and then lets each host finish its block and take the
    /// messages that have been entered.
    pub async fn run(self, stop: CancellationToken) {
        let hub = Arc::new(Hub::new(self.handles(), &self.config, stop.clone()));
        drop(self.config);
        let mut tasks = JoinSet::new();
        for (line, connector) in self.lines {
            line.spawn(connector, &stop, &mut tasks);
        }
        if let Some((listener, revocations)) = self.http {
            tasks.spawn(http::serve(listener, Arc::clone(&hub), revocations, family::routes()));
        }
        if let Some(listener) = self.telnet {
            tasks.spawn(telnet::serve(listener, hub));
        }

        let all_ended = async {
            while let Some(ended) = tasks.join_next().await {
                if let Err(error) = ended {
                    error!(%error, "a task has failed");
                }
            }
        };
        let out_of_time = async {
            stop.cancelled().await;
            // The lines keep to the limit themselves, and then need a moment to say what is lost.
            tokio::time::sleep(limits::STOP + Duration::from_millis(500)).await;
        };
        tokio::select! {
            () = all_ended => {}
            () = out_of_time => warn!("stopping with work unfinished"),
        }
    }

    fn handles(&self) -> Vec<LineHandle> {
        self.lines.iter().map(|(line, _)| line.handle().clone()).collect()
    }
}

fn bind(address: &mut SocketAddr, setting: &str) -> Result<TcpListener, StartError> {
    let bound = net::listen(*address).and_then(|listener| Ok((listener.local_addr()?, listener)));
    let (chosen, listener) = bound.map_err(|cause| StartError::Listen {
        address: *address,
        setting: setting.to_owned(),
        cause,
    })?;
    *address = chosen;
    Ok(listener)
}

/// Has a running server open its printer and trace files afresh, as after they were rotated.
#[derive(Debug, Clone)]
pub struct Reopener(Vec<LineHandle>);

impl Reopener {
    /// Returns when every line has done it.
    pub async fn reopen(&self) {
        for line in &self.0 {
            line.reopen_files().await;
        }
    }
}
