//! Buffer pools.

use crate::{Buffer, Chain, buffer::FreeList};

/// The first word of a chained buffer, where IBM kept the link to the next and the ECB.
const LINK_LENGTH: usize = 4;

/// A buffer length that leaves too little room for text.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("a buffer of {0} bytes is too short: the least is 8")]
pub struct BufferTooShort(u16);

/// A REQBUF that could not be met in full.
#[derive(Debug, thiserror::Error)]
#[error("only {} buffers were free (return code {:02X})", .obtained.buffers().len(), self.code())]
#[non_exhaustive]
pub struct Shortage {
    /// The buffers that were free.
    pub obtained: Chain,
}

impl Shortage {
    /// IBM's return code: 04 if there were some buffers, 08 if there were none.
    pub fn code(&self) -> u8 {
        if self.obtained.buffers().is_empty() { 0x08 } else { 0x04 }
    }
}

/// A pool of buffers of one length. Its clones are the same pool, so line groups can share it.
///
/// A buffer goes back to its pool when it is dropped, so none can leak or be released twice.
///
/// ```
/// use ibm2848_btam::{BufferPool, Text};
///
/// let pool = BufferPool::new(10, 48)?;
/// let mut chain = pool.reqbuf(2)?;
/// chain.put(&Text::parse("HELLO")?)?;
/// assert_eq!(pool.available(), 8);
///
/// chain.relbuf();
/// assert_eq!(pool.available(), 10);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct BufferPool {
    length: usize,
    free: FreeList,
}

impl BufferPool {
    /// BUILD or GETPOOL: `count` buffers (BUFNO) of `length` bytes (BUFL).
    ///
    /// As in BTAM, the length includes a link of four bytes: in a chain, a buffer of 48 holds 44.
    pub fn new(count: u16, length: u16) -> Result<Self, BufferTooShort> {
        if usize::from(length) < 2 * LINK_LENGTH {
            return Err(BufferTooShort(length));
        }
        Ok(Self { length: length.into(), free: FreeList::new(count.into()) })
    }

    /// How many buffers are free.
    pub fn available(&self) -> usize {
        self.free.count()
    }

    /// REQBUF: a chain of `count` empty buffers.
    pub fn reqbuf(&self, count: usize) -> Result<Chain, Shortage> {
        let obtained: Chain = (0..count).map_while(|_| self.take_linked()).collect();
        if obtained.buffers().len() == count { Ok(obtained) } else { Err(Shortage { obtained }) }
    }

    pub(crate) fn take_linked(&self) -> Option<Buffer> {
        self.free.take(self.length - LINK_LENGTH)
    }

    /// A buffer that stands alone needs no link, so text may fill all of it.
    pub(crate) fn take_single(&self) -> Option<Buffer> {
        self.free.take(self.length)
    }
}
