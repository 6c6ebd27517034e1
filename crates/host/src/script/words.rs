//! The words of one line.

use std::{fmt::Display, str::FromStr};

use ibm2848_code::Text;

/// What is wrong with a line, and where.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("column {column}: {problem}")]
pub(crate) struct Mistake {
    pub column: usize,
    pub problem: String,
}

/// Commas and brackets separate words as spaces do, so that assembler habits do no harm.
fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | '(' | ')')
}

#[derive(Debug, Clone)]
pub(super) struct Words<'a> {
    line: &'a str,
    rest: &'a str,
    /// The line from the last word on.
    last: &'a str,
}

impl<'a> Words<'a> {
    pub const fn new(line: &'a str) -> Self {
        Self { line, rest: line, last: line }
    }

    /// The next word, in capitals. A word that begins with `#` starts a comment.
    pub fn next(&mut self) -> Option<String> {
        self.last = self.rest.trim_start_matches(is_separator);
        let (word, rest) =
            self.last.split_at(self.last.find(is_separator).unwrap_or(self.last.len()));
        if word.is_empty() || word.starts_with('#') {
            return None;
        }
        self.rest = rest;
        Some(word.to_ascii_uppercase())
    }

    pub fn peek(&self) -> Option<String> {
        self.clone().next()
    }

    /// Takes the next word if it is one of `words`.
    pub fn take(&mut self, words: &[&str]) -> bool {
        self.peek().is_some_and(|next| words.contains(&next.as_str())) && self.next().is_some()
    }

    pub fn expect(&mut self, what: &str) -> Result<String, Mistake> {
        self.next().ok_or_else(|| self.mistake(format_args!("{what} is missing")))
    }

    pub fn parse<T: FromStr<Err: Display>>(&mut self, what: &str) -> Result<T, Mistake> {
        self.expect(what)?.parse().map_err(|error| self.mistake(error))
    }

    pub fn choose(&mut self, choices: &[&'static str]) -> Result<&'static str, Mistake> {
        let word = self.expect(&choices.join(" or "))?;
        ibm2848_code::choose(&word, choices).map_err(|error| self.mistake(error))
    }

    pub fn number(&mut self, what: &str) -> Result<u16, Mistake> {
        let word = self.expect(what)?;
        self.as_number(&word, what)
    }

    pub fn as_number(&self, word: &str, what: &str) -> Result<u16, Mistake> {
        let number = word.parse().ok().filter(|number| *number > 0);
        number.ok_or_else(|| {
            self.mistake(format_args!("{word:?} is not {what}: use a number from 1 to 65535"))
        })
    }

    /// The rest of the line as 2260 text. Double quotes around it keep its outer blanks.
    pub fn text(&mut self) -> Result<Text, Mistake> {
        self.last = self.rest.strip_prefix(',').unwrap_or(self.rest).trim_start();
        self.rest = "";
        let mut written = self.last.trim_end();
        if written.is_empty() {
            return Err(self.mistake("the text is missing: write \"\" for none"));
        }
        let quoted =
            written.strip_prefix(['"', '“']).and_then(|inner| inner.strip_suffix(['"', '”']));
        written = quoted.unwrap_or(written);
        Text::parse(written).map_err(|error| {
            let shown = error.to_string();
            let mut mistake =
                self.mistake(shown.split_once(": ").map_or(&*shown, |(_, what)| what));
            mistake.column += error.column() - 1 + usize::from(quoted.is_some());
            mistake
        })
    }

    pub fn end(&mut self) -> Result<(), Mistake> {
        self.next()
            .map_or(Ok(()), |word| Err(self.mistake(format_args!("{word:?} does not belong here"))))
    }

    /// A mistake at the last word.
    pub fn mistake(&self, problem: impl Display) -> Mistake {
        let before = &self.line[..self.line.len() - self.last.len()];
        Mistake { column: before.chars().count() + 1, problem: problem.to_string() }
    }
}
