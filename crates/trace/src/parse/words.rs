//! Cuts a line of a trace into words, and reads the kinds of word that several steps share.

use std::{error::Error, str::FromStr};

use ibm2848_code::Text;

/// What is wrong with a line.
#[derive(Debug)]
pub(crate) struct Mistake(pub String);

impl<E: Error> From<E> for Mistake {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

/// The words of a line, without its comment.
pub(crate) struct Words<'a>(std::vec::IntoIter<&'a str>);

impl<'a> Words<'a> {
    pub fn split(line: &'a str) -> Result<Self, Mistake> {
        let (arrow, mut rest) = line.split_at(usize::from(line.starts_with(['<', '>'])));
        let mut words: Vec<&str> = arrow.split_whitespace().collect();
        loop {
            rest = rest.trim_start();
            if rest.is_empty() || rest.starts_with('#') {
                return Ok(Self(words.into_iter()));
            }
            let mut in_quotes = false;
            let end = rest.find(|next: char| {
                in_quotes ^= next == '"';
                !in_quotes && (next.is_whitespace() || next == '#')
            });
            if in_quotes {
                return Err(Mistake("a quotation mark is not closed".to_owned()));
            }
            let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
            words.push(word);
            rest = after;
        }
    }

    pub fn expect(&mut self, what: &str) -> Result<&'a str, Mistake> {
        self.next().ok_or_else(|| Mistake(format!("something is missing: {what}")))
    }

    pub fn parse<T: FromStr<Err: Error>>(&mut self, what: &str) -> Result<T, Mistake> {
        Ok(self.expect(what)?.parse()?)
    }

    pub fn quoted(&mut self, what: &str) -> Result<&'a str, Mistake> {
        unquoted(self.expect(what)?).ok_or_else(|| Mistake(format!("put {what} in double quotes")))
    }

    pub fn switch(&mut self) -> Result<bool, Mistake> {
        Ok(ibm2848_code::choose(self.expect("on or off")?, &["on", "off"])? == "on")
    }

    /// Takes the last word away if it is `name=value`, and gives the value.
    pub fn take_last_setting(&mut self, name: &str) -> Option<&'a str> {
        let (_, value) = setting(self.0.as_slice().last()?).filter(|(last, _)| last == name)?;
        self.0.next_back();
        Some(value)
    }

    pub fn end(mut self) -> Result<(), Mistake> {
        self.next().map_or(Ok(()), |extra| Err(Mistake(format!("{extra:?} does not belong here"))))
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.0.next()
    }
}

pub(crate) fn unquoted(word: &str) -> Option<&str> {
    word.strip_prefix('"')?.strip_suffix('"')
}

/// The error leaves out the place within `written`, which would be taken for a place in the file.
pub(crate) fn text(written: &str) -> Result<Text, Mistake> {
    Text::parse(written).map_err(|error| Mistake(format!("a 2260 has no {:?}", error.character())))
}

/// Splits `name=value`, with the name in small letters.
pub(crate) fn setting(word: &str) -> Option<(String, &str)> {
    word.split_once('=')
        .filter(|_| !word.contains('"'))
        .map(|(name, value)| (name.to_ascii_lowercase(), value))
}

pub(crate) fn hex(word: &str) -> Result<u8, Mistake> {
    let is_hex = word.len() == 2 && word.bytes().all(|digit| digit.is_ascii_hexdigit());
    if is_hex {
        Ok(u8::from_str_radix(word, 16)?)
    } else {
        Err(Mistake(format!("{word:?} is not two hex digits")))
    }
}

/// Keeps a short file with large counts from filling the memory.
#[derive(Default)]
pub(crate) struct Budget {
    spent: usize,
}

impl Budget {
    const CHARACTERS: usize = 100_000_000;
    const LARGEST_COUNT: usize = 65_535;

    /// Reads `WORD` or `WORD*COUNT`, where `read` gives the items of `WORD`.
    pub fn repeat<T: Copy>(
        &mut self,
        word: &str,
        read: impl FnOnce(&str) -> Result<Vec<T>, Mistake>,
    ) -> Result<Vec<T>, Mistake> {
        let (word, count) =
            word.rsplit_once('*').filter(|_| !word.ends_with('"')).unwrap_or((word, "1"));
        let Some(count) =
            count.parse().ok().filter(|count| (1..=Self::LARGEST_COUNT).contains(count))
        else {
            return Err(Mistake(format!(
                "{count:?} is not a count: use 1 to {}",
                Self::LARGEST_COUNT
            )));
        };
        let items = read(word)?;
        self.spent = self.spent.saturating_add(items.len().saturating_mul(count));
        if self.spent > Self::CHARACTERS {
            return Err(Mistake(format!("a trace holds at most {} characters", Self::CHARACTERS)));
        }
        Ok(items.repeat(count))
    }
}
