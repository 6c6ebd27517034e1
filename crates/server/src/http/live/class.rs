//! Which WebSocket makes room for which, so that visitors cannot keep anybody out.

use crate::{operator::Role, permits::Rank};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    SilentVisitor,
    Visitor,
    Staff,
}

impl Class {
    /// That of a socket which has just opened.
    pub fn of(role: Role) -> Self {
        match role {
            Role::Staff => Self::Staff,
            Role::Visitor => Self::SilentVisitor,
        }
    }
}

impl Rank for Class {
    fn yields_to(self, new: Self) -> bool {
        self == Self::SilentVisitor || self < new
    }
}

#[cfg(test)]
mod tests {
    use tokio_util::sync::CancellationToken;

    use super::*;
    use crate::permits::Permits;

    #[test]
    fn a_silent_visitor_makes_room_for_anyone_and_any_visitor_for_staff() {
        let permits = Permits::new(2);
        let open = |role| {
            let evicted = CancellationToken::new();
            permits.acquire(Class::of(role), &evicted).map(|permit| (permit, evicted))
        };
        let [mut typist, silent] = [(); 2].map(|()| open(Role::Visitor).unwrap());
        typist.0.promote(Class::Visitor);
        let mut third = open(Role::Visitor).unwrap();
        assert!(silent.1.is_cancelled() && !typist.1.is_cancelled());

        third.0.promote(Class::Visitor);
        assert!(open(Role::Visitor).is_none());
        let staff = [(); 2].map(|()| open(Role::Staff).unwrap());
        assert!(typist.1.is_cancelled() && third.1.is_cancelled());
        assert!(!permits.has_room_for(Class::Staff));
        drop(staff);
        assert!(permits.has_room_for(Class::SilentVisitor));
    }
}
