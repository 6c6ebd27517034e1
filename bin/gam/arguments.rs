//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use ibm2848_code::DeviceAddress;
use ibm2848_graphic_host::console::Console;
use ibm2848_host::Bridging;

use crate::common::address;

const EXAMPLES: &str = "\
Examples:
  ibm2848d --terminal 2250
  gam console 127.0.0.1:3270
  gam --display A1 console 3270 --hard-copy console.log --stop-when-full

Exit status: 0 done, 1 a display that cannot be had or a hard copy that cannot be finished,
2 a wrong call, or a hard copy that cannot be opened.";

/// The host of a channel-attached display: run an IBM 2250 or 3250 as the operator's console of Hercules.
#[derive(Debug, Parser)]
#[command(name = "gam", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub channel: Channel,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "The display")]
pub struct Channel {
    /// Dial ibm2848d here
    #[arg(long, global = true, value_name = "ADDR", default_value = "127.0.0.1:2848", value_parser = address)]
    pub connect: String,
    /// Which display of its line: A0, or as on the page, main.A0.A0
    #[arg(long, global = true, value_name = "HEX", default_value = "A0", value_parser = display)]
    pub display: DeviceAddress,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Be the operator's console of a System/360 Model 91, for a 1052 or 3215 console of Hercules
    Console(ConsoleOptions),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

#[derive(Debug, Args)]
pub struct ConsoleOptions {
    /// Hercules' console port; a port alone means loopback
    #[arg(value_name = "HOST:PORT", value_parser = address)]
    pub host: String,
    /// Append what MSGE PRINT prints to this file; - is standard output
    #[arg(long, value_name = "FILE", default_value = "-")]
    pub hard_copy: PathBuf,
    /// Make new messages wait when all 37 lines are full, as the Model 91 did
    #[arg(long)]
    pub stop_when_full: bool,
    /// The command that UNITS sends, such as 'D U,,ONLINE'
    #[arg(long, value_name = "TEXT", default_value = Console::UNITS_COMMAND, value_parser = command)]
    pub units_command: String,
    /// What to answer when asked for the terminal's type; dumb@0009 picks a console of Hercules
    #[arg(long, value_name = "NAME", default_value = Bridging::DEFAULT_TERMINAL_TYPE)]
    pub terminal_type: String,
}

/// The line is picked by `--connect`, and has one unit.
fn display(written: &str) -> Result<DeviceAddress, &'static str> {
    let device = written.rsplit('.').next().and_then(|device| device.parse().ok());
    device
        .filter(|device| *device != DeviceAddress::GENERAL_POLL)
        .ok_or("use an address such as A0")
}

fn command(written: &str) -> Result<String, &'static str> {
    let is_typable = written.chars().all(|c| c.is_ascii() && !c.is_control());
    if is_typable && (1..=126).contains(&written.trim().len()) {
        Ok(written.trim().into())
    } else {
        Err("use one line of 1 to 126 ASCII characters")
    }
}
