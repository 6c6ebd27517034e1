//! A text as a screen takes it, and as paper does.

use ibm2848_code::{Character, PRINT_LINE_WIDTH, Text, text::TextError};

use super::listing::{Content, FORM_FEED, Listing};

/// What a 1053 prints in place of three of the screen's symbols.
const PRINTED_SYMBOLS: [Character; 3] =
    [Character::END_OF_MESSAGE, Character::CHECK, Character::START];

/// Pages that are nearly empty multiply a file's size, so the result has a limit of its own.
const MOST_CHARACTERS: usize = 128 << 20;

/// A text that has been read, and the rules for it.
#[derive(Debug)]
pub(super) struct Document {
    pub content: Content,
    pub listing: Listing,
    pub substitute: bool,
    /// Nobody sees blanks at the end of a file's lines, but they would take room on a screen.
    pub is_file: bool,
}

impl Document {
    /// The last line is left open.
    pub fn for_screen(&self) -> Result<Text, String> {
        let shown = |text: &str, form_feed| {
            let has_control = self.listing.has_control();
            let text = if has_control { &text.replace(FORM_FEED, form_feed) } else { text };
            if self.is_file {
                text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
            } else {
                text.into()
            }
        };
        self.check(&shown(&self.content.source, " "))?;
        Ok(Text::parse_substituting(&shown(&self.content.plain, "")))
    }

    /// The paper is taken to stand at the top of a page, and a file's last line is ended.
    pub fn for_paper(&self) -> Result<Text, String> {
        if let Some(reason) = &self.content.not_for_paper {
            return Err(reason.clone());
        }
        let printed =
            |text: &str| text.chars().map(|next| self.as_symbol(next)).collect::<String>();
        self.check(&printed(&self.content.source).replace(FORM_FEED, " "))?;
        let plain = printed(&self.content.plain);

        let is_blank = |found: char| found.is_whitespace() && found != FORM_FEED;
        let trimmed =
            |text| if self.is_file { str::trim_end_matches(text, is_blank) } else { text };
        let mut paper = Paper::default();
        for (index, page) in trimmed(&plain).split(FORM_FEED).enumerate() {
            if index > 0 {
                paper.end_page(self.listing.page_length.get());
            }
            for (index, line) in page.split('\n').enumerate() {
                paper.print((index > 0).then_some(&Character::NEW_LINE));
                paper.print(Text::parse_substituting(trimmed(line)).iter());
            }
            if paper.text.len() > MOST_CHARACTERS {
                return Err(format!("its pages come to over {MOST_CHARACTERS} characters"));
            }
        }
        if self.is_file {
            paper.end_line();
        }
        Ok(paper.text)
    }

    fn as_symbol(&self, character: char) -> char {
        let is_quotation_mark = self.substitute && ['“', '”', '„'].contains(&character);
        let wanted = if is_quotation_mark { '"' } else { character };
        let symbol = PRINTED_SYMBOLS.iter().find(|symbol| symbol.printed() == wanted);
        symbol.map_or(character, |symbol| symbol.to_char())
    }

    fn check(&self, source: &str) -> Result<(), String> {
        if self.substitute {
            return Ok(());
        }
        Text::parse(source).map(drop).map_err(|error| format!("{error}; {}", self.advice(&error)))
    }

    /// `--substitute` is advised only for a character that has a likeness.
    fn advice(&self, error: &TextError) -> &'static str {
        match error.character() {
            FORM_FEED => "that is a form feed, which only the printer takes",
            code if code.is_control() || code == char::REPLACEMENT_CHARACTER => {
                "that is not text: take it out, or see that the --encoding is right"
            }
            '^' if self.is_file && self.listing.encoding.is_none() => {
                "Hercules writes that for ¬, which --encoding hercules or --substitute sends"
            }
            'Ý' | '¨' if self.listing.is_ebcdic() => {
                "cp037 and cp1047 each have that where the other has a bracket: try the other --encoding"
            }
            _ => "--substitute sends the nearest character",
        }
    }
}

/// Follows the carriage of a 1053, which has no form feed of its own.
#[derive(Default)]
struct Paper {
    text: Text,
    /// How many lines have been ended, by the text or at the right margin.
    lines: usize,
    column: usize,
}

impl Paper {
    fn print<'a>(&mut self, characters: impl IntoIterator<Item = &'a Character>) {
        for &character in characters {
            (self.lines, self.column) = match (character, self.column) {
                (Character::NEW_LINE, _) => (self.lines + 1, 0),
                (_, PRINT_LINE_WIDTH) => (self.lines + 1, 1),
                _ => (self.lines, self.column + 1),
            };
            self.text.push(character);
        }
    }

    fn end_line(&mut self) {
        self.print((self.column > 0).then_some(&Character::NEW_LINE));
    }

    /// At the top of a page it does nothing, so no sheet is wasted.
    fn end_page(&mut self, page_length: usize) {
        self.end_line();
        let rest = self.lines.next_multiple_of(page_length) - self.lines;
        self.print(std::iter::repeat_n(&Character::NEW_LINE, rest));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(written: &str, asa: bool) -> Document {
        let listing = Listing { asa, page_length: 4.try_into().unwrap(), ..Listing::default() };
        let content = Content::of_file(written.as_bytes(), &listing).unwrap();
        Document { content, listing, substitute: false, is_file: true }
    }

    fn paper(written: &str) -> String {
        file(written, false).for_paper().unwrap().iter().map(|each| each.printed()).collect()
    }

    #[test]
    fn a_form_feed_fills_the_page_that_has_been_begun() {
        assert_eq!(paper("A\n\x0CB"), "A\n\n\n\nB\n");
        assert_eq!(paper("\x0CA \x0C\x0C\tB\x0C\n"), "A\n\n\n\n        B\n\n\n\n");
        assert_eq!(paper("1\n2\n3\n4\n\x0C5\n\n"), "1\n2\n3\n4\n5\n");
    }

    #[test]
    fn a_line_that_the_printer_folds_counts_twice() {
        for (length, ends) in [(130, "\n\n\n\n"), (131, "\n\n\n")] {
            let line = "X".repeat(length);
            assert_eq!(paper(&format!("{line}\x0CB")), format!("{line}{ends}B\n"));
        }
    }

    #[test]
    fn paper_takes_three_characters_that_a_screen_lacks() {
        assert_eq!(paper("\"5¢!\""), "\"5¢!\"\n");
        assert!(file("5!", false).for_screen().unwrap_err().starts_with("line 1, column 2"));
    }

    #[test]
    fn a_refusal_names_the_place_in_the_file() {
        let listing = file("1TOP\n-A]", true);
        for refusal in [listing.for_paper(), listing.for_screen()] {
            assert!(refusal.unwrap_err().starts_with("line 2, column 3"));
        }
        assert_eq!(file("1A\n0B\n1C", true).for_screen().unwrap().to_string(), "A\n\nB\nC");
    }
}
