//! Runs the built programs for the tests in this folder.

#![allow(dead_code, reason = "each test program uses its own part")]

use std::{
    fs,
    io::{BufRead, BufReader},
    net::SocketAddr,
    path::Path,
    process::{Child, Command, ExitStatus, Stdio},
    sync::{
        LazyLock,
        atomic::{AtomicU16, Ordering},
    },
    thread,
    time::{Duration, Instant},
};

#[cfg(unix)]
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};
use socket2::{Domain, Socket, Type};
use tempfile::NamedTempFile;

// The variables name other builds of the programs to try, such as a download's.
pub const IBM2848D: &str = match option_env!("TESTED_IBM2848D") {
    Some(program) => program,
    None => env!("CARGO_BIN_EXE_ibm2848d"),
};
pub const BTAM: &str = match option_env!("TESTED_BTAM") {
    Some(program) => program,
    None => env!("CARGO_BIN_EXE_btam"),
};

/// How long a test waits before it calls something hung. No test measures time against it.
pub const PATIENCE: Duration = Duration::from_mins(1);

/// Calls `look` until it finds something.
#[track_caller]
pub fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        thread::sleep(Duration::from_millis(5));
    }
}

/// A loopback address that stays free while nothing listens there. Its port is below those that
/// systems hand out for port 0 and for dialling, and no other test of this program gets it.
pub fn free_address() -> SocketAddr {
    static NEXT: LazyLock<AtomicU16> = LazyLock::new(|| fastrand::u16(10_000..30_000).into());
    loop {
        let address = SocketAddr::from(([127, 0, 0, 1], NEXT.fetch_add(1, Ordering::Relaxed)));
        // It does not listen, or a child that another test is starting could hold the port.
        let probe = Socket::new(Domain::IPV4, Type::STREAM, None).unwrap();
        probe.set_reuse_address(cfg!(unix)).unwrap();
        if probe.bind(&address.into()).is_ok() {
            return address;
        }
    }
}

/// An `ibm2848d` on free loopback ports, killed when dropped.
pub struct Daemon {
    process: Child,
    log: NamedTempFile,
    /// What it printed as it started.
    pub banner: String,
}

impl Daemon {
    /// Starts it with `args`, and a free port for every address that they leave out.
    pub fn start(args: &[&str]) -> Self {
        Self::start_with(Command::new(IBM2848D), args)
    }

    /// As [`Daemon::start`], for a command with its own environment or folder.
    pub fn start_with(mut command: Command, args: &[&str]) -> Self {
        command.args(args);
        for flags in [&["--http"][..], &["--telnet"], &["--listen", "--connect", "--config"]] {
            if !flags.iter().any(|flag| args.contains(flag)) {
                // A test may start another daemon on the same line.
                let port = if flags[0] == "--listen" { free_address().port() } else { 0 };
                command.args([flags[0], &format!("127.0.0.1:{port}")]);
            }
        }
        let log = NamedTempFile::new().unwrap();
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(log.reopen().unwrap());
        let mut process = command.spawn().unwrap();
        let printed = BufReader::new(process.stdout.take().unwrap()).lines().map(Result::unwrap);
        let mut daemon = Self { process, log, banner: String::new() };
        for line in printed {
            if line.starts_with("Ready") {
                return daemon;
            }
            daemon.banner.extend([&line, "\n"]);
        }
        panic!("ibm2848d did not start");
    }

    /// Starts it with a configuration file, whose lines should listen on port 0.
    pub fn with_config(file: &Path) -> Self {
        Self::start(&["--config", file.to_str().unwrap()])
    }

    /// As [`Daemon::with_config`], for a configuration that names no files.
    pub fn with_toml(toml: &str) -> Self {
        let file = NamedTempFile::new().unwrap();
        fs::write(&file, toml).unwrap();
        Self::with_config(file.path())
    }

    /// The first address on the banner's line that contains `label`.
    fn address(&self, label: &str) -> SocketAddr {
        let line = self.banner.lines().find(|line| line.contains(label)).expect(label);
        line.split([' ', '/', ',']).find_map(|word| word.parse().ok()).expect(line)
    }

    /// Where the first line listens.
    pub fn line(&self) -> SocketAddr {
        self.address(" listens on ")
    }

    pub fn line_named(&self, name: &str) -> SocketAddr {
        self.address(&format!(" {name} listens on "))
    }

    pub fn http(&self) -> SocketAddr {
        self.address("Browser")
    }

    pub fn telnet(&self) -> SocketAddr {
        self.address("Telnet")
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.http())
    }

    /// Sends a request, and returns its status and body.
    pub fn request(&self, method: &str, path: &str, body: Option<&Value>) -> (u16, String) {
        let config = ureq::Agent::config_builder().http_status_as_error(false).proxy(None);
        let agent = config.timeout_global(Some(PATIENCE)).build().new_agent();
        let request = ureq::http::Request::builder().method(method).uri(self.url(path));
        let mut response = match body {
            Some(body) => agent.run(
                request.header("content-type", "application/json").body(body.to_string()).unwrap(),
            ),
            None => agent.run(request.body(()).unwrap()),
        }
        .unwrap();
        (response.status().as_u16(), response.body_mut().read_to_string().unwrap())
    }

    #[track_caller]
    pub fn get(&self, path: &str) -> String {
        let (status, body) = self.request("GET", path, None);
        assert_eq!(status, 200, "GET {path}: {body}");
        body
    }

    #[track_caller]
    pub fn put(&self, path: &str, body: &Value) {
        let (status, body) = self.request("PUT", path, Some(body));
        assert_eq!(status, 200, "PUT {path}: {body}");
    }

    #[track_caller]
    pub fn station(&self, id: &str) -> Value {
        serde_json::from_str(&self.get(&format!("/api/stations/{id}"))).unwrap()
    }

    /// The rows of a screen, without their trailing blanks.
    #[track_caller]
    pub fn rows(&self, id: &str) -> Vec<String> {
        let station = self.station(id);
        station["rows"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| row.as_str().unwrap().trim_end().to_owned())
            .collect()
    }

    #[track_caller]
    pub fn is_locked(&self, id: &str) -> bool {
        self.station(id)["locked"].as_bool().unwrap()
    }

    /// Presses keys, written as in `{start}HELLO{enter}`.
    #[track_caller]
    pub fn press(&self, id: &str, keys: &str) {
        let (status, body) = self.request(
            "POST",
            &format!("/api/stations/{id}/keys"),
            Some(&json!({ "keys": keys })),
        );
        assert_eq!(status, 200, "{keys} at {id}: {body}");
    }

    #[track_caller]
    pub fn wait_for_text(&self, id: &str, text: &str) {
        wait_for(&format!("{text:?} on {id}"), || {
            self.rows(id).iter().any(|row| row.contains(text)).then_some(())
        });
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.log.path()).unwrap()
    }

    #[track_caller]
    pub fn wait_for_log(&self, text: &str) {
        wait_for(&format!("{text:?} in the log"), || self.log().contains(text).then_some(()));
    }

    #[cfg(unix)]
    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.process), signal).unwrap();
    }

    pub fn id(&self) -> u32 {
        self.process.id()
    }

    pub fn wait_for_exit(&mut self) -> ExitStatus {
        wait_for("the daemon to end", || self.process.try_wait().unwrap())
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
        if thread::panicking() {
            eprintln!("ibm2848d's log:\n{}", self.log());
        }
    }
}
