//! The characters of a transmission on a remote line.

use ibm2848_code::{Ascii8, Command, LineChar, Received, Sender};

use super::words::{self, Budget, Mistake, Words, hex, setting, unquoted};
use crate::follower::Follower;

pub(super) fn transmission(
    sender: Sender,
    words: &mut Words<'_>,
    follower: &mut Follower,
    budget: &mut Budget,
) -> Result<Vec<Received>, Mistake> {
    let first = words.expect("the characters that are sent")?;
    let mut sent = Vec::new();
    if sender == Sender::ControlUnit && first.eq_ignore_ascii_case("silence") {
        return Ok(sent);
    }
    for word in std::iter::once(first).chain(words) {
        let (parity_ok, word) = word.strip_prefix('!').map_or((true, word), |word| (false, word));
        for character in budget.repeat(word, |word| characters(word, follower.lrc()))? {
            let received = Received { character, parity_ok };
            follower.follow(sender, received);
            sent.push(received);
        }
    }
    if sent.is_empty() { Err(Mistake("nothing is sent".to_owned())) } else { Ok(sent) }
}

fn characters(word: &str, right_lrc: LineChar) -> Result<Vec<LineChar>, Mistake> {
    if let Some(text) = unquoted(word) {
        return Ok(words::text(text)?.iter().copied().map(LineChar::from).collect());
    }
    let character = match setting(word) {
        Some((name, value)) if name == "lrc" => {
            hex(value).ok().filter(u8::is_ascii).map(LineChar::from_bits)
        }
        None if word.eq_ignore_ascii_case("LRC") => Some(right_lrc),
        _ => LineChar::from_name(word)
            .or_else(|| word.parse::<Command>().ok().map(LineChar::from))
            .or_else(|| {
                hex(word).ok().map(Ascii8).filter(|byte| byte.is_well_formed()).map(LineChar::from)
            }),
    };
    let allowed = "a name such as STX or POLL, \"text\", LRC, LRC=00 to 7F, or ASCII-8 in hex (00-1F, 40-5F, A0-BF, E0-FF)";
    character
        .map(|character| vec![character])
        .ok_or_else(|| Mistake(format!("{word:?} is not a character: use {allowed}")))
}
