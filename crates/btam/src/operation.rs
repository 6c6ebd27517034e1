//! The operands of READ and WRITE.

use ibm2848_code::{Model, Row};

use crate::{Chain, Entry, OpType};

/// Where a read stores its block: STX, the device's address, the text and ETX, in ASCII-8.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Area {
    /// An area of this many bytes that belongs to no pool.
    Length(usize),
    /// `'S'`: one buffer from the pool or, with dynamic buffering, as many as the block needs.
    Pool,
}

/// An area that holds any block.
impl Default for Area {
    fn default() -> Self {
        Self::Length(Model::Three.positions() + 3)
    }
}

/// What follows the channel program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Finish {
    Nothing,
    /// STX and EOTs, if all went well.
    Reset,
    /// EOTs, however it went.
    Deselect,
}

/// What READ and WRITE have in common.
#[derive(Debug, Clone)]
pub(crate) struct Request {
    pub op_type: OpType,
    /// `None` is `'S'` for READ TI. Operations that address nothing have none either.
    pub entry: Option<Entry>,
    pub row: Option<Row>,
    pub finish: Finish,
    /// Stop after the answer to addressing.
    pub select_only: bool,
    pub may_retry: bool,
}

impl Request {
    const fn new(op_type: OpType, entry: Option<Entry>) -> Self {
        Self {
            op_type,
            entry,
            row: None,
            finish: Finish::Nothing,
            select_only: false,
            may_retry: true,
        }
    }
}

/// A READ, for [`Line::read`](crate::Line::read).
#[derive(Debug, Clone)]
#[must_use]
pub struct Read {
    pub(crate) request: Request,
    pub(crate) area: Area,
}

impl Read {
    fn new(op_type: OpType, entry: Option<Entry>) -> Self {
        Self { request: Request::new(op_type, entry), area: Area::default() }
    }

    /// READ TI: polls from `entry` on until a station has a message.
    pub fn ti(entry: impl Into<Entry>) -> Self {
        Self::new(OpType::ReadInitial, Some(entry.into()))
    }

    /// READ TI with `'S'` for its entry: polls from the poll pointer on. That is the entry which
    /// gave the last message or error, or the one after the last negative answer.
    pub fn ti_s() -> Self {
        Self::new(OpType::ReadInitial, None)
    }

    /// READ TT: acknowledges the message that was read, and reads the next of a general poll.
    pub fn tt() -> Self {
        Self::new(OpType::ReadContinue, None)
    }

    /// READ TP: asks for the last block again.
    pub fn tp() -> Self {
        Self::new(OpType::ReadRepeat, None)
    }

    /// READ TB: reads every position of a screen.
    pub fn tb(entry: impl Into<Entry>) -> Self {
        Self::new(OpType::ReadBuffer, Some(entry.into()))
    }

    /// READ skip: lets the rest of a block go by, after a read that lost data.
    pub fn skip() -> Self {
        Self::new(OpType::ReadSkip, None)
    }

    /// Sets where the block is stored.
    pub fn area(self, area: Area) -> Self {
        Self { area, ..self }
    }

    /// The form with reset (TIR, TTR, TPR, TBR): a block that is read well is acknowledged at once.
    pub fn with_reset(mut self) -> Self {
        self.request.finish = Finish::Reset;
        self
    }

    pub(crate) fn then_deselect(mut self) -> Self {
        self.request.finish = Finish::Deselect;
        self
    }
}

/// A WRITE, for [`Line::write`](crate::Line::write).
///
/// The text is a [`Text`](crate::Text) or a [`Chain`]. It is sent up to its first ETX, and gets one
/// if it has none.
#[derive(Debug)]
#[must_use]
pub struct Write {
    pub(crate) request: Request,
    pub(crate) text: Chain,
}

impl Write {
    const fn new(op_type: OpType, entry: Option<Entry>, text: Chain) -> Self {
        Self { request: Request::new(op_type, entry), text }
    }

    /// WRITE TI: writes from a display's cursor, or to a printer.
    pub fn ti(entry: impl Into<Entry>, text: impl Into<Chain>) -> Self {
        Self::new(OpType::WriteInitial, Some(entry.into()), text.into())
    }

    /// WRITE TL: writes from the start of `row`.
    pub fn tl(entry: impl Into<Entry>, row: Row, text: impl Into<Chain>) -> Self {
        let mut write = Self::new(OpType::WriteAtLine, Some(entry.into()), text.into());
        write.request.row = Some(row);
        write
    }

    /// WRITE TS: erases the screen and writes from its first position.
    pub fn ts(entry: impl Into<Entry>, text: impl Into<Chain>) -> Self {
        Self::new(OpType::WriteErase, Some(entry.into()), text.into())
    }

    /// WRITE TT: sends another block to the device that is selected, or whose message was just read.
    pub fn tt(text: impl Into<Chain>) -> Self {
        Self::new(OpType::WriteContinue, None, text.into())
    }

    /// WRITE TA: acknowledges the message that was read, and deselects.
    pub fn ta() -> Self {
        Self::new(OpType::WritePositive, None, Chain::default())
    }

    /// WRITE TN: deselects. A message that was read stays pending, and comes again.
    pub fn tn() -> Self {
        Self::new(OpType::WriteNegative, None, Chain::default())
    }

    /// The form with reset (TIR, TTR, TLR, TSR): the device is deselected once it has the text.
    pub fn with_reset(mut self) -> Self {
        self.request.finish = Finish::Reset;
        self
    }

    /// Addresses a device for writing, and sends it nothing.
    pub(crate) fn select(entry: impl Into<Entry>, may_retry: bool) -> Self {
        let mut write = Self::ti(entry, Chain::default());
        write.request.select_only = true;
        write.request.may_retry = may_retry;
        write
    }

    /// The addressing of WRITE TS alone, which only a display answers. With no text, it erases nothing.
    pub(crate) fn select_display(entry: impl Into<Entry>, may_retry: bool) -> Self {
        let mut write = Self::select(entry, may_retry);
        write.request.op_type = OpType::WriteErase;
        write
    }

    pub(crate) fn then_deselect(mut self) -> Self {
        self.request.finish = Finish::Deselect;
        self
    }
}
