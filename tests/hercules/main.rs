//! The 2848 under a real Hercules. `.ci/hercules` installs what these tests need, and runs them.

#[path = "../support/mod.rs"]
mod support;

mod harness;
mod peer;

mod adapter;
mod channel_programs;
mod demo;
mod local;
mod operator;
mod recovery;
mod scripts;
mod stock_limits;
