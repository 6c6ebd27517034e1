//! Writes steps as the lines of a trace.

use std::fmt::{self, Write};

use ibm2848_code::{Encoder, Received, Sender, Wire};
use ibm2848_control_unit::{Attachment, UnitConfig, remote::Answer};

use crate::{
    ExpectedScreen, Record, Step, VERSION,
    follower::Follower,
    meaning::{self, Reading, Turn},
    notation,
    record::Kind,
};

/// A step as it stands in a trace, and what it means.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The step. Empty for a remark that is no step.
    pub text: String,
    /// The step in words. Empty when the text speaks for itself.
    pub meaning: String,
}

impl Entry {
    /// A comment, which a replay passes over. `text` is kept to one line.
    pub fn remark(text: &str) -> Self {
        Self { text: String::new(), meaning: text.replace(char::is_control, " ") }
    }
}

/// The step, with its meaning as a comment.
impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.text.as_str(), self.meaning.as_str()) {
            (text, "") => f.write_str(text),
            ("", meaning) => write!(f, "# {meaning}"),
            (text, meaning) => write!(f, "{text:<40}  # {meaning}"),
        }
    }
}

/// The lines that open a trace of this installation.
pub fn header(wire: Wire, attachment: Attachment, units: &[UnitConfig]) -> String {
    let mut lines = vec![format!("trace {VERSION}")];
    lines.push(match (attachment, wire.parity()) {
        (Attachment::Local, _) => format!("attachment {attachment}"),
        (Attachment::Remote, Some(parity)) => format!("wire {wire} parity={parity}"),
        (Attachment::Remote, None) => format!("wire {wire}"),
    });
    lines.extend(units.iter().map(unit));
    lines.join("\n") + "\n\n"
}

pub(crate) fn unit(unit: &UnitConfig) -> String {
    let yes_or_no = |installed| if installed { "yes" } else { "no" };
    let all_alike = unit.keyboards.windows(2).all(|pair| pair[0] == pair[1]);
    let named = if all_alike { 1 } else { unit.keyboards.len() };
    let keyboards: Vec<String> =
        unit.keyboards.iter().take(named).map(ToString::to_string).collect();
    format!(
        "unit {} model={} displays={} keyboard={} cursor={} line-addressing={} printer={}",
        unit.address,
        unit.model,
        unit.keyboards.len(),
        keyboards.join(","),
        unit.cursor,
        yes_or_no(unit.line_addressing),
        yes_or_no(unit.printer),
    )
}

/// Writes down a conversation. It must see every transmission, in order.
///
/// ```
/// use ibm2848_code::{Sender, Wire};
///
/// let mut scribe = ibm2848_trace::Scribe::new(Wire::Ascii8);
/// let entry = scribe.bytes(Sender::Host, &[0x04, 0x04, 0x04, 0xA0, 0xFF, 0x40]);
/// assert_eq!(entry.text, "> EOT*3 A0 FF POLL");
/// assert_eq!(entry.meaning, "general poll of unit A0");
/// ```
#[derive(Debug, Clone)]
pub struct Scribe {
    wire: Wire,
    follower: Follower,
    turn: Turn,
}

impl Scribe {
    /// A scribe at the start of a conversation.
    pub fn new(wire: Wire) -> Self {
        Self { wire, follower: Follower::new(wire.carries_lrc()), turn: Turn::Nothing }
    }

    /// Writes a transmission that is given as the bytes on the wire.
    pub fn bytes(&mut self, sender: Sender, bytes: &[u8]) -> Entry {
        let characters: Vec<Received> =
            bytes.iter().map(|byte| self.wire.decode(sender, *byte)).collect();
        self.transmission(sender, &characters)
    }

    /// Writes what a [`Recorder`](crate::Recorder) has kept.
    pub fn record(&mut self, record: &Record) -> Entry {
        match &record.0 {
            Kind::Heard(characters) => self.transmission(Sender::Host, characters),
            Kind::Answered(answer) => self.answer(answer),
            Kind::Silence => self.transmission(Sender::ControlUnit, &[]),
            Kind::IdlePolls(1) => Entry::remark("1 more idle poll"),
            Kind::IdlePolls(count) => Entry::remark(&format!("{count} more idle polls")),
            Kind::Other(step) => self.step(step),
        }
    }

    /// Follows a record that is not to be written, so that those after it read right.
    pub fn skip(&mut self, record: &Record) {
        if !matches!(&record.0, Kind::Other(step) if **step != Step::HangUp(None)) {
            self.record(record);
        }
    }

    /// Writes any step.
    pub fn step(&mut self, step: &Step) -> Entry {
        let on_or_off = |on: bool| if on { "on" } else { "off" };
        let (text, meaning) = match step {
            Step::Transmission(sender, characters) => {
                return self.transmission(*sender, characters);
            }
            Step::HangUp(station) => {
                self.follower.reset();
                self.turn = Turn::Nothing;
                let text = station
                    .map_or_else(|| "hangup".to_owned(), |station| format!("hangup {station}"));
                (text, "the host's connection ends".to_owned())
            }
            Step::Keys(station, keys) => (format!("keys {station} \"{keys}\""), String::new()),
            Step::Printer(station, state) => (format!("printer {station} {state}"), String::new()),
            Step::Power(unit, on) => (format!("power {unit} {}", on_or_off(*on)), String::new()),
            Step::BufferParityError(on) => {
                (format!("buffer-parity-error {}", on_or_off(*on)), String::new())
            }
            Step::Screen(station, screen) => {
                (format!("screen {station}{}", screen_text(screen)), String::new())
            }
            Step::Paper(station, lines) => {
                (format!("paper {station}{}", barred(lines)), String::new())
            }
            Step::Attach(station) => {
                (format!("attach {station}"), "a host connects to the device".to_owned())
            }
            Step::Command(station, ccw) => {
                (format!("> {station} {}", notation::ccw(ccw)), meaning::ccw(ccw))
            }
            Step::Ended(station, ending) => (
                format!("< {station} {}", notation::ending(ending)),
                meaning::ending(ending).to_owned(),
            ),
            Step::Interrupt(station, status) => (
                format!("< {station} interrupt={:02X}", status.bits()),
                meaning::interrupt(*status).to_owned(),
            ),
        };
        Entry { text, meaning }
    }

    fn answer(&mut self, answer: &Answer) -> Entry {
        // Through `ascii8` or `ascii` and back adds the LRC where there is one, and keeps NAK a NAK.
        let wire = if self.wire.carries_lrc() { self.wire } else { Wire::Ascii8 };
        let (mut bytes, mut characters) = (Vec::new(), Vec::new());
        Encoder::new(wire, Sender::ControlUnit).encode_all(answer.characters(), &mut bytes);
        wire.decode_all(Sender::ControlUnit, &bytes, &mut characters);
        self.transmission(Sender::ControlUnit, &characters)
    }

    pub(crate) fn transmission(&mut self, sender: Sender, characters: &[Received]) -> Entry {
        let arrow = if sender == Sender::Host { '>' } else { '<' };
        if characters.is_empty() {
            return Entry { text: format!("{arrow} silence"), meaning: "no answer".to_owned() };
        }
        let mut reading = Reading::new(sender, &mut self.turn);
        let mut parts = Vec::with_capacity(characters.len());
        for &received in characters {
            let role = self.follower.follow(sender, received);
            reading.take(received, role, self.follower.selection);
            parts.push((received, role));
        }
        let opened_sequence = characters.iter().any(|received| received.character.opens_sequence());
        Entry {
            text: format!("{arrow} {}", notation::transmission(&parts)),
            meaning: reading.finish(opened_sequence),
        }
    }
}

/// All that follows `screen STATION`.
pub(crate) fn screen_text(screen: &ExpectedScreen) -> String {
    let cursor = screen.cursor.map(|cursor| format!(" cursor={},{}", cursor.row, cursor.column));
    let lock = screen.locked.map(|locked| if locked { " locked" } else { " unlocked" });
    format!("{}{}{}", cursor.unwrap_or_default(), lock.unwrap_or_default(), barred(&screen.rows))
}

pub(crate) fn barred(rows: &[String]) -> String {
    rows.iter().fold(String::new(), |mut text, row| {
        let _infallible = write!(text, "\n|{row}");
        text
    })
}
