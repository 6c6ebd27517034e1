//! The person's part of a replay, played through the daemon's HTTP routes.

use std::{
    collections::{BTreeMap, BTreeSet},
    io,
    net::SocketAddr,
};

use ibm2848_code::{Station, UnitAddress};
use ibm2848_control_unit::{Key, Keyboard, Position, PrinterState, UnitConfig};
use serde_json::{Value, json};
use ureq::http::{Method, Request};

use super::{Failure, Peer, ReplayError};
use crate::{ExpectedScreen, Step, Trace, step::trimmed};

pub(super) struct Operator {
    agent: ureq::Agent,
    http: SocketAddr,
    token: Option<String>,
    line: String,
    units_off: BTreeSet<UnitAddress>,
    printers_not_ready: BTreeSet<UnitAddress>,
    buffer_parity_error: bool,
    /// What each printer had printed before the replay.
    old_paper: BTreeMap<Station, String>,
}

impl Operator {
    /// Finds the peer's line, checks that it has the trace's units, and puts them as they are at power-on.
    pub fn prepare(peer: &Peer, http: SocketAddr, trace: &Trace) -> Result<Self, ReplayError> {
        let config =
            ureq::Agent::config_builder().http_status_as_error(false).proxy(None).max_redirects(0);
        let mut operator = Self {
            agent: config.timeout_global(Some(peer.patience * 5)).build().new_agent(),
            http,
            token: peer.token.clone(),
            line: String::new(),
            units_off: BTreeSet::new(),
            printers_not_ready: BTreeSet::new(),
            buffer_parity_error: false,
            old_paper: BTreeMap::new(),
        };
        operator.power_on(peer, trace).map_err(|failure| match failure {
            Failure::Differs(problem) => ReplayError::Unsuitable(problem),
            Failure::Other(error) => error,
        })?;
        Ok(operator)
    }

    fn power_on(&mut self, peer: &Peer, trace: &Trace) -> Result<(), Failure> {
        let lines = self.get_json("/api/lines")?;
        let lines = lines.as_array().map_or(&[][..], Vec::as_slice);
        let port = format!(":{}", peer.line.port());
        let by_port = lines
            .iter()
            .find(|line| line["listen"].as_str().is_some_and(|listen| listen.ends_with(&port)));
        let line = by_port.ok_or_else(|| {
            Failure::Differs(format!(
                "no line of the daemon at {} listens on {}",
                self.http, peer.line
            ))
        })?;
        line["name"].as_str().unwrap_or_default().clone_into(&mut self.line);

        if line["attachment"] != trace.attachment.to_string() {
            return Err(Failure::Differs(format!("the trace needs a {} line", trace.attachment)));
        }
        if let Some(unit) = trace.units.iter().find(|unit| !has_unit(line, unit)) {
            let wanted = crate::scribe::unit(unit);
            return Err(Failure::Differs(format!(
                "the trace needs `{wanted}`, which line {:?} does not have",
                self.line
            )));
        }

        self.operate(&Step::BufferParityError(false))?;
        for unit in &trace.units {
            for (display, _) in unit
                .displays()
                .zip(&unit.keyboards)
                .filter(|(_, keyboard)| **keyboard != Keyboard::None)
            {
                self.operate(&Step::Keys(display, [Key::Erase].into_iter().collect()))?;
            }
            if let Some(printer) = unit.printer_station() {
                self.operate(&Step::Printer(printer, PrinterState::Ready))?;
                self.old_paper
                    .insert(printer, self.call(Method::GET, &self.path(printer, "/paper"), None)?);
            }
        }
        Ok(())
    }

    pub fn operate(&mut self, step: &Step) -> Result<(), Failure> {
        let (method, path, body) = match step {
            Step::Keys(at, keys) => {
                (Method::POST, self.path(*at, "/keys"), json!({ "keys": keys.to_string() }))
            }
            Step::Printer(at, state) => {
                set(&mut self.printers_not_ready, at.unit, *state == PrinterState::NotReady);
                (Method::PUT, self.path(*at, "/printer"), json!({ "state": state.to_string() }))
            }
            Step::Power(unit, on) => {
                set(&mut self.units_off, *unit, !on);
                self.faults()
            }
            Step::BufferParityError(error) => {
                self.buffer_parity_error = *error;
                self.faults()
            }
            _ => return Ok(()),
        };
        self.call(method, &path, Some(&body)).map(drop)
    }

    pub fn look(&self, at: Station) -> Result<ExpectedScreen, Failure> {
        if let Some(old) = self.old_paper.get(&at) {
            let paper = self.call(Method::GET, &self.path(at, "/paper"), None)?;
            let rows = trimmed(paper.strip_prefix(old).unwrap_or(&paper).lines());
            return Ok(ExpectedScreen { rows, ..ExpectedScreen::default() });
        }
        let display = self.get_json(&self.path(at, ""))?;
        let rows = display["rows"].as_array().into_iter().flatten().filter_map(Value::as_str);
        let number =
            |name: &str| display["cursor"][name].as_u64().and_then(|number| number.try_into().ok());
        let cursor =
            number("row").zip(number("column")).map(|(row, column)| Position { row, column });
        Ok(ExpectedScreen { rows: trimmed(rows), cursor, locked: display["locked"].as_bool() })
    }

    fn faults(&self) -> (Method, String, Value) {
        let list = |units: &BTreeSet<UnitAddress>| {
            units.iter().map(ToString::to_string).collect::<Vec<_>>()
        };
        let faults = json!({
            "units_off": list(&self.units_off),
            "printers_not_ready": list(&self.printers_not_ready),
            "buffer_parity": u8::from(self.buffer_parity_error),
        });
        (Method::PUT, format!("/api/lines/{}/faults", self.line), faults)
    }

    fn path(&self, station: Station, rest: &str) -> String {
        format!("/api/stations/{}.{}.{}{rest}", self.line, station.unit, station.device)
    }

    fn get_json(&self, path: &str) -> Result<Value, Failure> {
        serde_json::from_str(&self.call(Method::GET, path, None)?)
            .map_err(|error| self.unreachable(error))
    }

    fn call(&self, method: Method, path: &str, body: Option<&Value>) -> Result<String, Failure> {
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

fn set(units: &mut BTreeSet<UnitAddress>, unit: UnitAddress, is_in: bool) {
    if is_in {
        units.insert(unit);
    } else {
        units.remove(&unit);
    }
}

fn has_unit(line: &Value, unit: &UnitConfig) -> bool {
    let keyboards: Vec<String> = unit.keyboards.iter().map(ToString::to_string).collect();
    line["units"].as_array().into_iter().flatten().any(|found| {
        found["address"] == unit.address.to_string()
            && found["model"] == unit.model.number()
            && found["keyboards"] == json!(keyboards)
            && found["cursor"] == unit.cursor.to_string()
            && found["line_addressing"] == unit.line_addressing
            && found["printer"] == unit.printer
    })
}
