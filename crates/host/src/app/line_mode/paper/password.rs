//! Noticing a request for a password, for a host that has no other way to stop the echo.

const WORD: &str = "PASSWORD";

/// A host may follow its request with lines of overprinting to type the password on.
const LINES_AFTER: usize = 3;

/// It looks at the host's lines and not at the screen's rows, so no fold or page can hide the word.
#[derive(Debug, Default)]
pub(super) struct PasswordRequest {
    /// How many lines have ended since the word was last seen.
    lines_since: Option<usize>,
}

impl PasswordRequest {
    pub fn look_at(&mut self, line: &str) {
        if has_word(line) {
            self.lines_since = Some(0);
        }
    }

    pub fn next_line(&mut self) {
        self.lines_since = self.lines_since.map(|lines| lines + 1).filter(|&n| n <= LINES_AFTER);
    }

    pub fn is_open(&self, prompt: &str) -> bool {
        self.lines_since.is_some() || has_word(prompt)
    }
}

fn has_word(line: &str) -> bool {
    line.to_ascii_uppercase().contains(WORD)
}
