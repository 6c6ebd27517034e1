//! Keeps other web sites from using a browser against this server.

use std::{net::IpAddr, sync::Arc};

use axum::{
    extract::{Request, State},
    http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header, uri::Authority},
    middleware::Next,
    response::{IntoResponse, Response},
};
use tracing::warn;

use super::refusal::Refusal;
use crate::hub::Hub;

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
