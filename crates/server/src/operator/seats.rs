//! Who sits where. A seat keeps nobody out: it only steers newcomers to another display.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use ibm2848_control_unit::Keyboard;
use tokio::sync::watch;

use crate::line::StationHandle;

/// The people at one display. The lesser of two is the better place for a newcomer.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Company {
    have_typed: usize,
    seated: usize,
}

/// By station id. A display that nobody sits at has no entry.
type Taken = HashMap<String, watch::Sender<Company>>;

#[derive(Clone, Default)]
pub struct Seats(Arc<Mutex<Taken>>);

impl Seats {
    pub fn take(&self, display: StationHandle) -> Seat {
        self.seat(&mut self.lock(), display)
    }

    /// Takes the first free display, or else the least used. One with no keyboard is the last resort.
    pub fn take_best(&self, displays: impl Iterator<Item = StationHandle>) -> Option<Seat> {
        const IDEAL: (bool, Company) = (false, Company { have_typed: 0, seated: 0 });
        let mut taken = self.lock();
        let mut best = None;
        for display in displays {
            let company = taken.get(&display.id()).map(|company| *company.borrow());
            let rank = (display.keyboard() == Some(Keyboard::None), company.unwrap_or_default());
            if best.as_ref().is_none_or(|(best, _)| rank < *best) {
                best = Some((rank, display));
            }
            if rank == IDEAL {
                break;
            }
        }
        best.map(|(_, display)| self.seat(&mut taken, display))
    }

    fn seat(&self, taken: &mut Taken, display: StationHandle) -> Seat {
        let company = taken.entry(display.id()).or_default();
        company.send_modify(|company| company.seated += 1);
        Seat { seats: self.clone(), display, company: company.subscribe(), has_typed: false }
    }

    fn change(&self, display: &StationHandle, change: impl FnOnce(&mut Company)) {
        let (mut taken, id) = (self.lock(), display.id());
        let Some(company) = taken.get(&id) else { return };
        company.send_modify(change);
        if company.borrow().seated == 0 {
            taken.remove(&id);
        }
    }

    fn lock(&self) -> MutexGuard<'_, Taken> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A place at a display, given up when it is dropped.
pub struct Seat {
    seats: Seats,
    display: StationHandle,
    company: watch::Receiver<Company>,
    has_typed: bool,
}

impl Seat {
    pub fn display(&self) -> &StationHandle {
        &self.display
    }

    /// How many others sit at this display.
    pub fn others(&self) -> usize {
        self.company.borrow().seated - 1
    }

    pub fn note_typing(&mut self) {
        if !std::mem::replace(&mut self.has_typed, true) {
            self.seats.change(&self.display, |company| company.have_typed += 1);
        }
    }

    /// Returns when somebody may have come or gone.
    pub async fn changed(&mut self) {
        self.company.changed().await.expect("the sender lives as long as any of its seats");
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        self.seats.change(&self.display, |company| {
            company.seated -= 1;
            company.have_typed -= usize::from(self.has_typed);
        });
    }
}
