//! A program's output as a 2260 shows it: scrolling, and stopping when a screenful is new.

use std::collections::VecDeque;

use ibm2848_code::{Model, Text};

use super::page;

/// A line that runs on for this many bytes is ended, so that it cannot fill the memory.
const LONGEST_LINE: usize = 4096;

/// A longer unfinished line is not a prompt: it must leave this many positions of its row to type in.
const TYPING_ROOM: usize = 10;

#[derive(Debug)]
pub(super) struct Pager {
    model: Model,
    /// Rows that the operator has read. They fill the screen above the new ones.
    read: VecDeque<Text>,
    unread: VecDeque<Text>,
    /// Output since the last line end.
    unfinished: Vec<u8>,
}

impl Pager {
    pub const fn new(model: Model) -> Self {
        Self { model, read: VecDeque::new(), unread: VecDeque::new(), unfinished: Vec::new() }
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

    /// Whether there is more than the screen shows. The program should then be made to wait.
    pub fn has_more(&self) -> bool {
        self.unread.len() + self.last_line().0.len() > self.page_length()
    }

    /// The operator has read the screen, and wants the next.
    pub fn turn_page(&mut self) {
        if self.has_more() && self.unread.len() < self.page_length() {
            self.end_line();
        }
        let shown = self.unread.len().min(self.page_length());
        self.read.extend(self.unread.drain(..shown));
        self.read.drain(..self.read.len().saturating_sub(self.page_length()));
    }

    /// The operator has entered `message`, which stays on the screen after its prompt.
    pub fn add_message(&mut self, message: &Text) {
        let had_more = self.has_more();
        self.turn_page();
        if had_more {
            return;
        }
        let mut line = plain(&std::mem::take(&mut self.unfinished));
        if line.is_empty() {
            line = Text::substituting("> ");
        }
        line.extend(Text::substituting(&message.to_string()).iter().copied());
        self.read.extend(page::rows_of(&line, self.model.columns()));
    }

    pub fn screen(&self) -> Text {
        let (last_rows, prompt) = self.last_line();
        let new = self.unread.iter().chain(&last_rows).take(self.page_length());
        let rows: Vec<&Text> = self.read.iter().chain(new).collect();
        let prompt = if self.has_more() { Text::substituting("ENTER FOR MORE ") } else { prompt };
        page::screen(rows[rows.len().saturating_sub(self.page_length())..].iter().copied(), &prompt)
    }

    /// The last row is for typing.
    const fn page_length(&self) -> usize {
        self.model.rows() - 1
    }

    fn end_line(&mut self) {
        let line = plain(&std::mem::take(&mut self.unfinished));
        self.unread.extend(page::rows_of(&line, self.model.columns()));
    }

    /// The unfinished line, as whole rows and a prompt.
    fn last_line(&self) -> (Vec<Text>, Text) {
        let columns = self.model.columns();
        let mut rows: Vec<Text> = page::rows_of(&plain(&self.unfinished), columns).collect();
        let prompt = rows.pop_if(|last| last.len() + TYPING_ROOM <= columns).unwrap_or_default();
        (rows, prompt)
    }
}

/// What a terminal would show of `line`: no escape sequences, and only what follows the last
/// carriage return.
fn plain(line: &[u8]) -> Text {
    struct Visible(String);

    impl vte::Perform for Visible {
        fn print(&mut self, character: char) {
            self.0.push(character);
        }

        fn execute(&mut self, control: u8) {
            if matches!(control, b'\t' | b'\r') {
                self.0.push(control.into());
            }
        }
    }

    let mut visible = Visible(String::new());
    vte::Parser::new().advance(&mut visible, String::from_utf8_lossy(line).as_bytes());
    Text::substituting(visible.0.trim_end_matches('\r').rsplit('\r').next().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn showing(output: &[u8]) -> Pager {
        let mut pager = Pager::new(Model::One);
        output.chunks(1).for_each(|byte| pager.add_output(byte));
        pager
    }

    #[test]
    fn long_output_stops_at_each_screenful() {
        let mut pager = showing(b"1\n2\n3\n4\n5\n6\n7\n");
        assert_eq!(pager.screen().to_string(), "1\n2\n3\n4\n5\nENTER FOR MORE ▶");
        pager.turn_page();
        assert_eq!(pager.screen().to_string(), "3\n4\n5\n6\n7\n▶");
    }

    #[test]
    fn an_unfinished_line_is_the_prompt_and_the_answer_joins_it() {
        let mut pager = showing(b"Hello\r\nName? ");
        assert_eq!(pager.screen().to_string(), "HELLO\nNAME? ▶");
        pager.add_message(&Text::parse("ADA").unwrap());
        assert_eq!(pager.screen().to_string(), "HELLO\nNAME? ADA\n▶");
    }

    #[test]
    fn output_never_becomes_a_symbol_or_line_control() {
        let pager = showing("gone\r\x1B[1mCafé!\x1B[0m \"x\" ] {start} ▶\x03\x04\n".as_bytes());
        let screen = pager.screen();
        assert!(screen.to_string().starts_with("CAFE. 'X' ) (START) "), "{screen}");
        assert_eq!(screen.iter().filter(|character| character.is_symbol()).count(), 2);
    }

    #[test]
    fn a_line_with_no_end_is_paged_too() {
        let mut pager = showing(format!("{}END", "X".repeat(400)).as_bytes());
        pager.turn_page();
        pager.turn_page();
        assert!(pager.screen().to_string().ends_with("X\nEND\n▶"));
        assert!(!pager.has_more());
    }
}
