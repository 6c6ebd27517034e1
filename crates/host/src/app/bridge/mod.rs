//! `btam bridge`: each display as a line-mode telnet client of some host.

mod call;
mod encoder;
mod telnet;
mod typewriter;

use ibm2848_code::{Model, Station};
use tokio_util::sync::CancellationToken;

use self::encoder::Encoder;
pub use self::{
    encoder::LineEnd,
    typewriter::{Printed, Typewriter},
};
use super::line_mode::{self, Channel, Echo, Service, Typing};
use crate::{Connection, Error};

/// RFC 1091 allows no longer name.
const LONGEST_TERMINAL_TYPE: usize = 40;

/// The host that displays are bridged to, and how.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Bridging {
    /// Its telnet server, as `host:port`.
    pub host: String,
    /// Whether it gets messages in capitals, and not in small letters.
    pub capitals: bool,
    /// Whether it gets an interrupt as telnet's own command for that, and not as Ctrl-C.
    pub telnet_interrupt: bool,
    /// What it is told if it asks for the terminal's type.
    pub terminal_type: String,
    /// Whether the top bit of each byte that it sends is parity, and not part of UTF-8.
    pub strip_parity: bool,
    /// What it gets at the end of each line.
    pub line_end: LineEnd,
}

impl Bridging {
    /// The type of a terminal that can only print lines.
    pub const DEFAULT_TERMINAL_TYPE: &str = "dumb";

    /// A bridge to `host:port`, with small letters and the default terminal type.
    pub fn to(host: impl Into<String>) -> Self {
        Self {
            host: host.into(),
            capitals: false,
            telnet_interrupt: false,
            terminal_type: Self::DEFAULT_TERMINAL_TYPE.into(),
            strip_parity: false,
            line_end: LineEnd::default(),
        }
    }

    /// Checks that the terminal type can be sent.
    pub fn check(&self) -> Result<(), Error> {
        let name = &self.terminal_type;
        if !(1..=LONGEST_TERMINAL_TYPE).contains(&name.len())
            || !name.bytes().all(|byte| byte.is_ascii_graphic())
        {
            return Err(Error::Input(format!(
                "{name:?} is not a terminal type: use 1 to {LONGEST_TERMINAL_TYPE} ASCII characters \
                 and no blank, as in dumb@0009"
            )));
        }
        Ok(())
    }

    fn protocol(&self, model: Model) -> (telnet::Client, Encoder) {
        let encoder = Encoder { telnet_interrupt: self.telnet_interrupt, line_end: self.line_end };
        (telnet::Client::new(&self.terminal_type, model, self.strip_parity), encoder)
    }
}

impl Service for Bridging {
    fn start(&self, _: Station, model: Model) -> Result<Channel, String> {
        let host = self.host.clone();
        let (client, encoder) = self.protocol(model);
        Ok(Channel::spawn(Echo::LocalButPasswords, |input, events| async move {
            let ending = call::run(&host, client, encoder, input, &events).await;
            format!("{ending}\nPRESS ENTER TO DIAL AGAIN")
        }))
    }

    fn typing(&self) -> Typing {
        if self.capitals { Typing::Capitals } else { Typing::Small }
    }
}

/// Keeps one telnet connection for each display that `stations` stand for, until `stop`. A host that
/// is down is no error: the screens say so, and ENTER dials again.
pub async fn bridge(
    connection: &Connection,
    stations: &[Station],
    bridging: &Bridging,
    stop: &CancellationToken,
) -> Result<(), Error> {
    bridging.check()?;
    line_mode::run(connection, stations, bridging.clone(), stop).await
}
