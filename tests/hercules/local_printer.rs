//! What the local 1053 prints after it was not ready.

use serde_json::json;

use crate::{
    harness::{
        Guest, LINE,
        channel::{Status::*, *},
        local::{DEVICE_END, ebcdic},
    },
    support::Daemon,
};

struct Printer {
    guest: Guest,
    daemon: Daemon,
}

fn line(text: &str) -> Vec<Ccw> {
    vec![Ccw::output(WRITE, SLI, &ebcdic(&format!("{text}\n")))]
}

impl Printer {
    fn attach(options: &str) -> Self {
        let daemon = Daemon::start(&["--attachment", "local"]);
        let statement = format!("0040 1053 connect={} device=A2 {options}", daemon.line());
        Self { guest: Guest::with_module(&statement), daemon }
    }

    #[track_caller]
    fn refuse(&mut self, program: &[Ccw]) {
        let set =
            |state| self.daemon.put("/api/stations/main.A0.A2/printer", &json!({ "state": state }));
        set("not-ready");
        assert_eq!(self.guest.run(program).status, Refused(0x40));
        set("ready");
        assert_eq!(self.guest.interruption(), (LINE, DEVICE_END));
    }

    /// Runs a program so many times, each straight after the last.
    #[track_caller]
    fn print(&mut self, program: &[Ccw], times: u32) {
        assert_eq!(self.guest.repeat(program, times).0, Normal.at(program.len() - 1));
    }

    fn paper(&self) -> String {
        self.daemon.get("/api/stations/main.A0.A2/paper").lines().collect::<Vec<_>>().join(" ")
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn with_retry_skip_the_restart_and_the_retry_of_ibms_recovery_print_once() {
    let mut printer = Printer::attach("retry=skip");
    let parts = |flags| {
        [(flags, "A\n"), (0, "B\n")]
            .map(|(flags, text)| Ccw::output(WRITE, flags, &ebcdic(text)))
            .to_vec()
    };
    for program in [line("ONE"), parts(CD), parts(CC)] {
        printer.refuse(&program);
        printer.print(&program, 2);
    }
    // It may be found not ready more than once.
    printer.refuse(&line("LAST"));
    printer.refuse(&line("LAST"));
    printer.print(&line("LAST"), 2);
    assert_eq!(printer.paper(), "ONE A B A B LAST");
    printer.guest.wait_for_log("error recovery repeats a write that has been printed");
}

#[test]
#[ignore = "needs Hercules and the module"]
fn with_retry_skip_other_repeats_are_printed() {
    let mut printer = Printer::attach("retry=skip");
    printer.print(&line("A"), 2);
    // The restart, the retry, and the same line again.
    printer.refuse(&line("B"));
    printer.print(&line("B"), 3);
    // A guest that only restarts.
    printer.refuse(&line("C"));
    printer.print(&line("C"), 1);
    printer.print(&line("D"), 2);
    printer.print(&line("C"), 1);
    // One that gives the line up.
    printer.refuse(&line("E"));
    printer.print(&line("F"), 2);
    printer.print(&line("E"), 2);
    assert_eq!(printer.paper(), "A A B B C D D C F F E E");
}

#[test]
#[ignore = "needs Hercules and the module"]
fn otherwise_no_write_is_dropped() {
    for options in ["", "retry=print"] {
        let mut printer = Printer::attach(options);
        // A job is cancelled at its first line, and run again. It starts with that line twice.
        printer.refuse(&line("STARS"));
        printer.print(&line("STARS"), 2);
        printer.print(&line("END"), 1);
        assert_eq!(printer.paper(), "STARS STARS END");
    }
}
