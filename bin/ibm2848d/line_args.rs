//! The flags that describe one line, in place of a configuration file.

use std::{net::SocketAddr, num::NonZeroU32, path::PathBuf};

use anyhow::{Context, bail};
use ibm2848_code::{Model, Parity, UnitAddress, Wire};
use ibm2848_control_unit::{Attachment, Cursor, Keyboard};
use ibm2848_server::config::{Endpoint, Line, Network, Terminal, Unit, value};

/// A value that may be `off` or 0. The alias keeps clap from taking the `Option` for an absent flag.
pub type OrOff<T> = Option<T>;

#[derive(Debug, clap::Args)]
pub struct LineArgs {
    /// Wait for the host here [default: 127.0.0.1:2848]
    #[arg(long, value_name = "ADDR", value_parser = value::listen)]
    listen: Option<SocketAddr>,

    /// Dial the host, and redial
    #[arg(long, value_name = "ADDR", value_parser = value::connect, conflicts_with = "listen")]
    connect: Option<String>,

    /// Take hosts only from this network (repeatable)
    #[arg(long, value_name = "NETWORK", value_parser = value::network)]
    allow: Vec<Network>,

    /// 2260, or the vector displays 2250 and 3250, which are local
    #[arg(long, value_name = "NUMBER", default_value = "2260")]
    terminal: Terminal,

    /// remote, or local for a unit cabled to the channel [default: remote]
    #[arg(long, value_name = "KIND")]
    attachment: Option<Attachment>,

    /// ascii, ascii8 or hercules-2703
    #[arg(long, default_value_t)]
    wire: Wire,

    /// even, odd or none, on the ascii wire [default: even]
    #[arg(long)]
    parity: Option<Parity>,

    /// A control unit on the line (repeatable)
    #[arg(long = "unit", value_name = "HEX", default_value = "A0")]
    units: Vec<UnitAddress>,

    /// 1 (6x40), 2 (12x40) or 3 (12x80); when local also 21 or 22. For a 2250, 1 or 3 [default: 3]
    #[arg(long, value_name = "N")]
    model: Option<String>,

    /// Displays on each unit; the printer takes the next address [default: 2]
    #[arg(long, value_name = "N")]
    displays: Option<usize>,

    /// alphameric, numeric or none: one for all displays, or one for each with commas between
    #[arg(long, value_name = "KIND", value_delimiter = ',', default_value = "alphameric")]
    keyboard: Vec<Keyboard>,

    /// destructive or nondestructive
    #[arg(long, value_name = "KIND", default_value_t)]
    cursor: Cursor,

    /// Leave out the line addressing feature
    #[arg(long)]
    no_line_addressing: bool,

    /// Append the printer's paper to this file
    #[arg(long, value_name = "FILE")]
    printer: Option<PathBuf>,

    /// Characters a second: 15 is a real 1053 [default: printing takes no time]
    #[arg(long, value_name = "N", value_parser = value::printer_speed)]
    printer_speed: Option<OrOff<NonZeroU32>>,

    /// Leave out the printer
    #[arg(long, conflicts_with_all = ["printer", "printer_speed"])]
    no_printer: bool,
}

impl LineArgs {
    pub fn to_line(&self) -> anyhow::Result<Line> {
        let mut line = Line::of(self.terminal.clone());
        line.endpoint = self
            .listen
            .map(Endpoint::Listen)
            .or(self.connect.clone().map(Endpoint::Connect))
            .unwrap_or(line.endpoint);
        line.allow.clone_from(&self.allow);
        line.attachment = self.attachment.unwrap_or(line.attachment);
        line.wire = match self.parity {
            Some(parity) => self
                .wire
                .with_parity(parity)
                .context("--parity: only the ascii wire has a parity")?,
            None => self.wire,
        };
        if let Terminal::Graphic(graphic) = &mut line.terminal {
            if let Some(flag) = self.flag_of_a_2260() {
                bail!("{flag}: a {} does not take it", self.terminal.name());
            }
            if let Some(number) = &self.model {
                graphic.set_model(number).context("--model")?;
            }
            graphic.displays = self.displays.unwrap_or(graphic.displays);
        } else {
            line.units = self.units.iter().map(|it| self.to_unit(*it)).collect::<Result<_, _>>()?;
        }
        Ok(line)
    }

    /// The first flag that asks for something which only a 2848 has.
    fn flag_of_a_2260(&self) -> Option<&'static str> {
        let flags = [
            ("--wire", self.wire != Wire::default()),
            ("--parity", self.parity.is_some()),
            ("--unit", self.units != [UnitAddress::A0]),
            ("--keyboard", self.keyboard != [Keyboard::default()]),
            ("--cursor", self.cursor != Cursor::default()),
            ("--no-line-addressing", self.no_line_addressing),
            ("--printer", self.printer.is_some()),
            ("--printer-speed", self.printer_speed.is_some()),
        ];
        flags.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }

    fn to_unit(&self, address: UnitAddress) -> anyhow::Result<Unit> {
        let mut unit = Unit::new(address);
        unit.hardware.model =
            self.model.as_deref().map_or(Ok(Model::default()), str::parse).context("--model")?;
        unit.hardware.set_displays(self.displays, &self.keyboard).context("--displays")?;
        unit.hardware.cursor = self.cursor;
        unit.hardware.line_addressing = !self.no_line_addressing;
        unit.hardware.printer = !self.no_printer;
        unit.printer_file.clone_from(&self.printer);
        unit.printer_speed = self.printer_speed.flatten();
        Ok(unit)
    }
}
