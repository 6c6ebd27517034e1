//! The text among a host's characters.

use ibm2848_code::{Character, LineChar, Received};

const CHUNK: usize = 32;

/// The characters at the front that can be nothing but text.
pub(super) fn leading_text(characters: &[Received]) -> &[Received] {
    // SOH, STX, ETX and EOT are 01 to 04.
    let is_text = |received: &Received| received.parity_ok && received.character > LineChar::EOT;
    // A chunk is tested whole, with no early exit, which takes a few vector instructions.
    let is_all_text =
        |chunk: &&[Received; CHUNK]| chunk.iter().fold(true, |all, one| all & is_text(one));
    let whole = characters.as_chunks().0.iter().take_while(is_all_text).count() * CHUNK;
    &characters[..whole + characters[whole..].iter().take_while(|one| is_text(one)).count()]
}

/// What a screen or the printer gets for `text`.
pub(super) fn stored(text: &[Received]) -> impl Iterator<Item = Character> {
    let stored =
        |code: Option<LineChar>| code.map_or(Some(Character::CHECK), Character::stored_for);
    text.iter().filter_map(move |received| stored(received.sound()))
}
