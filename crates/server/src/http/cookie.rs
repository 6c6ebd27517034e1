//! The sign-in cookie, `ID.EXPIRY.SIGNATURE`.
//!
//! It is signed with the token, so it outlasts a restart of the daemon and ends when the token changes.

use std::time::{Duration, SystemTime};

use axum::http::{HeaderMap, HeaderValue, header, uri::Authority};
use hmac::{Hmac, Mac};
use serde::{Deserialize, Serialize};
use sha2::Sha256;

use crate::config::Token;

pub const LIFETIME: Duration = Duration::from_hours(30 * 24);
/// A cookie that holds the token itself, in hex. It is accepted and never issued.
pub const TOKEN_COOKIE: &str = "ibm2848_token";

/// Seconds since 1970.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct UnixTime(u64);

impl UnixTime {
    pub fn expiry_of_cookie_issued(time: SystemTime) -> Self {
        Self(Self::from(time).0.saturating_add(LIFETIME.as_secs()))
    }

    pub fn next(self) -> Self {
        Self(self.0.saturating_add(1))
    }

    pub fn since(self, earlier: SystemTime) -> Duration {
        Duration::from_secs(self.0.saturating_sub(Self::from(earlier).0))
    }
}

impl From<SystemTime> for UnixTime {
    fn from(time: SystemTime) -> Self {
        Self(time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs())
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Session {
    pub id: String,
    pub expiry: UnixTime,
    signature: Vec<u8>,
}

impl Session {
    const ID_LENGTH: usize = 8;

    pub fn random_id() -> Result<String, getrandom::Error> {
        let mut bytes = [0; Self::ID_LENGTH / 2];
        getrandom::fill(&mut bytes).map(|()| hex::encode(bytes))
    }

    pub fn new(token: &Token, id: String, expiry: UnixTime) -> Self {
        let signature = mac(token, &id, expiry).finalize().into_bytes().to_vec();
        Self { id, expiry, signature }
    }

    /// `None` for one that is malformed or has expired. The signature is not checked.
    pub fn parse(value: &str, now: SystemTime) -> Option<Self> {
        let (id, rest) = value.split_once('.').filter(|(id, _)| id.len() == Self::ID_LENGTH)?;
        let (expiry, signature) = rest.split_once('.')?;
        let expiry = expiry.parse().ok().map(UnixTime).filter(|expiry| *expiry > now.into())?;
        Some(Self { id: id.to_owned(), expiry, signature: hex::decode(signature).ok()? })
    }

    pub fn is_signed_with(&self, token: &Token) -> bool {
        mac(token, &self.id, self.expiry).verify_slice(&self.signature).is_ok()
    }

    pub fn value(&self) -> String {
        format!("{}.{}.{}", self.id, self.expiry.0, hex::encode(&self.signature))
    }
}

fn mac(token: &Token, id: &str, UnixTime(expiry): UnixTime) -> Hmac<Sha256> {
    let mac = Hmac::new_from_slice(token.secret()).expect("an HMAC takes a key of any length");
    Mac::chain_update(mac, format!("ibm2848 session {id}.{expiry}"))
}

/// A browser shares cookies between the ports of a machine, so each daemon's has its port in its
/// name. Containers may all listen on the same one, so the port that the browser used is there too.
pub fn name(port: u16, request: &HeaderMap) -> String {
    let host = request.get(header::HOST).and_then(|host| Authority::try_from(host.as_bytes()).ok());
    match host.and_then(|host| host.port_u16()).filter(|outer| *outer != port) {
        Some(outer) => format!("ibm2848_{port}_{outer}"),
        None => format!("ibm2848_{port}"),
    }
}

/// Only the first of that name, so that one request is not many guesses.
pub fn get<'a>(request: &'a HeaderMap, name: &str) -> Option<&'a str> {
    let lists = request.get_all(header::COOKIE).into_iter().map(HeaderValue::as_bytes);
    // Another program's cookie in the same list need not be UTF-8.
    let cookies = lists.flat_map(|list| list.split(|byte| *byte == b';'));
    cookies
        .filter_map(|cookie| str::from_utf8(cookie).ok()?.trim().split_once('='))
        .find_map(|(found, value)| (found == name).then_some(value))
}

/// `Lax` lets a link on another site arrive signed in. No route changes anything on a GET.
pub fn set(name: &str, value: &str, lifetime: Duration, request: &HeaderMap) -> HeaderValue {
    let secure = if is_behind_tls(request) { "; Secure" } else { "" };
    let seconds = lifetime.as_secs();
    HeaderValue::try_from(format!(
        "{name}={value}; Max-Age={seconds}; HttpOnly; SameSite=Lax{secure}"
    ))
    .expect("names and values are letters, digits and punctuation")
}

pub fn remove(name: &str, request: &HeaderMap) -> HeaderValue {
    set(name, "", Duration::ZERO, request)
}

fn is_behind_tls(request: &HeaderMap) -> bool {
    let text = |name: &str| {
        let value = request.get(name).and_then(|value| value.to_str().ok());
        value.unwrap_or_default().replace('"', "").to_ascii_lowercase()
    };
    text("origin").starts_with("https://")
        || text("x-forwarded-proto").starts_with("https")
        || text("forwarded").contains("proto=https")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_session_holds_for_its_token_and_its_lifetime() {
        let (token, now) = (Token::new("sesame").unwrap(), SystemTime::now());
        let (id, expiry) = (Session::random_id().unwrap(), UnixTime::expiry_of_cookie_issued(now));
        let value = Session::new(&token, id, expiry).value();
        let session = Session::parse(&value, now + LIFETIME / 2).unwrap();
        assert!(session.is_signed_with(&token));
        assert!(!session.is_signed_with(&Token::new("barley").unwrap()));
        assert!(!Session { expiry: expiry.next(), ..session }.is_signed_with(&token));
        assert!(Session::parse(&value, now + LIFETIME).is_none());
    }
}
