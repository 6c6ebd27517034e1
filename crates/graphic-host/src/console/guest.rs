//! A 1052 or 3215 console of Hercules, dialled again whenever it goes away.

use std::{fmt, io, pin::Pin, time::Duration};

use ibm2848_host::{Bridging, Printed, Typewriter};
use tokio::time::{Instant, sleep};
use tracing::{info, warn};

use super::{Event, System};

/// The pause before dialling again. It grows to the second of these while calls are turned away.
const PAUSES: (Duration, Duration) = (Duration::from_secs(1), Duration::from_secs(30));

/// Hercules greets a call for which it has no console, and hangs up within this time.
const TURNED_AWAY: Duration = Duration::from_secs(10);

/// The system at a typewriter console of Hercules.
pub struct Guest {
    bridging: Bridging,
    line: Line,
    pause: Duration,
    /// Whether the operator has been told that it is away.
    is_missed: bool,
}

enum Line {
    Dialling(Pin<Box<dyn Future<Output = io::Result<Typewriter>> + Send>>),
    Up { typewriter: Box<Typewriter>, since: Instant },
}

impl Guest {
    /// The console port at `host:port`. A `terminal_type` such as `dumb@0009` picks one device there.
    pub fn new(address: &str, terminal_type: &str) -> Result<Self, ibm2848_host::Error> {
        let mut bridging = Bridging::to(address);
        bridging.terminal_type = terminal_type.into();
        bridging.check()?;
        let line = dial(&bridging, Duration::ZERO);
        Ok(Self { bridging, line, pause: PAUSES.0, is_missed: false })
    }

    pub(super) async fn hang_up(self) {
        if let Line::Up { typewriter, .. } = self.line {
            typewriter.hang_up().await;
        }
    }

    /// Dials again, and gives the notice for that if the operator has had none.
    fn redial(&mut self, pause: Duration, reason: &str) -> Option<Event> {
        self.line = dial(&self.bridging, pause);
        let host = &self.bridging.host;
        (!std::mem::replace(&mut self.is_missed, true)).then(|| {
            warn!(host, reason, "the guest is away, and is being dialled again");
            Event::Notice(format!("dialling {host} again: {reason}"))
        })
    }
}

fn dial(bridging: &Bridging, pause: Duration) -> Line {
    let bridging = bridging.clone();
    Line::Dialling(Box::pin(async move {
        sleep(pause).await;
        Typewriter::dial(&bridging).await
    }))
}

impl System for Guest {
    async fn next(&mut self) -> Event {
        loop {
            let event = match &mut self.line {
                Line::Dialling(dialling) => match dialling.await {
                    Ok(typewriter) => {
                        let host = &self.bridging.host;
                        info!(host, "the guest has answered");
                        self.line =
                            Line::Up { typewriter: typewriter.into(), since: Instant::now() };
                        self.is_missed = false;
                        Some(Event::Notice(format!("connected to {host}")))
                    }
                    Err(error) => self.redial(PAUSES.0, &error.kind().to_string()),
                },
                Line::Up { typewriter, since } => match typewriter.next().await {
                    Printed::Line(line) => Some(Event::Message(line)),
                    Printed::Unfinished(start) => Some(Event::Unfinished(start)),
                    Printed::Ended(reason) => {
                        let pause =
                            if since.elapsed() < TURNED_AWAY { self.pause } else { PAUSES.0 };
                        self.pause = PAUSES.1.min(pause * 2);
                        self.redial(pause, &reason.to_lowercase())
                    }
                },
            };
            if let Some(event) = event {
                return event;
            }
        }
    }

    fn enter(&mut self, line: &str) -> Result<(), String> {
        // Hercules reads ASCII, and its default code page has ^ for the not sign.
        let line = line.replace('¬', "^");
        if let Some(lacking) = line.chars().find(|c| !c.is_ascii() || c.is_control()) {
            return Err(format!("Hercules takes no {lacking}"));
        }
        match &mut self.line {
            Line::Dialling(_) => Err("there is no connection".into()),
            Line::Up { typewriter, .. } => {
                typewriter.enter(&line).then_some(()).ok_or("too many lines are waiting".into())
            }
        }
    }
}

impl fmt::Debug for Guest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Guest").field("host", &self.bridging.host).finish_non_exhaustive()
    }
}
