//! GOPEN, GCLOSE, GNCP and GNUNITS.

use super::{
    Error,
    mode::{choose, unpadded},
};
use crate::{Dcb, Dd, Gtype, Macrf};

const DDNAME_LENGTH: usize = 8;

const OPTIONS: [(&str, Macrf); 6] = [
    ("I", Macrf::Read),
    ("O", Macrf::Write),
    ("IO", Macrf::ReadWrite),
    ("IE", Macrf::ReadControl),
    ("OE", Macrf::WriteControl),
    ("IOE", Macrf::All),
];

/// GOPEN: opens the DD statement of `job` that is named `ddname`.
///
/// `options` is `I`, `O`, `IO`, `IE`, `OE` or `IOE`, for input, output and erase. `attntype` is
/// `BASIC`. A `gncpvalue` of 0 takes the DD statement's.
pub async fn gopen(
    job: &[Dd],
    ddname: &str,
    options: &str,
    attntype: &str,
    gncpvalue: u8,
) -> Result<Dcb, Error> {
    if unpadded(ddname).is_empty() || ddname.chars().count() > DDNAME_LENGTH {
        return Err(Error::Ddname(ddname.to_owned()));
    }
    let macrf = choose(options, &OPTIONS).map_err(|_| Error::Options(options.to_owned()))?;
    if attntype != "BASIC" {
        return Err(Error::Attntype(attntype.to_owned()));
    }
    let dd = find(job, ddname).ok_or_else(|| Error::DdnameNotFound(ddname.to_owned()))?;

    let operands = Dcb::options().macrf(macrf).gtype(Gtype::Basic);
    let dcb = if gncpvalue == 0 { operands } else { operands.gncp(gncpvalue) }.open(dd).await?;
    if dcb.units().filter_map(|unit| dcb.device(unit)).all(|device| device.is_printer) {
        dcb.close().await;
        return Err(Error::NotA2260);
    }
    Ok(dcb)
}

/// GCLOSE: closes the DCB.
pub async fn gclose(dcb: &Dcb) {
    dcb.close().await;
}

/// GNCP: how many channel programs the DCB runs at once.
pub fn gncp(dcb: &Dcb) -> u8 {
    dcb.gncp()
}

/// GNUNITS: how many devices the DD statement `ddname` has, or 0 if `job` has none of that name.
pub fn gnunits(job: &[Dd], ddname: &str) -> usize {
    find(job, ddname).map_or(0, |dd| dd.devices().len())
}

fn find<'a>(job: &'a [Dd], ddname: &str) -> Option<&'a Dd> {
    job.iter().find(|dd| unpadded(dd.ddname()) == unpadded(ddname))
}
