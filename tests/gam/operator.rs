//! A running `gam console`, its display, and a scripted host at the other end.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    net::{SocketAddr, TcpListener, TcpStream},
    process::{Child, Command, Stdio},
};

use serde_json::json;
use tempfile::NamedTempFile;

use crate::support::{Daemon, PATIENCE, wait_for};

pub const GAM: &str = match option_env!("TESTED_GAM") {
    Some(program) => program,
    None => env!("CARGO_BIN_EXE_gam"),
};

pub const A0: &str = "main.A0.A0";

/// The last line for messages, and the first for requests.
pub const WTO: usize = 39;
pub const WTOR: usize = 41;

/// A `gam console` that is killed when dropped.
pub struct Gam {
    pub process: Child,
    out: NamedTempFile,
    log: NamedTempFile,
}

impl Gam {
    pub fn start(daemon: &Daemon, host: SocketAddr, args: &[&str]) -> Self {
        let [out, log] = [(); 2].map(|()| NamedTempFile::new().unwrap());
        let mut command = Command::new(GAM);
        command.args(["--connect", &daemon.line().to_string(), "console", &host.to_string()]);
        command.args(args).env_remove("RUST_LOG").stdin(Stdio::null());
        command.stdout(out.reopen().unwrap()).stderr(log.reopen().unwrap());
        Self { process: command.spawn().unwrap(), out, log }
    }

    /// The hard copy, once it has `last`.
    #[track_caller]
    pub fn printed(&self, last: &str) -> String {
        let printed = || fs::read_to_string(self.out.path()).ok();
        wait_for(&format!("{last:?} in the hard copy"), || {
            printed().filter(|all| all.contains(last))
        })
    }

    #[track_caller]
    pub fn wait_for_log(&self, text: &str) {
        let log = || fs::read_to_string(self.log.path()).unwrap();
        wait_for(&format!("{text:?} in the log"), || log().contains(text).then_some(()));
    }
}

impl Drop for Gam {
    fn drop(&mut self) {
        let _ = (self.process.kill(), self.process.wait());
    }
}

/// The typewriter's other end.
pub struct Host(BufReader<TcpStream>);

impl Host {
    pub fn accept(listener: &TcpListener) -> Self {
        listener.set_nonblocking(true).unwrap();
        let (stream, _) = wait_for("gam to dial", || listener.accept().ok());
        stream.set_nonblocking(false).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Self(BufReader::new(stream))
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.0.get_mut().write_all(bytes.as_ref()).unwrap();
    }

    pub fn write(&mut self, lines: impl IntoIterator<Item = impl AsRef<str>>) {
        self.send(
            lines.into_iter().map(|line| [line.as_ref(), "\r\n"].concat()).collect::<String>(),
        );
    }

    pub fn read(&mut self) -> String {
        let mut line = String::new();
        self.0.read_line(&mut line).unwrap();
        line.strip_suffix("\r\n").unwrap().into()
    }
}

pub struct Operator(pub Daemon);

/// A console whose host has answered, and whose screen says only that.
pub fn sit_down(display: &[&str], args: &[&str]) -> (Operator, Gam, Host) {
    let (operator, listener) = (Operator::at(display), TcpListener::bind("127.0.0.1:0").unwrap());
    let gam = Gam::start(&operator.0, listener.local_addr().unwrap(), args);
    let host = Host::accept(&listener);
    operator.sees(WTO, "GAM: CONNECTED TO");
    (operator, gam, host)
}

impl Operator {
    pub fn at(display: &[&str]) -> Self {
        let terminal: &[_] =
            if display.contains(&"--terminal") { &[] } else { &["--terminal", "2250"] };
        Self(Daemon::start(&[terminal, display].concat()))
    }

    /// The screen, once it is lit and `holds`.
    #[track_caller]
    pub fn waits(&self, what: &str, holds: impl Fn(&[String]) -> bool) -> Vec<String> {
        let is_lit = |rows: &Vec<String>| rows.iter().any(|row| !row.is_empty());
        wait_for(what, || Some(self.0.rows(A0)).filter(|rows| is_lit(rows) && holds(rows)))
    }

    #[track_caller]
    pub fn sees(&self, line: usize, text: &str) -> Vec<String> {
        self.waits(&format!("{text:?} on line {line}"), |rows| rows[line].contains(text))
    }

    #[track_caller]
    pub fn sees_no(&self, line: usize, text: &str) -> Vec<String> {
        self.waits(&format!("{text:?} to leave line {line}"), |rows| !rows[line].contains(text))
    }

    /// Presses the pen on the last character of `text`.
    #[track_caller]
    pub fn picks(&self, line: usize, text: &str) {
        let column = self.sees(line, text)[line].rfind(text).unwrap() + text.len() - 1;
        let at = json!({ "x": column * 56, "y": 4092 - line * 80 });
        let (status, body) = self.0.request("POST", &format!("/api/stations/{A0}/pen"), Some(&at));
        assert_eq!(status, 200, "{body}");
    }

    #[track_caller]
    pub fn types(&self, keys: &str) {
        self.waits("the keyboard", |_| !self.0.is_locked(A0));
        self.0.press(A0, keys);
    }

    #[track_caller]
    pub fn hears(&self, alarms: u64) {
        let heard = || self.0.station(A0)["alarms"].as_u64().filter(|heard| *heard >= alarms);
        assert_eq!(wait_for("the alarm", heard), alarms);
    }

    /// Waits until the word that `text` ends with is underlined.
    #[track_caller]
    pub fn sees_underlined(&self, line: usize, text: &str) {
        let column = self.sees(line, text)[line].rfind(text).unwrap() + text.len() - 1;
        let (x, y) = (column as u64 * 56, 4092 - line as u64 * 80);
        wait_for(&format!("a line under {text:?}"), || {
            let vectors: Vec<[u64; 4]> =
                serde_json::from_value(self.0.station(A0)["vectors"].take()).unwrap();
            vectors.into_iter().find(|&[left, under, right, _]| {
                (left..=right).contains(&x) && (y - 40..y).contains(&under)
            })
        });
    }
}

pub fn numbered(numbers: impl IntoIterator<Item = u32>) -> Vec<String> {
    numbers.into_iter().map(|number| format!("MESSAGE {number}.")).collect()
}
