//! What an operator has typed and not yet entered, as a host can read it off the screen.

use ibm2848_btam::{Place, Screen};
use ibm2848_code::{Character, Model, Text};

use crate::app::displays::is_blank;

/// Whether anything stands after START.
pub(super) fn is_begun(screen: &Screen) -> bool {
    !is_blank(screen.rows().flatten().skip_while(|&&shown| shown != Character::START).skip(1))
}

/// The text from START up to the end-of-message symbol that marks the cursor, as ENTER would send it.
pub(super) fn up_to_mark(screen: &Screen) -> Option<Text> {
    let columns = screen.model().columns();
    let positions: Vec<Character> = screen.rows().flatten().copied().collect();
    let start = positions.iter().position(|&shown| shown == Character::START)?;
    let mut draft = Text::default();
    let mut at = start + 1;
    while at < start + positions.len() {
        let character = positions[at % positions.len()];
        match character {
            Character::END_OF_MESSAGE => return Some(draft),
            Character::NEW_LINE => at = (at + 1).next_multiple_of(columns),
            _ => at += 1,
        }
        draft.push(character);
    }
    None
}

/// `page` with `draft` after its START, less any rows at the top that leave no room for it.
pub(super) fn under(page: &Text, draft: &Text, model: Model) -> Option<Text> {
    let whole: Text = page.iter().chain(draft.iter()).copied().collect();
    let row_starts = (1..page.len()).filter(|&at| page[at - 1] == Character::NEW_LINE);
    let mut shorter = [0].into_iter().chain(row_starts).map(|start| Text::from(&whole[start..]));
    shorter.find(|screen| Place::Erased.fit(screen, model).is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_draft_pushes_rows_off_the_top() {
        let page = Text::parse("1\n2\n3\n4\n5\n? {start}").unwrap();
        let with = |length| under(&page, &Text::substituting(&"X".repeat(length)), Model::One);
        assert!(with(37).unwrap().to_string().starts_with("1\n"));
        assert!(with(38).unwrap().to_string().starts_with("2\n"));
        assert!(with(237).unwrap().to_string().starts_with("? ▶X"));
        assert_eq!(with(238), None);
    }
}
