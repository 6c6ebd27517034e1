//! `ibm2848d`: an IBM 2848 Display Control with its 2260 terminals.

mod args;
mod demo;
mod line_args;
mod logging;
mod signals;
mod state_dir;

use std::{
    io::{self, Write},
    process::ExitCode,
};

use clap::{CommandFactory, Parser};
use ibm2848_server::{Server, config::Config};
use tokio_util::sync::CancellationToken;
use tracing::warn;

use crate::args::Args;

const FAILED: u8 = 1;
const WRONG_SETTING: u8 = 2;

fn main() -> ExitCode {
    let args = Args::parse();
    let outcome = match (args.completions, args.man) {
        (Some(shell), _) => print(|text| {
            clap_complete::generate(shell, &mut Args::command(), "ibm2848d", text);
            Ok(())
        }),
        (None, true) => {
            print(|text| clap_mangen::Man::new(Args::command()).section("8").render(text))
        }
        (None, false) => match configure(&args) {
            Err(error) => return fail(&error, WRONG_SETTING),
            Ok(config) if args.check => check(&config),
            Ok(config) => serve(&args, config),
        },
    };
    outcome.map_or_else(|error| fail(&error, FAILED), |()| ExitCode::SUCCESS)
}

fn fail(error: &anyhow::Error, status: u8) -> ExitCode {
    eprintln!("ibm2848d: {error:#}");
    status.into()
}

/// Prints what `write` writes. A reader that stops early, as `head` does, is no error.
fn print(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> anyhow::Result<()> {
    let mut text = Vec::new();
    write(&mut text)?;
    match io::stdout().write_all(&text) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn configure(args: &Args) -> anyhow::Result<Config> {
    let config = args.to_config()?;
    if args.demo {
        demo::check(&config)?;
    }
    Ok(config)
}

fn check(config: &Config) -> anyhow::Result<()> {
    print(|text| write!(text, "{config:#}"))?;
    for warning in config.warnings() {
        eprintln!("ibm2848d: warning: {warning}");
    }
    Ok(())
}

#[tokio::main]
async fn serve(args: &Args, config: Config) -> anyhow::Result<()> {
    let throttle = logging::start(args.log_format);
    tokio::spawn(throttle.clone().run());
    raise_open_file_limit(&config);
    for warning in config.warnings() {
        warn!("{warning}");
    }

    let server = Server::bind(config)?;
    let stop = CancellationToken::new();
    signals::obey(stop.clone(), server.reopener())?;
    if args.demo {
        demo::start(server.config(), &stop);
    }
    let next = if args.demo {
        "The demonstration is the host: sit at a display"
    } else {
        "Connect a host, and sit at a display"
    };
    if let Err(error) =
        print(|text| writeln!(text, "{}Ready. {next}. Ctrl-C stops.", server.config()))
    {
        warn!(%error, "cannot print the addresses");
    }
    server.run(stop).await;
    throttle.end_period();
    Ok(())
}

fn raise_open_file_limit(config: &Config) {
    // A listener and a host for each line, and room for files and a few hundred people.
    let needed = config.lines.len() as u64 * 2 + 512;
    match rlimit::increase_nofile_limit(u64::MAX) {
        Ok(limit) if limit >= needed => {}
        Ok(limit) => warn!(
            "only {limit} files may be open: raise the hard limit (ulimit -Hn, LimitNOFILE=) to {needed} or more"
        ),
        Err(error) => {
            warn!(%error, "cannot raise the open-file limit: it must be {needed} or more");
        }
    }
}
