//! The command line.

use std::{ffi::OsString, path::PathBuf, time::Duration};

use clap::{Args, Parser, Subcommand, ValueHint};
use ibm2848_code::{Model, Parity, Row, Station, Wire};
use ibm2848_host::{Bridging, LineEnd, parse_station};

use crate::{common::address, listing::ListingFormat};

const EXAMPLES: &str = "\
Examples:
  btam write A0A0 --erase 'Your name? {start}'
  btam poll --wrap --count 1
  btam write A0A2 --file report.txt
  btam exec --terminal -- bc
  btam bridge 127.0.0.1:3270 A0A0

A station is a unit's address and a device's, as in a terminal list: A0A1, or A0FF for the general poll.
It may be written as on the page, too: main.A0.A1. The line is picked by --connect, not by its name.
Exit status: 0 done, 1 a line or device error, 2 a wrong call or bad input.";

const TYPING: &str = "\
Typing, with bridge and exec --terminal:
  Letters arrive small, and ¬ as ^. Two question marks and one more key give the rest:
  ??A  a capital     ??*  interrupt     ??%  quit     ??$  end of file     ??#Z  Ctrl-Z
  ??(  [     ??)  ]     ??<  {     ??>  }     ??'  \"     ??,  `     ??.  !
  ??/  \\     ??-  ~     ??:  ?     ??_  tab   ??;  Esc

Hanging up, with bridge and exec:
  ??= as a whole message ends the display's session, erases all that it showed, and starts a new one.
  For an exhibit, give ibm2848d reset_keys = \"{erase}{start}??={enter}\".";

/// The host's end of a line to an IBM 2848: write to 2260 displays, poll them, and serve programs on them.
#[derive(Debug, Parser)]
#[command(name = "btam", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub line: Line,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "The line")]
pub struct Line {
    /// Dial the 2848 here [default: 127.0.0.1:2848]
    #[arg(long, global = true, value_name = "ADDR", value_parser = address)]
    pub connect: Option<String>,
    /// Wait here for the 2848 to dial
    #[arg(long, global = true, value_name = "ADDR", value_parser = address)]
    pub listen: Option<String>,
    /// The wire format: ascii, ascii8 or hercules-2703 [default: ascii]
    #[arg(long, global = true)]
    pub wire: Option<Wire>,
    /// The parity of the ascii wire: even, odd or none [default: even]
    #[arg(long, global = true)]
    pub parity: Option<Parity>,
    /// How long the 2848 may stay silent, beyond what a 1200-baud line needs: 2, 0.5s or 500ms
    #[arg(long, global = true, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    pub timeout: Duration,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Write text to a display or the printer
    Write(Write),
    /// Print the messages that operators have entered, one a line
    Poll {
        /// Displays or general polls
        #[arg(value_name = "STATION", default_value = "A0FF", value_parser = parse_station)]
        stations: Vec<Station>,
        /// Keep polling, and wait for messages
        #[arg(long)]
        wrap: bool,
        /// Stop after N messages
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
        count: Option<u64>,
        /// Keep polling for this long at most; the status is 1 if --count was not reached
        #[arg(long = "for", value_name = "SECONDS", value_parser = seconds)]
        time: Option<Duration>,
        /// Print each as {"station": "A0A1", "text": "..."}
        #[arg(long)]
        json: bool,
    },
    /// Print a screen, one row a line
    ReadBuffer {
        /// The display
        #[arg(value_parser = parse_station)]
        station: Station,
        /// Print a JSON object with the station, its model and its rows
        #[arg(long)]
        json: bool,
    },
    /// Issue BTAM's macros one at a time, and see each DECB
    Shell {
        /// Show the bytes on the line
        #[arg(long)]
        trace: bool,
    },
    /// Run a script of the shell's statements
    Run {
        /// The script, or - for standard input
        script: PathBuf,
        /// Show the bytes on the line
        #[arg(long)]
        trace: bool,
        /// Go on after a statement has failed
        #[arg(long)]
        keep_going: bool,
    },
    /// Check a 2848 or a 2250 against a trace, and show the first difference
    Replay {
        /// The trace, or - for standard input
        trace: PathBuf,
        /// The daemon's HTTP address, to press keys and see screens; its token is read from IBM2848_TOKEN
        #[arg(long, value_name = "ADDR", value_parser = http_address)]
        #[allow(clippy::doc_markdown, reason = "this is help text")]
        http: Option<String>,
    },
    /// Print a trace with the meaning of each step
    Explain {
        /// The trace, or - for standard input
        trace: PathBuf,
    },
    /// Run a built-in application
    #[command(subcommand)]
    App(App),
    /// Serve a line-by-line program, with one process for each display
    #[command(after_help = TYPING)]
    Exec {
        /// Give it a pseudo-terminal and small letters, as interactive programs expect
        #[arg(long)]
        terminal: bool,
        /// Displays, or general polls for every display of a unit
        #[arg(value_name = "STATION", default_value = "A0FF", value_parser = parse_station)]
        stations: Vec<Station>,
        /// The program and its arguments
        #[arg(last = true, required = true, value_hint = ValueHint::CommandName)]
        program: Vec<OsString>,
    },
    /// Make each display a line-mode telnet client of a host, such as Hercules or SIMH
    #[command(after_help = TYPING)]
    #[allow(clippy::doc_markdown, reason = "this is help text")]
    Bridge {
        /// The host's telnet server; a port alone means loopback
        #[arg(value_name = "HOST:PORT", value_parser = address)]
        host: String,
        /// Displays, or general polls for every display of a unit
        #[arg(value_name = "STATION", default_value = "A0FF", value_parser = parse_station)]
        stations: Vec<Station>,
        /// Send capitals, for a host that knows no small letters
        #[arg(long)]
        capitals: bool,
        /// Send ??* as telnet's interrupt command, as Hercules wants it, and not as Ctrl-C
        #[arg(long)]
        telnet_interrupt: bool,
        /// What to answer when asked for the terminal's type; dumb@0009 picks a console of Hercules
        #[arg(long, value_name = "NAME", default_value = Bridging::DEFAULT_TERMINAL_TYPE)]
        terminal_type: String,
        /// Clear the top bit of each byte from the host, for one that sends parity
        #[arg(long)]
        strip_parity: bool,
        /// What to send at the end of each line: crlf, cr or lf
        #[arg(long, value_name = "END", default_value_t)]
        line_end: LineEnd,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

#[derive(Debug, Subcommand)]
pub enum App {
    /// The sample program of IBM's BTAM guide: display or change one text in storage
    Corefile {
        /// Displays, or general polls for every display of a unit
        #[arg(value_name = "STATION", default_value = "A0FF", value_parser = parse_station)]
        stations: Vec<Station>,
    },
}

#[derive(Debug, Args)]
pub struct Write {
    /// The display or printer
    #[arg(value_parser = parse_station)]
    pub station: Station,
    /// The text; the symbols are written {start}, {newline}, {eom} and {check}
    #[arg(
        required_unless_present = "file",
        conflicts_with = "file",
        allow_negative_numbers = true
    )]
    pub text: Option<String>,
    /// Take the text from a file, or from standard input for -
    #[arg(long)]
    pub file: Option<PathBuf>,
    /// Erase the screen first
    #[arg(long, conflicts_with = "line")]
    pub erase: bool,
    /// Start at row N, from 1
    #[arg(long, value_name = "N", value_parser = row)]
    pub line: Option<Row>,
    /// The display's model, 1, 2 or 3, so that its screen need not be read to measure long text
    #[arg(long, value_name = "N", value_parser = model)]
    pub model: Option<Model>,
    /// Send the nearest character for one that a 2260 lacks
    #[arg(long)]
    pub substitute: bool,
    /// Report {"station": "A0A1", "characters": 5}
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub listing: ListingFormat,
}

/// It may be copied from the daemon's banner or from a browser.
fn http_address(written: &str) -> Result<String, &'static str> {
    address(written.trim_start_matches("http://").trim_end_matches('/'))
}

fn seconds(written: &str) -> Result<Duration, &'static str> {
    let (number, unit) = match written.strip_suffix("ms") {
        Some(number) => (number, 0.001),
        None => (written.strip_suffix('s').unwrap_or(written), 1.0),
    };
    let seconds = number.trim().parse().map(|number: f64| number * unit).ok();
    let sensible = seconds.filter(|seconds| (0.001..=86_400.0).contains(seconds));
    sensible
        .map(Duration::from_secs_f64)
        .ok_or("use seconds from 0.001 to 86400, as in 2, 0.5s or 500ms")
}

fn row(written: &str) -> Result<Row, &'static str> {
    written.parse().ok().and_then(Row::new).ok_or("use a row from 1 to 12")
}

fn model(written: &str) -> Result<Model, ibm2848_code::UnknownName> {
    ibm2848_code::choose(written, &[Model::One, Model::Two, Model::Three])
}
