//! A released host of a local line is still answered in the bytes that it knows.
//!
//! In a `.frames` file `> N HEX` is a frame that the host sent on its connection N, `< N HEX` is one
//! that it received there, and `keys ID KEYS` is an operator.

use std::{
    collections::HashMap,
    fs,
    io::{Read, Write},
    net::TcpStream,
};

use crate::{
    files,
    support::{Daemon, PATIENCE},
};

fn bytes(hex: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    (0..hex.len()).step_by(2).map(byte).collect()
}

#[test]
fn a_local_host_gets_the_same_frames() {
    for file in files("frames", "frames") {
        let daemon = Daemon::start(&["--attachment", "local"]);
        let mut connections = HashMap::new();
        for step in fs::read_to_string(&file).unwrap().lines() {
            let (action, rest) = step.split_once(' ').unwrap();
            let (place, what) = rest.split_once(' ').unwrap();
            if action == "keys" {
                daemon.press(place, what);
                continue;
            }
            let connect = || TcpStream::connect(daemon.line()).unwrap();
            let connection = connections.entry(place).or_insert_with(connect);
            let frame = bytes(what);
            if action == ">" {
                connection.write_all(&frame).unwrap();
            } else {
                let mut received = vec![0; frame.len()];
                connection.set_read_timeout(Some(PATIENCE)).unwrap();
                connection.read_exact(&mut received).expect(step);
                assert_eq!(received, frame, "{}: {step}", file.display());
            }
        }
    }
}
