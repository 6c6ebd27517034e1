//! A client of the page's WebSocket.

use std::{net::TcpStream, time::Instant};

use serde_json::Value;
use tungstenite::{
    Error, HandshakeError, Message, WebSocket, client::IntoClientRequest, protocol::WebSocketConfig,
};

use crate::support::{Daemon, PATIENCE, wait_for};

pub struct Live(pub WebSocket<TcpStream>);

impl Live {
    /// Fails with the status of the refusal.
    pub fn open_with(daemon: &Daemon, headers: &[(&'static str, &str)]) -> Result<Self, u16> {
        let mut request = format!("ws://{}/api/live", daemon.http()).into_client_request().unwrap();
        for (name, value) in headers {
            request.headers_mut().insert(*name, value.parse().unwrap());
        }
        let stream = TcpStream::connect(daemon.http()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let config = WebSocketConfig::default().read_buffer_size(4096);
        match tungstenite::client::client_with_config(request, stream, Some(config)) {
            Ok((socket, _)) => Ok(Self(socket)),
            Err(HandshakeError::Failure(Error::Http(refusal))) => Err(refusal.status().as_u16()),
            Err(error) => panic!("{error}"),
        }
    }

    pub fn open(daemon: &Daemon) -> Self {
        Self::open_with(daemon, &[]).unwrap()
    }

    pub fn send(&mut self, request: &Value) {
        self.0.send(Message::text(request.to_string())).unwrap();
    }

    pub fn read(&mut self) -> Value {
        serde_json::from_slice(&self.0.read().unwrap().into_data()).unwrap()
    }

    /// The next report of this type.
    pub fn next(&mut self, kind: &str) -> Value {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let report = self.read();
            if report["type"] == kind {
                return report;
            }
            assert!(Instant::now() < deadline, "no {kind} came");
        }
    }

    pub fn view_with(&mut self, text: &str) -> Value {
        wait_for(text, || Some(self.next("view")).filter(|view| view.to_string().contains(text)))
    }

    pub fn refusal_of(&mut self, request: &Value) -> String {
        self.send(request);
        self.next("notice")["message"].as_str().unwrap().to_owned()
    }
}
