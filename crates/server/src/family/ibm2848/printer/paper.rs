//! What a printer has printed lately.

pub struct Paper {
    recent: String,
    most_kept: usize,
    /// Bytes printed in all.
    printed: u64,
}

impl Paper {
    pub fn new(most_kept: usize) -> Self {
        Self { recent: String::new(), most_kept, printed: 0 }
    }

    pub fn recent(&self) -> &str {
        &self.recent
    }

    pub fn printed(&self) -> u64 {
        self.printed
    }

    pub fn push(&mut self, text: &str) {
        self.printed += text.len() as u64;
        self.recent.push_str(text);
        if self.recent.len() > self.most_kept {
            // Tear off whole lines, and enough that this is seldom needed.
            let cut = self.recent.len() - self.most_kept * 3 / 4;
            let line_end =
                self.recent.match_indices('\n').map(|(at, _)| at + 1).find(|at| *at >= cut);
            self.recent.drain(..line_end.unwrap_or(self.recent.len()));
        }
    }
}
