//! Finding the displays that an application is to serve.

use std::collections::BTreeMap;

use ibm2848_btam::{Place, Terminals};
use ibm2848_code::{DeviceAddress, Model, Station, Text};

use crate::Error;

/// It fits every model, so it can be written before the model is known.
const GREETING: &str = "ONE MOMENT, PLEASE";

/// Makes `stations` the ones to poll, and finds the displays that they stand for.
///
/// That takes seconds on a paced line, so each display is greeted as soon as it has been found.
pub(super) async fn find_displays(
    terminals: &mut Terminals,
    stations: &[Station],
) -> Result<BTreeMap<Station, Model>, Error> {
    for &station in stations.iter().filter(|station| !station.is_general_poll()) {
        if terminals.is_printer(station).await? {
            return Err(Error::Input(format!("{station} is a printer, and not a display")));
        }
    }
    let greeting = Text::substituting(GREETING);
    let mut found = Vec::new();
    for &station in stations {
        let is_unit = station.is_general_poll();
        let first = Station { device: DeviceAddress::FIRST, ..station };
        let mut next = Some(if is_unit { first } else { station });
        while let Some(display) = next {
            terminals.write(display, Place::Erased, &greeting).await?;
            found.push(display);
            next = if is_unit { terminals.display_after(display).await? } else { None };
        }
    }
    let mut displays = BTreeMap::new();
    for display in found {
        displays.insert(display, terminals.model(display).await?);
    }
    terminals.poll(stations.iter().copied());
    Ok(displays)
}
