//! A few lines that play an operating system, for the console to show.

use std::{collections::VecDeque, future::pending, time::Duration};

use tokio::time::{Instant, sleep_until};

use crate::console::{Event, System};

/// Beyond so many lines that wait their turn, it takes no more commands.
const MOST_WAITING: usize = 60;
const PAUSE: Duration = Duration::from_millis(600);

const GREETING: [&str; 6] = [
    "THIS IS A MAKE-BELIEVE SYSTEM, ON THE REAL SCREEN OF THE MODEL 91.",
    "ITS OPERATOR RAN THE COMPUTER FROM HERE, WITH THE PEN AND THE KEYS.",
    "- PRESS THE PEN ON A MESSAGE, AND THEN ON YES, TO DELETE IT.",
    "- PRESS IT ON UNITS OR COMMANDS, BELOW. MENU OR CANCEL GOES BACK.",
    "- A JOB HAS A QUESTION FOR YOU. TYPE YOUR ANSWER, AND PRESS END.",
    "IEF403I WELCOME STARTED",
];
const QUESTION: &str = "*01 WHAT IS YOUR NAME?";
const HELP: &str = "THIS MAKE-BELIEVE SYSTEM KNOWS ONLY START NAME, AND DISPLAY U.";

/// The answer to DISPLAY U, in the form that the console reads.
const UNITS: [&str; 6] = [
    "IEE450I UNIT STATUS",
    "UNIT TYPE STATUS    UNIT TYPE STATUS",
    "00C  2540 A         00E  1403 A",
    "016  2250 C         180  2400 O",
    "181  2400 OFFLINE   190  2314 S",
    "191  2314 A         192  2314 O",
];

#[derive(Debug)]
pub struct MakeBelieve {
    /// Each line with the time at which it is written, earliest first.
    lines: VecDeque<(Instant, String)>,
    is_asking: bool,
}

impl MakeBelieve {
    pub fn new() -> Self {
        let mut system = Self { lines: VecDeque::new(), is_asking: true };
        system.write(Duration::ZERO, GREETING.into_iter().chain([QUESTION]));
        system
    }

    /// Writes `lines` with `pause` after each.
    fn write<'a>(&mut self, pause: Duration, lines: impl IntoIterator<Item = &'a str>) {
        let now = Instant::now();
        self.lines.extend((0..).zip(lines).map(|(n, line)| (now + pause * n, line.to_owned())));
        self.lines.make_contiguous().sort_by_key(|(due, _)| *due);
    }

    fn take_reply(&mut self, reply: &str) {
        self.is_asking = false;
        let name = reply.trim_matches([' ', '\'']);
        let lines = [
            &format!("IEE600I REPLY TO 01 IS '{name}'"),
            &format!("+GOOD DAY, {name}. NOW START A JOB: TYPE START PAYROLL"),
            "IEF404I WELCOME ENDED",
        ];
        self.write(PAUSE, lines);
    }

    fn start(&mut self, job: &str) {
        let lines: [&str; 4] = [
            &format!("IEF403I {job} STARTED"),
            &format!("+{job} IS PRETENDING TO READ ITS CARDS"),
            &format!("+{job} IS PRETENDING TO PRINT"),
            &format!("IEF404I {job} ENDED"),
        ];
        self.write(PAUSE, lines);
    }
}

impl System for MakeBelieve {
    async fn next(&mut self) -> Event {
        if let Some((due, _)) = self.lines.front() {
            sleep_until(*due).await;
        }
        match self.lines.pop_front() {
            Some((_, line)) => Event::Message(line),
            None => pending().await,
        }
    }

    fn enter(&mut self, line: &str) -> Result<(), String> {
        if self.lines.len() > MOST_WAITING {
            return Err("the system is busy".into());
        }
        let line = line.trim();
        let (verb, operands) = line.split_once(' ').unwrap_or((line, ""));
        match (verb, operands.trim()) {
            ("D" | "DISPLAY", "U") => self.write(Duration::ZERO, UNITS),
            ("S" | "START", job) if !job.is_empty() => self.start(job),
            ("R" | "REPLY", operands) if self.is_asking && operands.contains(',') => {
                self.take_reply(operands.split_once(',').unwrap_or_default().1);
            }
            // A real system wants REPLY 01,'NAME', which no visitor would guess.
            _ if self.is_asking && !line.is_empty() => self.take_reply(line),
            _ => self.write(Duration::ZERO, [HELP]),
        }
        Ok(())
    }
}
