//! The module's 2250 and 3250.

mod commands;
mod display;
mod orders;

mod consoles;
mod continuous_refresh;
mod data_chains;
mod gam;
mod recovery;
mod scripted;
mod tracking;
