//! The machine, as a channel and an operator meet it.

mod bench;
mod commands;
mod continuous_refresh;
mod keyboards;
mod orders;
mod pen;
mod pictures;
mod properties;
mod time;
