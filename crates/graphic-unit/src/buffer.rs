//! The storage that holds the displays' programs. Every address wraps at its end.

use std::collections::BTreeMap;

/// In the digest, a cursor is a value that no byte has.
const CURSOR: u16 = 0x100;

#[derive(Debug, Clone)]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    cursors: Vec<bool>,
    digest: u64,
    /// The bytes that have been typed over since the host wrote them.
    typed: BTreeMap<u16, Typed>,
}

#[derive(Debug, Clone, Copy)]
struct Typed {
    keyboard: usize,
    was: u8,
}

impl Buffer {
    /// `size` is a power of two.
    pub fn new(size: usize) -> Self {
        Self { bytes: vec![0; size], cursors: vec![false; size], digest: 0, typed: BTreeMap::new() }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Stands for the bytes and cursors, so that stores can be seen to have come to nothing.
    pub fn digest(&self) -> u64 {
        self.digest
    }

    /// The address that is `offset` bytes past `address`.
    #[expect(clippy::cast_possible_truncation, reason = "no buffer is larger than 32K")]
    pub fn after(&self, address: u16, offset: u16) -> u16 {
        address.wrapping_add(offset) & (self.bytes.len() - 1) as u16
    }

    pub fn byte(&self, address: u16) -> u8 {
        self.bytes[self.index(address)]
    }

    /// The address's low bit is ignored.
    pub fn pair(&self, address: u16) -> u16 {
        u16::from_be_bytes([self.byte(address & !1), self.byte(address | 1)])
    }

    /// Leaves any cursor where it is.
    pub fn store(&mut self, address: u16, byte: u8) {
        self.typed.remove(&self.after(address, 0));
        self.replace(address, byte);
    }

    /// The address's low bit is ignored.
    pub fn store_pair(&mut self, address: u16, pair: u16) {
        let [first, second] = pair.to_be_bytes();
        self.store(address & !1, first);
        self.store(address | 1, second);
    }

    /// Stores as a channel does, which removes cursors. Gives the address after the last byte.
    pub fn write(&mut self, start: u16, bytes: impl IntoIterator<Item = u8>) -> u16 {
        bytes.into_iter().fold(start, |address, byte| {
            self.store(address, byte);
            self.set_cursor(address, false);
            self.after(address, 1)
        })
    }

    pub fn has_cursor(&self, address: u16) -> bool {
        self.cursors[self.index(address)]
    }

    pub fn set_cursor(&mut self, address: u16, is_there: bool) {
        let index = self.index(address);
        if std::mem::replace(&mut self.cursors[index], is_there) != is_there {
            self.digest ^= scatter(index, CURSOR);
        }
    }

    pub fn move_cursor(&mut self, from: u16, to: u16) {
        self.set_cursor(from, false);
        self.set_cursor(to, true);
    }

    /// Stores a byte that [`undo_typing`](Self::undo_typing) can take back.
    pub fn store_typed(&mut self, keyboard: usize, address: u16, byte: u8) {
        let was = self.replace(address, byte);
        self.typed.entry(address).or_insert(Typed { keyboard, was }).keyboard = keyboard;
    }

    pub fn has_typing(&self, keyboard: usize) -> bool {
        self.typed.values().any(|typed| typed.keyboard == keyboard)
    }

    pub fn undo_typing(&mut self, keyboard: usize) {
        let theirs = self.typed.extract_if(.., |_, typed| typed.keyboard == keyboard);
        for (address, typed) in theirs.collect::<Vec<_>>() {
            self.replace(address, typed.was);
        }
    }

    fn index(&self, address: u16) -> usize {
        self.after(address, 0).into()
    }

    fn replace(&mut self, address: u16, byte: u8) -> u8 {
        let index = self.index(address);
        let was = std::mem::replace(&mut self.bytes[index], byte);
        self.digest ^= scatter(index, was.into()) ^ scatter(index, byte.into());
        was
    }
}

/// Spreads a value and its place over 64 bits, by the finalizer of the `SplitMix64` generator.
fn scatter(index: usize, value: u16) -> u64 {
    let mut bits = (index as u64) << 16 | u64::from(value);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}
