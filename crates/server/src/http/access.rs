//! Signing in, and the layers that keep each route to those who may use it.

use std::{
    collections::HashSet,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::SystemTime,
};

use axum::{
    Form,
    extract::{FromRequest, Request, State},
    http::{HeaderMap, StatusCode, header},
    middleware::Next,
    response::{AppendHeaders, Html, IntoResponse, Redirect, Response},
};
use serde::Deserialize;
use tracing::{info, warn};

use super::{
    caller::{Address, Caller, Credential},
    cookie::{self, Session, TOKEN_COOKIE},
    refusal::{Refusal, in_time},
};
use crate::{config::Token, hub::Hub, operator::Role};

/// Beyond this, all are forgotten and have their signatures checked again.
const KNOWN_SESSIONS: usize = 1024;

pub struct Authenticator {
    hub: Arc<Hub>,
    port: u16,
    /// Sessions that have passed before. They do not wait while somebody guesses at the token.
    known: Mutex<HashSet<Session>>,
}

struct WrongCredential;

impl Authenticator {
    pub fn new(hub: Arc<Hub>, port: u16) -> Self {
        Self { hub, port, known: Mutex::default() }
    }

    async fn authenticate(
        &self,
        request: &HeaderMap,
    ) -> Result<Option<Credential>, WrongCredential> {
        let session = cookie::get(request, &cookie::name(self.port, request))
            .and_then(|value| Session::parse(value, SystemTime::now()));
        if let Some(session) = session.as_ref().filter(|session| self.known().contains(session)) {
            return Ok(Some(Credential::Session(session.id.clone())));
        }
        let in_cookie =
            cookie::get(request, TOKEN_COOKIE).and_then(|value| hex::decode(value).ok());
        let offered: Vec<Vec<u8>> =
            bearer(request).map(Vec::from).into_iter().chain(in_cookie).collect();
        let Some(token) = self.hub.access.token() else { return Ok(None) };
        if session.is_none() && offered.is_empty() {
            return Ok(None);
        }

        let signed = session.filter(|session| session.is_signed_with(token));
        let passes = |token: &Token| signed.is_some() || offered.iter().any(|it| token.matches(it));
        if !self.hub.access.check(passes).await {
            return Err(WrongCredential);
        }
        Ok(Some(signed.map_or(Credential::Token, |session| {
            self.remember(&session);
            Credential::Session(session.id)
        })))
    }

    fn remember(&self, session: &Session) {
        let mut known = self.known();
        if known.len() >= KNOWN_SESSIONS {
            known.clear();
        }
        known.insert(session.clone());
    }

    /// Has the browser drop those of our cookies that it has sent.
    fn remove_cookies(&self, request: &HeaderMap) -> HeaderMap {
        let names = [cookie::name(self.port, request), TOKEN_COOKIE.to_owned()];
        let sent = names.iter().filter(|name| cookie::get(request, name).is_some());
        sent.map(|name| (header::SET_COOKIE, cookie::remove(name, request))).collect()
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

/// Gives the request its [`Caller`].
pub async fn identify(
    State(authenticator): State<Arc<Authenticator>>,
    mut request: Request,
    next: Next,
) -> Response {
    let address = Address::of(request.headers(), request.extensions());
    let outcome = authenticator.authenticate(request.headers()).await;
    let mut stale_cookies = HeaderMap::new();
    let credential = outcome.unwrap_or_else(|WrongCredential| {
        warn!(from = %address, "refused a wrong token");
        stale_cookies = authenticator.remove_cookies(request.headers());
        None
    });
    let role = match credential {
        Some(_) => Some(Role::Staff),
        None => authenticator.hub.access.role_without_token(),
    };
    request.extensions_mut().insert(Caller { role, credential, address });
    (stale_cookies, next.run(request).await).into_response()
}

pub async fn require_staff(caller: Caller, request: Request, next: Next) -> Response {
    if caller.role == Some(Role::Staff) { next.run(request).await } else { unauthorized() }
}

/// Admits visitors too.
pub async fn require_role(caller: Caller, request: Request, next: Next) -> Response {
    match caller.role {
        Some(_) => next.run(request).await,
        None if request.uri().path() == "/" => form().await,
        None => unauthorized(),
    }
}

fn unauthorized() -> Response {
    let advice = "send the token as `Authorization: Bearer TOKEN`";
    let refusal = Refusal::new(StatusCode::UNAUTHORIZED, advice);
    ([(header::WWW_AUTHENTICATE, "Bearer")], refusal).into_response()
}

pub async fn form() -> Response {
    form_with("")
}

fn form_with(notice: &'static str) -> Response {
    let policy = "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src data:; \
                  form-action 'self'; frame-ancestors 'none'";
    let headers = [(header::CONTENT_SECURITY_POLICY, policy), (header::WWW_AUTHENTICATE, "Bearer")];
    let page = Html(include_str!("login.html").replace("{notice}", notice));
    (StatusCode::UNAUTHORIZED, headers, page).into_response()
}

#[derive(Deserialize)]
struct Login {
    token: String,
}

/// Exchanges the token from the form for a cookie, which a WebSocket carries too.
pub async fn login(
    State(authenticator): State<Arc<Authenticator>>,
    headers: HeaderMap,
    request: Request,
) -> Result<Response, Refusal> {
    let from = Address::of(&headers, request.extensions());
    let Form(login): Form<Login> =
        in_time(Form::from_request(request, &())).await?.map_err(Refusal::bad_request)?;
    let access = &authenticator.hub.access;
    let is_right = access.check_token(&login.token).await;
    let Some(token) = access.token().filter(|_| is_right) else {
        warn!(%from, "refused a wrong token");
        return Ok(form_with("That is not the token."));
    };
    let session = Session::new(token, SystemTime::now())
        .map_err(|error| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, error))?;
    authenticator.remember(&session);
    info!(target: "audit", %from, session = session.id, "signed in");
    let name = cookie::name(authenticator.port, &headers);
    let cookie = cookie::set(&name, &session.value(), cookie::LIFETIME, &headers);
    Ok((AppendHeaders([(header::SET_COOKIE, cookie)]), Redirect::to("./")).into_response())
}

pub async fn logout(
    State(authenticator): State<Arc<Authenticator>>,
    request: HeaderMap,
) -> Response {
    (authenticator.remove_cookies(&request), Redirect::to("./")).into_response()
}
