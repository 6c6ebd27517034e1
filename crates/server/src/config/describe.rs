//! An installation in words, for `--check` and for the start of the daemon.

use std::{
    fmt::{self, Display},
    net::{Ipv4Addr, Ipv6Addr, SocketAddr},
};

use ibm2848_control_unit::Attachment;

use super::{Config, Endpoint, Faults, Line, Terminal, Unit};

/// The address by which this machine reaches a listener on `address`.
pub fn reachable(mut address: SocketAddr) -> SocketAddr {
    if address.ip().is_unspecified() {
        address.set_ip(if address.is_ipv4() {
            Ipv4Addr::LOCALHOST.into()
        } else {
            Ipv6Addr::LOCALHOST.into()
        });
    }
    address
}

/// The addresses to open and every line. The alternate form, `{:#}`, adds every unit.
impl Display for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let notes = |address: SocketAddr| {
            let everywhere = address.ip().is_unspecified().then_some(", on every interface");
            let access = match self.token {
                Some(_) if self.public => Some(", public, with a token for staff"),
                Some(_) => Some(", with a token"),
                None => self.open.then_some(", open to everyone"),
            };
            [everywhere, access].into_iter().flatten().collect::<String>()
        };
        match self.http {
            Some(address) => {
                writeln!(f, "Browser  http://{}/{}", reachable(address), notes(address))?;
            }
            None => writeln!(f, "Browser  off")?,
        }
        match self.telnet.map(|address| (reachable(address), notes(address))) {
            Some((at, notes)) => {
                writeln!(f, "Telnet   {at}{notes}  (telnet {} {})", at.ip(), at.port())?;
            }
            None => writeln!(f, "Telnet   off")?,
        }
        for line in &self.lines {
            writeln!(f, "Line     {}", describe_line(line, self.public))?;
            if f.alternate() {
                let units = match &line.terminal {
                    Terminal::Ibm2260 => line.units.iter().map(describe_unit).collect(),
                    Terminal::Graphic(graphic) => vec![graphic.describe()],
                };
                units.iter().try_for_each(|unit| writeln!(f, "           {unit}"))?;
            }
        }
        Ok(())
    }
}

fn describe_line(line: &Line, is_public: bool) -> String {
    let mut parts = vec![match &line.endpoint {
        Endpoint::Listen(address) => format!("{} listens on {address}", line.name),
        Endpoint::Connect(address) => format!("{} dials {address}", line.name),
    }];
    if line.terminal != Terminal::Ibm2260 {
        parts.push(format!("terminal {}", line.terminal.name()));
    }
    if line.attachment == Attachment::Local {
        parts.push("local attachment".to_owned());
    } else {
        parts.push(format!("wire {}", line.wire));
        parts.extend(line.wire.parity().map(|parity| format!("parity {parity}")));
        parts.extend(line.baud.map(|baud| format!("{baud} baud")));
        parts.push(format!("poll hold {} ms", line.poll_hold.as_millis()));
    }
    parts.extend(line.allow.iter().map(|network| format!("allows {network}")));
    parts.extend(line.trace.as_ref().map(|path| format!("traced in {}", path.display())));
    parts.extend(line.idle_reset.map(|idle| format!("idle reset after {} s", idle.as_secs())));
    if is_public || line.idle_reset.is_some() {
        let keys: &dyn Display = match &line.terminal {
            Terminal::Ibm2260 => &line.reset_keys,
            Terminal::Graphic(graphic) => &graphic.reset_keys,
        };
        parts.push(format!("reset keys {keys}"));
    }
    parts.extend((line.faults != Faults::default()).then(|| "with faults".to_owned()));
    parts.join(", ")
}

fn describe_unit(unit: &Unit) -> String {
    let hardware = &unit.hardware;
    let model = hardware.model;
    let displays: Vec<String> =
        hardware.displays().map(|display| display.device.to_string()).collect();
    let mut keyboards: Vec<String> = hardware.keyboards.iter().map(ToString::to_string).collect();
    if keyboards.iter().all(|keyboard| *keyboard == keyboards[0]) {
        keyboards.truncate(1);
    }
    let mut parts = vec![
        format!("unit {}: model {model} ({}x{})", hardware.address, model.rows(), model.columns()),
        format!("displays {}", displays.join(" ")),
        format!("keyboard {}", keyboards.join(" ")),
        format!("{} cursor", hardware.cursor),
    ];
    parts.extend(hardware.line_addressing.then(|| "line addressing".to_owned()));
    if let Some(printer) = hardware.printer_station() {
        let file = unit.printer_file.as_ref().map(|path| format!(" to {}", path.display()));
        let speed = unit.printer_speed.map(|speed| format!(" at {speed} characters a second"));
        parts.push(format!(
            "printer {}{}{}",
            printer.device,
            file.unwrap_or_default(),
            speed.unwrap_or_default()
        ));
    }
    parts.join(", ")
}
