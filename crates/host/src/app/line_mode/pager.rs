//! Output as a 2260 shows it: scrolling, and stopping when a screenful is new.

use std::collections::VecDeque;

use ibm2848_code::{Model, Text};

use super::plain::plain;
use crate::app::page;

/// A line that runs on for this many bytes is ended, so that it cannot fill the memory.
const LONGEST_LINE: usize = 4096;

/// A longer unfinished line is not a prompt: it must leave this many positions of its row to type in.
const TYPING_ROOM: usize = 10;

/// A host may follow its request for a password with rows of overprinting to type it on.
const PASSWORD_ROWS: usize = 3;

/// One screenful.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Page {
    /// The rows, the prompt and START.
    pub text: Text,
    pub end: PageEnd,
}

/// How far a page goes. Output may move on while a page is shown, so a message comes with this.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct PageEnd {
    /// How many rows there have been, up to its last.
    rows: usize,
    /// Whether it says ENTER FOR MORE.
    pub has_more: bool,
}

#[derive(Debug)]
pub(super) struct Pager {
    model: Model,
    /// The unread rows, and before them enough that have been read to fill a screen.
    rows: VecDeque<Text>,
    /// How many rows there were before those.
    dropped: usize,
    /// How many rows the operator has read, the dropped ones too.
    read: usize,
    /// Output since the last line end.
    unfinished: Vec<u8>,
}

impl Pager {
    pub const fn new(model: Model) -> Self {
        Self { model, rows: VecDeque::new(), dropped: 0, read: 0, unfinished: Vec::new() }
    }

    pub fn add_output(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let begins_character = byte & 0xC0 != 0x80;
            let length = self.unfinished.len();
            if byte == b'\n'
                || (length >= LONGEST_LINE && begins_character)
                || length > 2 * LONGEST_LINE
            {
                self.end_line();
            }
            if byte != b'\n' {
                self.unfinished.push(byte);
            }
        }
    }

    /// Adds a line of our own.
    pub fn add_notice(&mut self, notice: &str) {
        if !self.unfinished.is_empty() {
            self.end_line();
        }
        self.add_output(notice.as_bytes());
        self.end_line();
    }

    /// Puts what the operator has entered after its prompt.
    pub fn add_message(&mut self, message: &Text) {
        let is_all_read = self.read >= self.length();
        let mut line = plain(&std::mem::take(&mut self.unfinished));
        if line.is_empty() {
            line = Text::substituting("> ");
        }
        line.extend(Text::substituting(&message.to_string()).iter().copied());
        self.rows.extend(page::rows_of(&line, self.model.columns()));
        if is_all_read {
            self.skip();
        }
    }

    /// Whether the output that the operator is answering ends by asking for a password.
    pub fn asks_for_password(&self) -> bool {
        let unread = self.rows.iter().skip(self.read - self.dropped).rev().take(PASSWORD_ROWS);
        let prompt = plain(&self.unfinished);
        unread.chain([&prompt]).any(|row| row.to_string().contains("PASSWORD"))
    }

    /// Whether there is more than a page shows. The service should then be made to wait.
    pub fn has_more(&self) -> bool {
        self.length() > self.read + self.page_length()
    }

    /// The operator has read a page.
    pub fn read_to(&mut self, end: PageEnd) {
        self.read = self.read.max(end.rows).min(self.length());
        let done = self.read.saturating_sub(self.page_length()).saturating_sub(self.dropped);
        let done = done.min(self.rows.len());
        self.rows.drain(..done);
        self.dropped += done;
    }

    /// The operator does not want to read what has come so far.
    pub fn skip(&mut self) {
        self.read_to(PageEnd { rows: usize::MAX, has_more: false });
    }

    pub fn page(&self) -> Page {
        let (last_rows, prompt) = self.last_line();
        let has_more = self.has_more();
        let end = self.length().min(self.read + self.page_length());
        let kept = end - self.dropped;
        let rows = self.rows.iter().chain(&last_rows).take(kept);
        let prompt = if has_more { Text::substituting("ENTER FOR MORE ") } else { prompt };
        let text = page::screen(rows.skip(kept.saturating_sub(self.page_length())), &prompt);
        Page { text, end: PageEnd { rows: end, has_more } }
    }

    /// How many rows there have been.
    fn length(&self) -> usize {
        self.dropped + self.rows.len() + self.last_line().0.len()
    }

    /// The last row is for typing.
    const fn page_length(&self) -> usize {
        self.model.rows() - 1
    }

    fn end_line(&mut self) {
        let line = plain(&std::mem::take(&mut self.unfinished));
        self.rows.extend(page::rows_of(&line, self.model.columns()));
    }

    /// The unfinished line, as whole rows and a prompt.
    fn last_line(&self) -> (Vec<Text>, Text) {
        let columns = self.model.columns();
        let mut rows: Vec<Text> = page::rows_of(&plain(&self.unfinished), columns).collect();
        let prompt = rows.pop_if(|last| last.len() + TYPING_ROOM <= columns).unwrap_or_default();
        (rows, prompt)
    }
}

#[cfg(test)]
mod tests {
    use ibm2848_btam::Place;
    use proptest::prelude::*;

    use super::*;

    fn showing(output: &[u8]) -> Pager {
        let mut pager = Pager::new(Model::One);
        output.chunks(1).for_each(|byte| pager.add_output(byte));
        pager
    }

    fn turn(pager: &mut Pager) -> String {
        pager.read_to(pager.page().end);
        pager.page().text.to_string()
    }

    #[test]
    fn long_output_stops_at_each_screenful() {
        let mut pager = showing(b"1\n2\n3\n4\n5\n6\n7\n");
        assert_eq!(pager.page().text.to_string(), "1\n2\n3\n4\n5\nENTER FOR MORE ▶");
        assert_eq!(turn(&mut pager), "3\n4\n5\n6\n7\n▶");
    }

    #[test]
    fn an_unfinished_line_is_the_prompt_and_the_answer_joins_it() {
        let mut pager = showing(b"Hello\r\nName? ");
        assert_eq!(turn(&mut pager), "HELLO\nNAME? ▶");
        pager.add_message(&Text::parse("ADA").unwrap());
        assert_eq!(pager.page().text.to_string(), "HELLO\nNAME? ADA\n▶");
    }

    #[test]
    fn rows_that_came_after_the_page_on_the_screen_stay_unread() {
        let mut pager = showing(b"1\n");
        let shown = pager.page();
        pager.add_output(b"2\n3\n4\n5\n");
        pager.read_to(shown.end);
        pager.add_output(b"6\n7\n");
        assert_eq!(pager.page().text.to_string(), "2\n3\n4\n5\n6\nENTER FOR MORE ▶");
    }

    #[test]
    fn a_line_with_no_end_is_paged_too() {
        let mut pager = showing(format!("{}END", "X".repeat(400)).as_bytes());
        assert!(pager.has_more());
        assert!(turn(&mut pager).ends_with("X\nEND▶"));
    }

    #[test]
    fn a_request_for_a_password_holds_for_one_answer() {
        let mut pager = showing(b"ENTER CURRENT PASSWORD FOR HERC01-\r\nXXXXXXXX\rMMMMMMMM\r");
        assert!(pager.asks_for_password());
        turn(&mut pager);
        pager.add_output(b"\nREADY\n");
        assert!(!pager.asks_for_password());
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(32))]

        #[test]
        fn every_page_fits_and_little_is_kept(
            pieces in prop::collection::vec(("(X{25,70}|[a-z]|[\r\n\t\u{8}]){0,8}", any::<bool>()), 0..12),
        ) {
            let mut pager = Pager::new(Model::One);
            for (output, is_answered) in pieces {
                pager.add_output(output.as_bytes());
                if is_answered {
                    pager.asks_for_password();
                    pager.add_message(&Text::default());
                }
                loop {
                    prop_assert!(Place::Erased.fit(&pager.page().text, Model::One).is_ok());
                    let had_more = pager.has_more();
                    turn(&mut pager);
                    if !had_more {
                        break;
                    }
                }
                prop_assert!(pager.rows.len() <= 5);
            }
        }
    }
}
