//! The layers that keep each route to those who may use it.

use std::sync::Arc;

use axum::{
    extract::{Request, State},
    http::{HeaderMap, StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use tracing::warn;

use super::{
    authenticator::{Authenticator, Unproven},
    caller::{Address, Caller},
    limit::Permit,
    login,
    refusal::Refusal,
};
use crate::operator::Role;

const SEND_THE_TOKEN: &str = "send the token as `Authorization: Bearer TOKEN`";

/// Gives the request its [`Caller`].
pub async fn identify(
    State(authenticator): State<Arc<Authenticator>>,
    permit: Permit,
    mut request: Request,
    next: Next,
) -> Result<Response, Refusal> {
    let address = Address::of(request.headers(), request.extensions());
    let outcome = authenticator.authenticate(request.headers(), &permit).await;
    if let Err(Unproven::WrongCredential) = outcome {
        warn!(from = %address, "refused a wrong token");
    }
    let stale_cookies = match outcome {
        Ok(_) | Err(Unproven::NoCredential) => HeaderMap::new(),
        Err(_) => authenticator.remove_cookies(request.headers()),
    };
    let role = match outcome {
        Ok(_) => Some(Role::Staff),
        Err(_) => authenticator.access().role_without_token(),
    };
    if role == Some(Role::Staff) {
        permit.count_as_staff()?;
    }
    request.extensions_mut().insert(Caller { role, credential: outcome.ok(), address });
    Ok((stale_cookies, next.run(request).await).into_response())
}

pub async fn require_staff(caller: Caller, request: Request, next: Next) -> Response {
    match caller.role {
        Some(Role::Staff) => next.run(request).await,
        _ => unauthorized(SEND_THE_TOKEN),
    }
}

/// Admits visitors too.
pub async fn require_role(caller: Caller, request: Request, next: Next) -> Response {
    match caller.role {
        Some(_) => next.run(request).await,
        None if request.uri().path() == "/" => login::form().await,
        None => unauthorized(SEND_THE_TOKEN),
    }
}

/// Refuses a request that is still under way, such as a wait, when its sign-in ends.
pub async fn end_with_sign_in(caller: Caller, request: Request, next: Next) -> Response {
    tokio::select! {
        biased;
        () = caller.signed_out() => unauthorized("this sign-in has ended"),
        response = next.run(request) => response,
    }
}

fn unauthorized(reason: &str) -> Response {
    let refusal = Refusal::new(StatusCode::UNAUTHORIZED, reason);
    ([(header::WWW_AUTHENTICATE, "Bearer")], refusal).into_response()
}
