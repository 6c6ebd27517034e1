//! Cuts a configuration into sections, each a TOML document of its own with some of the lines.
//!
//! Parsing TOML takes up to 600 times the size of the text, so a large file is never parsed whole.
//! A small file is one section, exactly as it was written.

use toml_parser::{
    Source,
    lexer::{Lexer, TokenKind},
};

use crate::limits;

/// A section this long loses its comments, and ends where the next line begins.
const FULL: usize = 64 * 1024;
/// Each table costs a kilobyte. A section of the most units has a small part of this.
const MOST_TABLES: usize = 100_000;

const LINE_HEADER: &str = "[[line]]";
const LINE_LIST: &str = "line=[";

#[derive(Default)]
pub(super) struct Section {
    pub text: String,
    /// Offsets in `text`, each with the line of the file that it came from.
    origins: Vec<(usize, usize)>,
    /// At least as many as `text` has.
    tables: usize,
}

impl Section {
    /// The line of the file, from 1, that `offset` came from.
    pub fn line_at(&self, offset: usize) -> usize {
        let after = self.origins.partition_point(|(start, _)| *start <= offset);
        self.origins[..after].last().map_or(1, |(_, line)| *line)
    }

    fn push(&mut self, text: &str, first_line: usize) {
        for (line, piece) in (first_line..).zip(text.split_inclusive('\n')) {
            if self.origins.last().is_none_or(|(_, last)| *last != line) {
                self.origins.push((self.text.len(), line));
            }
            self.text.push_str(piece);
        }
    }
}

/// The line of the file at which a section outgrew its limits.
pub(super) struct TooLarge(pub usize);

pub(super) struct Sections<'a> {
    text: &'a str,
    tokens: Lexer<'a>,
    section: Section,
    line: usize,
    /// How many brackets and braces are open.
    depth: usize,
    statement: Statement,
}

#[derive(PartialEq, Eq)]
enum Statement {
    NotBegun,
    /// `line = [{…}, {…}]`, which can be cut at its commas.
    LineList,
    Other,
}

impl<'a> Sections<'a> {
    pub fn new(text: &'a str) -> Self {
        let (tokens, section) = (Source::new(text).lex(), Section::default());
        Self { text, tokens, section, line: 1, depth: 0, statement: Statement::NotBegun }
    }

    /// Follows the structure past the token at the head of `rest`. Says if a `[[line]]` begins there.
    fn follow(&mut self, kind: TokenKind, rest: &str) -> bool {
        let begins_statement = self.statement == Statement::NotBegun && !is_blank(kind);
        if begins_statement {
            let is_list = begins_with(rest, LINE_LIST);
            self.statement = if is_list { Statement::LineList } else { Statement::Other };
        }
        match kind {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => self.depth += 1,
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                self.depth = self.depth.saturating_sub(1);
            }
            TokenKind::Newline if self.depth == 0 => self.statement = Statement::NotBegun,
            _ => {}
        }
        let may_make_table = matches!(kind, TokenKind::Dot | TokenKind::LeftCurlyBracket)
            || (begins_statement && kind == TokenKind::LeftSquareBracket);
        self.section.tables += usize::from(may_make_table);
        begins_statement && begins_with(rest, LINE_HEADER)
    }
}

impl Iterator for Sections<'_> {
    type Item = Result<Section, TooLarge>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let token = self.tokens.next()?;
            let (kind, span, line) = (token.kind(), token.span(), self.line);
            let written = &self.text[span.start()..span.end()];
            self.line += written.bytes().filter(|byte| *byte == b'\n').count();
            let begins_line = self.follow(kind, &self.text[span.start()..]);
            let is_between_lines = kind == TokenKind::Comma
                && self.depth == 1
                && self.statement == Statement::LineList;

            let length = self.section.text.len() + written.len();
            let (ending, beginning) = match kind {
                TokenKind::Eof => ("", ""),
                _ if length > FULL && begins_line => ("", written),
                _ if length > FULL && is_between_lines => ("]", LINE_LIST),
                _ if length > FULL && is_blank(kind) => {
                    if kind != TokenKind::Comment && !self.section.text.ends_with('\n') {
                        self.section.push(&written[..1], line);
                    }
                    continue;
                }
                _ if length > limits::CONFIG_SECTION || self.section.tables > MOST_TABLES => {
                    return Some(Err(TooLarge(line)));
                }
                _ => {
                    self.section.push(written, line);
                    continue;
                }
            };
            let mut section = std::mem::take(&mut self.section);
            section.push(ending, line);
            self.section.push(beginning, line);
            return Some(Ok(section));
        }
    }
}

fn is_blank(kind: TokenKind) -> bool {
    matches!(kind, TokenKind::Whitespace | TokenKind::Newline | TokenKind::Comment)
}

/// Whether `text` begins with `wanted`, whatever its case, spaces and quotes.
fn begins_with(text: &str, wanted: &str) -> bool {
    let significant = text.bytes().filter(|byte| !b" \t'\"".contains(byte));
    significant.map(|byte| byte.to_ascii_lowercase()).take(wanted.len()).eq(wanted.bytes())
}
