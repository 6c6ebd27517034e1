//! Where a block goes as it arrives: into one area, or through a chain of buffers.

use ibm2848_code::{Ascii8, DeviceAddress};
use tokio::sync::mpsc::UnboundedSender;

use super::terminal_test;
use crate::{Area, Buffer, BufferPool, Cause, Chain, Dcb, ErrOpt, ReturnCode};

/// What dynamic buffering needs.
#[derive(Debug)]
struct Supply {
    pool: BufferPool,
    /// It can hold no more than the pool has.
    posted: UnboundedSender<Buffer>,
    /// A request for a terminal test is not the program's, so its buffers are not posted.
    holds_tests_back: bool,
}

/// The storage of one read.
#[derive(Debug)]
pub(super) struct Input {
    /// The buffers that have not been posted. The last is being filled.
    buffers: Vec<Buffer>,
    supply: Option<Supply>,
    /// The first bytes of the block, which stay known when their buffer has been posted.
    head: Vec<Ascii8>,
    length: usize,
}

impl Input {
    /// Enough to tell a request for a terminal test.
    const HEAD_LENGTH: usize = 7;

    pub fn new(area: Area, dcb: &Dcb, posted: UnboundedSender<Buffer>) -> Result<Self, ReturnCode> {
        let (first, supply) = match (area, &dcb.pool) {
            (Area::Length(length), _) => (Some(Buffer::new(Vec::new(), length)), None),
            (Area::Pool, None) => return Err(ReturnCode::NoPool),
            (Area::Pool, Some(pool)) if dcb.dynamic => {
                let holds_tests_back = dcb.has(ErrOpt::T);
                (pool.take_linked(), Some(Supply { pool: pool.clone(), posted, holds_tests_back }))
            }
            (Area::Pool, Some(pool)) => (pool.take_single(), None),
        };
        let buffers = vec![first.ok_or(ReturnCode::NoBuffer)?];
        Ok(Self { buffers, supply, head: Vec::new(), length: 0 })
    }

    pub fn store(&mut self, byte: Ascii8) -> Result<(), Cause> {
        if self.head.len() < Self::HEAD_LENGTH {
            self.head.push(byte);
        }
        if self.buffers.last().is_none_or(|buffer| buffer.room() == 0) {
            let supply = self.supply.as_ref().ok_or(Cause::AreaFull)?;
            self.buffers.push(supply.pool.take_linked().ok_or(Cause::PoolDry)?);
        }
        let Some(buffer) = self.buffers.last_mut() else { return Err(Cause::AreaFull) };
        buffer.push(byte);
        self.length += 1;
        if buffer.room() == 0
            && let Some(supply) = &self.supply
            && !(supply.holds_tests_back && terminal_test::may_begin_with(&self.head))
        {
            // If the line has been dropped, the buffers go back to the pool.
            self.buffers.drain(..).for_each(|full| drop(supply.posted.send(full)));
        }
        Ok(())
    }

    /// Makes ready for another answer.
    pub fn clear(&mut self) {
        self.buffers.truncate(1);
        self.buffers.iter_mut().for_each(Buffer::clear);
        self.head.clear();
        self.length = 0;
    }

    pub fn has_block(&self) -> bool {
        self.head.first() == Some(&Ascii8::STX)
    }

    /// The device that the block says it is from.
    pub fn device(&self) -> Option<DeviceAddress> {
        let device = DeviceAddress::from_ascii8(*self.head.get(1)?)?;
        (device != DeviceAddress::GENERAL_POLL).then_some(device)
    }

    pub const fn length(&self) -> usize {
        self.length
    }

    /// Lends the buffers that have not been posted.
    pub fn with_chain<T>(&mut self, look: impl FnOnce(&Chain) -> T) -> T {
        let chain: Chain = self.buffers.drain(..).collect();
        let seen = look(&chain);
        self.buffers = chain.into_buffers();
        seen
    }

    pub fn into_chain(self) -> Chain {
        self.buffers.into_iter().collect()
    }
}
