//! Telnet's commands (RFC 854), taken out of the stream and answered.

const SE: u8 = 240;
const EC: u8 = 247;
const SB: u8 = 250;
const WILL: u8 = 251;
const WONT: u8 = 252;
const DO: u8 = 253;
const DONT: u8 = 254;
const IAC: u8 = 255;

const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;

/// Asks a client to send each key at once, and to leave the echoing to us.
pub const OFFERS: [u8; 6] = [IAC, WILL, ECHO, IAC, WILL, SUPPRESS_GO_AHEAD];

#[derive(Debug, Clone, Copy, Default)]
enum State {
    #[default]
    Data,
    Command,
    Option {
        verb: u8,
    },
    Subnegotiation,
    SubnegotiationCommand,
}

#[derive(Debug, Default)]
pub struct Protocol {
    state: State,
    /// The answers that have been given. None is given twice, so no exchange can loop.
    answered: Vec<[u8; 2]>,
    leaves_echo_to_us: bool,
}

impl Protocol {
    /// Whether the client has agreed to [`OFFERS`]. One that has not, such as netcat, probably
    /// sends whole lines and echoes them itself.
    pub fn sends_each_key(&self) -> bool {
        self.leaves_echo_to_us
    }

    /// Gives back `byte` if it is data, and adds any answer that it calls for to `replies`.
    pub fn feed(&mut self, byte: u8, replies: &mut Vec<u8>) -> Option<u8> {
        let (state, data) = match (self.state, byte) {
            (State::Data, IAC) => (State::Command, None),
            (State::Data, _) | (State::Command, IAC) => (State::Data, Some(byte)),
            (State::Command, EC) => (State::Data, Some(b'\x08')),
            (State::Command, WILL..=DONT) => (State::Option { verb: byte }, None),
            (State::Subnegotiation, IAC) => (State::SubnegotiationCommand, None),
            (State::SubnegotiationCommand, SE) => (State::Data, None),
            (State::Command, SB) | (State::Subnegotiation | State::SubnegotiationCommand, _) => {
                (State::Subnegotiation, None)
            }
            (State::Command, _) => (State::Data, None),
            (State::Option { verb }, option) => {
                self.negotiate(verb, option, replies);
                (State::Data, None)
            }
        };
        self.state = state;
        data
    }

    fn negotiate(&mut self, verb: u8, option: u8, replies: &mut Vec<u8>) {
        let was_on = self.leaves_echo_to_us;
        if option == ECHO && matches!(verb, DO | DONT) {
            self.leaves_echo_to_us = verb == DO;
        }
        let answer = match (verb, option) {
            (DONT, ECHO) if was_on => WONT,
            // The client agrees to what we offered, or declines what is not in force.
            (DO, ECHO | SUPPRESS_GO_AHEAD) | (DONT | WONT, _) => return,
            (DO, _) => WONT,
            (_, SUPPRESS_GO_AHEAD) => DO,
            _ => DONT,
        };
        if !self.answered.contains(&[answer, option]) {
            self.answered.push([answer, option]);
            replies.extend([IAC, answer, option]);
        }
    }
}
