//! Bounds the number of connections. Staff have room of their own, which nobody else can take.
//!
//! A proxy sends everyone's requests down the same connections, so each request decides afresh
//! where its connection counts.

use std::sync::{Arc, Mutex, PoisonError};

use axum::{
    extract::FromRequestParts,
    http::{StatusCode, request::Parts},
};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio_util::sync::CancellationToken;
use tracing::warn;

use super::refusal::{Refusal, extension};
use crate::{
    limits,
    permits::{self, Anonymous, Permits},
};

#[derive(Clone)]
pub struct ConnectionLimit {
    anonymous: Permits<Anonymous>,
    staff: Arc<Semaphore>,
}

/// Staff have all the connections that they may.
pub struct Full;

impl From<Full> for Refusal {
    fn from(Full: Full) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "too many connections")
    }
}

impl ConnectionLimit {
    pub fn new() -> Self {
        Self {
            anonymous: Permits::new(limits::anonymous_connections()),
            staff: Arc::new(Semaphore::new(limits::HTTP_CONNECTIONS)),
        }
    }

    /// A permit that does not count anywhere yet.
    pub fn permit(&self) -> Permit {
        Permit { limit: self.clone(), held: Arc::default(), evicted: CancellationToken::new() }
    }
}

/// Leave for one connection, which its requests share. It is given up when the last copy is dropped.
#[derive(Clone)]
pub struct Permit {
    limit: ConnectionLimit,
    held: Arc<Mutex<Option<Held>>>,
    /// Cancelled when it has gone to another connection.
    pub evicted: CancellationToken,
}

enum Held {
    Anonymous { _permit: permits::Permit<Anonymous> },
    Staff { _permit: OwnedSemaphorePermit },
}

impl Permit {
    /// Makes it the newest of the anonymous connections, and so the last to be evicted.
    pub fn count_as_anonymous(&self) {
        let mut held = self.held.lock().unwrap_or_else(PoisonError::into_inner);
        // Given up first, or renewing it would evict another.
        *held = None;
        *held = Some(Held::Anonymous { _permit: self.limit.anonymous.admit(&self.evicted) });
    }

    pub fn count_as_staff(&self) -> Result<(), Full> {
        let mut held = self.held.lock().unwrap_or_else(PoisonError::into_inner);
        if !matches!(*held, Some(Held::Staff { .. })) {
            let Ok(permit) = Arc::clone(&self.limit.staff).try_acquire_owned() else {
                warn!("refused an HTTP connection: staff have {} open", limits::HTTP_CONNECTIONS);
                return Err(Full);
            };
            *held = Some(Held::Staff { _permit: permit });
        }
        Ok(())
    }
}

impl<S: Sync> FromRequestParts<S> for Permit {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Refusal> {
        extension(parts)
    }
}
