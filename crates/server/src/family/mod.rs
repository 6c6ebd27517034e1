//! The families of terminal, and the one place where a line takes its own.
//!
//! A family is a folder here that implements [`Family`](crate::station::Family) and
//! [`Machine`](crate::line::Machine). Nothing else in the server imports from it.

pub mod graphic;
pub mod ibm2848;

use std::{io, path::PathBuf};

use crate::{
    config::{self, Terminal},
    http::Routes,
    line::{Line, Memory},
};

/// Why a line cannot be set up.
#[derive(Debug)]
pub enum LineError {
    Hardware(ibm2848_control_unit::ConfigError),
    Trace { path: PathBuf, cause: io::Error },
}

pub fn line(config: config::Line, memory: Memory) -> Result<Line, LineError> {
    match config.terminal.clone() {
        Terminal::Ibm2260 => ibm2848::line(config.into(), memory),
        Terminal::Graphic(settings) => graphic::line(&settings, config.into(), memory),
    }
}

/// The routes that only one family has.
pub fn routes() -> Routes {
    ibm2848::routes().merge(graphic::routes())
}
