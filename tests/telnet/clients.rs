//! The demonstration through real clients, in a real terminal emulator.

use std::process::Command;

use tempfile::TempDir;

use crate::{
    CONTENTS, FIRST, MENU, SECOND,
    support::{Daemon, wait_for},
};

/// A tmux server of the test's own, with one pane of 80 by 24.
struct Tmux(TempDir);

impl Tmux {
    fn connect(client: &str, daemon: &Daemon) -> Self {
        let tmux = Self(TempDir::new().unwrap());
        let (host, port) = (daemon.telnet().ip(), daemon.telnet().port());
        let command = format!("{client} {host} {port}; exec cat");
        tmux.run(&["-u", "-f", "/dev/null", "new-session", "-d", "-x80", "-y24", &command]);
        tmux
    }

    fn command(&self) -> Command {
        let mut command = Command::new("tmux");
        command.env("LC_ALL", "C.UTF-8").arg("-S").arg(self.0.path().join("socket"));
        command
    }

    fn run(&self, args: &[&str]) -> String {
        let output = self.command().args(args).output().expect("tmux is installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn press(&self, keys: &[&str]) {
        self.run(&[&["send-keys"], keys].concat());
    }

    fn paste(&self, text: &str) {
        self.run(&["set-buffer", text]);
        self.run(&["paste-buffer", "-p"]);
    }

    #[track_caller]
    fn expect(&self, text: &str) {
        wait_for(text, || self.run(&["capture-pane", "-p"]).contains(text).then_some(()));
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

#[test]
#[ignore = "needs tmux and inetutils-telnet"]
fn telnet_runs_the_demonstration() {
    let daemon = Daemon::start(&["--demo"]);
    let tmux = Tmux::connect("inetutils-telnet", &daemon);
    tmux.expect(MENU);
    tmux.expect("▶");
    tmux.press(&["7", "BSpace", "Escape", "1", "Enter"]);
    tmux.expect(CONTENTS);

    tmux.press(&["Enter", "2", "Enter"]);
    tmux.expect("TYPE THE NEW COREFILE");
    tmux.press(&["wrong", "F1"]);
    tmux.paste("a ¬ b\nsecond!");
    tmux.expect("no key for '!'");
    tmux.press(&["C-n", "third", "Enter", "1", "Enter"]);
    tmux.expect("ENTER FOR THE MENU");
    assert_eq!(daemon.rows(FIRST)[..3], ["A ¬ B▲", "SECOND.▲", "THIRD▲"]);

    tmux.press(&["C-p"]);
    daemon.wait_for_text("main.A0.A2", "THIRD");
    tmux.press(&["C-e"]);
    tmux.expect("No START on the screen");
    let full_row = "1234567890".repeat(8);
    tmux.press(&[&full_row, "C-g"]);
    tmux.expect(&format!("{full_row}\n▶\n"));
    tmux.press(&["C-f"]);
    tmux.expect(SECOND);
    tmux.press(&["C-x"]);
    tmux.expect("Goodbye.");
}

#[test]
#[ignore = "needs tmux and netcat-openbsd"]
fn netcat_runs_it_a_line_at_a_time() {
    let daemon = Daemon::start(&["--demo"]);
    let tmux = Tmux::connect("nc.openbsd", &daemon);
    tmux.expect(MENU);
    tmux.press(&["1", "Enter"]);
    tmux.expect(CONTENTS);
    tmux.expect("▶");

    tmux.press(&["C-e", "Enter"]);
    tmux.expect("No START on the screen");
    tmux.press(&["{start}2 one{newline}", "Enter", "two", "Enter"]);
    tmux.expect("COREFILE HAS BEEN CHANGED");
    tmux.press(&["1", "Enter"]);
    tmux.expect("ONE▲\nTWO");
    tmux.press(&["{leave}", "Enter"]);
    tmux.expect("Goodbye.");
}
