//! Host programs for the remote IBM 2260: the work behind each of the `btam` command's subcommands,
//! and the application that `ibm2848d --demo` runs.
//!
//! These functions print on standard output and standard error. A program of your own should build
//! on [`ibm2848_btam`].

mod app;
mod connection;
mod console;
mod error;
mod read;
pub mod script;
mod shell;
mod station;
mod traces;
mod write;

pub use app::{
    Bridging, LineEnd, Printed, Program, Typewriter, bridge, corefile, exec, exec_on_terminal,
    run_demo, run_public_demo,
};
pub use connection::{Address, Connection};
pub use console::note;
pub use error::Error;
pub use read::{Polling, poll, poll_for, read_buffer};
pub use shell::shell;
pub use station::parse_station;
pub use traces::{Replaying, explain, replay};
pub use write::{Encoding, Listing, Source, UnknownEncoding, Writing, write, write_listing};
