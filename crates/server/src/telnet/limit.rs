//! Bounds the number of connections, in such a way that neither silent ones nor those without the
//! token keep staff out.

use tokio::time::Instant;
use tokio_util::sync::CancellationToken;

use crate::{
    limits,
    operator::Role,
    permits::{self, Anonymous, Permits, Rank},
};

/// When room is needed, visitors go before staff, and of either the one who has been silent longest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Standing {
    is_staff: bool,
    typed_at: Option<Instant>,
}

impl Rank for Standing {
    fn yields_to(self, new: Self) -> bool {
        if self.is_staff == new.is_staff {
            self.typed_at.is_none_or(|at| at.elapsed() >= limits::TELNET_IN_USE)
        } else {
            new.is_staff
        }
    }
}

#[derive(Clone)]
pub struct ConnectionLimit {
    /// Connections that are being greeted, or asked for the token.
    anonymous: Permits<Anonymous>,
    sessions: Permits<Standing>,
}

impl ConnectionLimit {
    pub fn new(anonymous: usize, sessions: usize) -> Self {
        Self { anonymous: Permits::new(anonymous), sessions: Permits::new(sessions) }
    }

    pub fn admit(&self) -> Permit {
        let evicted = CancellationToken::new();
        let held = Held::Anonymous { _permit: self.anonymous.admit(&evicted) };
        Permit { sessions: self.sessions.clone(), held, evicted }
    }
}

/// Leave for one connection, given up when it is dropped.
pub struct Permit {
    sessions: Permits<Standing>,
    held: Held,
    /// Cancelled when it has gone to another connection.
    pub evicted: CancellationToken,
}

enum Held {
    Anonymous { _permit: permits::Permit<Anonymous> },
    Session(permits::Permit<Standing>),
}

impl Permit {
    /// Counts the connection among the sessions, and says whether there was room.
    pub fn begin_session(&mut self, role: Role) -> bool {
        let is_staff = role == Role::Staff;
        if let Held::Session(permit) = &mut self.held {
            permit.promote(Standing { is_staff, ..permit.rank() });
            return true;
        }
        let permit = self.sessions.acquire(Standing { is_staff, typed_at: None }, &self.evicted);
        permit.map(|permit| self.held = Held::Session(permit)).is_some()
    }

    pub fn note_key(&mut self) {
        if let Held::Session(permit) = &mut self.held {
            permit.promote(Standing { typed_at: Some(Instant::now()), ..permit.rank() });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn watcher(limit: &ConnectionLimit, role: Role) -> Option<Permit> {
        let mut permit = limit.admit();
        permit.begin_session(role).then_some(permit)
    }

    fn typist(limit: &ConnectionLimit, role: Role) -> Option<Permit> {
        let mut permit = watcher(limit, role)?;
        permit.note_key();
        Some(permit)
    }

    fn evicted<const N: usize>(permits: [&Permit; N]) -> [bool; N] {
        permits.map(|permit| permit.evicted.is_cancelled())
    }

    #[tokio::test(start_paused = true)]
    async fn the_silent_are_evicted_first_and_never_a_typist() {
        for role in [Role::Visitor, Role::Staff] {
            let limit = ConnectionLimit::new(1, 2);
            let (first, silent) = (typist(&limit, role).unwrap(), watcher(&limit, role).unwrap());
            let second = typist(&limit, role).unwrap();
            assert!(watcher(&limit, role).is_none());
            assert_eq!(evicted([&first, &silent, &second]), [false, true, false]);

            tokio::time::advance(limits::TELNET_IN_USE).await;
            assert!(watcher(&limit, role).is_some());
            assert_eq!(evicted([&first, &second]), [true, false]);
        }
    }

    #[tokio::test(start_paused = true)]
    async fn any_visitor_makes_room_for_staff_and_staff_for_nobody_without_the_token() {
        let limit = ConnectionLimit::new(1, 2);
        let [visitor, mut signs_in] = [(); 2].map(|()| typist(&limit, Role::Visitor).unwrap());
        assert!(signs_in.begin_session(Role::Staff));
        let staff = watcher(&limit, Role::Staff).unwrap();
        assert_eq!(evicted([&visitor, &signs_in]), [true, false]);

        tokio::time::advance(limits::TELNET_IN_USE).await;
        let _at_the_prompt = [(); 3].map(|()| limit.admit());
        assert!(watcher(&limit, Role::Visitor).is_none());
        assert_eq!(evicted([&signs_in, &staff]), [false, false]);
    }
}
