//! Carries out statements on one line, and prints what comes of them.

use std::{collections::BTreeMap, fmt::Display};

use ibm2848_btam::{
    Area, BufferPool, Chain, Counts, Dcb, Decb, Entry, Line, LineError, LineGroup, OpType, RSCI,
    Read, ReturnCode, SSCI, TerminalList, Write,
};
use ibm2848_code::Ebcdic;
use ibm2848_trace::Scribe;

use super::{
    expectation::Outcome,
    help::help,
    report::{self, Tape},
    statement::{DcbOperands, Operation, Statement, Target, name_of},
};
use crate::{Connection, Error, console::say};

/// Whether there is more to do.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Flow {
    Continue,
    /// An operation was posted with an error. That is a failure unless an EXPECT asks for it.
    EndedInError(LineError),
    Quit,
}

/// The area of the last operation, in the code that it is in now.
#[derive(Debug)]
enum LastArea {
    Ascii8(Chain),
    Ebcdic(Chain<Ebcdic>),
}

#[derive(Debug)]
pub(crate) struct Interpreter<'a> {
    connection: &'a Connection,
    operands: DcbOperands,
    thresholds: Counts,
    pool: Option<BufferPool>,
    group: Option<LineGroup>,
    lists: BTreeMap<String, TerminalList>,
    area: Option<LastArea>,
    /// How the last operation ended, once it has.
    outcome: Option<Outcome>,
    requested: Vec<Chain>,
    tape: Tape,
    scribe: Scribe,
    tracing: bool,
}

fn failed(why: impl Display) -> Error {
    Error::Failed(why.to_string())
}

fn show<T: Display>(lines: impl IntoIterator<Item = T>) -> Result<(), Error> {
    lines.into_iter().try_for_each(|line| say(format_args!("  {line}")))
}

impl<'a> Interpreter<'a> {
    pub fn new(connection: &'a Connection, tracing: bool) -> Self {
        Self {
            connection,
            operands: DcbOperands::default(),
            thresholds: Counts::DEFAULT_THRESHOLDS,
            pool: None,
            group: None,
            lists: BTreeMap::new(),
            area: None,
            outcome: None,
            requested: Vec::new(),
            tape: Tape::default(),
            scribe: Scribe::new(connection.wire),
            tracing,
        }
    }

    /// If `interrupt` comes during a wait, it has the effect of RESETPL. A statement that fails
    /// gives [`Error::Failed`], after which others can still be run.
    pub async fn execute(
        &mut self,
        statement: &Statement,
        interrupt: impl Future<Output = ()>,
    ) -> Result<Flow, Error> {
        match statement {
            Statement::Dcb(operands) => {
                self.close().await?;
                self.operands = *operands;
                let pool = operands.pool.map(|(count, length)| BufferPool::new(count, length));
                self.pool = pool.transpose().map_err(failed)?;
            }
            Statement::Lerb(thresholds) => {
                self.close().await?;
                self.thresholds = *thresholds;
            }
            Statement::Open | Statement::Lopen => {
                self.line().await?.lopen().await.map_err(failed)?;
            }
            Statement::Close => self.close().await?,
            Statement::Dftrmlst { name, wraps, stations } => {
                let define = if *wraps { TerminalList::wraplst } else { TerminalList::openlst };
                let list = define(stations.iter().copied());
                show([report::hex(list.expansion())])?;
                self.lists.insert(name.clone(), list);
            }
            Statement::Chgntry { name, position, action } => {
                self.list(name)?.chgntry(*position, *action).map_err(failed)?;
                show([report::hex(self.list(name)?.expansion())])?;
            }
            Statement::Operation(operation) => {
                self.start(operation).await?;
                if operation.wait {
                    return self.wait(interrupt).await;
                }
            }
            Statement::Resetpl => self.line().await?.resetpl(),
            Statement::Twait => return self.wait(interrupt).await,
            Statement::Reqbuf(count) => self.reqbuf(*count)?,
            Statement::Relbuf => {
                (self.area, self.requested) = (None, Vec::new());
                self.show_pool()?;
            }
            Statement::Trnslate { to_ebcdic } => self.trnslate(*to_ebcdic)?,
            Statement::Lerprt { clear } => {
                let lerb = self.line().await?.lerprt(*clear);
                show([format!(
                    "line 1 totals {}  error thresholds reached {}",
                    lerb.totals, lerb.alarms
                )])?;
            }
            Statement::Expect(expectation) => {
                let missing = || failed("EXPECT needs a READ or WRITE that has ended");
                expectation.check(self.outcome.as_ref().ok_or_else(missing)?).map_err(failed)?;
            }
            Statement::Trace(on) => self.tracing = *on,
            Statement::Help(verb) => show(help(*verb))?,
            Statement::Quit => return Ok(Flow::Quit),
        }
        Ok(Flow::Continue)
    }

    /// CLOSE. A read that nobody waited for may hold a message, so its DECB is shown.
    pub async fn close(&mut self) -> Result<(), Error> {
        let Some(group) = self.group.take() else { return Ok(()) };
        group.close().await.iter().try_for_each(|decb| self.show_decb(decb))
    }

    /// The line, which is opened if it has not been.
    async fn line(&mut self) -> Result<&mut Line, Error> {
        let group = if let Some(group) = self.group.take() { group } else { self.open().await? };
        self.group.insert(group).line(1).map_err(failed)
    }

    async fn open(&self) -> Result<LineGroup, Error> {
        let mut dcb = Dcb::new().erropt(self.operands.erropt).lerb([self.thresholds]);
        if let Some(pool) = &self.pool {
            dcb = dcb.pool(pool);
        }
        if self.operands.dynamic {
            dcb = dcb.dynamic_buffering();
        }
        let tape = self.tape.clone();
        let adapter = self.connection.adapter().await?;
        Ok(dcb.open([adapter.monitor(move |sender, bytes| tape.record(sender, bytes))]).await)
    }

    fn list(&self, name: &str) -> Result<&TerminalList, Error> {
        self.lists.get(name).ok_or_else(|| failed(format_args!("{name} is not defined")))
    }

    async fn start(&mut self, operation: &Operation) -> Result<(), Error> {
        let entry = match &operation.target {
            Target::Current => None,
            Target::Station(station) => Some(Entry::from(*station)),
            Target::List { name, position } => {
                Some(self.list(name)?.entry(*position).map_err(failed)?)
            }
        };
        let area = match operation.length {
            Some(length) => Area::Length(length.into()),
            None if self.pool.is_some() => Area::Pool,
            None => Area::default(),
        };
        (self.area, self.outcome) = (None, None);
        let station = entry.as_ref().and_then(Entry::station).map(|station| format!("{station}: "));
        let name = station.unwrap_or_default() + &name_of(operation.op_type, operation.reset);

        let line = self.line().await?;
        let mut started = issue(line, operation, entry.clone(), area);
        if started == Err(ReturnCode::NotOpened) {
            let code = ReturnCode::NotOpened;
            line.lopen().await.map_err(|why| failed(format_args!("{name}: {code}: {why}")))?;
            started = issue(line, operation, entry, area);
        }
        started.map_err(|code| failed(format_args!("{name} did not start: {code}")))
    }

    async fn wait(&mut self, interrupt: impl Future<Output = ()>) -> Result<Flow, Error> {
        let line = self.line().await?;
        let decb = tokio::select! {
            decb = line.wait() => decb,
            () = interrupt => {
                line.resetpl();
                line.wait().await
            }
        };
        let decb = decb.ok_or_else(|| failed("there is no operation to wait for"))?;
        self.show_decb(&decb)?;
        let error = decb.error();
        self.outcome = Some(Outcome::from(&decb));
        self.area = Some(LastArea::Ascii8(decb.area));
        Ok(error.map_or(Flow::Continue, Flow::EndedInError))
    }

    fn show_decb(&mut self, decb: &Decb) -> Result<(), Error> {
        let transmissions = self.tape.play(&mut self.scribe);
        show(transmissions.into_iter().filter(|_| self.tracing).chain(report::decb(decb)))
    }

    fn reqbuf(&mut self, count: u16) -> Result<(), Error> {
        match self.pool()?.reqbuf(count.into()) {
            Ok(chain) => self.requested.push(chain),
            Err(shortage) => {
                let error = failed(&shortage);
                self.requested.push(shortage.obtained);
                return Err(error);
            }
        }
        self.show_pool()
    }

    fn pool(&self) -> Result<&BufferPool, Error> {
        let missing = "there is no buffer pool: DCB BUFNO=n BUFL=n makes one (return code 0C)";
        self.pool.as_ref().ok_or_else(|| failed(missing))
    }

    fn show_pool(&self) -> Result<(), Error> {
        show([format!("return code 00  free buffers {}", self.pool()?.available())])
    }

    fn trnslate(&mut self, to_ebcdic: bool) -> Result<(), Error> {
        let area = match self.area.take().ok_or_else(|| failed("there is no area to translate"))? {
            LastArea::Ascii8(chain) if to_ebcdic => LastArea::Ebcdic(chain.trnslate(RSCI)),
            LastArea::Ebcdic(chain) if !to_ebcdic => LastArea::Ascii8(chain.trnslate(SSCI)),
            unchanged => unchanged,
        };
        show([match self.area.insert(area) {
            LastArea::Ascii8(chain) => format!("ASCII-8 {}", report::hex(chain.bytes())),
            LastArea::Ebcdic(chain) => format!("EBCDIC {}", report::hex(chain.bytes())),
        }])
    }
}

fn issue(
    line: &mut Line,
    operation: &Operation,
    entry: Option<Entry>,
    area: Area,
) -> Result<(), ReturnCode> {
    let read = |line: &mut Line, read: Read| {
        line.read(if operation.reset { read.with_reset() } else { read }.area(area))
    };
    let write = |line: &mut Line, write: Write| {
        line.write(if operation.reset { write.with_reset() } else { write })
    };
    let text = operation.text.as_ref().map(Chain::from).unwrap_or_default();
    match (operation.op_type, entry, operation.row) {
        (OpType::ReadInitial, Some(entry), _) => read(line, Read::ti(entry)),
        (OpType::ReadInitial, None, _) => read(line, Read::ti_s()),
        (OpType::ReadContinue, ..) => read(line, Read::tt()),
        (OpType::ReadRepeat, ..) => read(line, Read::tp()),
        (OpType::ReadBuffer, Some(entry), _) => read(line, Read::tb(entry)),
        (OpType::ReadSkip, ..) => read(line, Read::skip()),
        (OpType::WriteInitial, Some(entry), _) => write(line, Write::ti(entry, text)),
        (OpType::WriteErase, Some(entry), _) => write(line, Write::ts(entry, text)),
        (OpType::WriteAtLine, Some(entry), Some(row)) => write(line, Write::tl(entry, row, text)),
        (OpType::WriteContinue, ..) => write(line, Write::tt(text)),
        (OpType::WritePositive, ..) => write(line, Write::ta()),
        (OpType::WriteNegative, ..) => write(line, Write::tn()),
        _ => Err(ReturnCode::InvalidOperation),
    }
}
