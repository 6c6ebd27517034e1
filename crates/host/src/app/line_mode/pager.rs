//! Output as a 2260 shows it: scrolling, and stopping when a screenful is new.

use std::collections::VecDeque;

use ibm2848_code::{Model, Text};

use super::{paper::Paper, service::Echo};
use crate::app::page;

/// A longer unfinished line is not a prompt: it must leave this many positions of its row to type in.
const TYPING_ROOM: usize = 10;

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
    /// How many rows have been read once it has been.
    rows: usize,
    /// Whether it says ENTER FOR MORE.
    pub has_more: bool,
}

pub(super) struct Pager {
    model: Model,
    /// The unread rows, and before them enough that have been read to fill a screen.
    rows: VecDeque<Text>,
    /// How many rows there were before those.
    dropped: usize,
    /// How many rows the operator has read, the dropped ones too.
    read: usize,
    paper: Paper,
}

impl Pager {
    pub fn new(model: Model) -> Self {
        let paper = Paper::new(model.columns());
        Self { model, rows: VecDeque::new(), dropped: 0, read: 0, paper }
    }

    pub fn add_output(&mut self, bytes: &[u8]) {
        for line in self.paper.print(bytes) {
            self.add_line(&line);
        }
    }

    /// Adds lines of our own.
    pub fn add_notice(&mut self, notice: &str) {
        let unfinished = self.paper.end_line();
        if !unfinished.is_empty() {
            self.add_line(&unfinished);
        }
        self.add_line(notice);
    }

    /// Shows what the operator has entered after its prompt, or leaves that to the service, which
    /// is being sent it as `input`.
    pub fn add_message(&mut self, message: &Text, input: &str, echo: Echo) {
        let is_all_read = self.read >= self.finished() && !self.has_more();
        let is_password = self.paper.asks_for_password();
        let shown = match echo {
            Echo::Remote => return self.paper.expect_echo(input),
            Echo::LocalButPasswords if is_password => String::new(),
            Echo::Local | Echo::LocalButPasswords => message.to_string(),
        };
        let prompt = self.paper.end_prompt();
        self.add_line(&format!("{}{shown}", if prompt.is_empty() { "> " } else { &prompt }));
        if is_all_read {
            self.skip();
        }
    }

    /// Whether the service should be made to wait. An unfinished line never counts, since it may be
    /// a progress bar that is yet to be drawn a thousand times.
    pub fn is_full(&self) -> bool {
        self.finished() > self.read + self.page_length()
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
        // The unfinished line may yet be replaced, so it stays unread unless no page can hold it.
        let is_within_line = has_more && self.read >= self.finished();
        let rows = if is_within_line { end } else { end.min(self.finished()) };
        Page { text, end: PageEnd { rows, has_more } }
    }

    /// Whether there is more than a page shows.
    fn has_more(&self) -> bool {
        self.length() > self.read + self.page_length()
    }

    /// How many rows there have been, before the unfinished line.
    fn finished(&self) -> usize {
        self.dropped + self.rows.len()
    }

    /// How many rows there have been.
    fn length(&self) -> usize {
        self.finished() + self.last_line().0.len()
    }

    /// The last row is for typing.
    const fn page_length(&self) -> usize {
        self.model.rows() - 1
    }

    fn add_line(&mut self, line: &str) {
        self.rows.extend(page::rows_of(&Text::substituting(line), self.model.columns()));
    }

    /// The unfinished line, as whole rows and a prompt.
    fn last_line(&self) -> (Vec<Text>, Text) {
        let columns = self.model.columns();
        let line = Text::substituting(&self.paper.unfinished());
        let mut rows: Vec<Text> = page::rows_of(&line, columns).collect();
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

    fn enter(pager: &mut Pager, message: &str) {
        pager.add_message(&Text::parse(message).unwrap(), message, Echo::LocalButPasswords);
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
        enter(&mut pager, "ADA");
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
    fn a_progress_bar_of_any_width_under_a_full_page_holds_nothing_up() {
        for width in [1, 39, 40, 41, 80, 81, 132] {
            let mut pager = showing(b"1\n2\n3\n4\n5\n");
            for step in 0..200 {
                pager.add_output(format!("\r{:width$}", step % 10).as_bytes());
                pager.add_output(format!("\r{:<width$}", step % 10).as_bytes());
                assert!(!pager.is_full(), "{width}");
            }
            pager.add_output(b"\r\x1B[Kdone\n");
            assert_eq!(turn(&mut pager), "2\n3\n4\n5\nDONE\n▶");
        }
    }

    #[test]
    fn what_replaces_a_bar_that_was_read_is_unread() {
        let mut pager = showing("#".repeat(40).as_bytes());
        turn(&mut pager);
        pager.add_output(b"\rresult\n1\n2\n3\n4\n5\n");
        assert_eq!(pager.page().text.to_string(), "RESULT\n1\n2\n3\n4\nENTER FOR MORE ▶");
    }

    #[test]
    fn a_request_for_a_password_holds_for_one_answer() {
        for request in ["Password: ", "PASSWORD FOR HERC01-\r\nXXXXXXXX\rMMMMMMMM\r"] {
            let mut pager = showing(request.as_bytes());
            enter(&mut pager, "SECRET");
            pager.add_output(b"? ");
            enter(&mut pager, "HELP");
            let shown = pager.page().text.to_string();
            assert!(!shown.contains("SECRET") && shown.ends_with("? HELP\n▶"), "{shown}");
        }
    }

    #[test]
    fn a_request_for_a_password_counts_wherever_it_is_folded_or_paged() {
        for (before, after) in (0..=240).flat_map(|before| [(before, 0), (before, 240)]) {
            let request = format!("{}password{}\r\n: ", ".".repeat(before), ".".repeat(after));
            let mut pager = showing(request.as_bytes());
            while turn(&mut pager).ends_with("MORE ▶") {}
            turn(&mut pager);
            enter(&mut pager, "SECRET");
            assert!(pager.page().text.to_string().ends_with("\n: \n▶"), "{before} {after}");
        }
    }

    #[test]
    fn output_never_becomes_a_symbol_or_line_control() {
        let text = showing("Café! \"x\" ] {start} ▶\x03\x04".as_bytes()).page().text;
        assert!(text.to_string().starts_with("CAFE. 'X' ) (START) "), "{text}");
        assert_eq!(text.iter().filter(|character| character.is_symbol()).count(), 1);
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
                    enter(&mut pager, "");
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
