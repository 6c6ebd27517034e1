//! The strings that name modes and files.

use super::error::Error;

/// PL/I compares strings as if the shorter were padded with blanks.
pub(super) fn unpadded(string: &str) -> &str {
    string.trim_end_matches(' ')
}

pub(super) fn choose<T: Copy>(mode: &str, modes: &[(&'static str, T)]) -> Result<T, Error> {
    let chosen = modes.iter().find(|(name, _)| *name == unpadded(mode));
    chosen.map(|(_, value)| *value).ok_or_else(|| Error::Mode {
        found: mode.to_owned(),
        allowed: modes.iter().map(|(name, _)| *name).collect(),
    })
}
