//! Each limit that the docs state, just under and just over, with the daemon's memory capped.
//!
//! The numbers are copied from the docs, and not from the code.

#![cfg(target_os = "linux")]

mod configuration;
mod http;
mod line;
mod staff;
#[path = "../support/mod.rs"]
mod support;
mod telnet;
mod web_socket;

use std::{
    io::{Read, Write},
    net::{SocketAddr, TcpStream},
    process::Command,
};

use support::{Daemon, IBM2848D, PATIENCE};

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;
const DISPLAY: &str = "main.A0.A0";

/// `program`, with 1 GB of address space.
fn capped(program: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -v 976562; exec \"$0\" \"$@\"", program]);
    // Each thread reserves address space, so the cap should not depend on the number of cores.
    command.env("TOKIO_WORKER_THREADS", "2");
    command
}

fn daemon(args: &[&str]) -> Daemon {
    start(capped(IBM2848D), args)
}

/// One whose token is `sesame`.
fn guarded_daemon(args: &[&str]) -> Daemon {
    let mut command = capped(IBM2848D);
    command.env("IBM2848_TOKEN", "sesame");
    start(command, args)
}

fn start(command: Command, args: &[&str]) -> Daemon {
    rlimit::increase_nofile_limit(16 * 1024).unwrap();
    Daemon::start_with(command, args)
}

fn connect(address: SocketAddr) -> TcpStream {
    let stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(2 * PATIENCE)).unwrap();
    stream
}

/// Sends `bytes`, and reads until `wanted` has come or the daemon closes. Gives all that came.
fn answer_to(stream: &mut TcpStream, bytes: &[u8], wanted: &str) -> String {
    // The daemon may answer, and close, before it has read everything.
    let _cut_short = stream.write_all(bytes);
    let (mut answer, mut buffer) = (String::new(), [0; 4096]);
    while !answer.contains(wanted) {
        let Ok(length @ 1..) = stream.read(&mut buffer) else { break };
        answer.push_str(&String::from_utf8_lossy(&buffer[..length]));
    }
    answer
}
