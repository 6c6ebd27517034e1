//! What the two host programs, `btam` and `gam`, do alike.

pub mod signals;

use std::io::{self, IsTerminal, Write};

use clap::Command;
use clap_complete::Shell;
use tracing_subscriber::{EnvFilter, filter::LevelFilter};

/// Logs warnings to standard error, or what `RUST_LOG` asks for.
pub fn start_log() {
    let filter = EnvFilter::builder().with_default_directive(LevelFilter::WARN.into());
    tracing_subscriber::fmt()
        .with_env_filter(filter.from_env_lossy())
        .with_writer(io::stderr)
        // The classic console of Windows shows colours as their codes.
        .with_ansi(cfg!(unix) && io::stderr().is_terminal())
        .log_internal_errors(false)
        .init();
}

/// `host:port`, or a port alone for loopback.
pub fn address(written: &str) -> Result<String, &'static str> {
    let written = written.trim();
    match written.rsplit_once(':').unwrap_or(("127.0.0.1", written)) {
        (host, port) if !host.is_empty() && port.parse::<u16>().is_ok() => {
            Ok(format!("{host}:{port}"))
        }
        _ => Err("use HOST:PORT, as in 127.0.0.1:2848"),
    }
}

pub fn print_completions(mut command: Command, shell: Shell) -> io::Result<()> {
    // Into memory first, since `generate` panics if it cannot write.
    let mut script = Vec::new();
    let program = command.get_name().to_owned();
    clap_complete::generate(shell, &mut command, program, &mut script);
    io::stdout().write_all(&script)
}

/// One page, with a section for each subcommand's own arguments.
pub fn print_manual(command: &Command) -> io::Result<()> {
    let page = &mut io::stdout();
    let man = clap_mangen::Man::new(command.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_options_section(page)?;
    let nested = command.get_subcommands().flat_map(|outer| {
        let inner = outer.get_subcommands().map(move |inner| (format!("{outer} {inner}"), inner));
        inner.chain((!outer.has_subcommands()).then(|| (outer.to_string(), outer)))
    });
    for (name, subcommand) in nested {
        let about = subcommand.get_about().map(ToString::to_string).unwrap_or_default();
        let mut options = Vec::new();
        clap_mangen::Man::new(subcommand.clone().disable_help_flag(true))
            .render_options_section(&mut options)?;
        let options = String::from_utf8_lossy(&options).replace(".SH OPTIONS\n", "");
        let heading = format!("{command} {name}").to_uppercase();
        write!(page, ".SH \"{heading}\"\n{about}.\n{options}")?;
    }
    man.render_extra_section(page)
}
