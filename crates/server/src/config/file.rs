//! The configuration file.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use ibm2848_code::{Model, UnitAddress};
use ibm2848_control_unit::{Attachment, ConfigError as HardwareError, Keyboard};

use super::{
    Config, ConfigError, Endpoint, Faults, Line, Terminal, Token, Unit,
    section::{Sections, TooLarge},
    table::{BACKSLASH_HINT, Document, Table},
    value::{self, Invalid},
};
use crate::limits;

/// Which table a setting is in: none, a line's, or that of a unit on a line. Both count from 0.
pub(super) type Place = (Option<usize>, Option<usize>);

/// Where each setting stands in its file, for the checks that need the whole installation.
#[derive(Debug, Clone)]
pub(super) struct Source {
    pub path: PathBuf,
    /// A table's own line has the empty key.
    lines: Vec<(Place, &'static str, usize)>,
}

impl Source {
    /// The line of `key`, or else of the table that lacks it.
    pub fn line_of(&self, place: Place, key: &str) -> Option<usize> {
        let find = |key| {
            self.lines.iter().find(|entry| (entry.0, entry.1) == (place, key)).map(|entry| entry.2)
        };
        find(key).or_else(|| find("").filter(|_| place.0.is_some()))
    }
}

pub(super) fn read(path: &Path, limit: usize) -> Result<Vec<u8>, ConfigError> {
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes)) {
        Ok(length) if length <= limit => Ok(bytes),
        Ok(_) => Err(io::Error::other(format!("it is longer than {limit} bytes"))),
        Err(cause) => Err(cause),
    }
    .map_err(|cause| ConfigError::Unreadable { path: path.to_owned(), cause })
}

impl Config {
    /// Reads a configuration file. Follow any changes with [`Config::check`].
    pub fn load(path: &Path) -> Result<Self, ConfigError> {
        Self::parse(path, &read(path, limits::CONFIG_FILE)?)
    }

    /// Reads `bytes` as if they were the file `path`, at whose folder relative paths start.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, ConfigError> {
        let text = ibm2848_code::text::decode(bytes).map_err(|error| ConfigError::Unreadable {
            path: path.to_owned(),
            cause: io::Error::other(error),
        })?;
        let mut reader = Reader(Source { path: path.to_owned(), lines: Vec::new() });
        let mut config = Self { lines: Vec::new(), ..Self::default() };
        let mut is_empty = true;
        for section in Sections::new(&text) {
            let section = section.map_err(|TooLarge(line)| {
                let most = limits::CONFIG_SECTION >> 20;
                let problem =
                    format!("too much is set here: a line's settings have at most {most} MiB");
                ConfigError::in_file(path, line, "line", problem)
            })?;
            let document = Document { path, section: &section };
            let root = document.root()?;
            is_empty &= root.is_empty();
            reader.root(root, &mut config)?;
        }
        if is_empty {
            // Every setting has a default, so a file that was cut off would pass for the sample.
            return Err(ConfigError::in_file(
                path,
                1,
                "line",
                "the file has no settings: add at least [[line]]",
            ));
        }
        if config.lines.is_empty() {
            config.lines.push(Line::default());
        }
        config.source = Some(reader.0);
        Ok(config)
    }
}

pub(super) fn too_many_lines() -> String {
    format!("one process runs at most {} lines", limits::LINES)
}

struct Reader(Source);

impl Reader {
    /// Adds one section's settings and lines to `config`.
    fn root(&mut self, mut table: Table<'_>, config: &mut Config) -> Result<(), ConfigError> {
        table.set("http", &mut config.http, value::listen_or_off)?;
        table.set("telnet", &mut config.telnet, value::listen_or_off)?;
        if let Some(path) = table.get("token_file", |text| self.path(text))? {
            config.token =
                Some(Token::read(&path).map_err(|error| table.error("token_file", error))?);
        }
        table.set("open", &mut config.open, value::switch)?;
        table.set("public", &mut config.public, value::switch)?;
        config.hosts.extend(table.list("hosts", value::host_name)?.unwrap_or_default());
        table.set("state_dir", &mut config.state_dir, |text| {
            self.path_of("folder", text).map(Some)
        })?;
        // The settings may stand on both sides of a long `line = [...]`.
        let is_set = |key| self.0.line_of((None, None), key).is_some();
        if let Some((key, _)) = table.asked.iter().find(|(key, line)| line.is_some() && is_set(key))
        {
            return Err(table.error(key, "is set twice"));
        }
        let lines = table.tables("line")?;
        self.finish(&table, (None, None))?;

        for line in lines {
            if config.lines.len() == limits::LINES {
                return Err(line.error("line", too_many_lines()));
            }
            config.lines.push(self.line(line, config.lines.len())?);
        }
        Ok(())
    }

    fn line(&mut self, mut table: Table<'_>, index: usize) -> Result<Line, ConfigError> {
        let mut line = Line::of(table.parse("terminal")?.unwrap_or_default());
        table.set("name", &mut line.name, value::line_name)?;
        match (table.get("listen", value::listen)?, table.get("connect", value::connect)?) {
            (Some(_), Some(_)) => {
                return Err(
                    table.error("connect", "a line listens or connects: remove one of the two")
                );
            }
            (Some(address), None) => line.endpoint = Endpoint::Listen(address),
            (None, Some(address)) => line.endpoint = Endpoint::Connect(address),
            (None, None) => {}
        }
        table.set("wire", &mut line.wire, str::parse)?;
        if let Some(parity) = table.parse("parity")? {
            line.wire = line
                .wire
                .with_parity(parity)
                .ok_or_else(|| table.error("parity", "only the ascii wire has a parity"))?;
        }
        let attachment = table.parse("attachment")?;
        table.set("baud", &mut line.baud, value::baud)?;
        table.set("poll_hold", &mut line.poll_hold, value::poll_hold)?;
        match table.list("allow", value::network)? {
            Some(none) if none.is_empty() => {
                return Err(
                    table.error("allow", "name at least one network, or remove the setting")
                );
            }
            allow => line.allow = allow.unwrap_or_default(),
        }
        line.trace = table.get("trace", |text| self.path(text))?;
        table.set("trace_limit", &mut line.trace_limit, value::trace_limit)?;
        table.set("idle_reset", &mut line.idle_reset, value::idle_reset)?;
        if let Some(written) = table.parse::<String>("reset_keys")? {
            line.set_reset_keys(&written).map_err(|invalid| table.error("reset_keys", invalid))?;
        }
        let (fault_tables, unit_tables) = (table.tables("faults")?, table.tables("unit")?);
        self.finish(&table, (Some(index), None))?;

        match &mut line.terminal {
            Terminal::Ibm2260 => self.units(&mut line, attachment, unit_tables, index)?,
            Terminal::Graphic(graphic) => {
                line.attachment = attachment.unwrap_or(line.attachment);
                for (place, mut table) in unit_tables.into_iter().enumerate() {
                    if place > 0 {
                        return Err(table.error("unit", "this terminal has one unit to a line"));
                    }
                    graphic.read(&mut table)?;
                    self.finish(&table, (Some(index), Some(place)))?;
                }
            }
        }
        // Of several, only the last counts.
        let remembered = self.0.lines.len();
        for mut table in fault_tables {
            line.faults = faults(&mut table)?;
            self.0.lines.truncate(remembered);
            self.finish(&table, (Some(index), None))?;
        }
        Ok(line)
    }

    /// Gives `line` its 2848s. `attachment` is the line's own setting.
    fn units(
        &mut self,
        line: &mut Line,
        mut attachment: Option<Attachment>,
        tables: Vec<Table<'_>>,
        index: usize,
    ) -> Result<(), ConfigError> {
        let for_the_line = attachment;
        let mut units = Vec::new();
        for mut table in tables {
            if units.len() == limits::UNITS {
                let problem =
                    format!("a line has at most {} units, one for each address", limits::UNITS);
                return Err(table.error("unit", problem));
            }
            let own = table.parse("attachment")?.or(for_the_line).unwrap_or(Attachment::Remote);
            if *attachment.get_or_insert(own) != own {
                return Err(table.error(
                    "attachment",
                    "a line's units are all remote or all local: give this one a line of its own",
                ));
            }
            units.push(self.unit(&mut table)?);
            self.finish(&table, (Some(index), Some(units.len() - 1)))?;
        }
        line.attachment = attachment.unwrap_or_default();
        if !units.is_empty() {
            line.units = units;
        }
        Ok(())
    }

    fn unit(&self, table: &mut Table<'_>) -> Result<Unit, ConfigError> {
        let mut unit = Unit::new(table.parse("address")?.unwrap_or(UnitAddress::A0));
        let hardware = &mut unit.hardware;
        table.set("model", &mut hardware.model, str::parse::<Model>)?;
        let model = hardware.model;
        let what = format!("for a model {model} a number");
        let displays =
            table.get("displays", |text| value::number(text, 1..=model.max_displays(), &what))?;
        let keyboards =
            table.list("keyboard", str::parse)?.unwrap_or_else(|| vec![Keyboard::default()]);
        hardware
            .set_displays(displays, &keyboards)
            .map_err(|error: HardwareError| table.error("keyboard", error))?;
        table.set("cursor", &mut hardware.cursor, str::parse)?;
        table.set("line_addressing", &mut hardware.line_addressing, value::switch)?;
        let printer = |text: &str| {
            value::switch(text)
                .map(|installed| (installed, None))
                .or_else(|_| self.path(text).map(|path| (true, Some(path))))
        };
        (hardware.printer, unit.printer_file) =
            table.get("printer", printer)?.unwrap_or((true, None));
        table.set("printer_speed", &mut unit.printer_speed, value::printer_speed)?;
        Ok(unit)
    }

    fn path(&self, text: &str) -> Result<PathBuf, Invalid> {
        self.path_of("file", text)
    }

    /// A control character in a path comes of a backslash that TOML took for an escape.
    fn path_of(&self, kind: &str, text: &str) -> Result<PathBuf, Invalid> {
        if text.trim().is_empty() || text.contains(char::is_control) {
            return Err(Invalid(format!(
                "{text:?} is not allowed: use the name of a {kind}{BACKSLASH_HINT}"
            )));
        }
        Ok(self.0.path.parent().unwrap_or(Path::new("")).join(text.trim()))
    }

    fn finish(&mut self, table: &Table<'_>, place: Place) -> Result<(), ConfigError> {
        let present = table.asked.iter().filter_map(|(key, line)| Some((place, *key, (*line)?)));
        self.0.lines.extend(present.chain([(place, "", table.line)]));
        table.finish()
    }
}

fn faults(table: &mut Table<'_>) -> Result<Faults, ConfigError> {
    Ok(Faults {
        seed: table
            .get("seed", |text| value::number(text, 0..=u64::MAX, "a number"))?
            .unwrap_or_default(),
        noise: table.get("noise", value::chance)?.unwrap_or_default(),
        loss: table.get("loss", value::chance)?.unwrap_or_default(),
        buffer_parity: table.get("buffer_parity", value::chance)?.unwrap_or_default(),
        units_off: table.list("units_off", str::parse)?.unwrap_or_default(),
        printers_not_ready: table.list("printers_not_ready", str::parse)?.unwrap_or_default(),
    })
}
