//! The operands of the DCB macro, and OPEN.

use ibm2848_code::{DeviceAddress, local::Device};

use crate::{Dcb, Dd, OpenError, link::Link};

/// MACRF: which macros the program will use.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub enum Macrf {
    /// `R`: GREAD.
    Read,
    /// `W`: GWRITE.
    Write,
    /// `RC`: GREAD and GCNTRL.
    ReadControl,
    /// `WC`: GWRITE and GCNTRL.
    WriteControl,
    /// `(R,W)`: GREAD and GWRITE.
    ReadWrite,
    /// `(RC,W)`, `(R,WC)` or `(RC,WC)`: all three.
    #[default]
    All,
}

impl Macrf {
    pub(crate) const fn reads(self) -> bool {
        !matches!(self, Self::Write | Self::WriteControl)
    }

    pub(crate) const fn writes(self) -> bool {
        !matches!(self, Self::Read | Self::ReadControl)
    }

    pub(crate) const fn controls(self) -> bool {
        matches!(self, Self::ReadControl | Self::WriteControl | Self::All)
    }
}

/// GTYPE: how the program learns of ENTER.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub enum Gtype {
    /// Attentions are queued for a [`Gacb`](crate::Gacb).
    Basic,
    /// An attention sets a bit, which a [`PollList`](crate::PollList) looks for.
    #[default]
    Express,
}

ibm2848_code::named!(Gtype { Basic => "BASIC", Express => "EXPRESS" });

/// The operands of the DCB macro. [`Dcb::options`] gives the defaults.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[doc(alias = "DCB")]
pub struct DcbOptions {
    macrf: Macrf,
    gtype: Gtype,
    gncp: Option<u8>,
}

impl DcbOptions {
    /// MACRF. By default every macro is allowed.
    pub const fn macrf(self, macrf: Macrf) -> Self {
        Self { macrf, ..self }
    }

    /// GTYPE. The default is express, as in the manual.
    pub const fn gtype(self, gtype: Gtype) -> Self {
        Self { gtype, ..self }
    }

    /// GNCP, 1 to 99: how many channel programs run at once. Any more wait their turn.
    /// The default is the DD statement's, or else 1.
    pub const fn gncp(self, gncp: u8) -> Self {
        Self { gncp: Some(gncp), ..self }
    }

    /// OPEN: attaches every device of `dd`, or none.
    pub async fn open(self, dd: &Dd) -> Result<Dcb, OpenError> {
        let gncp = self.gncp.or(dd.gncp).unwrap_or(1);
        if !(1..=99).contains(&gncp) {
            return Err(OpenError::Gncp(gncp));
        }
        check(dd.devices())?;
        Ok(Dcb::start(attach_all(dd).await?, self.macrf, self.gtype, gncp))
    }
}

fn check(devices: &[DeviceAddress]) -> Result<(), OpenError> {
    match devices {
        [] => Err(OpenError::NoDevices),
        _ if devices.contains(&DeviceAddress::GENERAL_POLL) => Err(OpenError::GeneralPoll),
        _ => match (0..devices.len()).find(|&index| devices[..index].contains(&devices[index])) {
            Some(index) => Err(OpenError::Repeated(devices[index])),
            None => Ok(()),
        },
    }
}

async fn attach_all(dd: &Dd) -> Result<Vec<(Link, Device)>, OpenError> {
    let mut attached = Vec::new();
    for &device in dd.devices() {
        match Link::attach(dd, device).await {
            Ok(link) => attached.push(link),
            Err(reason) => {
                for (link, _) in attached {
                    link.detach().await;
                }
                return Err(OpenError::Attach { address: dd.address.clone(), device, reason });
            }
        }
    }
    Ok(attached)
}
