//! The built daemon, seen from a host's socket, from HTTP and from the shell.

#[path = "../support/mod.rs"]
mod support;

#[path = "../browser/socket.rs"]
mod socket;

#[path = "../support/graphic.rs"]
mod graphic_host;

mod access;
mod command_line;
mod connections;
mod faults;
mod graphic;
mod graphic_demo;
mod host;
mod overload;
#[cfg(unix)]
mod pipes;
mod printer;
mod routes;
mod sign_out;
#[cfg(unix)]
mod signals;
mod trace_file;
#[cfg(windows)]
mod windows_pipes;
