//! Drives guest.asm: puts a channel program in storage, restarts the CPU and reads the result.

use std::{
    collections::VecDeque,
    fs,
    ops::Range,
    process::{Command, ExitStatus},
    time::Duration,
};

use tempfile::TempDir;

use super::{
    LINE,
    channel::{Ccw, Outcome, SENSE, SLI, START, Status},
    console::Console,
    module,
    program::{Program, UNTOUCHED},
    project_file,
};
use crate::support::wait_for;

// Places in storage, as in guest.asm.
const INTERRUPTING_DEVICE: usize = 0x3A;
const CSW: usize = 0x40;
const CAW: usize = 0x48;
const ORDER: usize = 0x200;
const STARTED: usize = 0x208;
const FINISHED: usize = 0x210;
const CONDITION_CODE: usize = 0x218;
const PCIS: usize = 0x21C;
const CHANGES: usize = 0x220;
const PROTECT: usize = 0x228;
const HALTED: usize = 0x22C;
const AT_ONCE: usize = 0x230;

const SOURCE: &str = "tests/hercules/harness/guest.asm";

const CHANNEL_END: u8 = 0x08;
const UNIT_CHECK: u8 = 0x02;
const INCORRECT_LENGTH: u8 = 0x40;

/// The Hercules commands that put a program in storage.
fn assemble(source: &str) -> String {
    let assembled = Command::new("awk")
        .arg("-f")
        .args(["deploy/hercules/demo/assemble.awk", source].map(project_file))
        .output()
        .unwrap();
    assert!(assembled.status.success(), "{}", String::from_utf8_lossy(&assembled.stderr));
    String::from_utf8(assembled.stdout).unwrap()
}

pub struct Guest {
    console: Console,
    folder: TempDir,
    device: u16,
    /// The storage key of its channel programs.
    key: u8,
    /// Where the log stood at the last restart.
    restarted_at: usize,
    /// The room for the reads of the program in storage, which come last.
    input: Range<usize>,
    storage: Vec<u8>,
    pcis: usize,
    /// Interruptions that came while a program was awaited.
    unsolicited: VecDeque<(u16, u8)>,
}

impl Guest {
    /// Starts an unmodified Hercules with these device statements.
    pub fn stock(devices: &str) -> Self {
        Self::start_in(TempDir::new().unwrap(), devices, &[])
    }

    /// Starts Hercules with the module loaded.
    pub fn with_module(devices: &str) -> Self {
        Self::with_module_in(TempDir::new().unwrap(), devices, &[])
    }

    /// As [`Guest::with_module`], for a Hercules that takes `hosts` for its hosts file.
    pub fn with_hosts(hosts: &str, devices: &str) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("hosts"), hosts).unwrap();
        let environment = [("LD_PRELOAD", "libnss_wrapper.so"), ("NSS_WRAPPER_HOSTS", "hosts")];
        Self::with_module_in(folder, devices, &environment)
    }

    fn with_module_in(folder: TempDir, devices: &str, environment: &[(&str, &str)]) -> Self {
        fs::copy(module(), folder.path().join("hdt2701.so")).unwrap();
        Self::start_in(folder, &format!("LDMOD ./hdt2701.so\n{devices}"), environment)
    }

    fn start_in(folder: TempDir, statements: &str, environment: &[(&str, &str)]) -> Self {
        let mut console = Console::start(folder.path(), statements, environment);
        console.run(&assemble(SOURCE));
        Self {
            console,
            folder,
            device: LINE,
            key: 0,
            restarted_at: 0,
            input: START..START,
            storage: Vec::new(),
            pcis: 0,
            unsolicited: VecDeque::new(),
        }
    }

    /// Aims the programs that follow at `device`.
    pub fn select(&mut self, device: u16) -> &mut Self {
        self.device = device;
        self
    }

    #[track_caller]
    pub fn run(&mut self, program: &[Ccw]) -> Outcome {
        self.start(program);
        self.finish()
    }

    #[track_caller]
    pub fn run_dynamic(&mut self, program: &Program) -> Outcome {
        self.start_dynamic(program);
        self.finish()
    }

    /// Runs a program that must have ended by the TEST I/O that follows its START I/O.
    #[track_caller]
    pub fn run_at_once(&mut self, program: &[Ccw]) -> Outcome {
        self.console.run(&format!("r {AT_ONCE:X}=00000001"));
        let outcome = self.run(program);
        self.console.run(&format!("r {AT_ONCE:X}=00000000"));
        outcome
    }

    /// Issues START I/O, and leaves the guest waiting for the end.
    pub fn start(&mut self, program: &[Ccw]) {
        self.start_dynamic(&Program::new(program));
    }

    pub fn start_dynamic(&mut self, program: &Program) {
        self.load(program);
        self.restart(START, 1);
    }

    /// Waits for the program that was started, and issues SENSE after a unit check.
    #[track_caller]
    pub fn finish(&mut self) -> Outcome {
        let mut outcome = self.outcome();
        self.pcis = u32::from_be_bytes(self.at(PCIS)) as usize;
        if let Status::Check(sense) | Status::Refused(sense) = &mut outcome.status {
            self.start(&[Ccw::input(SENSE, SLI, 1)]);
            self.outcome();
            *sense = self.storage[self.input.start];
        }
        outcome
    }

    /// Runs a program `times` times. Gives the last outcome, and the time of one by the guest's clock.
    pub fn repeat(&mut self, program: &[Ccw], times: u32) -> (Outcome, Duration) {
        self.load(&Program::new(program));
        self.restart(START, times);
        let outcome = self.outcome();
        // Bit 51 of the clock counts microseconds.
        let [started, finished] =
            [STARTED, FINISHED].map(|at| u64::from_be_bytes(self.at(at)) >> 12);
        (outcome, Duration::from_micros(finished - started) / times)
    }

    /// How many PCIs the guest took in the program that finished last.
    pub fn pcis(&self) -> usize {
        self.pcis
    }

    /// Waits until the guest has taken one PCI of the program that was started.
    #[track_caller]
    pub fn wait_for_pci(&mut self) {
        self.wait_for_one("a PCI", PCIS);
    }

    /// Has the waiting guest issue HALT I/O.
    pub fn halt(&mut self) {
        self.console.run("ext");
    }

    /// Waits until the guest has issued the HALT I/O, for a program that does not end at once.
    #[track_caller]
    pub fn wait_for_halt(&mut self) {
        self.wait_for_one("HALT I/O", HALTED);
    }

    /// Waits for an interruption that no program asked for. Gives its device and unit status.
    #[track_caller]
    pub fn interruption(&mut self) -> (u16, u8) {
        self.unsolicited.pop_front().unwrap_or_else(|| {
            self.restart(0, 1);
            self.await_stop()
        })
    }

    /// Resets the machine, as the operator's key does.
    pub fn system_reset(&mut self) {
        self.when_stopped("sysreset");
    }

    /// Loads the guest anew, after an IPL from a card that only enters a wait state.
    pub fn ipl(&mut self) {
        let mut card = vec![0, 2, 0, 0, 0, 0, 0, 0, 0x03, 0, 0, 0, SLI, 0, 0, 1];
        card.resize(80, 0);
        fs::write(self.folder.path().join("card"), card).unwrap();
        let start = self.console.log.len();
        self.console.run("attach 000C 3505 card ebcdic");
        self.when_stopped("ipl 000C");
        self.console.read_until(start, "disabled wait");
        self.save_storage();
        self.console.run(&format!("detach 000C\n{}", assemble(SOURCE)));
    }

    /// Starts another program in the guest's place.
    pub fn run_in_esa_mode(&mut self, source: &str) {
        self.console.run(&format!("archmode ESA/390\nsysreset\n{}restart", assemble(source)));
    }

    pub fn store(&mut self, address: usize, bytes: &[u8]) {
        fs::write(self.folder.path().join("bytes"), bytes).unwrap();
        self.console.run(&format!("loadcore bytes {address:X}"));
    }

    /// Has the programs that follow run under a key that may not fetch from the block at `address`.
    pub fn protect(&mut self, address: usize) {
        self.key = 2;
        self.console.run(&format!("r {PROTECT:X}={address:08X}"));
    }

    /// Runs a Hercules command, and returns what it logged.
    #[track_caller]
    pub fn command(&mut self, command: &str) -> String {
        self.console.run(command).to_owned()
    }

    #[track_caller]
    pub fn wait_for_log(&mut self, text: &str) {
        self.wait_for_log_after(0, text);
    }

    /// As [`Guest::wait_for_log`], for the part of the log from `start` on.
    #[track_caller]
    pub fn wait_for_log_after(&mut self, start: usize, text: &str) {
        self.console.read_until(start, text);
    }

    pub fn log(&self) -> &str {
        &self.console.log
    }

    pub fn is_hyperion(&self) -> bool {
        self.log().contains("Hercules version 4")
    }

    pub fn quit(&mut self) -> ExitStatus {
        self.console.quit()
    }

    #[track_caller]
    fn wait_for_one(&mut self, what: &str, address: usize) {
        wait_for(what, || {
            let shown = self.console.run(&format!("r {address:X}.4"));
            let mut lines = shown.lines().filter_map(|line| line.split_once("R:0")?.1.get(12..));
            lines
                .any(|rest| rest.trim_start_matches([' ', '=']).starts_with("00000001"))
                .then_some(())
        });
    }

    fn when_stopped(&mut self, command: &str) {
        self.console.run("stop");
        self.save_storage();
        self.console.run(command);
    }

    fn load(&mut self, program: &Program) {
        let image = program.image();
        self.store(START, &image.bytes);
        self.input = image.input;
        // The guest counts its delay down before it tests it.
        self.console.send(&format!("r {CHANGES:X}={:08X}{:08X}", image.changes, program.delay + 1));
    }

    fn restart(&mut self, program: usize, times: u32) {
        self.restarted_at = self.console.log.len();
        let caw = if program == 0 { 0 } else { usize::from(self.key) << 28 | program };
        let device = self.device;
        self.console.run(&format!(
            "r {CAW:X}={caw:08X}\nr {ORDER:X}={device:08X}{times:08X}\nr {PCIS:X}=00000000\nrestart"
        ));
    }

    /// Hercules dumps storage only once the CPU has stopped, which it says a moment too early.
    #[track_caller]
    fn save_storage(&mut self) {
        let saved = self.folder.path().join("storage");
        self.storage = wait_for("the CPU to stop", || {
            self.console.run(&format!("savecore storage 0 {:X}", self.input.end));
            fs::read(&saved).ok()
        });
        fs::remove_file(saved).unwrap();
    }

    #[track_caller]
    fn await_stop(&mut self) -> (u16, u8) {
        self.console.read_until(self.restarted_at, "disabled wait");
        self.save_storage();
        assert_ne!(self.storage[CONDITION_CODE], 3, "device {:04X} is busy or absent", self.device);
        (u16::from_be_bytes(self.at(INTERRUPTING_DEVICE)), self.storage[CSW + 4])
    }

    #[track_caller]
    fn outcome(&mut self) -> Outcome {
        loop {
            let (device, status) = self.await_stop();
            let has_ended =
                status & CHANNEL_END != 0 || status == UNIT_CHECK || self.storage[CSW + 5] != 0;
            if device == self.device && has_ended {
                break;
            }
            self.unsolicited.push_back((device, status));
            // START I/O starts nothing when it finds status pending, and hands that over instead.
            self.restart(if self.storage[CONDITION_CODE] == 1 { START } else { 0 }, 1);
        }
        let [_, a, b, c, unit, channel, high, low] = self.at(CSW);
        let room = &self.storage[self.input.clone()];
        Outcome {
            status: Status::from(unit),
            ccw: (u32::from_be_bytes([0, a, b, c]) as usize - START) / 8 - 1,
            residual: u16::from_be_bytes([high, low]),
            incorrect_length: channel & INCORRECT_LENGTH != 0,
            channel_check: channel & !INCORRECT_LENGTH,
            stored: room.iter().copied().filter(|byte| *byte != UNTOUCHED).collect(),
        }
    }

    fn at<const N: usize>(&self, address: usize) -> [u8; N] {
        *self.storage[address..].first_chunk().unwrap()
    }
}
