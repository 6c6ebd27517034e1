//! Requests and reports as JSON on a WebSocket.

use std::{fmt::Display, time::Duration};

use axum::extract::ws::{CloseCode, CloseFrame, Message, WebSocket, close_code};
use tokio::time::timeout;

use super::messages::{Report, Request};
use crate::{limits, line::Stopped};

/// A station's views are at least this far apart, however fast its host writes.
pub const FRAME: Duration = Duration::from_millis(16);

/// The close code for a socket whose sign-in has ended: HTTP's 401, in the range for applications.
const SIGNED_OUT: CloseCode = 4401;

pub enum Failure {
    /// The viewer is told why, and may go on.
    Refused(String),
    /// The socket is closed, with the limit that a message has broken.
    Unreadable,
    Ended,
}

impl Failure {
    pub fn refused(reason: impl Display) -> Self {
        Self::Refused(reason.to_string())
    }
}

impl From<Stopped> for Failure {
    fn from(_: Stopped) -> Self {
        Self::Ended
    }
}

pub struct Socket(WebSocket);

impl Socket {
    pub fn new(socket: WebSocket) -> Self {
        Self(socket)
    }

    /// It is safe to cancel.
    pub async fn receive(&mut self) -> Result<Request, Failure> {
        loop {
            let request = match self.0.recv().await.ok_or(Failure::Ended)? {
                Ok(Message::Text(text)) => serde_json::from_str(&text),
                Ok(Message::Binary(bytes)) => serde_json::from_slice(&bytes),
                Ok(Message::Ping(_) | Message::Pong(_) | Message::Close(_)) => continue,
                Err(_) => return Err(Failure::Unreadable),
            };
            return request.map_err(|error| Failure::Refused(format!("No such request: {error}.")));
        }
    }

    pub async fn report(&mut self, report: Report<'_>) -> Result<(), Failure> {
        let json = serde_json::to_string(&report).expect("a report has only strings for keys");
        self.send(Message::Text(json.into())).await
    }

    /// Tells the viewer of a failure, and passes on one that ends the connection.
    pub async fn explain(&mut self, failure: Failure) -> Result<(), Failure> {
        match failure {
            Failure::Refused(message) => self.report(Report::Notice { message: &message }).await,
            Failure::Unreadable => {
                let reason = format!(
                    "send UTF-8 in messages of at most {} bytes",
                    limits::WEB_SOCKET_MESSAGE
                );
                let close = CloseFrame { code: close_code::POLICY, reason: reason.into() };
                self.send(Message::Close(Some(close))).await.and(Err(Failure::Ended))
            }
            Failure::Ended => Err(failure),
        }
    }

    pub async fn close_as_signed_out(mut self) {
        let close = CloseFrame { code: SIGNED_OUT, reason: "this sign-in has ended".into() };
        let _gone = self.send(Message::Close(Some(close))).await;
    }

    async fn send(&mut self, message: Message) -> Result<(), Failure> {
        let sent = timeout(limits::STALL, self.0.send(message)).await;
        sent.ok().and_then(Result::ok).ok_or(Failure::Ended)
    }
}
