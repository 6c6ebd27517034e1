//! Buffers and chains of them, and their translation between codes.

use std::{
    marker::PhantomData,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use ibm2848_code::{Ascii8, Character, Ebcdic, Text};

/// The storage of a pool's free buffers. Its clones are the same list.
#[derive(Debug, Clone)]
pub(crate) struct FreeList(Arc<Mutex<Vec<Vec<u8>>>>);

impl FreeList {
    pub fn new(count: usize) -> Self {
        Self(Arc::new(Mutex::new(vec![Vec::new(); count])))
    }

    pub fn count(&self) -> usize {
        self.storage().len()
    }

    /// A buffer that comes back to this list when it is dropped.
    pub fn take(&self, capacity: usize) -> Option<Buffer> {
        let bytes = self.storage().pop()?;
        Some(Buffer { bytes, capacity, home: Some(self.clone()) })
    }

    fn storage(&self) -> MutexGuard<'_, Vec<Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// An area of storage, from a pool or of the program's own.
#[derive(Debug)]
pub struct Buffer {
    bytes: Vec<u8>,
    capacity: usize,
    home: Option<FreeList>,
}

impl Buffer {
    /// An area of the program's own.
    pub(crate) const fn new(bytes: Vec<u8>, capacity: usize) -> Self {
        Self { bytes, capacity, home: None }
    }

    /// What it holds, in the code of its chain. A posted buffer holds ASCII-8.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn room(&self) -> usize {
        self.capacity - self.bytes.len()
    }

    pub(crate) fn push(&mut self, byte: Ascii8) {
        self.bytes.push(byte.0);
    }

    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if let Some(home) = &self.home {
            self.bytes.clear();
            home.storage().push(std::mem::take(&mut self.bytes));
        }
    }
}

/// Text that does not fit a chain.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{length} characters do not fit buffers with room for {room}")]
pub struct ChainFull {
    length: usize,
    room: usize,
}

/// Buffers that hold one block between them, in the code `C`.
///
/// A read gives one and a write takes one. Any [`Text`] converts into a chain of one buffer.
#[derive(Debug)]
pub struct Chain<C = Ascii8> {
    buffers: Vec<Buffer>,
    code: PhantomData<C>,
}

impl<C> Chain<C> {
    const fn of(buffers: Vec<Buffer>) -> Self {
        Self { buffers, code: PhantomData }
    }

    /// The buffers, first to last.
    pub fn buffers(&self) -> &[Buffer] {
        &self.buffers
    }

    /// Every byte, in order.
    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.buffers.iter().flat_map(|buffer| buffer.bytes.iter().copied())
    }

    /// Every byte, to be changed in place.
    pub fn bytes_mut(&mut self) -> impl Iterator<Item = &mut u8> {
        self.buffers.iter_mut().flat_map(|buffer| &mut buffer.bytes)
    }

    /// Leaves out the first `count` bytes, as when STX and the address of a message that was read
    /// must not be written.
    pub fn skip(mut self, mut count: usize) -> Self {
        for buffer in &mut self.buffers {
            count -= buffer.bytes.drain(..count.min(buffer.bytes.len())).len();
        }
        self
    }

    /// TRNSLATE: translates every buffer in place.
    ///
    /// ```
    /// use ibm2848_btam::{Chain, RSCI, SSCI, Text};
    ///
    /// let ebcdic = Chain::from(&Text::parse("A1")?).trnslate(RSCI);
    /// assert!(ebcdic.bytes().eq([0xC1, 0xF1]));
    /// assert!(ebcdic.trnslate(SSCI).bytes().eq([0xA1, 0x51]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trnslate<To>(mut self, table: &Table<C, To>) -> Chain<To> {
        self.bytes_mut().for_each(|byte| *byte = (table.translate)(*byte));
        Chain::of(self.buffers)
    }

    /// RELBUF: gives the buffers back to their pool. Dropping the chain does the same.
    pub fn relbuf(self) {}
}

impl Chain {
    /// Adds `text` after what the chain holds. If it does not fit, nothing is added.
    pub fn put(&mut self, text: &Text) -> Result<(), ChainFull> {
        let last_used = self.buffers.iter().rposition(|buffer| !buffer.bytes.is_empty());
        let open = &mut self.buffers[last_used.unwrap_or(0)..];
        let room = open.iter().map(Buffer::room).sum();
        if text.len() > room {
            return Err(ChainFull { length: text.len(), room });
        }
        let mut bytes = text.iter().map(|&character| Ascii8::from(character).0);
        for buffer in open {
            let room = buffer.room();
            buffer.bytes.extend(bytes.by_ref().take(room));
        }
        Ok(())
    }

    /// The text of a block that was read: what stands between the device's address and ETX.
    pub(crate) fn block_text(&self) -> Option<Text> {
        let mut bytes = self.bytes().map(Ascii8);
        bytes.next().filter(|first| *first == Ascii8::STX)?;
        let text = bytes.skip(1).take_while(|byte| *byte != Ascii8::ETX);
        Some(text.filter_map(|byte| Character::stored_for(byte.to_line())).collect())
    }

    pub(crate) fn into_buffers(self) -> Vec<Buffer> {
        self.buffers
    }
}

impl<C> Default for Chain<C> {
    fn default() -> Self {
        Self::of(Vec::new())
    }
}

impl FromIterator<Buffer> for Chain {
    fn from_iter<I: IntoIterator<Item = Buffer>>(buffers: I) -> Self {
        Self::of(buffers.into_iter().collect())
    }
}

fn own_area<C>(bytes: impl Iterator<Item = u8>) -> Chain<C> {
    let bytes: Vec<u8> = bytes.collect();
    let capacity = bytes.len();
    Chain::of(vec![Buffer::new(bytes, capacity)])
}

impl From<&Text> for Chain {
    fn from(text: &Text) -> Self {
        own_area(text.iter().map(|&character| Ascii8::from(character).0))
    }
}

/// The bytes are sent as they are, control characters too.
impl From<&[Ascii8]> for Chain {
    fn from(bytes: &[Ascii8]) -> Self {
        own_area(bytes.iter().map(|byte| byte.0))
    }
}

impl From<&[Ebcdic]> for Chain<Ebcdic> {
    fn from(bytes: &[Ebcdic]) -> Self {
        own_area(bytes.iter().map(|byte| byte.0))
    }
}

/// A table for [`Chain::trnslate`], as ASMTRTAB assembles it.
#[derive(Debug)]
pub struct Table<From, To> {
    translate: fn(u8) -> u8,
    codes: PhantomData<(From, To)>,
}

/// The receiving table: ASCII-8 to EBCDIC.
pub const RSCI: &Table<Ascii8, Ebcdic> =
    &Table { translate: |byte| Ascii8(byte).to_ebcdic().0, codes: PhantomData };

/// The sending table: EBCDIC to ASCII-8.
pub const SSCI: &Table<Ebcdic, Ascii8> =
    &Table { translate: |byte| Ebcdic(byte).to_ascii8().0, codes: PhantomData };
