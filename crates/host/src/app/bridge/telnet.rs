//! The client's side of telnet (RFC 854), with no I/O.
//!
//! It never opens a negotiation, and answers only a request for a change, so no loop can arise
//! (RFC 1143). Hercules needs that too: it takes anything but the one answer that it awaits for a
//! failure. It has one exception of its own, [`ANSI`]. Whatever a host sends, the state stays a few bytes.

use std::collections::BTreeSet;

use ibm2848_code::Model;

pub(super) const IAC: u8 = 255;
const DONT: u8 = 254;
const DO: u8 = 253;
const WONT: u8 = 252;
const WILL: u8 = 251;
const SB: u8 = 250;
pub(super) const INTERRUPT_PROCESS: u8 = 244;
const SE: u8 = 240;

const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;
const TIMING_MARK: u8 = 6;
const TERMINAL_TYPE: u8 = 24;
const WINDOW_SIZE: u8 = 31;

/// The two words of RFC 1091.
const IS: u8 = 0;
const SEND: u8 = 1;

/// What we do when asked, and what we let a host do. Binary transmission is in neither: with it,
/// SIMH would pass both characters of a line end to its guest.
const OURS: [u8; 3] = [SUPPRESS_GO_AHEAD, TERMINAL_TYPE, WINDOW_SIZE];
const THEIRS: [u8; 2] = [ECHO, SUPPRESS_GO_AHEAD];

/// NUL and DEL give a carriage time to move. XON, tape on, XOFF and tape off work a paper tape.
const NOT_TEXT: [u8; 6] = [0x00, 0x7F, 0x11, 0x12, 0x13, 0x14];

/// To a terminal whose type begins so, Hercules 3.13 says WONT ECHO and waits for DONT ECHO, although
/// that is no change. It gets that answer, once.
const ANSI: &str = "ANSI";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum State {
    Text,
    Command,
    Option { verb: u8 },
    Subnegotiation { request: Request, after_iac: bool },
}

/// How much of `TERMINAL-TYPE SEND`, the one subnegotiation that we answer, has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Request {
    Begun,
    TerminalType,
    SendTerminalType,
    Other,
}

/// What some bytes from the host came to.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Received {
    pub text: Vec<u8>,
    /// To be sent back.
    pub answers: Vec<u8>,
}

#[derive(Debug)]
pub(super) struct Client {
    terminal_type: String,
    model: Model,
    strip_parity: bool,
    owes_dont_echo: bool,
    state: State,
    ours: BTreeSet<u8>,
    theirs: BTreeSet<u8>,
}

impl Client {
    pub fn new(terminal_type: &str, model: Model, strip_parity: bool) -> Self {
        Self {
            terminal_type: terminal_type.into(),
            model,
            strip_parity,
            owes_dont_echo: terminal_type.starts_with(ANSI),
            state: State::Text,
            ours: BTreeSet::new(),
            theirs: BTreeSet::new(),
        }
    }

    pub fn host_echoes(&self) -> bool {
        self.theirs.contains(&ECHO)
    }

    pub fn receive(&mut self, bytes: &[u8]) -> Received {
        let mut received = Received::default();
        for &byte in bytes {
            self.state = self.take(byte, &mut received);
        }
        received
    }

    fn take(&mut self, byte: u8, received: &mut Received) -> State {
        match (self.state, byte) {
            (State::Text, IAC) => State::Command,
            // No command is so low: the IAC was DEL with a parity bit, from a host that doubles none.
            (State::Text, _) | (State::Command, ..SE) => {
                let byte = if self.strip_parity { byte & 0x7F } else { byte };
                received.text.extend((!NOT_TEXT.contains(&byte)).then_some(byte));
                State::Text
            }
            (State::Command, WILL | WONT | DO | DONT) => State::Option { verb: byte },
            (State::Command, SB) => {
                State::Subnegotiation { request: Request::Begun, after_iac: false }
            }
            // A doubled IAC is DEL with a parity bit, and no other command means anything to a display.
            (State::Command, _) => State::Text,
            (State::Option { verb }, option) => {
                self.negotiate(verb, option, &mut received.answers);
                State::Text
            }
            (State::Subnegotiation { request, after_iac: false }, IAC) => {
                State::Subnegotiation { request, after_iac: true }
            }
            (State::Subnegotiation { request, after_iac: true }, SE) => {
                if request == Request::SendTerminalType && self.ours.contains(&TERMINAL_TYPE) {
                    let name = self.terminal_type.bytes();
                    let start = [IAC, SB, TERMINAL_TYPE, IS];
                    received.answers.extend(start.into_iter().chain(name).chain([IAC, SE]));
                }
                State::Text
            }
            (State::Subnegotiation { request, .. }, _) => {
                let request = match (request, byte) {
                    (Request::Begun, TERMINAL_TYPE) => Request::TerminalType,
                    (Request::TerminalType, SEND) => Request::SendTerminalType,
                    _ => Request::Other,
                };
                State::Subnegotiation { request, after_iac: false }
            }
        }
    }

    fn negotiate(&mut self, verb: u8, option: u8, answers: &mut Vec<u8>) {
        let answer = match verb {
            DO if option == TIMING_MARK => Some(WILL),
            DO if OURS.contains(&option) => self.ours.insert(option).then_some(WILL),
            DO => Some(WONT),
            DONT => self.ours.remove(&option).then_some(WONT),
            WILL if THEIRS.contains(&option) => self.theirs.insert(option).then_some(DO),
            WILL => Some(DONT),
            _ => {
                let is_owed = option == ECHO && std::mem::take(&mut self.owes_dont_echo);
                (self.theirs.remove(&option) || is_owed).then_some(DONT)
            }
        };
        let Some(answer) = answer else { return };
        answers.extend([IAC, answer, option]);
        if (answer, option) == (WILL, WINDOW_SIZE) {
            let [columns, rows] =
                [self.model.columns(), self.model.rows()].map(|size| size.to_le_bytes()[0]);
            answers.extend([IAC, SB, WINDOW_SIZE, 0, columns, 0, rows, IAC, SE]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The text and the answers, which must not depend on how the bytes are cut up.
    fn hear(bytes: &[u8]) -> (Vec<u8>, Vec<u8>) {
        let whole = Client::new("dumb", Model::Three, false).receive(bytes);
        let (mut client, mut pieces) =
            (Client::new("dumb", Model::Three, false), Received::default());
        for byte in bytes.chunks(1) {
            let Received { text, answers } = client.receive(byte);
            pieces.text.extend(text);
            pieces.answers.extend(answers);
        }
        assert_eq!(whole, pieces);
        (whole.text, whole.answers)
    }

    #[test]
    fn hercules_is_told_the_terminal_type_and_nothing_else() {
        let (text, answers) = hear(b"\xFF\xFD\x18\xFF\xFA\x18\x01\xFF\xF0HI\r\n");
        assert_eq!(answers, b"\xFF\xFB\x18\xFF\xFA\x18\x00dumb\xFF\xF0");
        assert_eq!(text, b"HI\r\n");
    }

    #[test]
    fn simh_may_echo_but_gets_neither_line_mode_nor_binary() {
        let (_, answers) = hear(b"\xFF\xFB\x22\xFF\xFB\x03\xFF\xFB\x01\xFF\xFB\x00\xFF\xFD\x00");
        assert_eq!(answers, b"\xFF\xFE\x22\xFF\xFD\x03\xFF\xFD\x01\xFF\xFE\x00\xFF\xFC\x00");
    }

    #[test]
    fn only_a_change_is_answered_and_an_option_can_come_back() {
        let (_, answers) = hear(b"\xFF\xFC\x01\xFF\xFB\x01\xFF\xFB\x01\xFF\xFC\x01\xFF\xFB\x01");
        assert_eq!(answers, b"\xFF\xFD\x01\xFF\xFE\x01\xFF\xFD\x01");
    }

    #[test]
    fn the_window_is_the_screen() {
        assert_eq!(hear(b"\xFF\xFD\x1F").1, b"\xFF\xFB\x1F\xFF\xFA\x1F\x00\x50\x00\x0C\xFF\xF0");
    }

    #[test]
    fn padding_flow_control_and_commands_are_not_text() {
        let heard =
            hear(b"A\r\0\x7F\x7F\x11\x13\xFF\xFF\xFF\xF9B\xFF\xFA\x27\xFF\xFF\xF0X\xFF\xF0C");
        assert_eq!(heard, (b"A\rBC".to_vec(), Vec::new()));
    }

    #[test]
    fn hercules_gets_the_one_answer_that_it_awaits_from_an_ansi_terminal() {
        // `negotiate` in Hercules 3.13's console.c sends these, and then expects DONT ECHO.
        let opening = b"\xFF\xFD\x18\xFF\xFA\x18\x01\xFF\xF0";
        for (name, answer) in
            [("ANSI", &b"\xFF\xFE\x01"[..]), ("ANSI@0009", b"\xFF\xFE\x01"), ("ansi", b"")]
        {
            let mut client = Client::new(name, Model::Three, false);
            client.receive(opening);
            assert_eq!(client.receive(b"\xFF\xFC\x01").answers, answer);
            assert_eq!(client.receive(b"\xFF\xFC\x01").answers, b"");
        }
    }

    #[test]
    fn parity_is_stripped_from_text_and_padding_but_not_from_commands() {
        // OK, CR, LF, XOFF and DEL with even parity, WILL ECHO, and a DEL that is not doubled.
        let sent = b"\xCF\x4B\x8D\x0A\x93\xFF\xFF\xFF\xFB\x01\xFF\xC3";
        let Received { text, answers } = Client::new("dumb", Model::Three, true).receive(sent);
        assert_eq!((&text[..], &answers[..]), (&b"OK\r\nC"[..], &b"\xFF\xFD\x01"[..]));
        assert_eq!(hear("é".as_bytes()).0, "é".as_bytes());
    }
}
