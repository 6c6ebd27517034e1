//! The 2250 and the 3250, on a channel.
//!
//! A host's command goes down this table, and each module imports only from those below it.
//!
//! | module | job |
//! | --- | --- |
//! | [`machine`] | is what the line's task runs |
//! | [`channel`] | carries out the hosts' commands and chains |
//! | [`state`] | the line's displays, what people do at them, and when their viewers are told |
//! | [`exchange`], [`chain`] | how far a display and its host have come, and what waits meanwhile |
//! | [`view`] | what viewers are shown |
//! | [`unit`] | the control unit with its clock, its hosts' connections and its trace |
//!
//! A person's key comes through [`terminal`] and [`keys`], and [`routes`] has a script's pen.

mod chain;
mod channel;
mod exchange;
mod keys;
mod machine;
#[cfg(test)]
mod replay_tests;
mod routes;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod text;
mod unit;
mod view;

use std::sync::Arc;

pub use self::{routes::routes, terminal::Ibm2250};
use self::{state::Graphic, unit::Unit};
use super::LineError;
use crate::{
    config,
    line::{Line, Memory, channel::ChannelHandler},
};

pub fn line(
    settings: &config::Graphic,
    config: Arc<config::Line>,
    memory: Memory,
) -> Result<Line, LineError> {
    let unit = Unit::new(settings, &config, memory.history).map_err(|cause| LineError::Trace {
        path: config.trace.clone().unwrap_or_default(),
        cause,
    })?;
    let machine = Graphic::new(settings, &config, unit);
    Ok(Line::new::<ChannelHandler<Graphic>>(config, &Ibm2250, machine))
}
