//! The routes that sign a browser in and out.

use std::sync::Arc;

use axum::{
    Form,
    extract::{FromRequest, Request, State},
    http::{HeaderMap, StatusCode, header},
    response::{Html, IntoResponse, Redirect, Response},
};
use serde::Deserialize;
use tracing::{info, warn};

use super::{
    authenticator::Authenticator,
    caller::{Address, Caller},
    limit::Permit,
    refusal::{Refusal, in_time},
};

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
    permit: Permit,
    headers: HeaderMap,
    request: Request,
) -> Result<Response, Refusal> {
    permit.count_as_anonymous();
    let from = Address::of(&headers, request.extensions());
    let Form(login): Form<Login> =
        in_time(Form::from_request(request, &())).await?.map_err(Refusal::bad_request)?;
    let access = authenticator.access();
    let is_right = access.check_token(&login.token).await;
    let Some(token) = access.token().filter(|_| is_right) else {
        warn!(%from, "refused a wrong token");
        return Ok(form_with("That is not the token."));
    };
    let session = authenticator
        .sign_in(token, &headers)
        .map_err(|error| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, error))?;
    info!(target: "audit", %from, session = session.id, "signed in");
    let cookie = authenticator.set_cookie(&session, &headers);
    Ok(([(header::SET_COOKIE, cookie)], Redirect::to("./")).into_response())
}

/// Ends the caller's sign-in: every copy of its cookie, and all that is open with one.
pub async fn logout(
    State(authenticator): State<Arc<Authenticator>>,
    caller: Caller,
    request: HeaderMap,
) -> Response {
    if let Some(session) = caller.sign_in().map(|sign_in| &sign_in.session) {
        info!(target: "audit", from = %caller.address, session = session.id, "signed out");
        authenticator.sign_out(session).await;
    }
    (authenticator.remove_cookies(&request), Redirect::to("./")).into_response()
}
