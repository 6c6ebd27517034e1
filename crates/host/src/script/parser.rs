//! From a line to a statement.

use std::collections::BTreeMap;

use ibm2848_btam::{BufferPool, Counts, OpType, Place};
use ibm2848_code::{Model, PRINTER_CAPACITY, Row, Station};

use super::{
    expectation::{Code, Expectation},
    help::verbs,
    statement::{DcbOperands, Operation, Statement, Target},
    words::{Mistake, Words},
};
use crate::station::{one_device, parse_station};

const READS: [&str; 9] = ["TI", "TIR", "TT", "TTR", "TP", "TPR", "TB", "TBR", "SKIP"];
const WRITES: [&str; 10] = ["TI", "TIR", "TT", "TTR", "TL", "TLR", "TS", "TSR", "TA", "TN"];

/// Reads lines in order, and remembers the terminal lists that they define.
#[derive(Debug, Default)]
pub(crate) struct Parser {
    list_lengths: BTreeMap<String, usize>,
}

impl Parser {
    pub fn list_names(&self) -> impl Iterator<Item = &str> {
        self.list_lengths.keys().map(String::as_str)
    }

    /// `None` for a blank line or a comment.
    pub fn parse(&mut self, line: &str) -> Result<Option<Statement>, Mistake> {
        let mut words = Words::new(line);
        let Some(first) = words.next().filter(|word| !word.starts_with('*')) else {
            return Ok(None);
        };
        let statement = match first.as_str() {
            name if name != "HELP" && words.peek().is_some_and(|verb| verb == "DFTRMLST") => {
                self.dftrmlst(name, &mut words)?
            }
            "DFTRMLST" => return Err(words.mistake("put the list's name before DFTRMLST")),
            "READ" => self.operation("READ", &READS, &mut words)?,
            "WRITE" => self.operation("WRITE", &WRITES, &mut words)?,
            "DCB" => dcb(&mut words)?,
            "LERB" => lerb(&mut words)?,
            "OPEN" => Statement::Open,
            "LOPEN" => Statement::Lopen,
            "CLOSE" => Statement::Close,
            "CHGNTRY" => self.chgntry(&mut words)?,
            "RESETPL" => Statement::Resetpl,
            "TWAIT" | "WAIT" => Statement::Twait,
            "REQBUF" if words.peek().is_none() => Statement::Reqbuf(1),
            "REQBUF" => Statement::Reqbuf(words.number("a count")?),
            "RELBUF" => Statement::Relbuf,
            "TRNSLATE" => {
                Statement::Trnslate { to_ebcdic: words.choose(&["RSCI", "SSCI"])? == "RSCI" }
            }
            "LERPRT" => Statement::Lerprt {
                clear: !words.take(&["CLEAR=NO"]) && words.take(&["CLEAR", "CLEAR=YES"]),
            },
            "EXPECT" => Statement::Expect(expectation(&mut words)?),
            "TRACE" => Statement::Trace(words.choose(&["ON", "OFF"])? == "ON"),
            "HELP" | "?" if words.peek().is_none() => Statement::Help(None),
            "HELP" | "?" => Statement::Help(Some(words.choose(&verbs())?)),
            "QUIT" | "EXIT" | "END" => Statement::Quit,
            _ => {
                return Err(
                    words.mistake(format_args!("{first:?} is not a macro: HELP lists them"))
                );
            }
        };
        words.end().map(|()| Some(statement))
    }

    fn dftrmlst(&mut self, name: &str, words: &mut Words<'_>) -> Result<Statement, Mistake> {
        let is_word = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if !is_word || name == "S" || name.parse::<Station>().is_ok() {
            let rule = "use letters and digits, and not S or a station";
            return Err(words.mistake(format_args!("{name:?} cannot name a list: {rule}")));
        }
        words.next();
        let wraps = words.choose(&["OPENLST", "WRAPLST"])? == "WRAPLST";
        let mut stations = vec![station(words)?];
        while words.peek().is_some() {
            stations.push(station(words)?);
        }
        self.list_lengths.insert(name.into(), stations.len());
        Ok(Statement::Dftrmlst { name: name.into(), wraps, stations })
    }

    fn chgntry(&self, words: &mut Words<'_>) -> Result<Statement, Mistake> {
        let name = words.expect("a list's name")?;
        self.check_entry(&name, 1, words)?;
        let position = words.number("a position")?.into();
        self.check_entry(&name, position, words)?;
        Ok(Statement::Chgntry { name, position, action: words.parse("SKIP or ACTIVATE")? })
    }

    fn check_entry(&self, name: &str, position: usize, words: &Words<'_>) -> Result<(), Mistake> {
        match self.list_lengths.get(name) {
            None => Err(words.mistake(format_args!("no DFTRMLST has defined {name:?}"))),
            Some(length) if position > *length => {
                Err(words.mistake(format_args!("{name} has no entry {position}, only {length}")))
            }
            Some(_) => Ok(()),
        }
    }

    fn operation(
        &self,
        verb: &str,
        forms: &[&'static str],
        words: &mut Words<'_>,
    ) -> Result<Statement, Mistake> {
        let form = words.choose(forms)?;
        let plain = form.strip_suffix('R').unwrap_or(form);
        let op_type = format!("{verb} {plain}").parse().map_err(|error| words.mistake(error))?;
        let target = match op_type {
            OpType::ReadInitial if words.take(&["S", "'S'"]) => Target::Current,
            _ if matches!(plain, "TI" | "TB" | "TL" | "TS") => self.target(op_type, words)?,
            _ => Target::Current,
        };
        let reset = plain != form;
        let mut operation =
            Operation { op_type, reset, target, row: None, text: None, length: None, wait: true };
        if verb == "READ" {
            read_options(&mut operation, words)?;
        } else if op_type.has_reset_form() {
            write_operands(&mut operation, words)?;
        }
        Ok(Statement::Operation(operation))
    }

    fn target(&self, op_type: OpType, words: &mut Words<'_>) -> Result<Target, Mistake> {
        let word = words.expect("a station or a list")?;
        let (name, position) = word.split_once(':').unwrap_or((&word, "1"));
        if self.list_lengths.contains_key(name) {
            let position = words.as_number(position, "a position")?.into();
            self.check_entry(name, position, words)?;
            return Ok(Target::List { name: name.into(), position });
        }
        let station = parse_station(&word).map_err(|error| {
            words.mistake(format_args!("{error}; nor has a DFTRMLST defined it"))
        })?;
        if op_type != OpType::ReadInitial {
            one_device(station).map_err(|problem| words.mistake(problem))?;
        }
        Ok(Target::Station(station))
    }
}

fn station(words: &mut Words<'_>) -> Result<Station, Mistake> {
    parse_station(&words.expect("a station")?).map_err(|error| words.mistake(error))
}

fn expectation(words: &mut Words<'_>) -> Result<Expectation, Mistake> {
    let Some(code) = words.peek().and_then(|word| word.parse::<Code>().ok()) else {
        return words.text().map(Expectation::Text);
    };
    words.next();
    let word = words.expect("a byte in hex")?;
    let quoted = || word.strip_prefix("X'")?.strip_suffix('\'');
    let digits = word.strip_prefix("0X").or_else(quoted).unwrap_or(&word);
    let is_byte = digits.len() == 2 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let value = u8::from_str_radix(digits, 16).ok().filter(|_| is_byte).ok_or_else(|| {
        let advice = format!("text that begins with {code} goes in double quotes");
        words.mistake(format_args!("{word:?} is not two hex digits; {advice}"))
    })?;
    Ok(Expectation::Code(code, value))
}

fn read_options(read: &mut Operation, words: &mut Words<'_>) -> Result<(), Mistake> {
    while let Some(word) = words.next() {
        match word.strip_prefix("LENGTH=") {
            Some(length) => read.length = Some(words.as_number(length, "a length")?),
            None if word == "NOWAIT" => read.wait = false,
            None => return Err(words.mistake(format_args!("{word:?} is not LENGTH=n or NOWAIT"))),
        }
    }
    Ok(())
}

/// The macros do not ask what a device is, so text is refused only if none could take it.
fn write_operands(write: &mut Operation, words: &mut Words<'_>) -> Result<(), Mistake> {
    if write.op_type == OpType::WriteAtLine {
        let row = words.expect("a row")?.parse().ok().and_then(Row::new);
        write.row = Some(row.ok_or_else(|| words.mistake("a row is a number from 1 to 12"))?);
    }
    let text = words.text()?;
    let place = write.row.map(Place::Row);
    if let Some(place) = place.or((write.op_type == OpType::WriteErase).then_some(Place::Erased)) {
        place.fit(&text, Model::Three).map_err(|error| words.mistake(error))?;
    } else if text.len() > PRINTER_CAPACITY {
        let most = format_args!(
            "the text is too long: a block holds at most {PRINTER_CAPACITY} characters"
        );
        return Err(words.mistake(most));
    }
    write.text = Some(text);
    Ok(())
}

fn dcb(words: &mut Words<'_>) -> Result<Statement, Mistake> {
    let mut operands = DcbOperands::default();
    let (mut count, mut length) = (None, None);
    while let Some(word) = words.next() {
        match word.split_once('=') {
            Some(("BUFNO", value)) => count = Some(words.as_number(value, "a count")?),
            Some(("BUFL", value)) => {
                let bytes = words.as_number(value, "a length")?;
                BufferPool::new(0, bytes).map_err(|error| words.mistake(error))?;
                length = Some(bytes);
            }
            Some(("BFTEK", "D")) => operands.dynamic = true,
            Some(("ERROPT", letters)) => {
                operands.erropt = letters.parse().map_err(|error| words.mistake(error))?;
            }
            _ => {
                let known = "BUFNO=n, BUFL=n, BFTEK=D or ERROPT=letters";
                return Err(words.mistake(format_args!("{word:?} is not {known}")));
            }
        }
    }
    operands.pool = count.zip(length);
    if operands.pool.is_none() && (operands.dynamic || count.or(length).is_some()) {
        return Err(words.mistake("a pool needs both BUFNO and BUFL"));
    }
    Ok(Statement::Dcb(operands))
}

fn lerb(words: &mut Words<'_>) -> Result<Statement, Mistake> {
    let mut threshold = |name| words.number(name).map(u64::from);
    Ok(Statement::Lerb(Counts {
        transmissions: threshold("the threshold for transmissions")?,
        data_checks: threshold("the threshold for data checks")?,
        interventions: threshold("the threshold for interventions")?,
        time_outs: threshold("the threshold for time-outs")?,
    }))
}
