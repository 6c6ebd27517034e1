//! Hosts on a channel. Each has a connection for one device, which carries the local frames.

mod commands;
mod framed;
mod handler;

use ibm2848_code::{
    Station,
    local::{Ccw, UnitFrame},
};
use tokio::sync::mpsc;

pub use self::handler::ChannelHandler;
use super::machine::Machine;

/// A machine whose devices are cabled to a channel.
pub trait Subchannels: Machine {
    /// Gives a host the device at `station`. Everything for that host goes to `frames`, beginning
    /// with what the device is.
    fn attach(&mut self, station: Station, frames: mpsc::UnboundedSender<UnitFrame>);

    fn detach(&mut self, station: Station);

    /// The host sends no further command until this one has ended.
    fn start(&mut self, station: Station, command: Ccw);

    /// The commands up to [`end_chain`](Self::end_chain) are one channel program.
    fn begin_chain(&mut self, station: Station);

    fn end_chain(&mut self, station: Station);

    /// Carries out a system reset, and ends it as a command. Gives whether the device takes one.
    fn reset(&mut self, _station: Station) -> bool {
        false
    }

    /// What is wrong with the settings, if `first_bytes` are no frame but can be recognised.
    fn advice(_first_bytes: &[u8]) -> Option<&'static str> {
        None
    }
}
