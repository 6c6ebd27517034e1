//! The text among a host's characters.

use ibm2848_code::{Character, LineChar, Received};

/// The characters at the front that can be nothing but text.
pub(super) fn leading_text(characters: &[Received]) -> &[Received] {
    // SOH, STX, ETX and EOT are 01 to 04.
    let is_text = |received: &&Received| received.parity_ok && received.character > LineChar::EOT;
    &characters[..characters.iter().take_while(is_text).count()]
}

/// What a screen or the printer gets for `text`.
pub(super) fn stored(text: &[Received]) -> impl Iterator<Item = Character> {
    let stored =
        |code: Option<LineChar>| code.map_or(Some(Character::CHECK), Character::stored_for);
    text.iter().filter_map(move |received| stored(received.sound()))
}
