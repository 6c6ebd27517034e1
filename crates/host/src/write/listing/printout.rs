//! What a line printer would have put on paper, as plain text that a 1053 can print.

pub const FORM_FEED: char = '\x0C';

/// Even pictures strike a line less often than this.
pub const MOST_PASSES: usize = 16;

/// Lines with `\n` between them, and a form feed before each new page.
#[derive(Default)]
pub struct Printout {
    text: String,
    /// The line under the hammers. A 1053 cannot strike a line twice, so each of these gets a line.
    passes: Vec<Vec<char>>,
}

impl Printout {
    /// Prints without moving the paper. It joins an earlier pass if no character is lost by that.
    pub fn strike(&mut self, line: &str) {
        let over: Vec<char> = line.chars().collect();
        match self.passes.iter_mut().take(MOST_PASSES).find(|under| can_merge(under, &over)) {
            Some(under) => merge(under, &over),
            None => self.passes.push(over),
        }
    }

    pub fn space(&mut self, lines: usize) {
        for _ in 0..lines {
            self.flush();
            self.text.push('\n');
        }
    }

    /// Moves on, unless nothing has been struck since the paper last moved.
    pub fn end_line(&mut self) {
        self.space(usize::from(!self.passes.is_empty()));
    }

    pub fn start_page(&mut self) {
        self.flush();
        self.text.push(FORM_FEED);
    }

    pub fn finish(mut self) -> String {
        self.flush();
        self.text
    }

    fn flush(&mut self) {
        for (index, pass) in self.passes.drain(..).enumerate() {
            self.text.extend((index > 0).then_some('\n').into_iter().chain(pass));
        }
    }
}

fn can_merge(under: &[char], over: &[char]) -> bool {
    under.iter().zip(over).all(|pair| match pair {
        // What follows a tab is not in the column in which it is written.
        ('\t', _) | (_, '\t') => under == over,
        (' ', _) | (_, ' ') => true,
        (one, other) => one == other,
    })
}

fn merge(under: &mut Vec<char>, over: &[char]) {
    under.resize(under.len().max(over.len()), ' ');
    for (place, &struck) in under.iter_mut().zip(over).filter(|(_, struck)| **struck != ' ') {
        *place = struck;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn struck(passes: &[&str]) -> String {
        let mut printout = Printout::default();
        for pass in passes {
            printout.strike(pass);
        }
        printout.finish()
    }

    #[test]
    fn overprinting_loses_no_character() {
        assert_eq!(struck(&["BOLD", "BOLD  12", "____"]), "BOLD  12\n____");
        assert_eq!(struck(&["BOLD", "____", "BOLD", "____", ""]), "BOLD\n____");
        assert_eq!(struck(&["A\tB", "A\tB", "   C"]), "A\tB\n   C");
    }
}
