//! What an operator is told when keys did not do what was meant.

use crate::station::KeyError;

/// Each fits a row of 80.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Notice {
    #[error("{}.", capitalized(&.0.to_string()))]
    Refused(#[from] KeyError),
    #[error("Nothing was pasted: {0}.")]
    PasteRefused(KeyError),
    #[error("Nothing was pasted: it does not fit on the screen.")]
    PasteTooLong,
    #[error("Pasted with stand-ins: a {} has no key for {}.", .0, listed(.1))]
    StandIns(&'static str, Vec<char>),
    #[error("The keyboard stayed locked: {} not typed.", keys_were(*.0))]
    StayedLocked(usize),
    #[error("The host did not ask for more: {} not typed.", keys_were(*.0))]
    NotAsked(usize),
    #[error("{} still waiting, and will not be typed.", keys_were(*.0))]
    Withdrawn(usize),
    #[error("Too many keys are waiting: {} not typed.", keys_were(*.0))]
    TooMany(usize),
    #[error("The host wrote while you were typing, and may have overwritten it.")]
    Overwritten,
    #[error("The host had not read the last message, and this one has replaced it.")]
    Replaced,
    #[error("The host wrote late, perhaps to the last visitor. Please begin again.")]
    LateAnswer,
}

impl Notice {
    /// Whether it tells of keys that have not reached the display, or the host.
    pub fn is_loss(&self) -> bool {
        !matches!(self, Self::StandIns(..) | Self::Overwritten | Self::LateAnswer)
    }
}

pub fn capitalized(sentence: &str) -> String {
    let mut letters = sentence.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

fn listed(characters: &[char]) -> String {
    characters.iter().map(|character| format!("{character:?}")).collect::<Vec<_>>().join(" ")
}

fn keys_were(count: usize) -> String {
    if count == 1 { "1 key was".to_owned() } else { format!("{count} keys were") }
}
