//! What a line does with a connection, whichever end made it.

use std::collections::BTreeMap;

use ibm2848_code::Station;
use ibm2848_control_unit::Attachment;

use super::{exclusive::Exclusive, incoming::Incoming, local, remote};
use crate::{limits, line::handle::LineHandle};

pub struct Handler {
    pub line: LineHandle,
    locks: Locks,
}

/// What there is for hosts to have.
enum Locks {
    Line(Exclusive),
    Devices(BTreeMap<Station, Exclusive>),
}

impl Handler {
    pub fn new(line: LineHandle) -> Self {
        let locks = match line.config().attachment {
            Attachment::Remote => Locks::Line(Exclusive::default()),
            Attachment::Local => Locks::Devices(
                line.stations().map(|device| (device.address(), Exclusive::default())).collect(),
            ),
        };
        Self { line, locks }
    }

    /// How many connections may be in their handshake. A local host opens one for each device at once.
    pub fn most_handshakes(&self) -> usize {
        match &self.locks {
            Locks::Line(_) => limits::SILENT_CONNECTIONS,
            Locks::Devices(devices) => limits::SILENT_CONNECTIONS + devices.len(),
        }
    }

    /// Returns when the connection is over, and says whether it had a remote line.
    pub async fn serve(&self, incoming: Incoming) -> bool {
        match &self.locks {
            Locks::Line(exclusive) => remote::serve(incoming, &self.line, exclusive).await,
            Locks::Devices(devices) => {
                Box::pin(local::serve(incoming, &self.line, devices)).await;
                false
            }
        }
    }
}
