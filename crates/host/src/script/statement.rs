//! What a line of a script can say, and its plain written form.

use std::fmt;

use ibm2848_btam::{Action, Counts, ErrOpt, OpType};
use ibm2848_code::{Row, Station, Text};

use super::expectation::Expectation;

/// Whom a READ or WRITE polls or addresses.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Target {
    /// The device in hand or, for READ TI, the poll pointer.
    Current,
    Station(Station),
    List {
        name: String,
        position: usize,
    },
}

/// A READ or a WRITE.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Operation {
    pub op_type: OpType,
    pub reset: bool,
    pub target: Target,
    pub row: Option<Row>,
    pub text: Option<Text>,
    /// The length of a read's own area.
    pub length: Option<u16>,
    pub wait: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct DcbOperands {
    /// BUFNO and BUFL.
    pub pool: Option<(u16, u16)>,
    pub dynamic: bool,
    pub erropt: ErrOpt,
}

/// Counts are kept unless a script says otherwise, so that LERPRT has something to show.
impl Default for DcbOperands {
    fn default() -> Self {
        Self { pool: None, dynamic: false, erropt: ErrOpt::E | ErrOpt::C }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Statement {
    Dcb(DcbOperands),
    Lerb(Counts),
    Open,
    Lopen,
    Close,
    Dftrmlst { name: String, wraps: bool, stations: Vec<Station> },
    Chgntry { name: String, position: usize, action: Action },
    Operation(Operation),
    Resetpl,
    Twait,
    Reqbuf(u16),
    Relbuf,
    Trnslate { to_ebcdic: bool },
    Lerprt { clear: bool },
    Expect(Expectation),
    Trace(bool),
    Help(Option<&'static str>),
    Quit,
}

impl Statement {
    /// Whether it says how the last operation ended, and so takes over the judging of that.
    pub const fn judges_ending(&self) -> bool {
        matches!(self, Self::Expect(Expectation::Code(..)))
    }
}

/// IBM's name for an operation, with R for the form with reset.
pub(super) fn name_of(op_type: OpType, reset: bool) -> String {
    format!("{op_type}{}", if reset { "R" } else { "" })
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let target = match &self.target {
            Target::Current => (self.op_type == OpType::ReadInitial).then(|| "'S'".into()),
            Target::Station(station) => Some(station.to_string()),
            Target::List { name, position: 1 } => Some(name.clone()),
            Target::List { name, position } => Some(format!("{name}:{position}")),
        };
        let words = [
            target,
            self.row.map(|row| row.to_string()),
            self.text.as_ref().map(|text| format!("\"{}\"", text.shown())),
            self.length.map(|length| format!("LENGTH={length}")),
            (!self.wait).then(|| "NOWAIT".into()),
        ];
        f.write_str(&name_of(self.op_type, self.reset))?;
        words.iter().flatten().try_for_each(|word| write!(f, " {word}"))
    }
}

impl fmt::Display for DcbOperands {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((count, length)) = self.pool {
            write!(f, "BUFNO={count} BUFL={length} ")?;
        }
        let letters: String = self.erropt.iter_names().map(|(letter, _)| letter).collect();
        write!(f, "{}ERROPT={letters}", if self.dynamic { "BFTEK=D " } else { "" })
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let either = |first: bool, this: &'static str, that| if first { this } else { that };
        match self {
            Self::Dcb(operands) => write!(f, "DCB {operands}"),
            Self::Lerb(Counts { transmissions, data_checks, interventions, time_outs }) => {
                write!(f, "LERB {transmissions} {data_checks} {interventions} {time_outs}")
            }
            Self::Open => f.write_str("OPEN"),
            Self::Lopen => f.write_str("LOPEN"),
            Self::Close => f.write_str("CLOSE"),
            Self::Dftrmlst { name, wraps, stations } => {
                write!(f, "{name} DFTRMLST {}", either(*wraps, "WRAPLST", "OPENLST"))?;
                stations.iter().try_for_each(|station| write!(f, " {station}"))
            }
            Self::Chgntry { name, position, action } => {
                write!(f, "CHGNTRY {name} {position} {action}")
            }
            Self::Operation(operation) => operation.fmt(f),
            Self::Resetpl => f.write_str("RESETPL"),
            Self::Twait => f.write_str("TWAIT"),
            Self::Reqbuf(count) => write!(f, "REQBUF {count}"),
            Self::Relbuf => f.write_str("RELBUF"),
            Self::Trnslate { to_ebcdic } => {
                write!(f, "TRNSLATE {}", either(*to_ebcdic, "RSCI", "SSCI"))
            }
            Self::Lerprt { clear } => write!(f, "LERPRT{}", either(*clear, " CLEAR=YES", "")),
            Self::Expect(expectation) => write!(f, "EXPECT {expectation}"),
            Self::Trace(on) => write!(f, "TRACE {}", either(*on, "ON", "OFF")),
            Self::Help(None) => f.write_str("HELP"),
            Self::Help(Some(verb)) => write!(f, "HELP {verb}"),
            Self::Quit => f.write_str("QUIT"),
        }
    }
}
