//! The daemon's flags, and the configuration that they make.

use std::{env, net::SocketAddr, num::NonZeroU32, path::PathBuf, time::Duration};

use anyhow::{Context, bail};
use clap::Parser;
use ibm2848_control_unit::Attachment;
use ibm2848_server::config::{Config, Line, Token, value};

use crate::{
    line_args::{LineArgs, OrOff},
    logging::LogFormat,
    state_dir,
};

const TOKEN_VARIABLE: &str = "IBM2848_TOKEN";

/// An IBM 2848 Display Control with its 2260 terminals.
///
/// Point a host at its line, and sit at a 2260 in a browser or over telnet. With no flags it is the
/// sample installation of IBM's guide: unit A0, a model 3, with displays A0 and A1 and a printer at A2.
#[derive(Debug, Parser)]
#[command(name = "ibm2848d", version, max_term_width = 100)]
#[command(
    after_long_help = "Environment:\n  IBM2848_TOKEN  the token, when no file gives one\n  RUST_LOG       what to log, such as warn or debug"
)]
pub struct Args {
    /// Also run a demonstration as the host, over TCP
    #[arg(long)]
    pub demo: bool,

    /// Read the installation from a TOML file
    #[arg(long, value_name = "FILE", conflicts_with = "LineArgs")]
    config: Option<PathBuf>,

    /// Check the settings, print the installation and exit
    #[arg(long)]
    pub check: bool,

    /// How to write the log
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    pub log_format: LogFormat,

    /// Print the completions for a shell and exit
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub completions: Option<clap_complete::Shell>,

    /// Print the man page and exit
    #[arg(long, exclusive = true)]
    pub man: bool,

    #[command(flatten, next_help_heading = "The line and its units (instead of --config)")]
    line: LineArgs,

    #[command(flatten, next_help_heading = "Every line")]
    every_line: EveryLineArgs,

    #[command(flatten, next_help_heading = "Browser and telnet")]
    access: AccessArgs,
}

#[derive(Debug, clap::Args)]
struct EveryLineArgs {
    /// Pace both directions at 10 bits a character: 1200 or 2400 is the real pace [default: unpaced]
    #[arg(long, value_name = "N", value_parser = value::baud)]
    baud: Option<OrOff<NonZeroU32>>,

    /// How long a negative answer may wait for an ENTER; 0 never waits [default: 50]
    #[arg(long, value_name = "MS", value_parser = value::poll_hold)]
    poll_hold: Option<Duration>,

    /// Record the conversation; with several lines, in FILE.LINE for each
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,

    /// The size at which a trace ends [default: 67108864]
    #[arg(long, value_name = "BYTES", value_parser = value::trace_limit)]
    trace_limit: Option<u64>,

    /// Reset a display that has been typed on and then left for this long [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = value::idle_reset)]
    idle_reset: Option<OrOff<Duration>>,

    /// The keys that reset a display [default: {erase}{enter}, or {cancel} for a 2250 or 3250]
    #[arg(long, value_name = "KEYS")]
    reset_keys: Option<String>,
}

#[derive(Debug, clap::Args)]
struct AccessArgs {
    /// Serve the page and the routes here, or off [default: 127.0.0.1:8260]
    #[arg(long, value_name = "ADDR", value_parser = value::listen_or_off)]
    http: Option<OrOff<SocketAddr>>,

    /// Serve telnet here, or off [default: 127.0.0.1:2260]
    #[arg(long, value_name = "ADDR", value_parser = value::listen_or_off)]
    telnet: Option<OrOff<SocketAddr>>,

    /// Ask everyone for the token in this file
    #[arg(long, value_name = "FILE")]
    token_file: Option<PathBuf>,

    /// Let everyone in with no token, even beyond loopback
    #[arg(long, conflicts_with = "token_file")]
    open: bool,

    /// Let those without the token sit at one free display, and do nothing else
    #[arg(long, conflicts_with = "open")]
    public: bool,

    /// A name by which browsers reach the page, besides localhost and IP addresses (repeatable)
    #[arg(long = "host", value_name = "NAME", value_parser = value::host_name)]
    hosts: Vec<String>,

    /// Keep sign-outs in this folder [default: the service's or the user's state folder]
    #[arg(long, value_name = "FOLDER")]
    state_dir: Option<PathBuf>,
}

impl Args {
    /// The file or the flags for a line, and over either the other flags.
    pub fn to_config(&self) -> anyhow::Result<Config> {
        let mut config = self.config.as_deref().map(Config::load).transpose()?.unwrap_or_default();
        if self.config.is_none() {
            config.lines = vec![self.line.to_line()?];
        }
        self.every_line.apply(&mut config.lines)?;
        self.access.apply(&mut config)?;
        config.check()?;
        Ok(config)
    }
}

impl EveryLineArgs {
    fn apply(&self, lines: &mut [Line]) -> anyhow::Result<()> {
        let has_several = lines.len() > 1;
        for line in lines {
            // In a mixed installation, a pace is meant for the lines that can have one.
            if !(has_several && line.attachment == Attachment::Local) {
                line.baud = self.baud.unwrap_or(line.baud);
            }
            line.poll_hold = self.poll_hold.unwrap_or(line.poll_hold);
            line.trace_limit = self.trace_limit.unwrap_or(line.trace_limit);
            line.idle_reset = self.idle_reset.unwrap_or(line.idle_reset);
            if let Some(keys) = &self.reset_keys {
                line.set_reset_keys(keys).context("--reset-keys")?;
            }
            if let Some(trace) = &self.trace {
                line.trace = Some(if has_several {
                    trace.with_added_extension(&line.name)
                } else {
                    trace.clone()
                });
            }
        }
        Ok(())
    }
}

impl AccessArgs {
    fn apply(&self, config: &mut Config) -> anyhow::Result<()> {
        config.http = self.http.unwrap_or(config.http);
        config.telnet = self.telnet.unwrap_or(config.telnet);
        config.open |= self.open;
        config.public |= self.public;
        config.hosts.extend_from_slice(&self.hosts);
        config.state_dir =
            self.state_dir.clone().or(config.state_dir.take()).or_else(state_dir::default);
        match (&self.token_file, env::var(TOKEN_VARIABLE)) {
            (Some(file), _) => config.token = Some(Token::read(file).context("--token-file")?),
            (None, _) if config.token.is_some() => {}
            (None, Ok(secret)) => config.token = Some(Token::new(&secret).context(TOKEN_VARIABLE)?),
            (None, Err(env::VarError::NotPresent)) => {}
            // The error's own message would show the secret.
            (None, Err(env::VarError::NotUnicode(_))) => bail!("{TOKEN_VARIABLE} is not text"),
        }
        Ok(())
    }
}
