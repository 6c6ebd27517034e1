//! The operands of the DCB macro, and OPEN.

use std::time::Duration;

use ibm2848_code::DeviceAddress;

use crate::{
    Dcb, Dd, Gtype, Macrf, OpenError,
    link::{Link, Target},
};

/// The operands of the DCB macro. [`Dcb::options`] gives the defaults.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[doc(alias = "DCB")]
pub struct DcbOptions {
    macrf: Macrf,
    gtype: Gtype,
    gncp: Option<u8>,
    patience: Duration,
}

impl Dcb {
    /// The DCB macro with its defaults, to be changed and then opened.
    pub fn options() -> DcbOptions {
        DcbOptions::default()
    }

    /// OPEN, with the default [options](Self::options).
    pub async fn open(dd: &Dd) -> Result<Self, OpenError> {
        Self::options().open(dd).await
    }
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

    /// How long a device may be without its connection, as while the 2848 restarts, before that is
    /// an error. Meanwhile new operations and waits for attentions just wait. The default is no time.
    ///
    /// With any patience or none, the device is attached again as soon as it can be.
    pub const fn patience(self, patience: Duration) -> Self {
        Self { patience, ..self }
    }

    /// OPEN: attaches every device of `dd`, or none.
    pub async fn open(self, dd: &Dd) -> Result<Dcb, OpenError> {
        let gncp = self.gncp.or(dd.gncp).unwrap_or(1);
        if !(1..=99).contains(&gncp) {
            return Err(OpenError::Gncp(gncp));
        }
        check(dd.devices())?;
        Ok(Dcb::start(attach_all(dd).await?, self.macrf, self.gtype, gncp, self.patience))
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

async fn attach_all(dd: &Dd) -> Result<Vec<Link>, OpenError> {
    let mut attached = Vec::new();
    for &device in dd.devices() {
        match Link::attach(Target::new(dd, device)).await {
            Ok(link) => attached.push(link),
            Err(reason) => {
                for link in attached {
                    link.detach().await;
                }
                return Err(OpenError::Attach { address: dd.address.clone(), device, reason });
            }
        }
    }
    Ok(attached)
}
