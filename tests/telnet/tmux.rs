//! A real terminal emulator, for real clients to run in.

use std::process::Command;

use tempfile::TempDir;

use crate::support::{Daemon, wait_for};

/// A tmux server of the test's own, with one pane of 80 by 24.
pub struct Tmux(TempDir);

impl Tmux {
    /// Runs a shell command in a folder of its own, with the daemon's `$host` and `$port`.
    pub fn connect(client: &str, daemon: &Daemon) -> Self {
        let tmux = Self(TempDir::new().unwrap());
        let (host, port) = (daemon.telnet().ip(), daemon.telnet().port());
        let command = format!("host={host} port={port}; {client}; exec cat");
        tmux.run(&["-u", "-f", "/dev/null", "new-session", "-d", "-x80", "-y24", &command]);
        tmux
    }

    pub fn press(&self, keys: &[&str]) {
        self.run(&[&["send-keys"], keys].concat());
    }

    pub fn paste(&self, text: &str) {
        self.run(&["set-buffer", text]);
        self.run(&["paste-buffer", "-p"]);
    }

    pub fn resize(&self, columns: u16, rows: u16) {
        self.run(&["resize-window", &format!("-x{columns}"), &format!("-y{rows}")]);
    }

    #[track_caller]
    pub fn expect(&self, text: &str) {
        wait_for(text, || self.shows(text).then_some(()));
    }

    #[track_caller]
    pub fn expect_no(&self, text: &str) {
        wait_for(&format!("no {text}"), || (!self.shows(text)).then_some(()));
    }

    fn shows(&self, text: &str) -> bool {
        self.run(&["capture-pane", "-p"]).contains(text)
    }

    fn command(&self) -> Command {
        let (mut command, folder) = (Command::new("tmux"), self.0.path());
        command
            .current_dir(folder)
            .env("HOME", folder)
            .env("SHELL", "/bin/sh")
            .env("LC_ALL", "C.UTF-8");
        command.arg("-S").arg(folder.join("socket"));
        command
    }

    fn run(&self, args: &[&str]) -> String {
        let output = self.command().args(args).output().expect("tmux is installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}

impl Drop for Tmux {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let _shown = self.command().args(["capture-pane", "-p"]).status();
        }
        let _gone = self.command().arg("kill-server").status();
    }
}
