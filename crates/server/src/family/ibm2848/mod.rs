//! The 2848 with its 2260s and its 1053, on a remote line or on a channel.
//!
//! A host's character goes down this table, and each module imports only from those below it.
//!
//! | module | job |
//! | --- | --- |
//! | [`handshake`] | finds out whether a new connection addresses a unit, with [`diagnosis`] if not |
//! | [`machine`] | is what the line's task runs |
//! | [`remote`] | serves a remote host: characters in, the line discipline's answers out |
//! | [`state`] | the control units, and all that follows from a change in them |
//! | [`view`], [`scribe`] | what viewers and the monitor are shown |
//! | [`printer`] | each 1053's mechanism, paper and file |
//!
//! A person's key comes through [`terminal`] and [`keys`], and [`routes`] has the printer's switch.

mod diagnosis;
mod handshake;
mod keys;
mod machine;
mod printer;
mod remote;
mod routes;
mod scribe;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod view;

use std::sync::Arc;

use ibm2848_control_unit::{Attachment, Units};

use self::{handshake::RemoteHandler, machine::Ibm2848, state::State};
pub use self::{routes::routes, terminal::Ibm2260};
use super::LineError;
use crate::{
    config,
    line::{Line, Memory, channel::ChannelHandler},
};

pub fn line(config: Arc<config::Line>, memory: Memory) -> Result<Line, LineError> {
    let units = Units::new(config.hardware()).map_err(LineError::Hardware)?;
    let state = State::new(Arc::clone(&config), units, memory).map_err(|cause| {
        LineError::Trace { path: config.trace.clone().unwrap_or_default(), cause }
    })?;
    let machine = Ibm2848::new(state);
    Ok(match config.attachment {
        Attachment::Remote => Line::new::<RemoteHandler>(config, &Ibm2260, machine),
        Attachment::Local => Line::new::<ChannelHandler<Ibm2848>>(config, &Ibm2260, machine),
    })
}
