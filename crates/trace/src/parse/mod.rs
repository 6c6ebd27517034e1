//! Reads a trace.

mod header;
mod local;
mod remote;
mod words;

use std::str::FromStr;

use ibm2848_code::{Sender, Station, UnitAddress, Wire, text::DecodeError};
use ibm2848_control_unit::{Attachment, Position, UnitConfig};

use self::words::{Budget, Mistake, Words};
use crate::{ExpectedScreen, Step, Trace, VERSION, follower::Follower, step::trimmed};

/// A file that is not a trace.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// It is not text.
    #[error(transparent)]
    Encoding(#[from] DecodeError),
    /// A line is wrong.
    #[error("line {line}: {problem}")]
    Line {
        /// Which, from 1.
        line: usize,
        /// What is wrong with it, and what is allowed.
        problem: String,
    },
}

impl Trace {
    /// Reads a trace file in any encoding that [`ibm2848_code::text::decode`] knows.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ParseError> {
        ibm2848_code::text::decode(bytes)?.parse()
    }
}

impl FromStr for Trace {
    type Err = ParseError;

    fn from_str(source: &str) -> Result<Self, ParseError> {
        let mut parser = Parser::new();
        for (line, text) in (1..).zip(source.lines()) {
            parser
                .line(line, text.trim())
                .map_err(|Mistake(problem)| ParseError::Line { line, problem })?;
        }
        if !parser.has_version {
            return Err(ParseError::Line { line: 1, problem: no_version().0 });
        }
        Ok(parser.finish())
    }
}

fn no_version() -> Mistake {
    Mistake(format!("a trace begins with the line `trace {VERSION}`"))
}

struct Parser {
    trace: Trace,
    has_version: bool,
    follower: Follower,
    budget: Budget,
}

impl Parser {
    fn new() -> Self {
        let trace = Trace {
            wire: Wire::default(),
            attachment: Attachment::Remote,
            units: Vec::new(),
            steps: Vec::new(),
        };
        Self {
            follower: Follower::new(trace.wire.carries_lrc()),
            trace,
            has_version: false,
            budget: Budget::default(),
        }
    }

    fn finish(mut self) -> Trace {
        if self.trace.units.is_empty() {
            self.trace.units.push(UnitConfig::new(UnitAddress::A0));
        }
        for (_, step) in &mut self.trace.steps {
            if let Step::Screen(_, ExpectedScreen { rows, .. }) | Step::Paper(_, rows) = step {
                *rows = trimmed(&*rows);
            }
        }
        self.trace
    }

    fn line(&mut self, line: usize, text: &str) -> Result<(), Mistake> {
        if let Some(row) = text.strip_prefix('|') {
            return self.row(row);
        }
        let mut words = Words::split(text)?;
        let Some(keyword) = words.next().map(str::to_ascii_lowercase) else { return Ok(()) };
        match keyword.as_str() {
            "trace" if !self.has_version => self.version(&mut words)?,
            _ if !self.has_version => return Err(no_version()),
            "wire" | "attachment" | "unit" if !self.trace.steps.is_empty() => {
                return Err(Mistake(format!("`{keyword}` belongs before the first step")));
            }
            "wire" => {
                self.trace.wire = header::wire(&mut words)?;
                self.follower = Follower::new(self.trace.wire.carries_lrc());
            }
            "attachment" => self.trace.attachment = words.parse("remote or local")?,
            "unit" => self.trace.units.push(header::unit(&mut words, &self.trace.units)?),
            _ => {
                let step = self.step(&keyword, &mut words)?;
                self.trace.steps.push((line, step));
            }
        }
        words.end()
    }

    fn version(&mut self, words: &mut Words<'_>) -> Result<(), Mistake> {
        let version: u32 = words.parse("the version of the format")?;
        self.has_version = version == VERSION;
        if self.has_version {
            Ok(())
        } else {
            Err(Mistake(format!("this program reads version {VERSION}, not {version}")))
        }
    }

    fn step(&mut self, keyword: &str, words: &mut Words<'_>) -> Result<Step, Mistake> {
        let is_local = self.trace.attachment == Attachment::Local;
        Ok(match keyword {
            ">" if is_local => Step::Command(station(words)?, local::ccw(words, &mut self.budget)?),
            "<" if is_local => local::answer(station(words)?, words, &mut self.budget)?,
            ">" | "<" => {
                let sender = if keyword == ">" { Sender::Host } else { Sender::ControlUnit };
                Step::Transmission(
                    sender,
                    remote::transmission(sender, words, &mut self.follower, &mut self.budget)?,
                )
            }
            "attach" if is_local => Step::Attach(station(words)?),
            "hangup" if is_local => Step::HangUp(Some(station(words)?)),
            "hangup" => {
                self.follower.reset();
                Step::HangUp(None)
            }
            "keys" => Step::Keys(station(words)?, words.quoted("the keys")?.parse()?),
            "printer" => Step::Printer(station(words)?, words.parse("ready, busy or not-ready")?),
            "power" => Step::Power(words.parse("a unit, such as A0")?, words.switch()?),
            "buffer-parity-error" => Step::BufferParityError(words.switch()?),
            "screen" => Step::Screen(station(words)?, screen(words)?),
            "paper" => Step::Paper(station(words)?, Vec::new()),
            _ => {
                let steps = "> < keys screen paper printer power buffer-parity-error hangup, or on a local line attach";
                return Err(Mistake(format!("{keyword:?} is not a step: use {steps}")));
            }
        })
    }

    fn row(&mut self, row: &str) -> Result<(), Mistake> {
        match self.trace.steps.last_mut() {
            Some((_, Step::Screen(_, screen))) => screen.rows.push(words::text(row)?.shown()),
            Some((_, Step::Paper(..))) if row.contains(char::is_control) => {
                return Err(Mistake("a 1053 prints no control characters".to_owned()));
            }
            Some((_, Step::Paper(_, lines))) => lines.push(row.to_uppercase()),
            _ => {
                return Err(Mistake(
                    "a row that begins with | belongs under `screen` or `paper`".to_owned(),
                ));
            }
        }
        Ok(())
    }
}

fn station(words: &mut Words<'_>) -> Result<Station, Mistake> {
    words.parse("a station, such as A0A1")
}

fn screen(words: &mut Words<'_>) -> Result<ExpectedScreen, Mistake> {
    let mut screen = ExpectedScreen::default();
    for word in words {
        let lower = word.to_ascii_lowercase();
        match lower.strip_prefix("cursor=").and_then(|position| position.split_once(',')) {
            Some((row, column)) => {
                screen.cursor = Some(Position { row: row.parse()?, column: column.parse()? });
            }
            None if lower == "locked" || lower == "unlocked" => {
                screen.locked = Some(lower == "locked");
            }
            None => {
                return Err(Mistake(format!(
                    "{word:?} is not allowed: use cursor=ROW,COLUMN, locked or unlocked"
                )));
            }
        }
    }
    Ok(screen)
}
