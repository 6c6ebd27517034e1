//! One line, which the head may pass over many times.
//!
//! Output for a typewriter goes back to add to a line: an underline, a second strike, another column.
//! Output for a screen goes back to replace it. Nothing says which is meant, so each pass is judged by
//! what it strikes, and adds to the line unless it puts a different character where one stands.

use std::{iter::zip, mem::take, ops::Range};

const BLANK: char = ' ';
const UNDERLINE: char = '_';

/// What is struck over text to underline it, cross it out or give it an accent.
const MARKS: [char; 11] = [UNDERLINE, '=', '-', '/', '|', '\'', '`', '"', '^', '~', ','];

/// What crosses out words, or flags a line, when a pass has nothing else.
const CROSSES: [char; 4] = ['*', '.', '#', 'X'];

#[derive(Debug, Clone, Default)]
pub(super) struct Line {
    /// What the earlier passes have left.
    cells: Vec<char>,
    /// What has been printed since the head last moved by itself.
    pass: Vec<char>,
    /// The column where that began.
    start: usize,
    /// Blanks after a carriage return only move the head. After a backspace they rub out.
    follows_return: bool,
    /// Whether a pass has replaced it from its first word on, which shows that it is for a screen.
    is_redrawn: bool,
}

/// What a pass does to the characters under it, from the least to the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    /// It strikes only blanks, an underline, or each character a second time.
    None,
    /// It strikes [`MARKS`] or [`CROSSES`] over text.
    Marks,
    /// It replaces punctuation, as a spinner does.
    Symbols,
    /// It replaces digits, as a counter does.
    Numbers,
    Words,
}

impl Change {
    fn of(cells: &[char], pass: &[char]) -> Self {
        let clashes = zip(cells, pass)
            .map(|(&old, &new)| (old, new))
            .filter(|&(old, new)| old != new && new != BLANK && ![BLANK, UNDERLINE].contains(&old));
        let has = |kind: fn(char) -> bool| clashes.clone().any(|(old, new)| kind(old) || kind(new));
        let is_marked = clashes.clone().all(|(_, new)| MARKS.contains(&new))
            && has(|struck| struck.is_alphanumeric() || struck == UNDERLINE);
        let is_crossed =
            CROSSES.iter().any(|cross| pass.iter().all(|new| [*cross, BLANK].contains(new)))
                && clashes.clone().any(|(old, _)| old.is_alphabetic());
        if clashes.clone().next().is_none() {
            Self::None
        } else if is_marked || is_crossed {
            Self::Marks
        } else if has(char::is_alphabetic) {
            Self::Words
        } else if has(char::is_numeric) {
            Self::Numbers
        } else {
            Self::Symbols
        }
    }
}

impl Line {
    /// The column that the next character is printed in.
    pub const fn head(&self) -> usize {
        self.start + self.pass.len()
    }

    pub fn print(&mut self, character: char) {
        self.pass.push(character);
    }

    pub fn carriage_return(&mut self) {
        self.end_pass();
        (self.start, self.follows_return) = (0, true);
    }

    pub fn move_to(&mut self, column: usize) {
        self.end_pass();
        (self.start, self.follows_return) = (column, false);
    }

    pub fn erase(&mut self, columns: Range<usize>) {
        self.end_pass();
        let length = self.cells.len();
        self.cells[columns.start.min(length)..columns.end.min(length)].fill(BLANK);
        self.trim(columns.start);
    }

    /// What it shows. It reaches at least to the head, so a prompt keeps its last blank.
    pub fn text(&self) -> String {
        let mut line = self.clone();
        line.end_pass();
        line.cells.resize(line.cells.len().max(self.head()), BLANK);
        line.cells.into_iter().collect()
    }

    fn end_pass(&mut self) {
        let (start, end, length) = (self.start, self.head(), self.cells.len());
        let pass = take(&mut self.pass);
        self.start = end;
        if pass.is_empty() {
            return;
        }
        self.cells.resize(length.max(end), BLANK);
        match Change::of(&self.cells[start..], &pass) {
            Change::Marks => self.mark(start, &pass, length),
            Change::None if self.follows_return && !self.is_redrawn => self.add(start, &pass),
            change if self.follows_return => self.redraw(start, &pass, change),
            _ => self.cells[start..end].copy_from_slice(&pass),
        }
        if start < length {
            self.trim(0);
        }
    }

    fn add(&mut self, start: usize, pass: &[char]) {
        // An underline that came first must not stay between the words that are struck on it.
        let mut is_on_underline = false;
        for (cell, &new) in zip(&mut self.cells[start..], pass) {
            is_on_underline = *cell == UNDERLINE && (is_on_underline || new.is_alphanumeric());
            if new != BLANK || is_on_underline {
                *cell = new;
            }
        }
    }

    /// A position holds one character, so a run of marks is left out as far as the line's old `length`.
    fn mark(&mut self, start: usize, pass: &[char], length: usize) {
        let mut column = start;
        for run in pass.chunk_by(char::eq) {
            let under = &self.cells[column..][..run.len()];
            let is_mark = Change::of(under, run) != Change::None;
            let left_out = if is_mark { run.len().min(length - column) } else { 0 };
            self.add(column + left_out, &run[left_out..]);
            column += run.len();
        }
    }

    fn redraw(&mut self, start: usize, pass: &[char], change: Change) {
        let end = start + pass.len();
        // Words that the pass only spaces over stay, such as the prompt before a password's mask.
        let indent = pass.iter().take_while(|&&new| new == BLANK).count();
        let first_word = self.cells[..start + indent].iter().rposition(|&old| old == BLANK);
        let from = first_word.filter(|_| !self.is_redrawn).map_or(0, |blank| blank + 1).max(start);
        self.is_redrawn |= self.cells[..from].iter().all(|&old| old == BLANK);

        // A shorter text must not run on into what is left of a longer one.
        let rest_of_word = self.cells[end..].iter().take_while(|&&old| old != BLANK);
        let left_over = match change {
            Change::Words if self.is_redrawn => self.cells.len() - end,
            Change::Words | Change::Numbers if self.cells[end - 1] != BLANK => rest_of_word.count(),
            _ => 0,
        };
        self.cells[from..end].copy_from_slice(&pass[from - start..]);
        self.cells[end..][..left_over].fill(BLANK);
    }

    /// Drops the blanks at its end, but none before `column`.
    fn trim(&mut self, column: usize) {
        while self.cells.len() > column && self.cells.pop_if(|last| *last == BLANK).is_some() {}
    }
}
