//! Tells from a host's first bytes which setting does not match it.

use bytes::BytesMut;
use ibm2848_code::{Received, Sender, Station, Wire, local::HostFrame};
use ibm2848_control_unit::remote::Addressing;

use crate::config;

/// What to change so that the remote line `line` understands a host that began with `bytes`.
pub fn advice(line: &config::Line, bytes: &[u8]) -> Option<String> {
    if matches!(HostFrame::decode(&mut BytesMut::from(bytes)), Ok(Some(HostFrame::Attach { .. }))) {
        return Some(
            "the host speaks the local attachment: set attachment = \"local\" (--attachment local)"
                .to_owned(),
        );
    }
    let addresses_a_unit = |wire| sequences(wire, bytes).any(|station| line.has_unit(station.unit));
    if addresses_a_unit(line.wire) {
        return None;
    }
    let mut likely: Vec<Wire> =
        Wire::ALL.iter().copied().filter(|wire| addresses_a_unit(*wire)).collect();
    if likely.is_empty() {
        if let Some(Station { unit, .. }) = sequences(line.wire, bytes).next() {
            return Some(format!(
                "the host addresses unit {unit}, which is not on this line: add it (--unit {unit})"
            ));
        }
        likely.extend(wires_with_a_sequence(bytes));
    }
    let settings: Vec<String> = likely.into_iter().map(|wire| setting(line.wire, wire)).collect();
    (!settings.is_empty()).then(|| {
        format!(
            "the host's first bytes look like another wire format or parity: set {}",
            settings.join(", or ")
        )
    })
}

/// Whether `bytes` hold a remote addressing sequence on any wire.
pub fn is_remote(bytes: &[u8]) -> bool {
    wires_with_a_sequence(bytes).next().is_some()
}

fn wires_with_a_sequence(bytes: &[u8]) -> impl Iterator<Item = Wire> {
    Wire::ALL.iter().copied().filter(|wire| sequences(*wire, bytes).next().is_some())
}

fn setting(current: Wire, wanted: Wire) -> String {
    match (current.parity(), wanted.parity()) {
        (Some(_), Some(parity)) => format!("parity = \"{parity}\" (--parity {parity})"),
        (None, Some(parity)) => format!(
            "wire = \"{wanted}\" and parity = \"{parity}\" (--wire {wanted} --parity {parity})"
        ),
        (_, None) if wanted == Wire::Hercules2703 => {
            format!("for Hercules' own 2703, wire = \"{wanted}\" (--wire {wanted})")
        }
        (_, None) => format!("wire = \"{wanted}\" (--wire {wanted})"),
    }
}

/// Stricter than a 2848: a byte counts only if a host on `wire` would have sent exactly it.
fn sequences(wire: Wire, bytes: &[u8]) -> impl Iterator<Item = Station> {
    let mut addressing = Addressing::default();
    bytes.iter().filter_map(move |&byte| {
        let character = wire.decode(Sender::Host, byte).character;
        let parity_ok = wire.encode(Sender::Host, character) == byte;
        addressing.receive(Received { character, parity_ok }).map(|(station, _)| station)
    })
}

#[cfg(test)]
mod tests {
    use ibm2848_code::Parity;

    use super::*;

    // EOT A0 A1 POLL, which is 04 40 41 20 on the line.
    const EVEN: &[u8] = &[0x84, 0xC0, 0x41, 0xA0];
    const ODD: &[u8] = &[0x04, 0x40, 0xC1, 0x20];
    const NO_PARITY: &[u8] = &[0x04, 0x40, 0x41, 0x20];
    const ASCII8: &[u8] = &[0x04, 0xA0, 0xA1, 0x40];

    fn advised(wire: Wire, bytes: &[u8]) -> String {
        advice(&config::Line { wire, ..config::Line::default() }, bytes).unwrap_or_default()
    }

    #[test]
    fn each_mismatch_names_its_setting() {
        let (even, none) = (Wire::default(), Wire::Ascii(Parity::None));
        for (wire, bytes, expected) in [
            (even, ODD, "set parity = \"odd\" (--parity odd)"),
            (even, NO_PARITY, "set parity = \"none\" (--parity none)"),
            (
                even,
                ASCII8,
                "(--wire ascii8), or for Hercules' own 2703, wire = \"hercules-2703\" (--wire hercules-2703)",
            ),
            (none, EVEN, "set parity = \"even\" (--parity even)"),
            (Wire::Hercules2703, EVEN, "(--wire ascii --parity even)"),
            (even, &[0x84, 0x41, 0x41, 0xA0], "add it (--unit A1)"),
            (even, b"\x01\x00\x072848\x01\x00\xA0", "(--attachment local)"),
        ] {
            assert!(advised(wire, bytes).ends_with(expected), "{}", advised(wire, bytes));
        }
    }

    #[test]
    fn a_matching_host_and_plain_noise_get_no_advice() {
        assert_eq!(advised(Wire::default(), EVEN), "");
        assert_eq!(advised(Wire::Hercules2703, ASCII8), "");
        assert_eq!(advised(Wire::default(), b"hello\r\n"), "");
    }
}
