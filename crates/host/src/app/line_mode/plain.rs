//! One line of output, as it would stand on a terminal.

use ibm2848_code::Text;

const BACKSPACE: u8 = 0x08;

/// What is left of `line`: no escape sequences, only what follows the last carriage return, and of
/// characters that are struck over one another the last.
pub(super) fn plain(line: &[u8]) -> Text {
    let mut visible = Visible::default();
    vte::Parser::new().advance(&mut visible, String::from_utf8_lossy(line).as_bytes());
    Text::substituting(&String::from_iter(visible.characters))
}

#[derive(Default)]
struct Visible {
    characters: Vec<char>,
    cursor: usize,
    /// The line stays until something is printed after a carriage return.
    has_returned: bool,
}

impl vte::Perform for Visible {
    fn print(&mut self, character: char) {
        if std::mem::take(&mut self.has_returned) {
            *self = Self::default();
        }
        match self.characters.get_mut(self.cursor) {
            // Underlining must not hide what it underlines.
            Some(struck) if character == '_' && *struck != ' ' => {}
            Some(struck) => *struck = character,
            None => self.characters.push(character),
        }
        self.cursor += 1;
    }

    fn execute(&mut self, control: u8) {
        match control {
            b'\t' => self.print('\t'),
            b'\r' => self.has_returned = true,
            BACKSPACE => self.cursor = self.cursor.saturating_sub(1),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_would_stay_on_a_terminal_is_kept() {
        for (line, shown) in [
            ("50 PER CENT\rdone\r\0\0", "DONE"),
            ("\x1B[1mbold\x1B[0m\x1B]0;title\x07", "BOLD"),
            ("N\x08NA\x08A _\x08X Y\x08_", "NA X Y"),
            ("\x08ab\x08 \x08c\td", "AC      D"),
        ] {
            assert_eq!(plain(line.as_bytes()).to_string(), shown);
        }
    }

    #[test]
    fn output_never_becomes_a_symbol_or_line_control() {
        let text = plain("Café! \"x\" ] {start} ▶\x03\x04".as_bytes());
        assert!(text.to_string().starts_with("CAFE. 'X' ) (START) "), "{text}");
        assert!(!text.iter().any(|character| character.is_symbol()));
    }
}
