//! What a viewer does at its own display.

use crate::{
    line::Stopped,
    operator::Operator,
    station::{KeyError, Pen, Stroke},
};

pub enum Input {
    /// Written as in a script. If the keyboard lacks any, none is typed.
    Keys(String),
    /// A character with no key near it is refused, and those around it are typed.
    Text(String),
    Paste(String),
    Pen(Option<Pen>),
}

impl Input {
    /// Whether there is text to be lost, for a viewer that has no display.
    pub fn has_keys(&self) -> bool {
        match self {
            Self::Keys(text) | Self::Text(text) | Self::Paste(text) => !text.is_empty(),
            Self::Pen(_) => false,
        }
    }

    /// A mouse that only passes over the glass does not.
    pub fn shows_presence(&self) -> bool {
        !matches!(self, Self::Pen(None | Some(Pen { pressed: false, .. })))
    }

    /// Gives the reason if some or all of it was refused.
    pub async fn offer_to(self, operator: &mut Operator) -> Result<Option<KeyError>, Stopped> {
        let family = operator.display().family();
        let runs = match self {
            Self::Keys(written) => vec![family.keys(&written)],
            Self::Text(text) => text.chars().map(|typed| family.nearest_keys(typed)).collect(),
            Self::Paste(text) => {
                operator.offer(vec![family.paste(&text).into()]);
                return Ok(None);
            }
            Self::Pen(pen) => return Ok(operator.hold_pen(pen).await?.err()),
        };
        operator.offer(runs.iter().flatten().flatten().copied().map(Stroke::Key).collect());
        Ok(runs.into_iter().rev().find_map(Result::err))
    }
}
