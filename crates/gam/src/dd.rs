//! The DD statement: which devices a name stands for.

use ibm2848_code::{DeviceAddress, UnitAddress};

/// A DD statement: a name for some displays of one 2848, and perhaps its printer.
///
/// ```
/// use ibm2848_gam::{Dd, DeviceAddress};
///
/// let dd = Dd::new("GRAPHIC", "127.0.0.1:2848", DeviceAddress::all().take(8))
///     .control_unit("A1".parse()?)
///     .gncp(4);
/// assert_eq!(dd.devices().len(), 8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dd {
    ddname: String,
    devices: Vec<DeviceAddress>,
    pub(crate) address: String,
    pub(crate) control_unit: Option<UnitAddress>,
    pub(crate) gncp: Option<u8>,
}

impl Dd {
    /// Names `devices` of the first 2848 at `address`, a `host:port`. The first of them is unit 1.
    pub fn new(
        ddname: impl Into<String>,
        address: impl Into<String>,
        devices: impl IntoIterator<Item = DeviceAddress>,
    ) -> Self {
        Self {
            ddname: ddname.into(),
            devices: devices.into_iter().collect(),
            address: address.into(),
            control_unit: None,
            gncp: None,
        }
    }

    /// Picks the 2848, where several share the address.
    pub fn control_unit(self, control_unit: UnitAddress) -> Self {
        Self { control_unit: Some(control_unit), ..self }
    }

    /// `DCB=GNCP=`: the [GNCP](crate::DcbOptions::gncp) of a DCB that sets none.
    pub fn gncp(self, gncp: u8) -> Self {
        Self { gncp: Some(gncp), ..self }
    }

    /// Its name.
    pub fn ddname(&self) -> &str {
        &self.ddname
    }

    /// Its devices, in the order of their unit numbers.
    pub fn devices(&self) -> &[DeviceAddress] {
        &self.devices
    }
}
