//! The daemon's HTTP routes for one line.

use std::{io, net::SocketAddr};

use ibm2848_code::Station;
use serde_json::Value;
use ureq::http::{Method, Request};

use super::{Failure, Peer, ReplayError};

pub(crate) struct Routes {
    agent: ureq::Agent,
    http: SocketAddr,
    token: Option<String>,
    /// The line's name.
    pub line: String,
}

impl Routes {
    /// Finds the peer's line, and gives the daemon's description of it as well.
    pub fn find(peer: &Peer, http: SocketAddr) -> Result<(Self, Value), Failure> {
        let config =
            ureq::Agent::config_builder().http_status_as_error(false).proxy(None).max_redirects(0);
        let agent = config.timeout_global(Some(peer.patience * 5)).build().new_agent();
        let mut routes = Self { agent, http, token: peer.token.clone(), line: String::new() };
        let lines = routes.get_json("/api/lines")?;
        let lines = lines.as_array().map_or(&[][..], Vec::as_slice);
        let port = format!(":{}", peer.line.port());
        let by_port = lines
            .iter()
            .find(|line| line["listen"].as_str().is_some_and(|listen| listen.ends_with(&port)));
        let line = by_port.ok_or_else(|| {
            Failure::Differs(format!("no line of the daemon at {http} listens on {}", peer.line))
        })?;
        line["name"].as_str().unwrap_or_default().clone_into(&mut routes.line);
        Ok((routes, line.clone()))
    }

    pub fn faults_path(&self) -> String {
        format!("/api/lines/{}/faults", self.line)
    }

    pub fn path(&self, station: Station, rest: &str) -> String {
        format!("/api/stations/{}.{}.{}{rest}", self.line, station.unit, station.device)
    }

    pub fn get_json(&self, path: &str) -> Result<Value, Failure> {
        serde_json::from_str(&self.call(Method::GET, path, None)?)
            .map_err(|error| self.unreachable(error))
    }

    pub fn call(
        &self,
        method: Method,
        path: &str,
        body: Option<&Value>,
    ) -> Result<String, Failure> {
        let mut request =
            Request::builder().method(method).uri(format!("http://{}{path}", self.http));
        if let Some(token) = &self.token {
            request = request.header("authorization", format!("Bearer {token}"));
        }
        let body = body.map(Value::to_string).unwrap_or_default();
        let request = request
            .header("content-type", "application/json")
            .body(body)
            .map_err(|error| self.unreachable(error))?;
        let mut response = self.agent.run(request).map_err(|error| self.unreachable(error))?;
        let text = response.body_mut().read_to_string().map_err(|error| self.unreachable(error))?;
        if response.status().is_success() {
            return Ok(text);
        }
        let refusal: Value = serde_json::from_str(&text).unwrap_or_default();
        let reason = refusal["error"].as_str().unwrap_or_default().replace(char::is_control, " ");
        Err(Failure::Differs(format!("{path} was refused with {}: {reason}", response.status())))
    }

    fn unreachable(&self, error: impl std::error::Error + Send + Sync + 'static) -> Failure {
        ReplayError::Unreachable {
            what: format!("the HTTP routes at {}", self.http),
            cause: io::Error::other(error),
        }
        .into()
    }
}
