//! The `gam` command, against the real daemon. The lines of the screen are those of IBM C28-6666.

#[path = "../support/mod.rs"]
mod support;

mod command;
#[path = "../support/hercules.rs"]
mod hercules;
mod messages;
mod operator;
mod options;
mod real_console;
mod restarts;
