//! Hercules as a child process: commands go in, and its log comes out.

use std::{
    env, fs,
    io::{self, BufRead, BufReader, Write},
    path::Path,
    process::{Child, Command, ExitStatus, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
};

use crate::support::{PATIENCE, wait_for};

/// ARCHMODE is first, or Hyperion may still be changing its CPU's mode at the first restart.
const MACHINE: &str = "ARCHMODE S/370\nCPUSERIAL 002848\nCPUMODEL 0148\nMAINSIZE 2\nNUMCPU 1\n";

pub struct Console {
    process: Child,
    lines: Receiver<String>,
    /// Everything read so far.
    pub log: String,
}

impl Console {
    pub fn start(folder: &Path, statements: &str, environment: &[(&str, &str)]) -> Self {
        fs::write(folder.join("hercules.cnf"), format!("{MACHINE}{statements}\n")).unwrap();
        let (output, input) = io::pipe().unwrap();
        // Hercules runs its start-up script line by line as it comes, so a pipe serves as a console.
        let process = Command::new(env::var_os("HERCULES").unwrap_or("hercules".into()))
            .args(["-f", "hercules.cnf", "-d"])
            .env("HERCULES_RC", "/dev/stdin")
            .envs(environment.iter().copied())
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(input.try_clone().unwrap())
            .stderr(input)
            .spawn()
            .expect("Hercules should be installed");
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(output)
                .split(b'\n')
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into_owned()))
        });
        Self { process, lines, log: String::new() }
    }

    /// Reads the log until its part from `start` on has `text` in it, in either case.
    #[track_caller]
    pub fn read_until(&mut self, start: usize, text: &str) {
        let text = text.to_lowercase();
        let mut found = self.log[start..].to_lowercase().contains(&text);
        while !found {
            let line = self.lines.recv_timeout(PATIENCE);
            let line = line.unwrap_or_else(|why| panic!("Hercules never said {text:?}: {why}"));
            found = line.to_lowercase().contains(&text);
            self.log.extend([&line, "\n"]);
        }
    }

    pub fn send(&mut self, commands: &str) {
        writeln!(self.process.stdin.as_ref().unwrap(), "{commands}").unwrap();
    }

    /// Runs commands, one to a line, and returns what Hercules logged meanwhile.
    #[track_caller]
    pub fn run(&mut self, commands: &str) -> &str {
        let start = self.log.len();
        let comment = format!("* done {start}.");
        self.send(&format!("{commands}\n{comment}"));
        self.read_until(start, &comment);
        &self.log[start..]
    }

    pub fn quit(&mut self) -> ExitStatus {
        self.send("quit");
        // The script that is reading the pipe must end before Hercules can.
        drop(self.process.stdin.take());
        wait_for("Hercules to end", || self.process.try_wait().unwrap())
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
        if thread::panicking() {
            self.log.extend(self.lines.iter().map(|line| line + "\n"));
            let lines: Vec<&str> = self.log.lines().collect();
            eprintln!(
                "Hercules' log ends:\n{}",
                lines[lines.len().saturating_sub(60)..].join("\n")
            );
        }
    }
}
