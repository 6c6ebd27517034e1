//! Which hosts a line has: one for a remote line, or one for each device of a local line.

use std::collections::BTreeMap;

use ibm2848_code::{
    Station,
    local::{Ccw, UnitFrame},
};
use ibm2848_control_unit::{Attachment, local::Subchannel};
use tokio::sync::mpsc;

pub enum Hosts {
    Remote { is_connected: bool },
    Local(BTreeMap<Station, LocalHost>),
}

/// A local host's path to one device.
pub struct LocalHost {
    pub subchannel: Subchannel,
    /// A command that has not begun: it has just come, or its printer is busy.
    pub command: Option<Ccw>,
    pub frames: mpsc::UnboundedSender<UnitFrame>,
}

impl LocalHost {
    /// A connection that has ended is about to be detached, and needs no frames.
    pub fn send(&self, frame: UnitFrame) {
        let _ended = self.frames.send(frame);
    }
}

impl Hosts {
    pub fn none(attachment: Attachment) -> Self {
        match attachment {
            Attachment::Remote => Self::Remote { is_connected: false },
            Attachment::Local => Self::Local(BTreeMap::new()),
        }
    }

    pub fn any(&self) -> bool {
        match self {
            Self::Remote { is_connected } => *is_connected,
            Self::Local(hosts) => !hosts.is_empty(),
        }
    }

    pub fn reach(&self, station: Station) -> bool {
        match self {
            Self::Remote { is_connected } => *is_connected,
            Self::Local(hosts) => hosts.contains_key(&station),
        }
    }

    pub fn local(&mut self) -> Option<&mut BTreeMap<Station, LocalHost>> {
        match self {
            Self::Remote { .. } => None,
            Self::Local(hosts) => Some(hosts),
        }
    }
}
