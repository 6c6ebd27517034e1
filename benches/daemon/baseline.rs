//! Builds and runs the bare responder in C.

use std::{
    io::{BufRead, BufReader},
    net::{Ipv4Addr, SocketAddr},
    path::Path,
    process::{Child, Command, Stdio},
};

/// A process that is killed when this is dropped.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

pub fn responder() -> (Running, SocketAddr) {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("responder");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/daemon/responder.c");
    assert!(
        Command::new("cc").args(["-O2", source, "-o"]).arg(&program).status().unwrap().success()
    );

    let mut responder = Running(Command::new(program).stdout(Stdio::piped()).spawn().unwrap());
    let mut port = String::new();
    BufReader::new(responder.0.stdout.take().unwrap()).read_line(&mut port).unwrap();
    (responder, (Ipv4Addr::LOCALHOST, port.trim().parse().unwrap()).into())
}
