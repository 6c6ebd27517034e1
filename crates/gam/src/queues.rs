//! The GACBs of one DCB: which gets an attention, and which routine has control.

use std::collections::{BTreeMap, VecDeque};

use tracing::debug;

use crate::AttentionError;

/// A change to the ATTNTYP field. A 2260 has one type of attention, which a new GACB takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Attntyp {
    /// `(A,2260)`: takes attentions.
    Add,
    /// `(S,2260)`: leaves them to the GACB next in priority.
    Subtract,
    /// `(R,2260)`: takes attentions.
    Replace,
    /// `SAVE`: remembers whether it takes them.
    Save,
    /// `RESTORE`: goes back to what was remembered.
    Restore,
}

/// Tells the GACBs of a DCB apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Id(u64);

/// The order of the fields is the order of precedence.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    prty: u8,
    specified_at: u64,
}

#[derive(Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "the GACB's fields are independent")]
struct Entry {
    /// Set from SPAR until DAR.
    rank: Option<Rank>,
    has_entry_point: bool,
    /// ATTNTYP, inverted so that the default takes attentions.
    is_masked: bool,
    saved_mask: bool,
    /// Whether its routine has been entered, and has neither returned nor relinquished.
    is_running: bool,
    /// The units whose attentions wait for its routine.
    queue: VecDeque<u8>,
}

impl Entry {
    fn is_active(&self) -> bool {
        self.is_running || !self.queue.is_empty()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Queues {
    entries: BTreeMap<Id, Entry>,
    /// The one queue of all GACBs with no entry point. It also serves until the first SPAR.
    background: VecDeque<u8>,
    defined: u64,
    specified: u64,
}

impl Queues {
    pub fn define(&mut self) -> Id {
        self.defined += 1;
        self.entries.insert(Id(self.defined), Entry::default());
        Id(self.defined)
    }

    pub fn forget(&mut self, id: Id) {
        self.entries.remove(&id);
        self.drop_orphans();
    }

    pub fn route(&mut self, unit: u8) {
        let available = |entry: &&mut Entry| entry.rank.is_some() && !entry.is_masked;
        match self.entries.values_mut().filter(available).max_by_key(|entry| entry.rank) {
            Some(entry) if entry.has_entry_point => entry.queue.push_back(unit),
            None if self.specified > 0 => debug!(unit, "no routine is available for an attention"),
            None if self.background.contains(&unit) => {}
            Some(_) | None => self.background.push_back(unit),
        }
    }

    pub fn specify(&mut self, id: Id, prty: u8) -> Result<(), AttentionError> {
        if self.require_specified(id).is_ok() {
            return Err(AttentionError::AlreadySpecified);
        }
        self.specified += 1;
        self.entry(id).rank = Some(Rank { prty, specified_at: self.specified });
        if self.specified == 1 {
            self.adopt_background(id);
        }
        Ok(())
    }

    pub fn delete(&mut self, id: Id) -> Result<(), AttentionError> {
        self.require_specified(id)?;
        if self.entry(id).is_active() {
            return Err(AttentionError::Active);
        }
        self.entry(id).rank = None;
        self.drop_orphans();
        Ok(())
    }

    pub fn delete_all(&mut self) {
        for entry in self.entries.values_mut() {
            entry.rank = None;
            entry.queue.clear();
        }
        self.background.clear();
    }

    pub fn require_specified(&self, id: Id) -> Result<(), AttentionError> {
        self.rank(id).map(drop).ok_or(AttentionError::NotSpecified)
    }

    pub fn any_specified(&self) -> bool {
        self.entries.values().any(|entry| entry.rank.is_some())
    }

    pub fn set_entry_point(&mut self, id: Id, is_set: bool) {
        self.entry(id).has_entry_point = is_set;
        self.adopt_background(id);
    }

    pub fn set_attntyp(&mut self, id: Id, change: Attntyp) {
        let entry = self.entry(id);
        match change {
            Attntyp::Add | Attntyp::Replace => entry.is_masked = false,
            Attntyp::Subtract => entry.is_masked = true,
            Attntyp::Save => entry.saved_mask = entry.is_masked,
            Attntyp::Restore => entry.is_masked = entry.saved_mask,
        }
    }

    pub fn set_running(&mut self, id: Id, is_running: bool) {
        self.entry(id).is_running = is_running;
    }

    /// Whether a routine of higher priority has work to do.
    pub fn is_interrupted(&self, id: Id) -> bool {
        self.rank(id).is_some_and(|rank| {
            self.entries.values().any(|other| other.rank > Some(rank) && other.is_active())
        })
    }

    /// Takes the attention that the routine is to be entered for, if it may be entered now.
    pub fn enter(&mut self, id: Id) -> Option<u8> {
        if self.is_interrupted(id) {
            return None;
        }
        let entry = self.entries.get_mut(&id)?;
        let unit = entry.queue.pop_front()?;
        entry.is_running = true;
        Some(unit)
    }

    /// Takes the oldest attention from `wanted`, or from any unit.
    pub fn dequeue(&mut self, id: Id, wanted: Option<u8>) -> Option<u8> {
        self.visible_to(id).find_map(|queue| {
            let place = queue.iter().position(|&unit| wanted.is_none_or(|only| only == unit))?;
            queue.remove(place)
        })
    }

    pub fn clear(&mut self, id: Id) {
        self.visible_to(id).for_each(VecDeque::clear);
    }

    fn visible_to(&mut self, id: Id) -> impl Iterator<Item = &mut VecDeque<u8>> {
        let entry = self.entries.entry(id).or_default();
        let background = (!entry.has_entry_point).then_some(&mut self.background);
        [&mut entry.queue].into_iter().chain(background)
    }

    fn adopt_background(&mut self, id: Id) {
        let entry = self.entries.entry(id).or_default();
        if entry.rank.is_some() && entry.has_entry_point {
            entry.queue.append(&mut self.background);
        }
    }

    /// Empties the background queue once no GACB is left to look at it.
    fn drop_orphans(&mut self) {
        let watches = |entry: &Entry| entry.rank.is_some() && !entry.has_entry_point;
        if self.specified > 0 && !self.entries.values().any(watches) {
            self.background.clear();
        }
    }

    fn rank(&self, id: Id) -> Option<Rank> {
        self.entries.get(&id)?.rank
    }

    fn entry(&mut self, id: Id) -> &mut Entry {
        self.entries.entry(id).or_default()
    }
}
