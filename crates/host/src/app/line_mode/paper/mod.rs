//! Output as lines on paper under a print head, which may go back over a line but never up.
//!
//! | module | |
//! | --- | --- |
//! | `action` | what each byte makes the head do |
//! | `line` | what is left on a line when the head has been over it more than once |
//! | `echo` | the whole of an entered line, where a line editor's echo would leave only a part |
//! | `password` | whether the last lines ask for one |

mod action;
mod echo;
mod line;
mod password;
#[cfg(test)]
mod tests;

use std::mem::take;

use self::{
    action::{Action, Decoder},
    echo::Echoes,
    line::Line,
    password::PasswordRequest,
};

/// A line that runs on to this column is ended, so that it cannot fill the memory.
const LONGEST_LINE: usize = 4096;

const TAB_WIDTH: usize = 8;

pub(in crate::app) struct Paper {
    decoder: Decoder,
    line: Line,
    echoes: Echoes,
    password: PasswordRequest,
}

impl Paper {
    /// Paper for a service that takes its terminal to be `columns` wide. Lines may be wider.
    pub fn new(columns: usize) -> Self {
        Self {
            decoder: Decoder::default(),
            line: Line::default(),
            echoes: Echoes::new(columns),
            password: PasswordRequest::default(),
        }
    }

    /// Prints `output`, which may be cut anywhere, and gives the lines that it finishes.
    pub fn print(&mut self, output: &[u8]) -> Vec<String> {
        let mut finished = Vec::new();
        for &byte in output {
            self.echoes.record(byte);
            for action in self.decoder.decode(byte) {
                self.perform(action, &mut finished);
            }
        }
        finished
    }

    /// The line that is under the head.
    pub fn unfinished(&self) -> String {
        self.line.text()
    }

    /// Ends the line that is under the head, and any escape sequence that it has left open.
    pub fn end_line(&mut self) -> String {
        self.decoder = Decoder::default();
        self.feed()
    }

    /// As [`end_line`](Self::end_line), for a prompt that has been answered.
    pub fn end_prompt(&mut self) -> String {
        let prompt = self.end_line();
        self.password = PasswordRequest::default();
        prompt
    }

    /// Says that the service has been sent `input`, and may echo it.
    pub fn expect_echo(&mut self, input: &str) {
        self.echoes.expect(input);
    }

    /// Whether the output since the last answer ends by asking for a password.
    pub fn asks_for_password(&self) -> bool {
        self.password.is_open(&self.line.text())
    }

    fn perform(&mut self, action: Action, finished: &mut Vec<String>) {
        let head = self.line.head();
        match action {
            Action::Print(character) => {
                if head >= LONGEST_LINE {
                    finished.push(self.feed());
                }
                self.line.print(character);
            }
            Action::Tab => {
                let stop = (head + 1).next_multiple_of(TAB_WIDTH).min(LONGEST_LINE);
                (head..stop).for_each(|_| self.line.print(' '));
            }
            Action::CarriageReturn => {
                // A mask for the password may be printed over the request itself.
                self.password.look_at(&self.line.text());
                self.line.carriage_return();
            }
            Action::Left(columns) => self.line.move_to(head.saturating_sub(columns)),
            Action::Right(columns) => self.line.move_to(LONGEST_LINE.min(head + columns)),
            Action::ToColumn(column) => self.line.move_to(LONGEST_LINE.min(column)),
            Action::EraseToEnd => self.line.erase(head..usize::MAX),
            Action::EraseToStart => self.line.erase(0..head + 1),
            Action::EraseLine => self.line.erase(0..usize::MAX),
            Action::LineFeed => finished.push(self.feed()),
            Action::LeaveLine => {
                if self.line.text().trim().is_empty() {
                    self.line = Line::default();
                } else {
                    finished.push(self.feed());
                }
            }
        }
    }

    fn feed(&mut self) -> String {
        let line = self.echoes.complete(take(&mut self.line).text());
        self.password.look_at(&line);
        self.password.next_line();
        line
    }
}
