//! A Hercules with a 3215 console at 009.

use std::{
    fs,
    io::Write,
    path::Path,
    process::{Child, Command, Stdio},
};

/// It is killed when dropped.
pub struct Hercules(Child);

impl Hercules {
    pub fn start(folder: &Path, console_port: u16) -> Self {
        let machine = "ARCHMODE S/370\nCPUSERIAL 002848\nCPUMODEL 0148\nMAINSIZE 2\nNUMCPU 1";
        let devices = format!("CNSLPORT 127.0.0.1:{console_port}\n0009 3215 noprompt");
        fs::write(folder.join("console.cnf"), format!("{machine}\n{devices}\n")).unwrap();
        let mut command = Command::new(std::env::var_os("HERCULES").unwrap_or("hercules".into()));
        command.args(["-d", "-f", "console.cnf"]).env("HERCULES_RC", "/dev/stdin");
        command.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::null());
        Self(command.stderr(Stdio::null()).spawn().expect("Hercules should be installed"))
    }

    pub fn run_guest(&mut self, source: &str) {
        let mut awk = Command::new("awk");
        awk.args(["-f", "deploy/hercules/demo/assemble.awk", source]);
        let assembled = awk.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
        assert!(assembled.status.success(), "{assembled:?}");
        let commands = [&assembled.stdout[..], b"restart\n"].concat();
        self.0.stdin.as_mut().unwrap().write_all(&commands).unwrap();
    }
}

impl Drop for Hercules {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}
