//! Stations, as people write them.

use ibm2848_code::{AddressError, Station};

/// Reads a station as in a terminal list (`A0A1`) or as the page and the routes have it (`A0.A1`,
/// `main.A0.A1`, `main.A0A1`), in any case.
///
/// A line's name is passed over: a 2848 does not know it, and the connection picks the line.
pub fn parse_station(written: &str) -> Result<Station, AddressError> {
    let is_name = |name: &str| {
        !name.is_empty()
            && name.chars().all(|next| next.is_ascii_alphanumeric() || "-_".contains(next))
    };
    written.parse().or_else(|error| match written.trim().split_once('.') {
        // With only two characters left, the first part was meant for the unit.
        Some((line, station)) if is_name(line) && station.len() > 2 => station.parse(),
        _ => Err(error),
    })
}

/// Refuses a general poll where one device is needed.
pub(crate) fn one_device(station: Station) -> Result<Station, String> {
    if station.is_general_poll() {
        return Err(format!(
            "{station} is a general poll: name one device, as in {}A0",
            station.unit
        ));
    }
    Ok(station)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_the_same_station() {
        for written in ["A0A1", "a0.a1", "main.A0.A1", "MAIN.a0a1", "line-2.A0.A1", "B0.A0.A1"] {
            assert_eq!(parse_station(written).unwrap().to_string(), "A0A1", "{written}");
        }
        for written in ["main", "main.A0", ".A0A1", "a.b.A0.A1", "main.A0.C1", "A0.A1.", "a b.A0A1"]
        {
            assert!(parse_station(written).is_err(), "{written}");
        }
    }
}
