//! From a client's bytes to what its user means, with no I/O.
//!
//! The [`decoder`] passes each byte through the [`sniffer`], telnet's protocol and the
//! [`terminal`]'s sequences. The [`bindings`] turn what comes out into a station's keys.

mod bindings;
mod decoder;
#[cfg(any(test, fuzzing))]
mod fuzz;
mod sniffer;
mod terminal;
#[cfg(test)]
mod tests;

#[cfg(fuzzing)]
pub use self::fuzz::fuzz_telnet;
pub use self::{
    bindings::{Action, Bindings},
    decoder::{Decoded, Decoder},
    terminal::Input,
};
