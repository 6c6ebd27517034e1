//! A bare socket with a terminal emulator behind it.

use std::{
    io::{Read, Write},
    net::{Shutdown, TcpStream},
};

use crate::support::{Daemon, PATIENCE};

const IAC: u8 = 255;
/// DO ECHO, DO SUPPRESS-GO-AHEAD and WILL NAWS.
const AGREEMENT: &[u8] = b"\xff\xfd\x01\xff\xfd\x03\xff\xfb\x1f";
const DO_TIMING_MARK: &[u8] = b"\xff\xfd\x06";
const WILL_TIMING_MARK: [u8; 2] = [251, 6];

pub struct Screen {
    pub stream: TcpStream,
    terminal: vt100::Parser,
    /// The telnet command that is being read, from its IAC on.
    command: Vec<u8>,
    /// Each WILL, WONT, DO and DONT so far, with its option.
    pub negotiation: Vec<[u8; 2]>,
    /// All that has gone to the terminal.
    pub received: Vec<u8>,
}

impl Screen {
    /// A raw connection of 80 by 24, which answers nothing.
    pub fn connect(daemon: &Daemon) -> Self {
        let stream = TcpStream::connect(daemon.telnet()).unwrap();
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let (command, negotiation, received) = Default::default();
        Self { stream, terminal: vt100::Parser::default(), command, negotiation, received }
    }

    /// Connects, and waits until it has been given the display `id`.
    #[track_caller]
    pub fn seated_at(daemon: &Daemon, id: &str) -> Self {
        let mut screen = Self::connect(daemon);
        screen.expect(id);
        screen
    }

    /// Connects as `telnet -l USER` does.
    pub fn logged_in_as(daemon: &Daemon, user: &str) -> Self {
        let mut screen = Self::connect(daemon);
        screen.name_user(user);
        screen
    }

    pub fn name_user(&mut self, user: &str) {
        self.send(
            [AGREEMENT, b"\xff\xfb\x27\xff\xfa\x27\0\0USER\x01", user.as_bytes(), b"\xff\xf0"]
                .concat(),
        );
    }

    pub fn resize(&mut self, columns: u8, rows: u8) {
        let size = |size| u16::from(size).try_into().unwrap();
        self.terminal.screen_mut().set_size(size(rows), size(columns));
        self.send([IAC, 250, 31, 0, columns, 0, rows, IAC, 240]);
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.stream.write_all(bytes.as_ref()).unwrap();
    }

    /// Shows `text` without the daemon's knowing, as a local echo does.
    pub fn echo(&mut self, text: &str) {
        self.terminal.process(text.as_bytes());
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
        self.read_until(text, |screen| screen.shown().contains(text));
    }

    #[track_caller]
    pub fn expect_no(&mut self, text: &str) {
        self.read_until(text, |screen| !screen.shown().contains(text));
    }

    /// Returns when the daemon has dealt with all that was sent, and what it drew has come.
    #[track_caller]
    pub fn catch_up(&mut self) {
        let marks = |screen: &Self| {
            screen.negotiation.iter().filter(|said| **said == WILL_TIMING_MARK).count()
        };
        // The first mark may overtake a drawing.
        for _ in 0..2 {
            let before = marks(self);
            self.send(DO_TIMING_MARK);
            self.read_until("a timing mark", |screen| marks(screen) > before);
        }
    }

    /// How many bytes the terminal is sent because of `act`.
    #[track_caller]
    pub fn cost_of(&mut self, act: impl FnOnce(&mut Self)) -> usize {
        self.catch_up();
        let before = self.received.len();
        act(self);
        self.catch_up();
        self.received.len() - before
    }

    /// Reads until the daemon closes, and gives what is then shown.
    pub fn last_shown(mut self) -> String {
        let mut rest = Vec::new();
        self.stream.read_to_end(&mut rest).unwrap();
        self.take(&rest);
        self.shown()
    }

    pub fn shown(&self) -> String {
        let screen = self.terminal.screen();
        screen.rows(0, screen.size().1.get()).map(|row| row.trim_end().to_owned() + "\n").collect()
    }

    #[track_caller]
    fn read_until(&mut self, what: &str, is_right: impl Fn(&Self) -> bool) {
        let mut buffer = [0; 4096];
        while !is_right(self) {
            match self.stream.read(&mut buffer) {
                Ok(length @ 1..) => self.take(&buffer[..length]),
                ended => panic!("{ended:?} while looking at {what:?} on:\n{}", self.shown()),
            }
        }
    }

    fn take(&mut self, bytes: &[u8]) {
        let before = self.received.len();
        for &byte in bytes {
            self.command.push(byte);
            match self.command[..] {
                [IAC, verb @ 251..=254, option] => self.negotiation.push([verb, option]),
                [IAC, 250, .., IAC, 240] => {}
                [IAC, ..] => continue,
                _ => self.received.push(byte),
            }
            self.command.clear();
        }
        self.terminal.process(&self.received[before..]);
    }
}
