//! Writes records as the lines of a trace.

use ibm2848_code::local::GraphicModel;
use ibm2848_graphic_unit::{Command, DisplayId, Pen};

use super::{
    Record, Step, meaning,
    notation::{self, place},
    step::station,
};
use crate::{Entry, VERSION, scribe::barred};

/// The lines that open a trace of a unit with so many displays.
pub fn header(model: GraphicModel, displays: usize) -> String {
    format!("trace {VERSION}\n{} displays={displays}\n\n", terminal(model))
}

pub(super) fn terminal(model: GraphicModel) -> &'static str {
    match model {
        GraphicModel::Ibm2250Model1 => "terminal 2250 model=1",
        GraphicModel::Ibm3250 => "terminal 3250",
        _ => "terminal 2250 model=3",
    }
}

/// Writes down a conversation. It must see each command before its ending.
///
/// ```
/// use std::time::Duration;
///
/// use ibm2848_code::{Ebcdic, local::{Ccw, GraphicModel}};
/// use ibm2848_graphic_unit::DisplayId;
/// use ibm2848_trace::graphic::{Record, Scribe, Step};
///
/// let start = Ccw::control(0x27, vec![Ebcdic(0x01), Ebcdic(0x00)]).unwrap();
/// let record = Record::new(Duration::from_millis(1500), Step::Command(DisplayId::ALL[1], start));
/// let entry = Scribe::new(GraphicModel::Ibm2250Model3).record(&record);
/// assert_eq!(entry.text, "> A0A1 START 0100 at=1.500000");
/// assert_eq!(entry.meaning, "start the buffer at 0100");
/// ```
#[derive(Debug, Clone)]
pub struct Scribe {
    model: GraphicModel,
    /// Each display's last command, which gives its ending a meaning.
    commands: [Option<Command>; DisplayId::ALL.len()],
}

impl Scribe {
    /// A scribe at the start of a conversation.
    pub fn new(model: GraphicModel) -> Self {
        Self { model, commands: Default::default() }
    }

    /// Writes a record.
    pub fn record(&mut self, record: &Record) -> Entry {
        self.skip(record);
        let time = record.time.map(|time| format!(" at={}", notation::seconds(time)));
        let rows = match &record.step {
            Step::Picture(_, picture) => barred(&picture.rows()),
            _ => String::new(),
        };
        let text = self.text(&record.step) + &time.unwrap_or_default() + &rows;
        Entry { text, meaning: self.meaning(&record.step) }
    }

    /// Follows a record that is not to be written, so that those after it read right.
    pub fn skip(&mut self, record: &Record) {
        if let Step::Command(id, ccw) = &record.step {
            self.commands[id.index()] = Command::from_code(ccw.code());
        }
    }

    fn text(&self, step: &Step) -> String {
        let (keyword, id, rest) = match step {
            Step::Power(on) => return format!("power A0 {}", if *on { "on" } else { "off" }),
            Step::Attach(id) => ("attach", id, String::new()),
            Step::HangUp(id) => ("hangup", id, String::new()),
            Step::Command(id, ccw) => (">", id, notation::ccw(ccw)),
            Step::Ended(id, ending) => {
                ("<", id, notation::ending(self.commands[id.index()], ending))
            }
            Step::Interrupt(id, status) => ("<", id, format!("interrupt={:02X}", status.bits())),
            Step::Keys(id, keys) => ("keys", id, notation::quoted(&keys.to_string())),
            Step::Pen(id, None) => ("pen", id, "off".to_owned()),
            Step::Pen(id, Some(Pen { at, pressed })) => {
                ("pen", id, place(*at) + if *pressed { " pressed" } else { "" })
            }
            Step::Tap(id, at) => ("tap", id, place(*at)),
            Step::Wipe(id) => ("wipe", id, String::new()),
            Step::Reset(id) => ("reset", id, String::new()),
            Step::Fail(id, check) => ("fault", id, notation::check(*check).to_owned()),
            Step::Picture(id, picture) => ("picture", id, picture.state.to_string()),
        };
        format!("{keyword} {} {}", station(*id), rest.trim_start()).trim_end().to_owned()
    }

    fn meaning(&self, step: &Step) -> String {
        let phrase = match step {
            Step::Command(_, ccw) => return meaning::ccw(self.model, ccw),
            Step::Ended(id, ending) => return meaning::ending(self.commands[id.index()], ending),
            Step::Interrupt(_, status) => meaning::interrupt(*status),
            Step::Attach(_) => "a host connects to the display",
            Step::HangUp(_) => "the host's connection ends",
            Step::Pen(_, None) => "the pen leaves the glass",
            Step::Pen(_, Some(Pen { pressed: false, .. })) => {
                "the pen is held with its switch open"
            }
            Step::Pen(_, Some(_)) => "the pen is held with its switch closed",
            Step::Tap(..) => "the pen is pressed and released",
            Step::Wipe(_) => "what the operator has left is taken back",
            Step::Reset(_) => "the display is reset, and its buffer kept",
            Step::Fail(..) => "a check stops the buffer, or else fails the next command",
            Step::Keys(..) | Step::Power(_) | Step::Picture(..) => "",
        };
        phrase.to_owned()
    }
}
