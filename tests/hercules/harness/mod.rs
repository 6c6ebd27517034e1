//! A real Hercules with a bare-metal guest that runs channel programs.
//!
//! `HERCULES` names the program, if it is not `hercules` on the path. `HDT2701` names the module,
//! if it is not `target/hercules/hdt2701.so`.

#![allow(dead_code, reason = "the benchmark uses only a part")]

pub mod btam;
pub mod buffers;
pub mod channel;
mod console;
mod guest;
pub mod local;
pub mod program;
pub mod tcam;

use std::{
    env,
    net::SocketAddr,
    path::{Path, PathBuf},
};

pub use guest::Guest;

/// The device number that a guest uses unless it is told another.
pub const LINE: u16 = 0x0040;

/// A file of the repository.
pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn module() -> PathBuf {
    let module = env::var_os("HDT2701")
        .map_or_else(|| project_file("target/hercules/hdt2701.so"), PathBuf::from);
    assert!(module.is_file(), "{} is not built: see docs/hercules.md", module.display());
    module
}

/// The statement for Hercules' own 2703, with the 2848 at `unit`.
pub fn stock_2703(unit: SocketAddr) -> String {
    // It must listen as well. On another loopback address the 2848's port is free.
    let port = unit.port();
    format!("0040 2703 dial=no lhost=127.0.0.2 lport={port} rhost=127.0.0.1 rport={port} lnctl=bsc")
}
