//! Telnet's commands (RFC 854), taken out of the stream and answered. There is no I/O here.

mod codes;
mod options;
mod subnegotiation;
#[cfg(test)]
mod tests;

use self::{
    codes::{
        ABORT_OUTPUT, ARE_YOU_THERE, BREAK, DONT, ECHO, ERASE_CHARACTER, ERASE_LINE, IAC,
        INTERRUPT_PROCESS, NAWS, NEW_ENVIRON, SB, SE, WILL,
    },
    options::{Options, Side},
};
pub use self::{options::REQUESTS, subnegotiation::Window};

/// The most of a subnegotiation that is kept.
const LONGEST_SUBNEGOTIATION: usize = 4096;

/// What is left for the layer above.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Received {
    Data(u8),
    Signal(Signal),
}

/// A command that a person has the client send.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Signal {
    Interrupt,
    /// Abort Output, or Break. With either, as with an interrupt, a client may throw output away.
    AbortOutput,
    AreYouThere,
}

#[derive(Debug, Default)]
enum State {
    #[default]
    Data,
    Command,
    Option {
        verb: u8,
    },
    Subnegotiation(Vec<u8>),
    SubnegotiationCommand(Vec<u8>),
}

#[derive(Debug, Default)]
pub struct Protocol {
    state: State,
    options: Options,
    window: Window,
    user: Option<String>,
    has_sent_environment: bool,
}

impl Protocol {
    /// Whether the client leaves the echoing to us. One that does not, such as netcat, may send
    /// whole lines and echo them itself.
    pub fn server_echoes(&self) -> bool {
        self.options.state(Side::Server, ECHO) == options::State::Yes
    }

    /// Whether the client has neither said who its user is, nor refused to.
    pub fn may_name_user(&self) -> bool {
        let has_refused = self.options.state(Side::Client, NEW_ENVIRON) == options::State::No;
        !has_refused && !self.has_sent_environment
    }

    /// Whether it has agreed to, and the answer is on its way.
    pub fn will_name_user(&self) -> bool {
        self.is_on_at_client(NEW_ENVIRON) && !self.has_sent_environment
    }

    /// The name after `telnet -l`, once.
    pub fn take_user(&mut self) -> Option<String> {
        self.user.take()
    }

    /// 80 by 24, unless the client has said otherwise.
    pub fn window(&self) -> Window {
        self.window
    }

    /// Takes the next byte, and adds any answer that it calls for to `replies`.
    pub fn feed(&mut self, byte: u8, replies: &mut Vec<u8>) -> Option<Received> {
        let mut received = None;
        self.state = match (std::mem::take(&mut self.state), byte) {
            (State::Data, IAC) => State::Command,
            (State::Data, _) | (State::Command, IAC) => return Some(Received::Data(byte)),
            (State::Subnegotiation(kept), IAC) => State::SubnegotiationCommand(kept),
            (State::Subnegotiation(mut kept), _)
            | (State::SubnegotiationCommand(mut kept), IAC) => {
                kept.extend((kept.len() < LONGEST_SUBNEGOTIATION).then_some(byte));
                State::Subnegotiation(kept)
            }
            (State::SubnegotiationCommand(kept), SE) => {
                self.subnegotiate(&kept);
                State::Data
            }
            // Any other command ends a subnegotiation that was left open.
            (State::Command | State::SubnegotiationCommand(_), command) => match command {
                SB => State::Subnegotiation(Vec::new()),
                WILL..=DONT => State::Option { verb: command },
                _ => {
                    received = meaning(command);
                    State::Data
                }
            },
            (State::Option { verb }, option) => {
                self.negotiate(verb, option, replies);
                State::Data
            }
        };
        received
    }

    fn negotiate(&mut self, verb: u8, option: u8, replies: &mut Vec<u8>) {
        let was_on = self.is_on_at_client(option);
        if let Some(answer) = self.options.receive(verb, option) {
            replies.extend([IAC, answer, option]);
        }
        if option == NEW_ENVIRON && !was_on && self.is_on_at_client(option) {
            replies.extend(subnegotiation::SEND_ENVIRONMENT);
        }
    }

    fn subnegotiate(&mut self, kept: &[u8]) {
        match kept {
            [NAWS, size @ ..] => self.window = subnegotiation::window(size).unwrap_or(self.window),
            [NEW_ENVIRON, variables @ ..] => {
                self.has_sent_environment = true;
                self.user = subnegotiation::user(variables).or(self.user.take());
            }
            _ => {}
        }
    }

    fn is_on_at_client(&self, option: u8) -> bool {
        self.options.state(Side::Client, option) == options::State::Yes
    }
}

/// The commands that are left out, Data Mark among them, do nothing.
fn meaning(command: u8) -> Option<Received> {
    match command {
        ERASE_CHARACTER => Some(Received::Data(b'\x08')),
        ERASE_LINE => Some(Received::Data(b'\x15')),
        INTERRUPT_PROCESS => Some(Received::Signal(Signal::Interrupt)),
        ABORT_OUTPUT | BREAK => Some(Received::Signal(Signal::AbortOutput)),
        ARE_YOU_THERE => Some(Received::Signal(Signal::AreYouThere)),
        _ => None,
    }
}
