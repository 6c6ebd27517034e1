//! The module's 2250 and 3250.

mod commands;
mod scripted;
