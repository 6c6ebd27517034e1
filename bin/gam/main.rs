//! `gam`: the host of a channel-attached display.

mod arguments;
#[path = "../common/mod.rs"]
mod common;

use std::{
    fmt::Display,
    fs::File,
    io::{self, Write},
    process::ExitCode,
};

use clap::{CommandFactory, Parser};
use ibm2848_gam::Dd;
use ibm2848_graphic_host::console::{self, Console, Guest};

use self::{
    arguments::{Arguments, Channel, Command, ConsoleOptions},
    common::signals::on_signal,
};

const FAILED: u8 = 1;
const WRONG_CALL: u8 = 2;

#[tokio::main(worker_threads = 1)]
async fn main() -> ExitCode {
    let Arguments { command, channel } = Arguments::parse();
    common::start_log();
    let outcome = match command {
        Command::Console(options) => run_console(channel, options).await,
        Command::Completions { shell } => {
            printed(common::print_completions(Arguments::command(), shell))
        }
        Command::Man => printed(common::print_manual(&Arguments::command())),
    };
    outcome.err().unwrap_or(ExitCode::SUCCESS)
}

async fn run_console(channel: Channel, options: ConsoleOptions) -> Result<(), ExitCode> {
    let ConsoleOptions { host, hard_copy, stop_when_full, units_command, terminal_type } = options;
    let guest = Guest::new(&host, &terminal_type).map_err(|error| fail(WRONG_CALL, error))?;
    let console = Console::new().stop_when_full(stop_when_full).units_command(units_command);
    let console = if hard_copy.as_os_str() == "-" {
        console.hard_copy(io::stdout())
    } else {
        let name = hard_copy.display().to_string().replace(char::is_control, "?");
        let file = File::options().create(true).append(true).open(&hard_copy);
        console.hard_copy(file.map_err(|error| fail(WRONG_CALL, format_args!("{name}: {error}")))?)
    };
    let dd = Dd::new("CONSOLE", channel.connect, [channel.display]);
    console::serve(&dd, guest, console, &on_signal()).await.map_err(|error| fail(FAILED, error))
}

/// A reader that has left, as `head` does, is no failure.
fn printed(outcome: io::Result<()>) -> Result<(), ExitCode> {
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(fail(FAILED, format_args!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

fn fail(status: u8, reason: impl Display) -> ExitCode {
    // If this fails, there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "gam: {reason}");
    status.into()
}
