//! The demonstration, run as its user runs it.

use std::{
    fs,
    io::{BufRead, BufReader},
    net::TcpStream,
    process::{Child, Command, Stdio},
    thread,
};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::{
    harness::{module, project_file},
    support::{IBM2848D, wait_for},
};

struct Demo {
    process: Child,
    /// What it printed as it started.
    banner: String,
}

impl Demo {
    fn start(command: &mut Command) -> Self {
        command.env("IBM2848D", IBM2848D).env("RUST_LOG", "warn").stdout(Stdio::piped());
        command.args(["--displays", "3", "--http", "127.0.0.1:0", "--telnet", "off"]);
        let mut process = command.spawn().unwrap();
        let lines = BufReader::new(process.stdout.take().unwrap()).lines().map(Result::unwrap);
        let banner =
            lines.take_while(|line| !line.contains("Ctrl-C")).collect::<Vec<_>>().join("\n");
        Self { process, banner }
    }

    fn http(&self) -> &str {
        let (_, rest) = self.banner.split_once("http://").expect(&self.banner);
        rest.split(['/', ' ', '\n']).next().unwrap()
    }

    fn url(&self, device: &str, rest: &str) -> String {
        format!("http://{}/api/stations/main.A0.{device}{rest}", self.http())
    }

    #[track_caller]
    fn wait_for_rows(&self, device: &str, expected: [&str; 3]) {
        wait_for(&format!("{expected:?} on {device}"), || {
            let mut response = agent().get(self.url(device, "")).call().unwrap();
            let station: Value = response.body_mut().read_json().unwrap();
            let shown = [0, 1, 2].map(|row| station["rows"][row].as_str().unwrap().trim_end());
            (shown == expected).then_some(())
        });
    }

    fn greets_echoes_and_ends(mut self) {
        for device in ["A0", "A1", "A2"] {
            let greeting = ["HELLO FROM A SYSTEM/370.▲", "TYPE SOMETHING AND PRESS ENTER.▲", "▶"];
            self.wait_for_rows(device, greeting);
        }
        for (device, text) in [("A2", "IS ANYONE THERE?"), ("A0", ""), ("A2", "YES")] {
            let keys = json!({ "keys": format!("{text}{{enter}}") });
            agent().post(self.url(device, "/keys")).send_json(keys).unwrap();
            self.wait_for_rows(device, ["YOU TYPED:▲", &format!("{text}▲"), "▶"]);
        }
        self.interrupt();
        assert!(self.process.wait().unwrap().success());
        assert!(TcpStream::connect(self.http()).is_err(), "the daemon was left running");
    }

    fn interrupt(&mut self) {
        if self.process.try_wait().unwrap().is_none() {
            kill_process(Pid::from_child(&self.process), Signal::TERM).unwrap();
        }
    }
}

impl Drop for Demo {
    fn drop(&mut self) {
        if thread::panicking()
            && let Some((_, log)) = self.banner.split_once("Its log is ")
        {
            eprintln!(
                "Hercules' log:\n{}",
                String::from_utf8_lossy(&fs::read(log).unwrap_or_default())
            );
        }
        self.interrupt();
    }
}

fn agent() -> ureq::Agent {
    ureq::Agent::config_builder().proxy(None).build().new_agent()
}

fn run() -> Command {
    Command::new(project_file("deploy/hercules/demo/run"))
}

#[test]
#[ignore = "needs Hercules and the module"]
fn it_uses_the_module_when_that_is_built() {
    let demo = Demo::start(run().env("HDT2701", module()));
    assert!(demo.banner.contains("0040 2701"), "{}", demo.banner);
    demo.greets_echoes_and_ends();
}

#[test]
#[ignore = "needs Hercules"]
fn it_runs_on_the_stock_2703() {
    let demo = Demo::start(run().arg("--stock"));
    assert!(demo.banner.contains("0040 2703"), "{}", demo.banner);
    demo.greets_echoes_and_ends();
}
