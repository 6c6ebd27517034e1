//! Tells another protocol's client from a terminal, by the first line that it sends.
//!
//! Any web page can make a browser send a request here, with a body of the page's choosing.

/// What an HTTP request begins with. A browser sends `OPTIONS` before any method of a page's own.
const METHODS: [&[u8]; 10] = [
    b"GET", b"HEAD", b"POST", b"PUT", b"PATCH", b"DELETE", b"OPTIONS", b"CONNECT", b"TRACE", b"PRI",
];
/// What TLS and SSH begin with.
const GREETINGS: [&[u8]; 2] = [b"\x16\x03", b"SSH-2.0-"];
/// A request's target can be of any length, but no screen has room for a word as long as this.
const LONGEST_WORD: usize = 1024;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Verdict {
    #[default]
    Undecided,
    Terminal,
    OtherProtocol,
}

/// Judges all that has come so far. Ask again after each byte until it is decided.
pub fn judge(opening: &[u8]) -> Verdict {
    let begins = |wanted: &[u8], found: &[u8]| match wanted.strip_prefix(found) {
        Some([]) => Verdict::OtherProtocol,
        Some(_) => Verdict::Undecided,
        None => Verdict::Terminal,
    };
    if let Some(greeting) = GREETINGS.iter().find(|greeting| greeting.starts_with(opening)) {
        return begins(greeting, opening);
    }
    let mut words = opening.splitn(3, |byte| *byte == b' ');
    match (words.next().unwrap_or_default(), words.next(), words.next()) {
        _ if opening.last().is_some_and(u8::is_ascii_control) => Verdict::Terminal,
        (method, None, _) if METHODS.iter().any(|known| known.starts_with(method)) => {
            Verdict::Undecided
        }
        (method, ..) if !METHODS.contains(&method) => Verdict::Terminal,
        (_, Some(target), None) if target.len() > LONGEST_WORD => Verdict::OtherProtocol,
        (_, _, None) => Verdict::Undecided,
        (_, _, Some(version)) => begins(b"HTTP/", version),
    }
}
