//! Which display goes to whom.

use tokio::time::Instant;

use super::{Priority, Table};
use crate::{
    line::{LineHandle, StationHandle},
    operator::pool::{
        status::{Status, Waiting},
        usage::{Availability, Visitor},
    },
};

impl Table {
    pub(super) fn has_any_keyboard(&self) -> bool {
        displays(&self.lines).any(|display| has_keyboard(&display))
    }

    /// Sets a display aside for each visitor in turn, and hands over those that are ready.
    pub(super) fn serve_queue(&mut self, now: Instant) {
        self.displays.values_mut().for_each(|usage| usage.is_wanted = false);
        let (mut position, mut is_any_left) = (0, true);
        for (place @ (priority, client), wanted) in self.queue.clone() {
            let is_specific = wanted.is_some();
            let display = wanted.or_else(|| is_any_left.then(|| self.soonest_available(now))?);
            is_any_left &= display.is_some();
            let visitor = Visitor::new(client, is_specific);
            let waiting = match display.and_then(|display| self.offer(&display, visitor, now)) {
                Some(Availability::Free) => {
                    self.queue.remove(&place);
                    continue;
                }
                Some(Availability::Resetting) => Waiting::Resetting,
                Some(Availability::Delayed(delay)) => Waiting::Delayed(delay),
                _ => {
                    position += 1;
                    let is_present = priority == Priority::Present;
                    Waiting::Queued { position, is_specific, is_present }
                }
            };
            self.clients[&client].status.send_if_modified(|status| {
                let is_new = !matches!(status, Status::Waiting(told) if *told == waiting);
                *status = Status::Waiting(waiting);
                is_new
            });
        }
    }

    /// Brings a display as near to `visitor` as it can come now.
    fn offer(
        &mut self,
        display: &StationHandle,
        visitor: Visitor,
        now: Instant,
    ) -> Option<Availability> {
        let id = display.id();
        loop {
            let usage = self.usage(display);
            let availability = usage.availability(now).filter(|_| !usage.is_wanted)?;
            match availability {
                Availability::Reclaimable { at, .. } if at <= now => self.release(&id, now),
                Availability::NeedsReset => self.begin_reset(&id),
                Availability::Reclaimable { .. }
                | Availability::Resetting
                | Availability::Delayed(_) => {
                    usage.is_wanted = true;
                    usage.wanted_since.get_or_insert(now);
                    return Some(availability);
                }
                Availability::Free => {
                    let client = visitor.arrival;
                    (usage.visitor, usage.wanted_since) = (Some(visitor), None);
                    self.clients.get_mut(&client)?.display = Some(id);
                    return Some(availability);
                }
            }
        }
    }

    fn soonest_available(&self, now: Instant) -> Option<StationHandle> {
        let candidates = displays(&self.lines).filter(has_keyboard).filter_map(|display| {
            let availability = match self.displays.get(&display.id()) {
                Some(usage) => usage.availability(now).filter(|_| !usage.is_wanted)?,
                None => Availability::Free,
            };
            Some((availability, display))
        });
        first_least(candidates, &Availability::Free)
    }

    /// For staff, who share when they must. A display with no keyboard is their last resort.
    pub(super) fn least_used(&self) -> Option<StationHandle> {
        let candidates = displays(&self.lines).map(|display| {
            let usage = self.displays.get(&display.id());
            let has_visitor = usage.is_some_and(|usage| usage.visitor.is_some());
            let present = || usage.into_iter().flat_map(|usage| self.present(usage));
            let typists = present().filter(|client| client.has_typed).count();
            ((!has_keyboard(&display), has_visitor, typists, present().count()), display)
        });
        first_least(candidates, &(false, false, 0, 0))
    }
}

fn displays(lines: &[LineHandle]) -> impl Iterator<Item = StationHandle> {
    lines.iter().flat_map(LineHandle::stations).filter(StationHandle::is_display)
}

fn has_keyboard(display: &StationHandle) -> bool {
    display.description().seat.is_some_and(|seat| seat.keyboard.is_some())
}

/// The first of those with the least rank. There may be thousands, so it stops at an `ideal` one.
fn first_least<R: Ord, T>(candidates: impl Iterator<Item = (R, T)>, ideal: &R) -> Option<T> {
    let mut best: Option<(R, T)> = None;
    for (rank, candidate) in candidates {
        if rank == *ideal {
            return Some(candidate);
        }
        if best.as_ref().is_none_or(|(least, _)| rank < *least) {
            best = Some((rank, candidate));
        }
    }
    best.map(|(_, candidate)| candidate)
}
