//! The bridge's telnet client and its paper, for a program that has a screen of its own.

use std::{collections::VecDeque, fmt, io, mem};

use ibm2848_code::Model;

use super::{Bridging, call};
use crate::app::line_mode::{Channel, Echo, Event, Paper};

/// Its size is what a host is told if it asks.
const WINDOW: Model = Model::Three;

const BACKSPACE: u8 = 0x08;

/// One call to a host, as a typewriter would make it. Nothing is read but while [`next`](Self::next)
/// waits, so TCP holds back a host that floods.
pub struct Typewriter {
    channel: Channel,
    paper: Paper,
    unread: VecDeque<Printed>,
    /// Whether the last byte was a carriage return.
    has_returned: bool,
}

/// What a [`Typewriter`] has printed. It holds no control character.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Printed {
    /// A whole line.
    Line(String),
    /// What there is so far of the next line, such as a prompt.
    Unfinished(String),
    /// The call is over, for this reason.
    Ended(String),
}

impl Typewriter {
    /// Dials the host of `bridging`, which should have been [checked](Bridging::check).
    pub async fn dial(bridging: &Bridging) -> io::Result<Self> {
        let stream = call::dial(&bridging.host).await?;
        let (client, encoder) = bridging.protocol(WINDOW);
        let channel = Channel::spawn(Echo::Local, |input, events| async move {
            call::carry(stream, client, encoder, input, &events).await
        });
        Ok(Self {
            channel,
            paper: Paper::new(WINDOW.columns()),
            unread: VecDeque::new(),
            has_returned: false,
        })
    }

    /// Waits until something is printed. Cancelling this loses nothing.
    pub async fn next(&mut self) -> Printed {
        loop {
            if let Some(printed) = self.unread.pop_front() {
                return printed;
            }
            match self.channel.events.recv().await {
                Some(Event::Output(output)) => {
                    let is_text = |byte: &u8| ![b'\r', b'\n', BACKSPACE].contains(byte);
                    for run in output.chunk_by(|one, next| is_text(one) && is_text(next)) {
                        self.print(run);
                    }
                    self.unread.push_back(Printed::Unfinished(self.paper.unfinished()));
                }
                Some(Event::Echo(_)) => {}
                Some(Event::Ended(reason)) => return Printed::Ended(reason),
                None => return Printed::Ended(String::new()),
            }
        }
    }

    /// Prints a run of text, or one code that moves the head. The head never goes back, so that
    /// nothing is printed over and lost.
    fn print(&mut self, run: &[u8]) {
        let follows_return = mem::replace(&mut self.has_returned, run == b"\r");
        let lines = match run {
            b"\r" => return,
            [BACKSPACE] => self.paper.print(b" "),
            _ if follows_return && run != b"\n" && !self.paper.unfinished().is_empty() => {
                self.paper.print(&[b"\n", run].concat())
            }
            _ => self.paper.print(run),
        };
        self.unread.extend(lines.into_iter().map(Printed::Line));
    }

    /// Sends `line` as it is, or gives `false` if too many are waiting to go. The unfinished line that
    /// was last reported is then over, and is not reported again.
    #[must_use]
    pub fn enter(&mut self, line: &str) -> bool {
        let is_taken = self.channel.input.try_send(format!("{line}\n")).is_ok();
        if is_taken && self.unread.is_empty() {
            self.paper.end_prompt();
        }
        is_taken
    }

    /// Hangs up, and gives the host a moment to free its line.
    pub async fn hang_up(self) {
        self.channel.hang_up().await;
    }
}

impl fmt::Debug for Typewriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Typewriter").field("unread", &self.unread).finish_non_exhaustive()
    }
}
