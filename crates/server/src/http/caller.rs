//! Who has made a request.

use std::{fmt, net::SocketAddr};

use axum::{
    extract::FromRequestParts,
    http::{Extensions, HeaderMap, request::Parts},
};

use super::{
    refusal::{Refusal, extension},
    revocation::SignIn,
};
use crate::operator::{Role, or_never};

/// The other end of a request's connection.
#[derive(Clone, Copy)]
pub struct Peer(pub SocketAddr);

/// Where a request comes from, for the log.
#[derive(Clone)]
pub struct Address {
    peer: Option<SocketAddr>,
    /// What a proxy says, or anyone who cares to. Nothing is decided by it.
    forwarded_for: Option<String>,
}

impl Address {
    pub fn of(headers: &HeaderMap, extensions: &Extensions) -> Self {
        /// The end of the list is what the nearest proxies have added.
        const LONGEST: usize = 100;
        let forwarded = headers.get_all("x-forwarded-for").iter().next_back();
        let forwarded = forwarded.and_then(|value| value.to_str().ok());
        Self {
            peer: extensions.get().map(|Peer(peer)| *peer),
            forwarded_for: forwarded
                .map(|list| list[list.len().saturating_sub(LONGEST)..].to_owned()),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.peer.iter().try_for_each(|peer| peer.fmt(f))?;
        self.forwarded_for.iter().try_for_each(|client| write!(f, " for {client:?}"))
    }
}

/// What has shown a caller to be staff.
#[derive(Clone)]
pub enum Credential {
    Token,
    /// A cookie, whose id was logged when it was issued.
    Session(SignIn),
}

#[derive(Clone)]
pub struct Caller {
    /// `None` for one who is not admitted at all.
    pub role: Option<Role>,
    pub credential: Option<Credential>,
    pub address: Address,
}

impl Caller {
    pub fn sign_in(&self) -> Option<&SignIn> {
        match &self.credential {
            Some(Credential::Session(sign_in)) => Some(sign_in),
            Some(Credential::Token) | None => None,
        }
    }

    /// Returns when the caller's sign-in has ended, and so never for one who has none.
    pub async fn signed_out(&self) {
        or_never(self.sign_in().map(SignIn::ended)).await;
    }
}

impl fmt::Display for Caller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.credential {
            None => self.address.fmt(f),
            Some(Credential::Token) => write!(f, "{} with the token", self.address),
            Some(Credential::Session(sign_in)) => {
                write!(f, "{} in session {}", self.address, sign_in.session.id)
            }
        }
    }
}

impl<S: Sync> FromRequestParts<S> for Caller {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Refusal> {
        extension(parts)
    }
}
