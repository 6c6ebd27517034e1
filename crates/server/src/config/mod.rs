//! What a server is to run: read from a file, or built from flags.

mod check;
mod describe;
mod file;
mod graphic;
mod section;
mod table;
mod terminal;
pub mod value;
mod warnings;

use std::{
    fmt::Display,
    io,
    net::{IpAddr, Ipv4Addr, SocketAddr},
    num::NonZeroU32,
    path::{Path, PathBuf},
    time::Duration,
};

use ibm2848_code::{UnitAddress, Wire};
use ibm2848_control_unit::{Attachment, Key, Keys, UnitConfig};
pub use ipnet::IpNet as Network;
use subtle::ConstantTimeEq;

pub use self::{describe::reachable, graphic::Graphic, terminal::Terminal};
use crate::limits;

const fn loopback(port: u16) -> SocketAddr {
    SocketAddr::new(IpAddr::V4(Ipv4Addr::LOCALHOST), port)
}

/// A setting that cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    /// A file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// Why not.
        cause: io::Error,
    },
    /// A setting in a file is wrong.
    #[error("{}, line {line}: {}: {problem}", path.display(), key.escape_debug())]
    InFile {
        /// The file.
        path: PathBuf,
        /// The line, from 1.
        line: usize,
        /// The setting.
        key: String,
        /// What is wrong, and what is allowed.
        problem: String,
    },
    /// A setting that came from no file is wrong.
    #[error("--{}: {problem}", key.replace('_', "-"))]
    Setting {
        /// The setting.
        key: String,
        /// What is wrong, and what is allowed.
        problem: String,
    },
}

impl ConfigError {
    /// Both texts may quote the file, and so are kept short.
    fn in_file(path: &Path, line: usize, key: &str, problem: impl Display) -> Self {
        const MOST_AT_EACH_END: usize = 400;
        let mut problem = problem.to_string();
        if problem.len() > 2 * MOST_AT_EACH_END {
            let ends = [MOST_AT_EACH_END, problem.len() - MOST_AT_EACH_END];
            let [from, to] = ends.map(|end| problem.floor_char_boundary(end));
            problem.replace_range(from..to, "...");
        }
        Self::InFile { path: path.to_owned(), line, key: format!("{key:.40}"), problem }
    }
}

/// A whole installation. The default is the sample of IBM's guide, on loopback.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Config {
    /// Where the page and the routes are served, if they are.
    pub http: Option<SocketAddr>,
    /// Where telnet is served, if it is.
    pub telnet: Option<SocketAddr>,
    /// What HTTP and telnet ask for, if anything.
    pub token: Option<Token>,
    /// Whether HTTP and telnet may listen beyond loopback with no token.
    pub open: bool,
    /// Whether those who lack the token are visitors, who may sit at one free display.
    pub public: bool,
    /// Names by which browsers may reach the page, besides `localhost` and IP addresses.
    pub hosts: Vec<String>,
    /// The folder in which sign-outs are kept. With none, a restart undoes them.
    pub state_dir: Option<PathBuf>,
    /// The lines.
    pub lines: Vec<Line>,
    source: Option<file::Source>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            http: Some(loopback(8260)),
            telnet: Some(loopback(2260)),
            token: None,
            open: false,
            public: false,
            hosts: Vec::new(),
            state_dir: None,
            lines: vec![Line::default()],
            source: None,
        }
    }
}

/// How a line and its host find each other.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Endpoint {
    /// The host connects to this address.
    Listen(SocketAddr),
    /// The line dials this `HOST:PORT`, and redials.
    Connect(String),
}

/// A line and the control units on it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Line {
    /// The first part of its stations' ids.
    pub name: String,
    /// How it reaches its host.
    pub endpoint: Endpoint,
    /// What people sit at.
    pub terminal: Terminal,
    /// How all of its units are attached.
    pub attachment: Attachment,
    /// The wire format of a remote line.
    pub wire: Wire,
    /// The pace of a remote line, at 10 bits a character.
    pub baud: Option<NonZeroU32>,
    /// How long a negative answer may wait for an ENTER.
    pub poll_hold: Duration,
    /// The networks that a host may connect from. Empty allows all that can reach the address.
    pub allow: Vec<Network>,
    /// The file that its conversation is recorded in.
    pub trace: Option<PathBuf>,
    /// The most bytes of that file.
    pub trace_limit: u64,
    /// How long a display that has been typed on may go without a key before it is reset.
    pub idle_reset: Option<Duration>,
    /// The keys that bring a 2260 back to its start.
    pub reset_keys: Keys,
    /// The faults that it starts with.
    pub faults: Faults,
    /// Its 2848s, if its terminal is the 2260.
    pub units: Vec<Unit>,
}

impl Default for Line {
    fn default() -> Self {
        Self {
            name: "main".to_owned(),
            endpoint: Endpoint::Listen(loopback(2848)),
            terminal: Terminal::default(),
            attachment: Attachment::Remote,
            wire: Wire::default(),
            baud: None,
            poll_hold: Duration::from_millis(50),
            allow: Vec::new(),
            trace: None,
            trace_limit: 64 * 1024 * 1024,
            idle_reset: None,
            reset_keys: [Key::Erase, Key::Enter].into_iter().collect(),
            faults: Faults::default(),
            units: vec![Unit::new(UnitAddress::A0)],
        }
    }
}

impl Line {
    /// Whether a host may connect from `peer`. An IPv4 address is the same in its mapped form.
    pub(crate) fn allows(&self, peer: IpAddr) -> bool {
        let has_peer = |network: &Network| match (network, peer.to_canonical()) {
            // A wider IPv6 network, such as ::/0, does not stand for IPv4.
            (Network::V6(mapped), IpAddr::V4(peer)) => {
                mapped.prefix_len() >= 96 && mapped.contains(&peer.to_ipv6_mapped())
            }
            (_, peer) => network.contains(&peer),
        };
        self.allow.is_empty() || self.allow.iter().any(has_peer)
    }

    pub(crate) fn has_unit(&self, address: UnitAddress) -> bool {
        match &self.terminal {
            Terminal::Ibm2260 => self.units.iter().any(|unit| unit.hardware.address == address),
            Terminal::Graphic(graphic) => graphic.stations().any(|it| it.unit == address),
        }
    }

    pub(crate) fn hardware(&self) -> Vec<UnitConfig> {
        self.units.iter().map(|unit| unit.hardware.clone()).collect()
    }
}

/// A control unit, and where its printer's paper goes.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Unit {
    /// Its model and features.
    pub hardware: UnitConfig,
    /// The file that its printer appends to.
    pub printer_file: Option<PathBuf>,
    /// Characters a second. The printer is busy while it prints; with none, it never is.
    pub printer_speed: Option<NonZeroU32>,
}

impl Unit {
    /// The guide's sample unit at `address`.
    pub fn new(address: UnitAddress) -> Self {
        Self { hardware: UnitConfig::new(address), printer_file: None, printer_speed: None }
    }
}

/// Faults for people who test host software. The same seed and traffic give the same faults.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Faults {
    /// Where the random numbers start.
    pub seed: u64,
    /// The chance that a character has a bit flipped.
    pub noise: f64,
    /// The chance that a character is lost.
    pub loss: f64,
    /// The chance that a read of a display's buffer finds a parity error.
    pub buffer_parity: f64,
    /// Units that are switched off.
    pub units_off: Vec<UnitAddress>,
    /// Units whose printer is not ready.
    pub printers_not_ready: Vec<UnitAddress>,
}

/// The secret that admits a person. It is never shown, not by `Debug` either.
#[derive(Clone)]
pub struct Token(String);

impl Token {
    /// A token of printable ASCII. Space around it is dropped.
    pub fn new(secret: &str) -> Result<Self, value::Invalid> {
        let secret = secret.trim();
        let is_printable = secret.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ');
        if is_printable && (1..=256).contains(&secret.len()) {
            Ok(Self(secret.to_owned()))
        } else {
            Err(value::Invalid(
                "a token is one line of 1 to 256 printable ASCII characters".to_owned(),
            ))
        }
    }

    /// The token in a file.
    pub fn read(path: &Path) -> Result<Self, ConfigError> {
        let unreadable = |cause| ConfigError::Unreadable { path: path.to_owned(), cause };
        let text = ibm2848_code::text::decode(&file::read(path, limits::TOKEN_FILE)?);
        Self::new(&text.unwrap_or_default())
            .map_err(|invalid| unreadable(io::Error::other(invalid)))
    }

    /// Takes the same time wherever `offered` differs.
    pub(crate) fn matches(&self, offered: &[u8]) -> bool {
        self.0.as_bytes().ct_eq(offered).into()
    }

    /// For use as a key, and never to be shown.
    pub(crate) fn secret(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

impl std::fmt::Debug for Token {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Token(..)")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ipv4_address_is_allowed_alike_in_either_form() {
        for (network, peer, is_allowed) in [
            ("::ffff:192.0.2.7", "192.0.2.7", true),
            ("::ffff:c000:207", "::ffff:192.0.2.7", true),
            ("::ffff:192.0.2.7", "192.0.2.8", false),
            ("::ffff:192.0.2.0/120", "192.0.2.255", true),
            ("::ffff:192.0.2.0/120", "::ffff:192.0.3.0", false),
            ("::ffff:0:0/96", "198.51.100.1", true),
            ("::ffff:0:0/96", "::1", false),
            ("192.0.2.0/24", "::ffff:192.0.2.7", true),
            ("::/0", "192.0.2.7", false),
            ("::/0", "2001:db8::1", true),
        ] {
            let line = Line { allow: vec![value::network(network).unwrap()], ..Line::default() };
            assert_eq!(line.allows(peer.parse().unwrap()), is_allowed, "{peer} in {network}");
        }
    }
}
