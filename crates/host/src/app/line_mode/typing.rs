//! From a message, in the 2260's 64 characters, to the ASCII that a service reads.

use ibm2848_code::{Character, Text};

/// As in C's trigraphs, which were made for such keyboards, two question marks lead the way to the
/// missing characters. Every key by itself then still stands for itself.
const ESCAPE: &str = "??";

/// Ctrl-C.
pub(in crate::app) const INTERRUPT: char = '\x03';
/// Ctrl-\, for a program that an interrupt does not stop.
const QUIT: char = '\x1C';
/// Ctrl-D.
const END_OF_FILE: char = '\x04';

/// What follows the escape, and what that gives. Most are the stand-in that the screen shows.
const ESCAPED: [(char, char); 15] = [
    ('.', '!'),
    ('\'', '"'),
    (',', '`'),
    ('(', '['),
    (')', ']'),
    ('<', '{'),
    ('>', '}'),
    ('/', '\\'),
    ('-', '~'),
    (':', '?'),
    ('_', '\t'),
    (';', '\x1B'),
    ('*', INTERRUPT),
    ('%', QUIT),
    ('$', END_OF_FILE),
];

/// After the escape, this and a letter give that letter's control character.
const CONTROL: char = '#';

/// After the escape, and with nothing else in its message, this hangs up the display's session.
const HANG_UP: &str = "=";

/// How a service gets its messages.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::app) enum Typing {
    /// Exactly as the screen shows them.
    Verbatim,
    /// In small letters, with escapes.
    Small,
    /// In capitals, with escapes.
    Capitals,
}

impl Typing {
    /// What the service reads for `message`. It ends in `\n`, unless it ends in another control
    /// character, which on a terminal acts with no Return.
    pub(super) fn input(self, message: &Text) -> String {
        if self == Self::Verbatim {
            return format!("{message}\n");
        }
        let keys = message.iter().filter(|key| !key.is_symbol() || **key == Character::NEW_LINE);
        let keys = keys.copied().collect::<Text>().to_string().replace('¬', "^");
        let (mut input, mut rest) = (String::new(), keys.as_str());
        while let Some((character, after)) = self.escaped(rest).or_else(|| self.plain(rest)) {
            input.push(character);
            rest = after;
        }
        if !input.ends_with(|last: char| last.is_control() && last != '\n') {
            input.push('\n');
        }
        input
    }

    fn plain(self, keys: &str) -> Option<(char, &str)> {
        let (key, rest) = split_first(keys)?;
        Some((if self == Self::Small { key.to_ascii_lowercase() } else { key }, rest))
    }

    fn escaped(self, keys: &str) -> Option<(char, &str)> {
        match split_first(keys.strip_prefix(ESCAPE)?)? {
            (letter @ 'A'..='Z', rest) if self == Self::Small => Some((letter, rest)),
            (letter @ 'A'..='Z', rest) => Some((letter.to_ascii_lowercase(), rest)),
            (CONTROL, rest) => {
                let (letter, rest) = split_first(rest)?;
                let code = u8::try_from(letter).ok().filter(u8::is_ascii_uppercase)?;
                Some((char::from(code & 0x1F), rest))
            }
            (key, rest) => ESCAPED.iter().find(|pair| pair.0 == key).map(|pair| (pair.1, rest)),
        }
    }
}

/// Whether `message` is for us and not for the service, whatever its [`Typing`].
pub(super) fn hangs_up(message: &Text) -> bool {
    message.to_string().strip_prefix(ESCAPE) == Some(HANG_UP)
}

/// Whether `input` asks the service to stop what it is doing.
pub(super) fn interrupts(input: &str) -> bool {
    input.contains([INTERRUPT, QUIT])
}

fn split_first(text: &str) -> Option<(char, &str)> {
    let mut characters = text.chars();
    Some((characters.next()?, characters.as_str()))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn small(message: &str) -> String {
        Typing::Small.input(&Text::parse(message).unwrap())
    }

    #[test]
    fn every_key_by_itself_stands_for_itself() {
        assert_eq!(small("A@B | $? #% 2¬8 _ WHAT??? ??"), "a@b | $? #% 2^8 _ what??? ??\n");
        assert_eq!(small("ONE\nTWO{check}"), "one\ntwo\n");
        assert_eq!(small(""), "\n");
        assert_eq!(Typing::Verbatim.input(&Text::parse("2¬8 ??A").unwrap()), "2¬8 ??A\n");
    }

    #[test]
    fn an_escape_gives_the_other_case_and_the_missing_characters() {
        assert_eq!(small("X??(0??) ??.= ??'??TRUE??/N??'"), "x[0] != \"True\\n\"\n");
        assert_eq!(small("???:A ???A ??#1"), "??a ?A ??#1\n");
        assert_eq!(Typing::Capitals.input(&Text::parse("DIR ??A").unwrap()), "DIR a\n");
    }

    #[test]
    fn a_control_character_at_the_end_gets_no_line_end() {
        assert_eq!([small("??*"), small("??$"), small("A??#Z")], ["\x03", "\x04", "a\x1A"]);
        assert_eq!(small("A??_B"), "a\tb\n");
    }

    #[test]
    fn only_a_whole_message_hangs_up() {
        let hangs_up = |message| hangs_up(&Text::parse(message).unwrap());
        assert!(hangs_up("??="));
        assert!(!["A??=", "??=1", "??= ", "??=\n", "???:=", ""].into_iter().any(hangs_up));
        assert_eq!([small("A ??= 1"), small("???:=")], ["a ??= 1\n", "??=\n"]);
    }

    #[test]
    fn all_of_printable_ascii_can_be_typed_and_nothing_beyond_ascii() {
        let typed: String = Character::all()
            .flat_map(|key| ["", "??", "??#"].map(|before| small(&format!("{before}{key}"))))
            .collect();
        let reached: BTreeSet<char> = typed.chars().filter(|typed| !typed.is_control()).collect();
        assert_eq!(reached, (' '..='~').collect());
        assert!(typed.is_ascii());
    }
}
