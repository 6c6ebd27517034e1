//! GREAD, GREADR and GCNTRL.

use super::{Attention, Data, Dcb, Error, Point, Sense, Span, driver::exactly, program::Program};
use crate::LinkError;

/// What Read Cursor sends in place of the character that has the cursor.
const CURSOR: u8 = 0x1A;

/// What GCNTRL does. An address is one of the buffer, as [`Picture`](super::Picture) gives them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Control<'a> {
    /// Stops the buffer. Under continuous refresh the picture goes on.
    Hlt,
    /// Starts the buffer, at the first order from this address on.
    Str(u16),
    /// Lights the lamps of these function keys, and puts out the others.
    Ind(&'a [u8]),
    /// Sounds the alarm.
    Alm,
    /// Stops the buffer, and puts a cursor at this address.
    Ins(u16),
    /// Stops the buffer, and removes the cursor at this address.
    Rmv(u16),
}

impl Dcb {
    /// GCNTRL.
    pub async fn gcntrl(&mut self, control: Control<'_>) -> Result<(), Error> {
        let program = Program::default();
        let program = match control {
            Control::Hlt => program.stop(self.origin()),
            Control::Str(address) => program.start(self.own(address)?),
            Control::Ind(keys) => program.set_indicators(lamps(keys)?),
            Control::Alm => program.alarm(),
            Control::Ins(address) => program.insert_cursor(self.own(address)?),
            Control::Rmv(address) => program.remove_cursor(self.own(address)?),
        };
        self.run(program).await.map(drop)
    }

    /// GREAD BUF: stops the buffer and reads `span`.
    pub async fn gread_buf(&mut self, span: Span) -> Result<Data, Error> {
        self.check(span)?;
        self.run(Program::default().read(span)).await.map(Data)
    }

    /// GREAD STR: reads `span`, and starts the buffer at `start`.
    pub async fn gread_str(&mut self, span: Span, start: u16) -> Result<Data, Error> {
        self.check(span)?;
        self.run(Program::default().read(span).start(self.own(start)?)).await.map(Data)
    }

    /// GREAD CUR: stops the buffer, and reads what comes before the cursor in `span`, or all of it.
    pub async fn gread_cur(&mut self, span: Span) -> Result<Data, Error> {
        self.check(span)?;
        let mut bytes = self.run(Program::default().read_cursor(span)).await?;
        // In the last place, that code may also be data.
        let is_full = bytes.len() == span.length.into();
        if bytes.last() == Some(&CURSOR) && (!is_full || self.gread_fnd(span).await?.is_some()) {
            bytes.pop();
        }
        Ok(Data(bytes))
    }

    /// GREAD FND: stops the buffer, and gives the address of the first cursor in `span`.
    pub async fn gread_fnd(&mut self, span: Span) -> Result<Option<u16>, Error> {
        self.check(span)?;
        // With one byte more, a cursor in the last place also ends the read early.
        let longer = Span { length: span.length + 1, ..span };
        let input = self.run(Program::default().read_cursor(longer).sense()).await?;
        let (passed, &sense) = input.split_last_chunk().ok_or(LinkError::Unexpected)?;
        let is_found = passed.len() <= span.length.into();
        let last_address = self.model().buffer_size() - 1;
        let cursor = usize::from(Sense(sense).address()).checked_sub(1).unwrap_or(last_address);
        Ok(u16::try_from(cursor).ok().filter(|_| is_found))
    }

    /// GREADR MIP: unlocks the keyboards, and gives the key that was waiting. The DCB does this itself
    /// at each attention, so there is seldom one.
    pub async fn greadr_mip(&mut self) -> Result<Option<Attention>, Error> {
        Ok(Attention::of_key(exactly(&self.run(Program::default().read_manual_input()).await?)?))
    }

    /// GREADR XYP: where the beam is. The buffer must have stopped.
    pub async fn greadr_xyp(&mut self) -> Result<Point, Error> {
        Ok(Point::from_bytes(exactly(&self.run(Program::default().read_xy()).await?)?))
    }

    /// GREADR SEN: the sense bytes.
    pub async fn greadr_sen(&mut self) -> Result<Sense, Error> {
        Ok(Sense(exactly(&self.run(Program::default().sense()).await?)?))
    }

    fn own(&self, address: u16) -> Result<u16, Error> {
        self.check(Span { address, length: 1 }).map(|()| address)
    }
}

fn lamps(keys: &[u8]) -> Result<u32, Error> {
    keys.iter().try_fold(0, |lamps, &key| {
        Ok(lamps | 0x8000_0000_u32.checked_shr(key.into()).ok_or(Error::FunctionKey(key))?)
    })
}
