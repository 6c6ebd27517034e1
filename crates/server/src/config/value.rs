//! Reads the value of one setting, alike for a flag and for a file.

use std::{
    fmt::Display,
    net::{IpAddr, SocketAddr},
    num::NonZeroU32,
    ops::RangeInclusive,
    str::FromStr,
    time::Duration,
};

use ibm2848_control_unit::Keys;
use ipnet::IpNet;

use super::loopback;
use crate::limits;

/// A value that is not allowed, and what would be.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Invalid(pub(crate) String);

pub(super) fn invalid(found: &str, allowed: impl Display) -> Invalid {
    Invalid(format!("{found:?} is not allowed: use {allowed}"))
}

pub(crate) fn number<T: FromStr + PartialOrd + Display>(
    text: &str,
    range: RangeInclusive<T>,
    what: &str,
) -> Result<T, Invalid> {
    let number = text.trim().replace('_', "").parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| invalid(text, format!("{what} from {} to {}", range.start(), range.end())))
}

/// An address to listen on: `127.0.0.1:2848`, `[::1]:2848`, `localhost:2848`, or a port on loopback.
pub fn listen(text: &str) -> Result<SocketAddr, Invalid> {
    let text = text.trim();
    let port = || text.to_ascii_lowercase().trim_start_matches("localhost:").parse().map(loopback);
    text.parse()
        .or_else(|_| port())
        .map_err(|_| invalid(text, "an IP address and a port, as in 127.0.0.1:2848"))
}

/// As [`listen`], or `off`.
pub fn listen_or_off(text: &str) -> Result<Option<SocketAddr>, Invalid> {
    if ["off", "false"].iter().any(|off| text.trim().eq_ignore_ascii_case(off)) {
        return Ok(None);
    }
    listen(text).map(Some).map_err(|Invalid(problem)| Invalid(format!("{problem}, or off")))
}

/// An address to dial: a host's name or IP address, and a port.
///
/// A name is kept, `localhost` too, so that each of its addresses is tried.
pub fn connect(text: &str) -> Result<String, Invalid> {
    let text = text.trim();
    let is_named =
        |(host, port): (&str, &str)| host_name(host).is_ok() && port.parse::<u16>().is_ok();
    if text.rsplit_once(':').is_some_and(is_named) {
        return Ok(text.to_owned());
    }
    let address = listen(text).map(|address| address.to_string());
    address.map_err(|_| invalid(text, "a host and a port, as in mainframe.example:2849"))
}

/// A host's name, in small letters.
pub fn host_name(text: &str) -> Result<String, Invalid> {
    let name = text.trim().to_ascii_lowercase();
    let is_name = !name.is_empty()
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte));
    if is_name {
        Ok(name)
    } else {
        Err(invalid(text, "a host name with no scheme or port, as in museum.example"))
    }
}

/// A network such as `192.0.2.0/24`, or one address.
pub fn network(text: &str) -> Result<IpNet, Invalid> {
    let text = text.trim();
    let network = text.parse().or_else(|_| text.parse::<IpAddr>().map(IpNet::from));
    network.map_err(|_| invalid(text, "a network such as 192.0.2.0/24, or one IP address"))
}

/// Bits a second, or 0 for no pacing.
pub fn baud(text: &str) -> Result<Option<NonZeroU32>, Invalid> {
    number(text, 0..=1_000_000, "1200, 2400, or any rate (0 is unpaced)").map(NonZeroU32::new)
}

/// Characters a second, or 0 for a printer that takes no time.
pub fn printer_speed(text: &str) -> Result<Option<NonZeroU32>, Invalid> {
    number(text, 0..=1_000_000, "characters a second (15 is a real 1053, 0 takes no time)")
        .map(NonZeroU32::new)
}

/// Milliseconds.
pub fn poll_hold(text: &str) -> Result<Duration, Invalid> {
    number(text, 0..=60_000, "milliseconds").map(Duration::from_millis)
}

/// Seconds, or 0 for never.
pub fn idle_reset(text: &str) -> Result<Option<Duration>, Invalid> {
    let seconds = number(text, 0..=86_400, "seconds (0 never resets)")?;
    Ok((seconds > 0).then(|| Duration::from_secs(seconds)))
}

/// Keys, written as in `{erase}{start}LOGOFF{enter}`.
pub fn reset_keys(text: &str) -> Result<Keys, Invalid> {
    let keys = text.parse::<Keys>().map_err(|error| Invalid(error.to_string()))?;
    if (1..=limits::RESET_KEYS).contains(&keys.len()) {
        Ok(keys)
    } else {
        let (count, most) = (keys.len(), limits::RESET_KEYS);
        Err(Invalid(format!(
            "{count} keys are not allowed: use 1 to {most}, as in {{erase}}{{enter}}"
        )))
    }
}

/// Bytes.
pub fn trace_limit(text: &str) -> Result<u64, Invalid> {
    number(text, 1024..=1 << 40, "bytes")
}

pub(crate) fn line_name(text: &str) -> Result<String, Invalid> {
    let name = text.trim();
    let is_name = (1..=32).contains(&name.len())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    if is_name {
        Ok(name.to_owned())
    } else {
        Err(invalid(text, "1 to 32 letters, digits, - and _"))
    }
}

pub(crate) fn chance(text: &str) -> Result<f64, Invalid> {
    number(text, 0.0..=1.0, "a chance")
}

pub(crate) fn switch(text: &str) -> Result<bool, Invalid> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" => Ok(true),
        "false" | "no" | "off" => Ok(false),
        _ => Err(invalid(text, "true or false")),
    }
}
