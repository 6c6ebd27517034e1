//! The 2848 under a real Hercules. `.ci/hercules` installs what these tests need, and runs them.

#[path = "../support/mod.rs"]
mod support;

mod harness;
mod peer;

mod adapter;
mod channel_programs;
#[cfg(unix)]
mod demo;
mod dynamic_buffers;
mod graphic;
mod layers;
mod local;
mod local_mvs;
mod local_printer;
mod names;
mod operator;
mod prefetch;
mod recovery;
mod reset;
mod scripts;
mod sense;
mod stock_limits;
mod tso;
