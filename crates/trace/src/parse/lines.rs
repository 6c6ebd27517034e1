//! What every trace has: its version, lines that begin with a keyword, and rows under them.

use super::{
    ParseError,
    words::{Mistake, Words},
};
use crate::VERSION;

/// What the lines after the version mean.
pub(crate) trait Grammar {
    /// `keyword` is in small letters. A word that is left in `words` is a mistake.
    fn line(&mut self, line: usize, keyword: &str, words: &mut Words<'_>) -> Result<(), Mistake>;

    /// What follows a `|`.
    fn row(&mut self, row: &str) -> Result<(), Mistake>;
}

pub(crate) fn read(source: &str, grammar: &mut impl Grammar) -> Result<(), ParseError> {
    let mut has_version = false;
    let mut read_line = |line, text: &str| {
        if let Some(row) = text.strip_prefix('|') {
            return grammar.row(row);
        }
        let mut words = Words::split(text)?;
        let Some(keyword) = words.next().map(str::to_ascii_lowercase) else { return Ok(()) };
        match keyword.as_str() {
            _ if has_version => grammar.line(line, &keyword, &mut words)?,
            "trace" => version(&mut words)?,
            _ => return Err(no_version()),
        }
        has_version = true;
        words.end()
    };
    for (line, text) in (1..).zip(source.lines()) {
        read_line(line, text.trim())
            .map_err(|Mistake(problem)| ParseError::Line { line, problem })?;
    }
    if has_version { Ok(()) } else { Err(ParseError::Line { line: 1, problem: no_version().0 }) }
}

fn version(words: &mut Words<'_>) -> Result<(), Mistake> {
    match words.parse("the version of the format")? {
        VERSION => Ok(()),
        other => Err(Mistake(format!("this program reads version {VERSION}, not {other}"))),
    }
}

fn no_version() -> Mistake {
    Mistake(format!("a trace begins with the line `trace {VERSION}`"))
}
