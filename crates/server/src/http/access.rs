//! Who may use the HTTP port: nobody through another web site, and with a token only those who have it.

use std::{fmt::Write, net::IpAddr, sync::Arc};

use axum::{
    Form,
    extract::{FromRequest, Request, State},
    http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header, uri::Authority},
    middleware::Next,
    response::{Html, IntoResponse, Redirect, Response},
};
use serde::Deserialize;
use tracing::warn;

use super::refusal::{Refusal, in_time};
use crate::{config::Token, hub::Hub};

const COOKIE: &str = "ibm2848_token";
const LOGIN_PAGE: &str = include_str!("login.html");

const SAFETY_HEADERS: [(HeaderName, &str); 5] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
];

/// `Host` stops a site that has pointed its own name at this machine, and `Origin` stops one that
/// sends its visitor's browser here. A WebSocket's handshake passes through this too.
pub async fn refuse_other_sites(
    State(hub): State<Arc<Hub>>,
    request: Request,
    next: Next,
) -> Response {
    if let Err(reason) = check_site(&hub.hosts, request.headers()) {
        warn!("refused an HTTP request: {reason}");
        return Refusal::new(StatusCode::FORBIDDEN, reason).into_response();
    }
    let mut response = next.run(request).await;
    for (name, value) in SAFETY_HEADERS {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}

fn check_site(names: &[String], headers: &HeaderMap) -> Result<(), String> {
    let text = |name| {
        headers
            .get(name)
            .map(|value| String::from_utf8_lossy(value.as_bytes()).to_ascii_lowercase())
    };
    let is_listed = |site: &Authority| names.iter().any(|name| name == site.host());
    let is_ours = |site: &Authority| {
        site.host() == "localhost"
            || site.host().trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || is_listed(site)
    };
    let excerpt = |text: &str| text.chars().take(100).collect::<String>();

    let host = text(header::HOST);
    if let Some(host) = host.as_ref().filter(|host| !host.parse().is_ok_and(|site| is_ours(&site)))
    {
        return Err(format!(
            "{:?} is not a name of this server: add it to `hosts` (--host) if it should be",
            excerpt(host)
        ));
    }
    let Some(origin) = text(header::ORIGIN) else { return Ok(()) };
    let site = origin.strip_prefix("http://").or_else(|| origin.strip_prefix("https://"));
    // A reverse proxy may have replaced Host, so a listed name is enough.
    let is_same = site.is_some_and(|site| {
        Some(site) == host.as_deref() || site.parse().is_ok_and(|site| is_listed(&site))
    });
    if is_same {
        Ok(())
    } else {
        Err(format!("the site {:?} may not use this server", excerpt(&origin)))
    }
}

pub async fn require_token(State(hub): State<Arc<Hub>>, request: Request, next: Next) -> Response {
    if hub.token.as_ref().is_none_or(|token| has_token(token, request.headers())) {
        return next.run(request).await;
    }
    let challenge = [(header::WWW_AUTHENTICATE, "Bearer")];
    if request.uri().path() == "/" {
        return (challenge, login_page("")).into_response();
    }
    (
        challenge,
        Refusal::new(StatusCode::UNAUTHORIZED, "send the token as `Authorization: Bearer TOKEN`"),
    )
        .into_response()
}

fn has_token(token: &Token, headers: &HeaderMap) -> bool {
    let values = |name| headers.get_all(name).into_iter().filter_map(|value| value.to_str().ok());
    let credentials = values(header::AUTHORIZATION).filter_map(|value| value.split_once(' '));
    let mut bearers = credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
    let cookies = values(header::COOKIE)
        .flat_map(|value| value.split(';'))
        .filter_map(|cookie| cookie.trim().split_once('='));
    let mut ours =
        cookies.filter(|(name, _)| *name == COOKIE).filter_map(|(_, value)| from_hex(value));
    bearers.any(|(_, offered)| token.matches(offered.trim().as_bytes()))
        || ours.any(|offered| token.matches(&offered))
}

#[derive(Deserialize)]
struct Login {
    token: String,
}

/// Turns the token from the form into a cookie, which a WebSocket carries too.
pub async fn login(State(hub): State<Arc<Hub>>, request: Request) -> Result<Response, Refusal> {
    let Form(login): Form<Login> =
        in_time(Form::from_request(request, &())).await?.map_err(Refusal::bad_request)?;
    let offered = login.token.trim();
    if hub.token.as_ref().is_none_or(|token| !token.matches(offered.as_bytes())) {
        warn!("refused a wrong token");
        return Ok(login_page("That is not the token."));
    }
    let cookie = format!("{COOKIE}={}; HttpOnly; SameSite=Strict", to_hex(offered));
    Ok(([(header::SET_COOKIE, cookie)], Redirect::to("./")).into_response())
}

fn login_page(notice: &'static str) -> Response {
    let policy =
        "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'";
    let page = Html(LOGIN_PAGE.replace("{notice}", notice));
    (StatusCode::UNAUTHORIZED, [(header::CONTENT_SECURITY_POLICY, policy)], page).into_response()
}

/// A token may hold characters that a cookie may not.
fn to_hex(text: &str) -> String {
    text.bytes().fold(String::new(), |mut hex, byte| {
        let _infallible = write!(hex, "{byte:02x}");
        hex
    })
}

fn from_hex(hex: &str) -> Option<Vec<u8>> {
    hex.as_bytes()
        .chunks(2)
        .map(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok())
        .collect()
}
