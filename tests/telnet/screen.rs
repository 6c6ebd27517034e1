//! A bare socket with just enough of a terminal behind it.

use std::{
    io::{Read, Write},
    net::{Shutdown, TcpStream},
};

use crate::support::{Daemon, PATIENCE};

pub struct Screen {
    stream: TcpStream,
    pub received: Vec<u8>,
}

impl Screen {
    pub fn connect(daemon: &Daemon) -> Self {
        let stream = TcpStream::connect(daemon.telnet()).unwrap();
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Self { stream, received: Vec::new() }
    }

    /// Connects, and waits until it has been given the display `id`.
    #[track_caller]
    pub fn seated_at(daemon: &Daemon, id: &str) -> Self {
        let mut screen = Self::connect(daemon);
        screen.expect(id);
        screen
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.stream.write_all(bytes.as_ref()).unwrap();
    }

    /// Sends each byte by itself.
    pub fn dribble(&mut self, bytes: impl AsRef<[u8]>) {
        for byte in bytes.as_ref() {
            self.send([*byte]);
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
    }

    pub fn end_input(&self) {
        self.stream.shutdown(Shutdown::Write).unwrap();
    }

    #[track_caller]
    pub fn expect(&mut self, text: &str) {
        self.read_until(text, |shown| shown.contains(text));
    }

    #[track_caller]
    pub fn expect_no(&mut self, text: &str) {
        self.read_until(text, |shown| !shown.contains(text));
    }

    /// Reads until the daemon closes, and gives what is then shown.
    pub fn last_shown(mut self) -> String {
        self.stream.read_to_end(&mut self.received).unwrap();
        self.shown()
    }

    #[track_caller]
    fn read_until(&mut self, what: &str, is_right: impl Fn(&str) -> bool) {
        let mut buffer = [0; 4096];
        while !is_right(&self.shown()) {
            match self.stream.read(&mut buffer) {
                Ok(length @ 1..) => self.received.extend(&buffer[..length]),
                ended => panic!("{ended:?} while looking at {what:?} on:\n{}", self.shown()),
            }
        }
    }

    /// The daemon writes whole rows, so rows and erasing are all that need be followed.
    pub fn shown(&self) -> String {
        let (mut rows, mut row) = (vec![String::new(); 24], 0);
        let received = String::from_utf8_lossy(&self.received);
        for (index, piece) in received.split("\x1b[").enumerate() {
            let end = piece.find(|last: char| last.is_ascii_alphabetic()).filter(|_| index > 0);
            let (sequence, text) = piece.split_at(end.map_or(0, |end| end + 1));
            match sequence.split_once(';') {
                Some((number, _)) if sequence.ends_with('H') => {
                    row = number.parse::<usize>().unwrap() - 1;
                }
                _ if sequence == "2J" => rows.fill(String::new()),
                _ if sequence.ends_with('K') => rows[row].clear(),
                _ => {}
            }
            rows[row].push_str(text);
        }
        rows.iter().flat_map(|row| [row.trim_end(), "\n"]).collect()
    }
}
