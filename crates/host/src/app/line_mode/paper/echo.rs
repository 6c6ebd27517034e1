//! Line editors, such as the readline of bash, bc and python3, echo for a screen of the width that they
//! were told. Paper would keep only the end of a wider line, in either of two ways:
//!
//! - For a dumb terminal the editor scrolls sideways, and prints `<` and the last part of the line.
//! - For any other it lets the line wrap, and returns the carriage within the later rows.
//!
//! We know what was sent, so an echo that is seen to be of it can be made whole.

use std::{collections::VecDeque, mem::take, num::NonZeroU16};

/// Some lines are never echoed, so no more than these are waited for.
const MOST_AWAITED: usize = 64;

/// A line that took more bytes to print is not the echo of a message.
const LONGEST_ECHO: usize = 16 * 1024;

/// Enough for a prompt and the longest message, at the narrowest width.
const ROWS: NonZeroU16 = NonZeroU16::new(32).unwrap();

/// What stands in the first column of a line that has scrolled sideways.
const SCROLLED: u8 = b'<';

pub(super) struct Echoes {
    columns: usize,
    /// The lines that have been sent and not yet seen, the oldest first.
    awaited: VecDeque<String>,
    /// The bytes of the unfinished line, up to [`LONGEST_ECHO`].
    output: Vec<u8>,
}

impl Echoes {
    pub const fn new(columns: usize) -> Self {
        Self { columns, awaited: VecDeque::new(), output: Vec::new() }
    }

    pub fn expect(&mut self, input: &str) {
        // An editor acts on a control character, so the echo of its line cannot be foreseen.
        let lines = input.lines().map(str::trim_end);
        let plain = lines.filter(|line| !line.is_empty() && !line.contains(char::is_control));
        self.awaited.extend(plain.map(String::from));
        self.awaited.drain(..self.awaited.len().saturating_sub(MOST_AWAITED));
    }

    pub fn record(&mut self, byte: u8) {
        if self.output.len() < LONGEST_ECHO {
            self.output.push(byte);
        }
    }

    /// Takes a finished line as it stands on paper, and gives it back, whole if it is such an echo.
    pub fn complete(&mut self, printed: String) -> String {
        let output = take(&mut self.output);
        if self.awaited.is_empty() || output.len() == LONGEST_ECHO {
            return printed;
        }
        let is_edited =
            output.trim_ascii_end().contains(&b'\r') || output.first() == Some(&SCROLLED);
        let shown = if is_edited { self.on_screen(&output) } else { printed.clone() };
        let echo = self.awaited.iter().enumerate().find_map(|(index, sent)| {
            let whole = self.scrolled(&output, &shown, sent).or_else(|| self.wrapped(&shown, sent));
            (whole.is_some() || printed.trim_end().ends_with(sent)).then_some((index, whole))
        });
        let Some((index, whole)) = echo else { return printed };
        self.awaited.drain(..=index);
        whole.unwrap_or(printed)
    }

    /// The prompt and `sent`, if `shown` is what is left of them after scrolling sideways.
    fn scrolled(&self, output: &[u8], shown: &str, sent: &str) -> Option<String> {
        let end = shown.strip_prefix(char::from(SCROLLED))?.trim_end();
        // Readline keeps over half a row in view. A shorter match might be chance, and show a password.
        if end.len() < self.columns / 2 {
            return None;
        }
        let first_scroll = output.windows(2).position(|pair| pair == [b'\r', SCROLLED]);
        let before = self.on_screen(&output[..first_scroll.unwrap_or(0)]);
        let mut echoed = (0..=sent.len()).rev().filter_map(|length| sent.get(..length));
        let prompt = echoed.find_map(|echoed| before.strip_suffix(echoed))?;
        let whole = format!("{prompt}{sent}");
        whole.ends_with(end).then_some(whole)
    }

    /// `shown`, if it fills a row and is `sent` after a prompt. A wide progress bar is far longer.
    fn wrapped(&self, shown: &str, sent: &str) -> Option<String> {
        let prompt = shown.trim_end().strip_suffix(sent)?;
        (shown.len() >= self.columns && prompt.len() <= 2 * self.columns)
            .then(|| shown.trim_end().into())
    }

    /// What the editor expects its terminal to show, with wrapped rows joined.
    fn on_screen(&self, output: &[u8]) -> String {
        let columns = u16::try_from(self.columns).ok().and_then(NonZeroU16::new);
        let mut terminal = vt100::Parser::new(ROWS, columns.unwrap_or(NonZeroU16::MAX), 0);
        terminal.process(output);
        terminal.screen().contents().replace('\n', " ")
    }
}
