//! The rules that join one setting to another.

use std::{collections::HashSet, fmt::Display, net::SocketAddr};

use ibm2848_control_unit::{Attachment, ConfigError as HardwareError, Key, Keyboard};

use super::{
    Config, ConfigError, Endpoint, Faults, Line, Terminal,
    file::{self, Place},
    value,
};
use crate::limits;

impl Config {
    /// Whether the settings fit together. [`Server::bind`](crate::Server::bind) checks this too.
    pub fn check(&self) -> Result<(), ConfigError> {
        self.check_access()?;
        if self.lines.len() > limits::LINES {
            return Err(self.error((None, None), "line", file::too_many_lines()));
        }
        for (index, line) in self.lines.iter().enumerate() {
            self.check_line(index, line)?;
        }
        self.check_nothing_is_shared()
    }

    fn services(&self) -> impl Iterator<Item = (&'static str, SocketAddr)> {
        [("http", self.http), ("telnet", self.telnet)]
            .into_iter()
            .filter_map(|(key, address)| Some((key, address?)))
    }

    fn check_access(&self) -> Result<(), ConfigError> {
        if self.open && self.token.is_some() {
            return Err(self.error(
                (None, None),
                "open",
                "there is a token as well: remove one of the two",
            ));
        }
        if self.public && self.token.is_none() {
            return Err(self.error(
                (None, None),
                "public",
                "staff need a token to sign in with: set token_file (--token-file) or IBM2848_TOKEN",
            ));
        }
        let exposed =
            self.services().find(|(_, address)| !address.ip().to_canonical().is_loopback());
        match exposed.filter(|_| !self.open && self.token.is_none()) {
            None => Ok(()),
            Some((key, address)) => Err(self.error(
                (None, None),
                key,
                format!(
                    "{address} is beyond loopback, so it needs a token: set token_file (--token-file) or \
                     IBM2848_TOKEN, or let everyone in with open = true (--open)"
                ),
            )),
        }
    }

    fn check_line(&self, index: usize, line: &Line) -> Result<(), ConfigError> {
        let error = |key, problem: &dyn Display| Err(self.error((Some(index), None), key, problem));
        let is_local = line.attachment == Attachment::Local;
        if let Err(problem) = value::line_name(&line.name) {
            return error("name", &problem);
        }
        match line.endpoint {
            Endpoint::Connect(_) if is_local => {
                return error("connect", &"a local unit is connected to: use listen");
            }
            Endpoint::Connect(_) if !line.allow.is_empty() => {
                return error("allow", &"only a line that listens takes it");
            }
            _ if is_local && line.baud.is_some() => {
                return error("baud", &"only a remote line takes it");
            }
            _ => {}
        }
        if let Terminal::Graphic(graphic) = &line.terminal {
            graphic.check().or_else(|(key, problem)| error(key, &problem))?;
            if !is_local {
                return error("attachment", &format!("a {} is always local", graphic.name()));
            }
        }
        if let Some(problem) = line.reset_key_that_is_lacking() {
            return error("reset_keys", &problem);
        }
        let mut addresses = HashSet::new();
        for (place, unit) in line.units.iter().enumerate() {
            let (place, hardware) = ((Some(index), Some(place)), &unit.hardware);
            if !addresses.insert(hardware.address) {
                let key = if self.source.is_some() { "address" } else { "unit" };
                return Err(self.error(place, key, HardwareError::Duplicate(hardware.address)));
            }
            if hardware.model.is_data_entry() && !is_local {
                let problem = format!(
                    "a model {} is local only: use 1, 2 or 3, or the local attachment",
                    hardware.model
                );
                return Err(self.error(place, "model", problem));
            }
        }
        line.faults.check(line).or_else(|(key, problem)| error(key, &problem))
    }

    fn check_nothing_is_shared(&self) -> Result<(), ConfigError> {
        let mut addresses = HashSet::new();
        let mut listen = |place, key, address: SocketAddr| {
            let is_free = address.port() == 0 || addresses.insert(address);
            is_free.then_some(()).ok_or_else(|| {
                self.error(place, key, format!("{address} is used twice: choose another port"))
            })
        };
        self.services().try_for_each(|(key, address)| listen((None, None), key, address))?;

        let mut names = HashSet::new();
        let units = self.lines.iter().flat_map(|line| &line.units);
        let mut files: HashSet<_> = units.filter_map(|unit| unit.printer_file.as_ref()).collect();
        for (index, line) in self.lines.iter().enumerate() {
            let place = (Some(index), None);
            if !names.insert(line.name.to_ascii_lowercase()) {
                return Err(self.error(
                    place,
                    "name",
                    format!("two lines are called {:?}: give each its own name", line.name),
                ));
            }
            if let Endpoint::Listen(address) = line.endpoint {
                listen(place, "listen", address)?;
            }
            if line.trace.as_ref().is_some_and(|trace| !files.insert(trace)) {
                return Err(self.error(
                    place,
                    "trace",
                    "a printer or another line has this file: give the trace its own",
                ));
            }
        }
        Ok(())
    }

    fn error(&self, place: Place, key: &str, problem: impl Display) -> ConfigError {
        match self.source.as_ref().and_then(|source| Some((source, source.line_of(place, key)?))) {
            Some((source, line)) => ConfigError::in_file(&source.path, line, key, problem),
            None => ConfigError::Setting { key: key.to_owned(), problem: problem.to_string() },
        }
    }
}

impl Line {
    fn reset_key_that_is_lacking(&self) -> Option<String> {
        let is_letter = |key: &&Key| matches!(key, Key::Character(typed) if typed.to_char().is_ascii_alphabetic());
        let letter = self.reset_keys.iter().find(is_letter)?;
        let mut units = self.units.iter().map(|unit| &unit.hardware);
        let unit = units.find(|unit| unit.keyboards.contains(&Keyboard::Numeric))?.address;
        Some(format!("a numeric keyboard of unit {unit} has no {letter}: use no letters"))
    }
}

impl Faults {
    /// Whether `line` can have these faults. If not, gives the key and the problem.
    pub(crate) fn check(&self, line: &Line) -> Result<(), (&'static str, String)> {
        for (key, chance) in
            [("noise", self.noise), ("loss", self.loss), ("buffer_parity", self.buffer_parity)]
        {
            value::chance(&chance.to_string()).map_err(|problem| (key, problem.to_string()))?;
            if chance > 0.0 && key != "buffer_parity" && line.attachment == Attachment::Local {
                return Err((key, "only a remote line has it".to_owned()));
            }
        }
        let unit = |address| {
            line.units.iter().map(|unit| &unit.hardware).find(|unit| unit.address == address)
        };
        if let Some(address) = self.units_off.iter().find(|address| !line.has_unit(**address)) {
            return Err(("units_off", format!("this line has no unit {address}")));
        }
        match self
            .printers_not_ready
            .iter()
            .find(|address| unit(**address).is_none_or(|unit| !unit.printer))
        {
            Some(address) => Err((
                "printers_not_ready",
                format!("this line has no unit {address} with a printer"),
            )),
            None => Ok(()),
        }
    }
}
