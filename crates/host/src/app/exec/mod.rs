//! `btam exec`: any line-by-line program as the host, with one process for each display.

mod process;
#[cfg(unix)]
mod session;
mod tree;

use std::ffi::OsString;

use ibm2848_code::{Model, Station};
use tokio::process::Command;
use tokio_util::sync::CancellationToken;

use self::process::Process;
use super::line_mode::{self, Channel, Echo, Service, Typing};
use crate::{Connection, Error};

/// A program and its arguments.
#[derive(Debug, Clone)]
pub struct Program {
    /// Its path, or a name to look for in `PATH`.
    pub name: OsString,
    /// What it is given, word for word.
    pub arguments: Vec<OsString>,
}

/// Runs `program` for each display that `stations` stand for, until `stop`. It reads each message
/// from a pipe, exactly as it was typed.
pub async fn exec(
    connection: &Connection,
    stations: &[Station],
    program: &Program,
    stop: &CancellationToken,
) -> Result<(), Error> {
    line_mode::run(connection, stations, OnPipes(program.clone()), stop).await
}

/// As [`exec`], but each process has a pseudo-terminal, and gets its messages in small letters.
/// Only Unix has those: elsewhere it gives an error that says so.
pub async fn exec_on_terminal(
    connection: &Connection,
    stations: &[Station],
    program: &Program,
    stop: &CancellationToken,
) -> Result<(), Error> {
    if cfg!(not(unix)) {
        return Err(Error::Input(process::NO_TERMINALS.into()));
    }
    line_mode::run(connection, stations, OnTerminal(program.clone()), stop).await
}

impl Program {
    /// Runs the program directly. No shell sees its arguments or its input.
    fn command(&self, station: Station, model: Model) -> Command {
        let mut command = Command::new(&self.name);
        command
            .args(&self.arguments)
            .env("BTAM_STATION", station.to_string())
            .env("LINES", model.rows().to_string())
            .env("COLUMNS", model.columns().to_string())
            .env("TERM", "dumb");
        command
    }

    fn channel(&self, started: std::io::Result<Process>, echo: Echo) -> Result<Channel, String> {
        let process =
            started.map_err(|error| format!("cannot run {}: {error}", self.name.display()))?;
        Ok(Channel::spawn(echo, |input, events| process.run(input, events)))
    }
}

struct OnPipes(Program);

impl Service for OnPipes {
    fn start(&self, station: Station, model: Model) -> Result<Channel, String> {
        self.0.channel(Process::on_pipes(self.0.command(station, model)), Echo::Local)
    }

    fn typing(&self) -> Typing {
        Typing::Verbatim
    }
}

struct OnTerminal(Program);

impl Service for OnTerminal {
    fn start(&self, station: Station, model: Model) -> Result<Channel, String> {
        let mut command = self.0.command(station, model);
        // The display has a pager already.
        command.env("PAGER", "cat");
        self.0.channel(Process::on_terminal(command, model), Echo::Remote)
    }

    fn typing(&self) -> Typing {
        Typing::Small
    }
}
