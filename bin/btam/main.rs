//! `btam`: the host's end of a line to an IBM 2848.

mod arguments;
#[path = "../common/mod.rs"]
mod common;
mod listing;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use ibm2848_btam::Place;
use ibm2848_code::Wire;
use ibm2848_host::{self as host, Address, Connection, Error, script};
use tokio_util::sync::CancellationToken;

use self::{
    arguments::{App, Arguments, Command, Line},
    common::signals::{self, on_signal},
};

// The worker keeps the line and the signals going while this thread waits on its output.
#[tokio::main(worker_threads = 1)]
async fn main() -> ExitCode {
    let arguments = Arguments::parse();
    common::start_log();

    match run(arguments).await {
        Err(error) if !error.is_closed_output() => {
            host::note(&error);
            ExitCode::from(error.exit_status())
        }
        _ => ExitCode::SUCCESS,
    }
}

async fn run(Arguments { command, line }: Arguments) -> Result<(), Error> {
    let wire = line.wire()?;
    let connection = &Connection {
        address: line.address()?,
        wire: wire.unwrap_or_default(),
        timeout: line.timeout,
    };
    match command {
        Command::Write(write) => {
            let listing = write.listing.into();
            host::write_listing(connection, &write.into(), &listing).await
        }
        Command::Poll { stations, wrap, count, time, json } => {
            let polling = &host::Polling { stations, wrap: wrap || time.is_some(), count, json };
            match time {
                Some(time) => host::poll_for(connection, polling, time, &on_signal()).await,
                None => host::poll(connection, polling, &on_signal()).await,
            }
        }
        Command::ReadBuffer { station, json } => host::read_buffer(connection, station, json).await,
        Command::Shell { trace } => host::shell(connection, trace).await,
        Command::Run { script, trace, keep_going } => {
            script::run(connection, &script, script::Options { trace, keep_going }, &on_signal())
                .await
        }
        Command::Replay { trace, http } => {
            let Address::Connect(address) = connection.address.clone() else {
                return Err(Error::Input("a replay dials its 2848: use --connect".into()));
            };
            let token = std::env::var("IBM2848_TOKEN").ok();
            let timeout = line.timeout;
            host::replay(&trace, &host::Replaying { line: address, wire, timeout, http, token })
        }
        Command::Explain { trace } => host::explain(&trace),
        Command::App(App::Corefile { stations }) => {
            host::corefile(connection, &stations, &on_signal()).await
        }
        Command::Exec { terminal, stations, mut program } => {
            let program = host::Program { name: program.remove(0), arguments: program };
            let serve = async |stop: &CancellationToken| {
                if terminal {
                    host::exec_on_terminal(connection, &stations, &program, stop).await
                } else {
                    host::exec(connection, &stations, &program, stop).await
                }
            };
            let hurried = || Err(Error::Failed("stopped at once by a second signal".into()));
            until_second_signal(serve).await.unwrap_or_else(hurried)
        }
        Command::Bridge {
            host,
            stations,
            capitals,
            telnet_interrupt,
            terminal_type,
            strip_parity,
            line_end,
        } => {
            let mut bridging = host::Bridging::to(host);
            bridging.capitals = capitals;
            bridging.telnet_interrupt = telnet_interrupt;
            bridging.terminal_type = terminal_type;
            bridging.strip_parity = strip_parity;
            bridging.line_end = line_end;
            host::bridge(connection, &stations, &bridging, &on_signal()).await
        }
        Command::Completions { shell } => {
            common::print_completions(Arguments::command(), shell).map_err(Error::Output)
        }
        Command::Man => common::print_manual(&Arguments::command()).map_err(Error::Output),
    }
}

/// Runs `work` with a token that a signal cancels, but a second signal drops it and gives `None`. Exiting there and
/// then would leave the programs that it has started running.
pub async fn until_second_signal<T>(work: impl AsyncFnOnce(&CancellationToken) -> T) -> Option<T> {
    let hurry = CancellationToken::new();
    let token = hurry.clone();
    hurry.run_until_cancelled(work(&signals::listen(move || token.cancel()))).await
}

impl Line {
    fn address(&self) -> Result<Address, Error> {
        match (self.connect.clone(), self.listen.clone()) {
            (Some(_), Some(_)) => {
                Err(Error::Input("use --connect or --listen, and not both".into()))
            }
            (_, Some(address)) => Ok(Address::Listen(address)),
            (address, None) => Ok(Address::Connect(address.unwrap_or("127.0.0.1:2848".into()))),
        }
    }

    /// `None` if neither `--wire` nor `--parity` was given.
    fn wire(&self) -> Result<Option<Wire>, Error> {
        let Some(parity) = self.parity else { return Ok(self.wire) };
        let wire = self.wire.unwrap_or_default();
        let refusal = || Error::Input(format!("--parity does not apply to the {wire} wire"));
        wire.with_parity(parity).map(Some).ok_or_else(refusal)
    }
}

impl From<arguments::Write> for host::Writing {
    fn from(write: arguments::Write) -> Self {
        let unplaced = if write.erase { Place::Erased } else { Place::Cursor };
        let argument = host::Source::Argument(write.text.unwrap_or_default());
        Self {
            station: write.station,
            place: write.line.map_or(unplaced, Place::Row),
            source: write.file.map_or(argument, host::Source::File),
            model: write.model,
            substitute: write.substitute,
            json: write.json,
        }
    }
}
