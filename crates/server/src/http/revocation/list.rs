//! The sessions that have been signed out, in bounded memory and with none forgotten.

use std::{collections::BTreeMap, time::SystemTime};

use serde::{Deserialize, Serialize};

use crate::{
    http::cookie::{Session, UnixTime},
    limits,
};

/// Its JSON is a stored format.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct List {
    /// Every cookie that expires by this time is revoked. An entry leaves `sessions` only when this
    /// covers it, so that neither a full list nor a clock that was wrong brings a cookie back.
    all_expiring_by: UnixTime,
    /// Each session's id, and the latest expiry that a cookie of it can have.
    sessions: BTreeMap<String, UnixTime>,
}

impl List {
    /// One that revokes every cookie issued up to `time`.
    pub fn of_all_issued_by(time: SystemTime) -> Self {
        Self { all_expiring_by: UnixTime::expiry_of_cookie_issued(time), ..Self::default() }
    }

    pub fn contains(&self, session: &Session) -> bool {
        session.expiry <= self.all_expiring_by || self.sessions.contains_key(&session.id)
    }

    /// The expiry for a cookie that is issued now, which must not be revoked from the start.
    pub fn next_expiry(&self, now: SystemTime) -> UnixTime {
        UnixTime::expiry_of_cookie_issued(now).max(self.all_expiring_by.next())
    }

    pub fn insert(&mut self, session: &Session, now: SystemTime) {
        // The session may have been given a later cookie than this one.
        self.sessions.insert(session.id.clone(), self.next_expiry(now).max(session.expiry));
        self.shorten(now);
    }

    pub fn merge(&mut self, other: Self, now: SystemTime) {
        self.all_expiring_by = self.all_expiring_by.max(other.all_expiring_by);
        for (id, expiry) in other.sessions {
            let latest = self.sessions.entry(id).or_default();
            *latest = expiry.max(*latest);
        }
        self.shorten(now);
    }

    /// Drops the entries that have expired, and the oldest of too many.
    fn shorten(&mut self, now: SystemTime) {
        let mut expiries: Vec<_> = self.sessions.values().copied().collect();
        expiries.sort_unstable();
        let expired = expiries.partition_point(|expiry| *expiry <= now.into());
        let excess = expiries.len().saturating_sub(limits::SIGN_OUTS);
        if let Some(last_dropped) = expiries[..expired.max(excess)].last() {
            self.all_expiring_by = self.all_expiring_by.max(*last_dropped);
        }
        self.sessions.retain(|_, expiry| *expiry > self.all_expiring_by);
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::{config::Token, http::cookie::LIFETIME};

    fn at(second: usize) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_000_000 + second as u64)
    }

    fn issue(list: &List, id: &str, now: SystemTime) -> Session {
        Session::new(&Token::new("sesame").unwrap(), id.to_owned(), list.next_expiry(now))
    }

    #[test]
    fn every_cookie_of_a_session_is_revoked_until_the_last_has_expired() {
        let mut list = List::default();
        let [first, renewed, other] =
            [("a", 0), ("a", 10), ("b", 0)].map(|(id, second)| issue(&list, id, at(second)));
        list.insert(&first, at(20));
        assert!(list.contains(&first) && list.contains(&renewed) && !list.contains(&other));

        list.shorten(at(19) + LIFETIME);
        assert_eq!(list.sessions.len(), 1);
        // The clock may be put back afterwards.
        list.shorten(at(20) + LIFETIME);
        assert!(list.sessions.is_empty() && list.contains(&first) && list.contains(&renewed));
        assert!(!list.contains(&issue(&list, "c", at(0))));
    }

    #[test]
    fn one_sign_out_too_many_ends_the_sign_ins_that_are_older_than_the_oldest() {
        let mut list = List::default();
        let [older, oldest, newer, newest] =
            [("a", 0), ("b", 1), ("c", 2), ("d", 2)].map(|(id, time)| issue(&list, id, at(time)));
        list.insert(&oldest, at(1));
        let others = (1..10_000).map(|id| (id.to_string(), list.next_expiry(at(2))));
        list.merge(List { sessions: others.collect(), ..List::default() }, at(2));
        let revoked = |list: &List| [&older, &oldest, &newer, &newest].map(|it| list.contains(it));
        assert_eq!(revoked(&list), [false, true, false, false]);

        list.insert(&newest, at(3));
        assert_eq!(revoked(&list), [true, true, false, true]);
        assert_eq!(list.sessions.len(), 10_000);
    }
}
