//! Who is staff: by the token, or by the cookie of a session that has not ended.

use std::{
    collections::HashSet,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::SystemTime,
};

use axum::http::{HeaderMap, HeaderValue, header};

use super::{
    caller::Credential,
    cookie::{self, Session, TOKEN_COOKIE},
    limit::Permit,
    revocation::Revocations,
};
use crate::{config::Token, hub::Hub, operator::Access};

/// Beyond this, all are forgotten and have their signatures checked again.
const KNOWN_SESSIONS: usize = 1024;

pub struct Authenticator {
    hub: Arc<Hub>,
    port: u16,
    /// Sessions that have passed before. They do not wait while somebody guesses at the token.
    known: Mutex<HashSet<Session>>,
    revocations: Revocations,
}

/// Why a request is not from staff.
pub enum Unproven {
    /// It offers nothing, or the daemon asks for nothing.
    NoCredential,
    SignedOut,
    WrongCredential,
}

impl Authenticator {
    pub fn new(hub: Arc<Hub>, port: u16, revocations: Revocations) -> Self {
        Self { hub, port, known: Mutex::default(), revocations }
    }

    pub fn access(&self) -> &Access {
        &self.hub.access
    }

    /// Unless the session is known, the connection is anonymous while this takes its time.
    pub async fn authenticate(
        &self,
        request: &HeaderMap,
        permit: &Permit,
    ) -> Result<Credential, Unproven> {
        let token = self.access().token().ok_or(Unproven::NoCredential)?;
        let mut session = self.session(request);
        // Whatever its signature, or the answer would test a guess at the token with no wait.
        let revoked = session.take_if(|session| self.revocations.contains(session));
        if let Some(known) = session.take_if(|session| self.known().contains(session)) {
            return Ok(Credential::Session(self.revocations.watch(known)));
        }

        permit.count_as_anonymous();
        // A browser that has signed out is not let in by its other cookie.
        let in_cookie = cookie::get(request, TOKEN_COOKIE).filter(|_| revoked.is_none());
        let in_cookie = in_cookie.and_then(|value| hex::decode(value).ok());
        let offered: Vec<Vec<u8>> =
            bearer(request).map(Vec::from).into_iter().chain(in_cookie).collect();
        if session.is_none() && offered.is_empty() {
            return Err(revoked.map_or(Unproven::NoCredential, |_| Unproven::SignedOut));
        }
        let signed = session.filter(|session| session.is_signed_with(token));
        let passes = |token: &Token| signed.is_some() || offered.iter().any(|it| token.matches(it));
        if !self.access().check(passes).await {
            return Err(Unproven::WrongCredential);
        }
        Ok(signed.map_or(Credential::Token, |session| {
            self.remember(&session);
            Credential::Session(self.revocations.watch(session))
        }))
    }

    /// A session for one who has given `token`. A browser that is signed in keeps its id, so that
    /// signing out also ends what it has opened with the earlier cookie.
    pub fn sign_in(&self, token: &Token, request: &HeaderMap) -> Result<Session, getrandom::Error> {
        let id = match self.session(request) {
            Some(old) if old.is_signed_with(token) && !self.revocations.contains(&old) => old.id,
            _ => Session::random_id()?,
        };
        let session = Session::new(token, id, self.revocations.next_expiry());
        self.remember(&session);
        Ok(session)
    }

    pub async fn sign_out(&self, session: &Session) {
        self.revocations.revoke(session).await;
    }

    pub fn set_cookie(&self, session: &Session, request: &HeaderMap) -> HeaderValue {
        cookie::set(&cookie::name(self.port, request), &session.value(), cookie::LIFETIME, request)
    }

    /// Has the browser drop those of our cookies that it has sent.
    pub fn remove_cookies(&self, request: &HeaderMap) -> HeaderMap {
        let names = [cookie::name(self.port, request), TOKEN_COOKIE.to_owned()];
        let sent = names.iter().filter(|name| cookie::get(request, name).is_some());
        sent.map(|name| (header::SET_COOKIE, cookie::remove(name, request))).collect()
    }

    /// The one that the request's cookie claims.
    fn session(&self, request: &HeaderMap) -> Option<Session> {
        Session::parse(cookie::get(request, &cookie::name(self.port, request))?, SystemTime::now())
    }

    fn remember(&self, session: &Session) {
        let mut known = self.known();
        if known.len() >= KNOWN_SESSIONS {
            known.clear();
        }
        known.insert(session.clone());
    }

    fn known(&self) -> MutexGuard<'_, HashSet<Session>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn bearer(request: &HeaderMap) -> Option<&str> {
    let values = request.get_all(header::AUTHORIZATION).into_iter();
    values
        .filter_map(|value| value.to_str().ok()?.split_once(' '))
        .find_map(|(scheme, token)| scheme.eq_ignore_ascii_case("bearer").then(|| token.trim()))
}
