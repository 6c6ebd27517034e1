//! Reads a trace.

mod header;
pub(crate) mod lines;
pub(crate) mod local;
mod remote;
pub(crate) mod words;

use std::str::FromStr;

use ibm2848_code::{Sender, Station, UnitAddress, Wire, text::DecodeError};
use ibm2848_control_unit::{Attachment, Position, UnitConfig};

use self::{
    lines::Grammar,
    words::{Budget, Mistake, Words},
};
use crate::{ExpectedScreen, Step, Trace, follower::Follower, step::trimmed};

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
        lines::read(source, &mut parser)?;
        Ok(parser.finish())
    }
}

struct Parser {
    trace: Trace,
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
        Self { follower: Follower::new(trace.wire.carries_lrc()), trace, budget: Budget::default() }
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
}

impl Grammar for Parser {
    fn line(&mut self, line: usize, keyword: &str, words: &mut Words<'_>) -> Result<(), Mistake> {
        match keyword {
            "wire" | "attachment" | "unit" if !self.trace.steps.is_empty() => {
                return Err(Mistake(format!("`{keyword}` belongs before the first step")));
            }
            "wire" => {
                self.trace.wire = header::wire(words)?;
                self.follower = Follower::new(self.trace.wire.carries_lrc());
            }
            "attachment" => self.trace.attachment = words.parse("remote or local")?,
            "unit" => self.trace.units.push(header::unit(words, &self.trace.units)?),
            _ => {
                let step = self.step(keyword, words)?;
                self.trace.steps.push((line, step));
            }
        }
        Ok(())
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

pub(crate) fn station(words: &mut Words<'_>) -> Result<Station, Mistake> {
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
