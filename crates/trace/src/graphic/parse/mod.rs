//! Reads a trace of a vector display.

mod operands;
mod picture;

use std::{str::FromStr, time::Duration};

use ibm2848_code::{UnitAddress, choose, local::GraphicModel, text};
use ibm2848_graphic_unit::DisplayId;

use super::{Record, Step, Trace, notation::seconds, picture::Element, step::station};
use crate::{
    ParseError,
    parse::{
        self,
        lines::{self, Grammar},
        local::{Answer, answer_with},
        words::{Budget, Mistake, Words, setting},
    },
};

impl Trace {
    /// Whether a file has a `terminal` line, which a 2848's trace never has. It may still be wrong.
    pub fn is_meant_by(bytes: &[u8]) -> bool {
        let is_terminal = |line: &str| {
            line.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("terminal"))
        };
        text::decode(bytes).is_ok_and(|source| source.lines().any(is_terminal))
    }

    /// Reads a trace file in any encoding that [`ibm2848_code::text::decode`] knows.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ParseError> {
        text::decode(bytes)?.parse()
    }
}

impl FromStr for Trace {
    type Err = ParseError;

    fn from_str(source: &str) -> Result<Self, ParseError> {
        let mut parser = Parser::default();
        lines::read(source, &mut parser)?;
        let Some(mut trace) = parser.trace else {
            return Err(ParseError::Line { line: 1, problem: no_terminal().0 });
        };
        for (_, record) in &mut trace.records {
            if let Step::Picture(_, picture) = &mut record.step {
                picture.elements.sort_by_key(Element::rank);
            }
        }
        Ok(trace)
    }
}

#[derive(Default)]
struct Parser {
    /// None until the `terminal` line.
    trace: Option<Trace>,
    /// The last time that was given.
    time: Duration,
    budget: Budget,
}

impl Grammar for Parser {
    fn line(&mut self, line: usize, keyword: &str, words: &mut Words<'_>) -> Result<(), Mistake> {
        let Some(trace) = &mut self.trace else {
            self.trace =
                Some(if keyword == "terminal" { terminal(words) } else { Err(no_terminal()) }?);
            return Ok(());
        };
        let time = words.take_last_setting("at").map(operands::time).transpose()?;
        if time.is_some_and(|time| time < self.time) {
            let latest = seconds(self.time);
            return Err(Mistake(format!("time cannot go back: an earlier step has at={latest}")));
        }
        self.time = time.unwrap_or(self.time);
        let step = step(keyword, words, trace.displays, &mut self.budget)?;
        trace.records.push((line, Record { time, step }));
        Ok(())
    }

    fn row(&mut self, row: &str) -> Result<(), Mistake> {
        let last = self.trace.as_mut().and_then(|trace| trace.records.last_mut());
        let Some((_, Record { step: Step::Picture(_, expected), .. })) = last else {
            return Err(Mistake("a row that begins with | belongs under `picture`".to_owned()));
        };
        expected.elements.extend(picture::element(row)?);
        Ok(())
    }
}

fn no_terminal() -> Mistake {
    Mistake("`terminal 2250` or `terminal 3250` comes straight after the version".to_owned())
}

fn terminal(words: &mut Words<'_>) -> Result<Trace, Mistake> {
    let is_3250 = choose(words.expect("2250 or 3250")?, &["2250", "3250"])? == "3250";
    let model = if is_3250 { GraphicModel::Ibm3250 } else { GraphicModel::Ibm2250Model3 };
    let mut trace = Trace { model, displays: 1, records: Vec::new() };
    for word in words {
        let (name, value) = setting(word).unwrap_or_default();
        match name.as_str() {
            "displays" => trace.displays = choose(value, &[1, 2, 3, 4])?,
            "model" if !is_3250 => {
                let is_model_1 = choose(value, &[1, 3])? == 1;
                trace.model = if is_model_1 { GraphicModel::Ibm2250Model1 } else { model };
            }
            _ => {
                let settings = "displays=, or for a 2250 model=";
                return Err(Mistake(format!("{word:?} is not allowed: use {settings}")));
            }
        }
    }
    Ok(trace)
}

fn step(
    keyword: &str,
    words: &mut Words<'_>,
    displays: usize,
    budget: &mut Budget,
) -> Result<Step, Mistake> {
    let display = |words: &mut Words<'_>| display(words, displays);
    Ok(match keyword {
        ">" => Step::Command(display(words)?, operands::ccw(words, budget)?),
        "<" => match (display(words)?, answer_with(words, budget, operands::data)?) {
            (id, Answer::Ended(ending)) => Step::Ended(id, ending),
            (id, Answer::Interrupt(status)) => Step::Interrupt(id, status),
        },
        "attach" => Step::Attach(display(words)?),
        "hangup" => Step::HangUp(display(words)?),
        "keys" => Step::Keys(display(words)?, operands::keys(words)?),
        "pen" => Step::Pen(display(words)?, operands::pen(words)?),
        "tap" => Step::Tap(display(words)?, operands::place(words)?),
        "wipe" => Step::Wipe(display(words)?),
        "reset" => Step::Reset(display(words)?),
        "fault" => Step::Fail(display(words)?, operands::check(words)?),
        "picture" => Step::Picture(display(words)?, picture::heading(words)?),
        "power" => {
            choose(words.expect("the unit, A0")?, &[UnitAddress::A0])?;
            Step::Power(words.switch()?)
        }
        _ => {
            let steps = "> < keys tap pen picture attach hangup power fault reset or wipe";
            return Err(Mistake(format!("{keyword:?} is not a step: use {steps}")));
        }
    })
}

fn display(words: &mut Words<'_>, displays: usize) -> Result<DisplayId, Mistake> {
    let wanted = parse::station(words)?;
    DisplayId::ALL.into_iter().take(displays).find(|id| station(*id) == wanted).ok_or_else(|| {
        Mistake(format!(
            "there is no display {wanted}: the header has displays={displays}, from A0A0"
        ))
    })
}
