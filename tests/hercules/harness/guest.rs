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
    channel::{Ccw, Outcome, SENSE, SLI, Status},
    console::Console,
    module, project_file,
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
const PROGRAM: usize = 0x1000;

const CHANNEL_END: u8 = 0x08;
const UNIT_CHECK: u8 = 0x02;
const INCORRECT_LENGTH: u8 = 0x40;
/// Fills the room for a read. No 2848 sends it, in ASCII-8 or in EBCDIC.
const UNTOUCHED: u8 = 0x3F;

pub struct Guest {
    console: Console,
    folder: TempDir,
    device: u16,
    /// Where the log stood at the last restart.
    restarted_at: usize,
    /// The room for the reads of the program in storage, which come last.
    input: Range<usize>,
    storage: Vec<u8>,
    /// Interruptions that came while a program was awaited.
    unsolicited: VecDeque<(u16, u8)>,
}

impl Guest {
    /// Starts an unmodified Hercules with these device statements.
    pub fn stock(devices: &str) -> Self {
        Self::start_in(TempDir::new().unwrap(), devices)
    }

    /// Starts Hercules with the module loaded.
    pub fn with_module(devices: &str) -> Self {
        let folder = TempDir::new().unwrap();
        fs::copy(module(), folder.path().join("hdt2701.so")).unwrap();
        Self::start_in(folder, &format!("LDMOD ./hdt2701.so\n{devices}"))
    }

    fn start_in(folder: TempDir, statements: &str) -> Self {
        let assembled = Command::new("awk")
            .arg("-f")
            .args(
                ["deploy/hercules/demo/assemble.awk", "tests/hercules/harness/guest.asm"]
                    .map(project_file),
            )
            .output()
            .unwrap();
        assert!(assembled.status.success(), "{}", String::from_utf8_lossy(&assembled.stderr));
        let mut console = Console::start(folder.path(), statements);
        console.run(str::from_utf8(&assembled.stdout).unwrap());
        Self {
            console,
            folder,
            device: LINE,
            restarted_at: 0,
            input: PROGRAM..PROGRAM,
            storage: Vec::new(),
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

    /// Issues START I/O, and leaves the guest waiting for the end.
    pub fn start(&mut self, program: &[Ccw]) {
        self.load(program);
        self.restart(PROGRAM, 1);
    }

    /// Waits for the program that was started, and issues SENSE after a unit check.
    #[track_caller]
    pub fn finish(&mut self) -> Outcome {
        let mut outcome = self.outcome();
        if let Status::Check(sense) | Status::Refused(sense) = &mut outcome.status {
            self.start(&[Ccw::input(SENSE, SLI, 1)]);
            self.outcome();
            *sense = self.storage[self.input.start];
        }
        outcome
    }

    /// Runs a program `times` times. Gives the last outcome, and the time of one by the guest's clock.
    pub fn repeat(&mut self, program: &[Ccw], times: u32) -> (Outcome, Duration) {
        self.load(program);
        self.restart(PROGRAM, times);
        let outcome = self.outcome();
        // Bit 51 of the clock counts microseconds.
        let [started, finished] =
            [STARTED, FINISHED].map(|at| u64::from_be_bytes(self.at(at)) >> 12);
        (outcome, Duration::from_micros(finished - started) / times)
    }

    /// Has the waiting guest issue HALT I/O.
    pub fn halt(&mut self) {
        self.console.run("ext");
    }

    /// Waits for an interruption that no program asked for. Gives its device and unit status.
    #[track_caller]
    pub fn interruption(&mut self) -> (u16, u8) {
        self.unsolicited.pop_front().unwrap_or_else(|| {
            self.restart(0, 1);
            self.await_stop()
        })
    }

    /// Runs a Hercules command, and returns what it logged.
    #[track_caller]
    pub fn command(&mut self, command: &str) -> String {
        self.console.run(command).to_owned()
    }

    #[track_caller]
    pub fn wait_for_log(&mut self, text: &str) {
        self.console.read_until(0, text);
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

    fn load(&mut self, program: &[Ccw]) {
        let mut next_output = PROGRAM + 8 * program.len();
        let mut next_input = next_output + program.iter().map(|ccw| ccw.data.len()).sum::<usize>();
        self.input.start = next_input;
        let mut image = Vec::new();
        for ccw in program {
            let next = if ccw.data.is_empty() { &mut next_input } else { &mut next_output };
            let [_, address @ ..] = u32::try_from(*next).unwrap().to_be_bytes();
            image.extend(
                [&[ccw.code][..], &address, &[ccw.flags, 0], &ccw.count.to_be_bytes()].concat(),
            );
            *next += usize::from(ccw.count);
        }
        self.input.end = next_input;
        image.extend(program.iter().flat_map(|ccw| &ccw.data));
        image.resize(self.input.end - PROGRAM, UNTOUCHED);
        fs::write(self.folder.path().join("program"), image).unwrap();
        self.console.run(&format!("loadcore program {PROGRAM:X}"));
    }

    fn restart(&mut self, program: usize, times: u32) {
        self.restarted_at = self.console.log.len();
        let device = self.device;
        self.console
            .run(&format!("r {CAW:X}={program:08X}\nr {ORDER:X}={device:08X}{times:08X}\nrestart"));
    }

    #[track_caller]
    fn await_stop(&mut self) -> (u16, u8) {
        self.console.read_until(self.restarted_at, "disabled wait");
        let saved = self.folder.path().join("storage");
        // Hercules says "disabled wait" a moment before the CPU has stopped and can be dumped.
        self.storage = wait_for("the CPU to stop", || {
            self.console.run(&format!("savecore storage 0 {:X}", self.input.end));
            fs::read(&saved).ok()
        });
        fs::remove_file(saved).unwrap();
        assert_ne!(self.storage[CONDITION_CODE], 3, "device {:04X} is busy or absent", self.device);
        (u16::from_be_bytes(self.at(INTERRUPTING_DEVICE)), self.storage[CSW + 4])
    }

    #[track_caller]
    fn outcome(&mut self) -> Outcome {
        loop {
            let (device, status) = self.await_stop();
            if device == self.device && status & (CHANNEL_END | UNIT_CHECK) != 0 {
                break;
            }
            self.unsolicited.push_back((device, status));
            // START I/O starts nothing when it finds status pending, and hands that over instead.
            self.restart(if self.storage[CONDITION_CODE] == 1 { PROGRAM } else { 0 }, 1);
        }
        let [_, a, b, c, unit, channel, high, low] = self.at(CSW);
        assert_eq!(channel & !INCORRECT_LENGTH, 0, "the channel found fault with the program");
        let room = &self.storage[self.input.clone()];
        Outcome {
            status: Status::from(unit),
            ccw: (u32::from_be_bytes([0, a, b, c]) as usize - PROGRAM) / 8 - 1,
            residual: u16::from_be_bytes([high, low]),
            incorrect_length: channel == INCORRECT_LENGTH,
            stored: room.iter().copied().filter(|byte| *byte != UNTOUCHED).collect(),
        }
    }

    fn at<const N: usize>(&self, address: usize) -> [u8; N] {
        *self.storage[address..].first_chunk().unwrap()
    }
}
