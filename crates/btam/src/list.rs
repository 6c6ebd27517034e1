//! Terminal lists: DFTRMLST and CHGNTRY.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use ibm2848_code::{Ascii8, Station};

/// What CHGNTRY does to an entry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// Stop polling or addressing it.
    Skip,
    /// Start again.
    Activate,
}

ibm2848_code::named!(Action { Skip => "SKIP", Activate => "ACTIVATE" });

/// A position that a terminal list does not have.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("there is no entry {position}: the list has {length}, counted from 1")]
pub struct NoSuchEntry {
    position: usize,
    length: usize,
}

/// The stations to poll or address, in order. Its clones are the same list, so
/// [`chgntry`](Self::chgntry) takes effect on a poll that is under way.
///
/// ```
/// use ibm2848_btam::{Action, TerminalList};
///
/// let list = TerminalList::wraplst(["A0A0".parse()?, "A0A1".parse()?]);
/// list.chgntry(1, Action::Skip)?;
/// assert_eq!(list.expansion(), [0xA0, 0xA0, 0x41, 0xA0, 0xA1, 0xA2, 0xFF, 0xFA]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct TerminalList {
    slots: Arc<[Slot]>,
    wraps: bool,
}

#[derive(Debug)]
struct Slot {
    station: Station,
    skipped: AtomicBool,
}

impl TerminalList {
    /// DFTRMLST OPENLST: polling stops after the last entry.
    pub fn openlst(stations: impl IntoIterator<Item = Station>) -> Self {
        let slot = |station| Slot { station, skipped: AtomicBool::new(false) };
        Self { slots: stations.into_iter().map(slot).collect(), wraps: false }
    }

    /// DFTRMLST WRAPLST: polling goes round until a message, an error or RESETPL.
    pub fn wraplst(stations: impl IntoIterator<Item = Station>) -> Self {
        Self { wraps: true, ..Self::openlst(stations) }
    }

    /// The entry at `position`, counted from 1.
    pub fn entry(&self, position: usize) -> Result<Entry, NoSuchEntry> {
        let length = self.slots.len();
        if !(1..=length).contains(&position) {
            return Err(NoSuchEntry { position, length });
        }
        Ok(Entry { list: self.clone(), index: position - 1 })
    }

    /// CHGNTRY: skips or activates the entry at `position`, counted from 1.
    pub fn chgntry(&self, position: usize, action: Action) -> Result<(), NoSuchEntry> {
        self.entry(position).map(|entry| entry.change(action))
    }

    /// The bytes that IBM's macro assembles: two addresses and a control byte for each entry, and
    /// for a wrap list the offset back to its start.
    pub fn expansion(&self) -> Vec<u8> {
        const LAST: u8 = 0x80;
        const SKIP: u8 = 0x40;
        const WRAP: u8 = 0x20;
        let mut bytes = Vec::new();
        for (index, (slot, number)) in self.slots.iter().zip((0..32).cycle().skip(1)).enumerate() {
            let last = index + 1 == self.slots.len();
            let bits = [(last, LAST), (slot.is_skipped(), SKIP), (last && self.wraps, WRAP)];
            let control =
                bits.iter().filter(|(set, _)| *set).fold(number, |all, (_, bit)| all | bit);
            let Station { unit, device } = slot.station;
            bytes.extend([Ascii8::from(unit).0, Ascii8::from(device).0, control]);
        }
        if self.wraps {
            let [low, high, ..] = bytes.len().wrapping_neg().to_le_bytes();
            bytes.extend([high, low]);
        }
        bytes
    }

    pub(crate) fn holds(&self, entry: &Entry) -> bool {
        Arc::ptr_eq(&self.slots, &entry.list.slots)
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry> {
        (1..).map_while(|position| self.entry(position).ok())
    }
}

impl Slot {
    fn is_skipped(&self) -> bool {
        self.skipped.load(Ordering::Relaxed)
    }
}

/// A place in a terminal list: where an operation starts, or where the poll pointer stands.
///
/// A list converts to its first entry, and a [`Station`] to an open list of one.
#[derive(Debug, Clone)]
pub struct Entry {
    list: TerminalList,
    index: usize,
}

impl Entry {
    /// Its position in its list, from 1.
    pub const fn position(&self) -> usize {
        self.index + 1
    }

    /// Its station. The first entry of an empty list has none.
    pub fn station(&self) -> Option<Station> {
        self.list.slots.get(self.index).map(|slot| slot.station)
    }

    pub(crate) fn change(&self, action: Action) {
        self.list.slots[self.index].skipped.store(action == Action::Skip, Ordering::Relaxed);
    }

    /// Moves to the first entry from here on that is not skipped, and gives its station.
    pub(crate) fn seek_active(&mut self) -> Option<Station> {
        let slots = &self.list.slots;
        let wrapped = if self.list.wraps { 0..self.index } else { 0..0 };
        self.index =
            (self.index..slots.len()).chain(wrapped).find(|&at| !slots[at].is_skipped())?;
        self.station()
    }

    /// Moves on by one, to the first after the last. Says whether polling goes on from there.
    pub(crate) fn advance(&mut self) -> bool {
        self.index = (self.index + 1) % self.list.slots.len().max(1);
        self.index > 0 || self.list.wraps
    }

    pub(crate) const fn rewind(&mut self) {
        self.index = 0;
    }
}

impl From<&TerminalList> for Entry {
    fn from(list: &TerminalList) -> Self {
        Self { list: list.clone(), index: 0 }
    }
}

impl From<Station> for Entry {
    fn from(station: Station) -> Self {
        Self::from(&TerminalList::openlst([station]))
    }
}
