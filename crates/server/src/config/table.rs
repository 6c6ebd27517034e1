//! Takes settings out of a TOML table, and remembers the line of each.

use std::{fmt::Display, ops::Range, path::Path, str::FromStr};

use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use super::{ConfigError, section::Section};

/// A section of a configuration file.
pub(super) struct Document<'a> {
    pub path: &'a Path,
    pub section: &'a Section,
}

impl<'a> Document<'a> {
    pub fn root(&'a self) -> Result<Table<'a>, ConfigError> {
        let text = &self.section.text;
        let root = DeTable::parse(text).map_err(|error| {
            let span = error.span().unwrap_or_default();
            let line_start = text.get(..span.start).and_then(|before| before.rfind('\n'));
            let written =
                text[line_start.map_or(0, |end| end + 1)..].lines().next().unwrap_or_default();
            let hint = hint_for(written);
            let key = written.split('=').next().unwrap_or_default().trim();
            self.error(self.line_of(&span), key, format!("{}{hint}", error.message()))
        })?;
        Ok(Table::new(self, 1, root.into_inner()))
    }

    fn line_of(&self, span: &Range<usize>) -> usize {
        self.section.line_at(span.start)
    }

    fn error(&self, line: usize, key: &str, problem: impl Display) -> ConfigError {
        ConfigError::in_file(self.path, line, key, problem)
    }
}

pub(super) const BACKSLASH_HINT: &str = " (put a Windows path in single quotes)";

/// The likely cause of a syntax error in this line of the file.
fn hint_for(written: &str) -> &'static str {
    if written.contains('\\') {
        BACKSLASH_HINT
    } else if written.contains('\u{a0}') {
        " (this line has a no-break space: type a plain one)"
    } else if written.contains(['“', '”', '‘', '’']) {
        " (this line has curly quotes: type straight ones)"
    } else {
        ""
    }
}

/// The settings of a table that have not been taken yet.
pub(super) struct Table<'a> {
    document: &'a Document<'a>,
    /// The line on which the table begins.
    pub line: usize,
    entries: Vec<(Spanned<String>, Spanned<DeValue<'a>>)>,
    /// Every key that was asked for, with its line if it was there.
    pub asked: Vec<(&'static str, Option<usize>)>,
}

impl<'a> Table<'a> {
    fn new(document: &'a Document<'a>, line: usize, table: DeTable<'a>) -> Self {
        let spelled = |key: &str| key.to_ascii_lowercase().replace('-', "_");
        let entries = table
            .into_iter()
            .map(|(key, value)| (Spanned::new(key.span(), spelled(key.get_ref())), value));
        Self { document, line, entries: entries.collect(), asked: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The setting `key`, as `read` reads it.
    pub fn get<T, E: Display>(
        &mut self,
        key: &'static str,
        read: impl Fn(&str) -> Result<T, E>,
    ) -> Result<Option<T>, ConfigError> {
        self.take(key).map(|value| self.scalar(key, &value, &read)).transpose()
    }

    /// Replaces `setting` if the table has `key`.
    pub fn set<T, E: Display>(
        &mut self,
        key: &'static str,
        setting: &mut T,
        read: impl Fn(&str) -> Result<T, E>,
    ) -> Result<(), ConfigError> {
        if let Some(value) = self.get(key, read)? {
            *setting = value;
        }
        Ok(())
    }

    pub fn parse<T: FromStr<Err: Display>>(
        &mut self,
        key: &'static str,
    ) -> Result<Option<T>, ConfigError> {
        self.get(key, str::parse)
    }

    /// A list of values. One value alone is a list too.
    pub fn list<T, E: Display>(
        &mut self,
        key: &'static str,
        read: impl Fn(&str) -> Result<T, E>,
    ) -> Result<Option<Vec<T>>, ConfigError> {
        self.take(key)
            .map(|value| items(value).iter().map(|item| self.scalar(key, item, &read)).collect())
            .transpose()
    }

    /// The tables `[[key]]`, or the one table `[key]`.
    pub fn tables(&mut self, key: &'static str) -> Result<Vec<Self>, ConfigError> {
        let document = self.document;
        let table = |item: Spanned<DeValue<'a>>| match (
            document.line_of(&item.span()),
            item.into_inner(),
        ) {
            (line, DeValue::Table(table)) => Ok(Self::new(document, line, table)),
            (line, _) => Err(document.error(line, key, "a value is not allowed here: use a table")),
        };
        self.take(key).map(items).unwrap_or_default().into_iter().map(table).collect()
    }

    /// An error at `key`, or at the table's own line if it lacks that key.
    pub fn error(&self, key: &str, problem: impl Display) -> ConfigError {
        let line = self.asked.iter().find(|(asked, _)| *asked == key).and_then(|(_, line)| *line);
        self.document.error(line.unwrap_or(self.line), key, problem)
    }

    /// Refuses any setting that nobody has asked for.
    pub fn finish(&self) -> Result<(), ConfigError> {
        let Some((key, _)) = self.entries.iter().min_by_key(|(key, _)| key.span().start) else {
            return Ok(());
        };
        let known: Vec<&str> = self.asked.iter().map(|(key, _)| *key).collect();
        let problem = if known.contains(&key.get_ref().as_str()) {
            "is set twice".to_owned()
        } else {
            format!("no such setting here: use {}", known.join(", "))
        };
        Err(self.document.error(self.document.line_of(&key.span()), key.get_ref(), problem))
    }

    fn take(&mut self, key: &'static str) -> Option<Spanned<DeValue<'a>>> {
        let entry = self
            .entries
            .iter()
            .position(|(name, _)| name.get_ref() == key)
            .map(|at| self.entries.swap_remove(at));
        self.asked.push((key, entry.as_ref().map(|(name, _)| self.document.line_of(&name.span()))));
        entry.map(|(_, value)| value)
    }

    /// A value is read as it was written, so `3` is `"3"`, and the address `40` is not forty.
    fn scalar<T, E: Display>(
        &self,
        key: &str,
        value: &Spanned<DeValue<'_>>,
        read: impl Fn(&str) -> Result<T, E>,
    ) -> Result<T, ConfigError> {
        let error = |problem: &dyn Display| {
            self.document.error(self.document.line_of(&value.span()), key, problem)
        };
        match value.get_ref() {
            DeValue::Array(_) | DeValue::Table(_) => {
                Err(error(&"a list or table is not allowed here: use one value"))
            }
            DeValue::String(text) => read(text).map_err(|problem| error(&problem)),
            _ => read(&self.document.section.text[value.span()]).map_err(|problem| error(&problem)),
        }
    }
}

fn items(value: Spanned<DeValue<'_>>) -> Vec<Spanned<DeValue<'_>>> {
    let span = value.span();
    match value.into_inner() {
        DeValue::Array(items) => items.into_iter().collect(),
        single => vec![Spanned::new(span, single)],
    }
}
