//! The person's part of a replay, played through the daemon's HTTP routes.

use std::{
    collections::{BTreeMap, BTreeSet},
    net::SocketAddr,
};

use ibm2848_code::{Station, UnitAddress};
use ibm2848_control_unit::{Key, Keyboard, Position, PrinterState, UnitConfig};
use serde_json::{Value, json};
use ureq::http::Method;

use super::{Failure, Peer, ReplayError, routes::Routes};
use crate::{ExpectedScreen, Step, Trace, step::trimmed};

pub(super) struct Operator {
    routes: Routes,
    units_off: BTreeSet<UnitAddress>,
    printers_not_ready: BTreeSet<UnitAddress>,
    buffer_parity_error: bool,
    /// What each printer had printed before the replay.
    old_paper: BTreeMap<Station, String>,
}

impl Operator {
    /// Finds the peer's line, checks that it has the trace's units, and puts them as they are at power-on.
    pub fn prepare(peer: &Peer, http: SocketAddr, trace: &Trace) -> Result<Self, ReplayError> {
        let (routes, line) = Routes::find(peer, http).map_err(Failure::before_steps)?;
        let (units_off, printers_not_ready, buffer_parity_error, old_paper) = Default::default();
        let mut operator =
            Self { routes, units_off, printers_not_ready, buffer_parity_error, old_paper };
        operator.power_on(&line, trace).map_err(Failure::before_steps)?;
        Ok(operator)
    }

    fn power_on(&mut self, line: &Value, trace: &Trace) -> Result<(), Failure> {
        if line["attachment"] != trace.attachment.to_string() {
            return Err(Failure::Differs(format!("the trace needs a {} line", trace.attachment)));
        }
        if let Some(unit) = trace.units.iter().find(|unit| !has_unit(line, unit)) {
            let wanted = crate::scribe::unit(unit);
            return Err(Failure::Differs(format!(
                "the trace needs `{wanted}`, which line {:?} does not have",
                self.routes.line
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
                self.old_paper.insert(
                    printer,
                    self.routes.call(Method::GET, &self.routes.path(printer, "/paper"), None)?,
                );
            }
        }
        Ok(())
    }

    pub fn operate(&mut self, step: &Step) -> Result<(), Failure> {
        let (method, path, body) = match step {
            Step::Keys(at, keys) => {
                (Method::POST, self.routes.path(*at, "/keys"), json!({ "keys": keys.to_string() }))
            }
            Step::Printer(at, state) => {
                set(&mut self.printers_not_ready, at.unit, *state == PrinterState::NotReady);
                (
                    Method::PUT,
                    self.routes.path(*at, "/printer"),
                    json!({ "state": state.to_string() }),
                )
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
        self.routes.call(method, &path, Some(&body)).map(drop)
    }

    pub fn look(&self, at: Station) -> Result<ExpectedScreen, Failure> {
        if let Some(old) = self.old_paper.get(&at) {
            let paper = self.routes.call(Method::GET, &self.routes.path(at, "/paper"), None)?;
            let rows = trimmed(paper.strip_prefix(old).unwrap_or(&paper).lines());
            return Ok(ExpectedScreen { rows, ..ExpectedScreen::default() });
        }
        let display = self.routes.get_json(&self.routes.path(at, ""))?;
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
        (Method::PUT, self.routes.faults_path(), faults)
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
