//! Serves emulated IBM 2848s: lines for hosts, and HTTP and telnet for people.
//!
//! ```
//! use ibm2848_server::{Server, config::Config};
//! use tokio_util::sync::CancellationToken;
//!
//! # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let config = Config::parse("example.toml".as_ref(), br#"
//!     http = "off"
//!     telnet = "off"
//!     [[line]]
//!     listen = "127.0.0.1:0"
//! "#)?;
//! let server = Server::bind(config)?;
//! println!("{}", server.config());
//!
//! let stop = CancellationToken::new();
//! # stop.cancel();
//! server.run(stop).await;
//! # Ok(()) }
//! ```
//!
//! One task owns each line. Everything else asks that task, or watches the newest view that it has
//! published, so no viewer can hold a line up.

// Each imports only from those before it: config, station, line, operator, hub, http and telnet,
// family, server.
pub mod config;
mod family;
mod http;
mod hub;
mod limits;
mod line;
mod net;
mod operator;
mod permits;
mod server;
mod station;
mod telnet;

pub use server::{Reopener, Server, StartError};

#[cfg(fuzzing)]
#[doc(hidden)]
pub fn fuzz_telnet(bytes: &[u8]) {
    telnet::fuzz_telnet(bytes, &family::ibm2848::Ibm2260);
}
