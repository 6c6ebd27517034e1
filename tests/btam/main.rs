//! The `btam` command and its library against the real daemon.

mod applications;
mod bridge;
mod command;
#[cfg(unix)]
mod exec;
#[cfg(unix)]
mod hanging_up;
#[cfg(unix)]
#[path = "../support/hercules.rs"]
mod hercules;
mod library;
mod listings;
mod operator;
mod poll;
#[cfg(unix)]
mod programs;
mod scripts;
#[path = "../support/mod.rs"]
mod support;
mod write;

const A0: &str = "main.A0.A0";
const A1: &str = "main.A0.A1";
const PRINTER: &str = "main.A0.A2";
