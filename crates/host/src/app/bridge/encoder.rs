//! From typed text to what the host is sent.

use super::telnet::{IAC, INTERRUPT_PROCESS};
use crate::app::line_mode::INTERRUPT;

/// What ends each line that a host is sent. It parses from `crlf`, `cr` and `lf`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineEnd {
    /// CR and LF, as telnet has it.
    #[default]
    CrLf,
    /// CR alone, as the Return key sends on a serial line.
    Cr,
    /// LF alone.
    Lf,
}

ibm2848_code::named!(LineEnd { CrLf => "crlf", Cr => "cr", Lf => "lf" });

#[derive(Debug, Clone, Copy)]
pub(super) struct Encoder {
    pub telnet_interrupt: bool,
    pub line_end: LineEnd,
}

impl Encoder {
    /// No character's UTF-8 holds IAC, so text cannot become a command.
    pub fn encode(self, input: &str) -> Vec<u8> {
        let mut bytes = Vec::new();
        for byte in input.bytes() {
            match (char::from(byte), self.line_end) {
                ('\n', LineEnd::CrLf) => bytes.extend(b"\r\n"),
                ('\n', LineEnd::Cr) => bytes.push(b'\r'),
                // A host that wants another line end would take telnet's NUL for a key.
                ('\r', LineEnd::CrLf) => bytes.extend(b"\r\0"),
                (INTERRUPT, _) if self.telnet_interrupt => bytes.extend([IAC, INTERRUPT_PROCESS]),
                _ => bytes.push(byte),
            }
        }
        bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_interrupt_becomes_a_command_and_only_on_request() {
        let encode = |telnet_interrupt| {
            Encoder { telnet_interrupt, line_end: LineEnd::CrLf }.encode("a\rÿ\x03\n")
        };
        assert_eq!(encode(false), b"a\r\0\xC3\xBF\x03\r\n");
        assert_eq!(encode(true), b"a\r\0\xC3\xBF\xFF\xF4\r\n");
    }

    #[test]
    fn another_line_end_is_one_byte() {
        let encode = |line_end| Encoder { telnet_interrupt: false, line_end }.encode("a\nb\r");
        assert_eq!([encode(LineEnd::Cr), encode(LineEnd::Lf)], [b"a\rb\r", b"a\nb\r"]);
    }
}
