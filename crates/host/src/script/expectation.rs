//! EXPECT: what a script says of the last operation, and whether that is so.

use std::fmt;

use ibm2848_btam::Decb;
use ibm2848_code::Text;

/// One of the bytes that say how an operation ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Code {
    Completion,
    Status,
    Sense,
}

ibm2848_code::named!(Code { Completion => "COMPLETION", Status => "STATUS", Sense => "SENSE" });

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Expectation {
    /// The text that was read holds this. An empty one stands for no text at all.
    Text(Text),
    Code(Code, u8),
}

/// What is kept of a DECB for EXPECT to look at.
#[derive(Debug)]
pub(super) struct Outcome {
    completion: u8,
    status: u8,
    sense: u8,
    text: Option<Text>,
    /// Why it failed, if it did.
    error: Option<String>,
}

impl From<&Decb> for Outcome {
    fn from(decb: &Decb) -> Self {
        Self {
            completion: decb.completion().code(),
            status: decb.status().bits(),
            sense: decb.sense().bits(),
            text: decb.text(),
            error: decb.error().map(|error| error.to_string()),
        }
    }
}

impl Expectation {
    /// Fails with what was expected and what was found.
    pub(super) fn check(&self, outcome: &Outcome) -> Result<(), String> {
        let found = match self {
            Self::Text(expected) if holds(outcome.text.as_ref(), expected) => return Ok(()),
            Self::Text(_) => outcome.text.as_ref().map_or("no text".into(), quoted),
            Self::Code(code, expected) => {
                let found = match code {
                    Code::Completion => outcome.completion,
                    Code::Status => outcome.status,
                    Code::Sense => outcome.sense,
                };
                if found == *expected {
                    return Ok(());
                }
                Self::Code(*code, found).to_string()
            }
        };
        let why = outcome.error.as_ref().map(|error| format!(": {error}")).unwrap_or_default();
        Err(format!("expected {self}, found {found}{why}"))
    }
}

fn holds(found: Option<&Text>, expected: &Text) -> bool {
    let found = found.map(Text::shown).unwrap_or_default();
    if expected.is_empty() { found.trim().is_empty() } else { found.contains(&expected.shown()) }
}

/// Most of a screen is the blanks at its end.
fn quoted(text: &Text) -> String {
    format!("\"{}\"", text.shown().trim_end())
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => write!(f, "\"{}\"", text.shown()),
            Self::Code(code, value) => write!(f, "{code} {value:02X}"),
        }
    }
}
