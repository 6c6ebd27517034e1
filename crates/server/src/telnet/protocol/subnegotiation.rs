//! What a client says about its window (RFC 1073) and its user (RFC 1572).

use super::codes::{IAC, NEW_ENVIRON, SB, SE};

const IS: u8 = 0;
const SEND: u8 = 1;
const INFO: u8 = 2;

const VAR: u8 = 0;
const VALUE: u8 = 1;
const USERVAR: u8 = 3;

/// Asks for every variable, since netkit's client gives none when it is asked for `USER` by name.
pub const SEND_ENVIRONMENT: [u8; 6] = [IAC, SB, NEW_ENVIRON, SEND, IAC, SE];

/// The size of a terminal, in characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Window {
    pub columns: usize,
    pub rows: usize,
}

impl Default for Window {
    fn default() -> Self {
        Self { columns: 80, rows: 24 }
    }
}

/// A client gives 0 for what it does not know.
pub fn window(parameters: &[u8]) -> Option<Window> {
    let (&[columns, rows], []) = parameters.as_chunks() else { return None };
    let known = |size| Some(usize::from(u16::from_be_bytes(size))).filter(|size| *size > 0);
    let usual = Window::default();
    Some(Window {
        columns: known(columns).unwrap_or(usual.columns),
        rows: known(rows).unwrap_or(usual.rows),
    })
}

/// The value of `USER`. No name that we know needs the option's escapes, so they are left in.
pub fn user(parameters: &[u8]) -> Option<String> {
    let [IS | INFO, variables @ ..] = parameters else { return None };
    let mut variables = variables.split(|byte| matches!(*byte, VAR | USERVAR));
    let name =
        variables.find_map(|variable| variable.strip_prefix(b"USER")?.strip_prefix(&[VALUE]))?;
    Some(String::from_utf8_lossy(name).trim().to_owned()).filter(|name| !name.is_empty())
}
