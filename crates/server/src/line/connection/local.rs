//! A connection to a local line, which has the device that its first frame names.

use std::{collections::BTreeMap, net::SocketAddr};

use bytes::BytesMut;
use ibm2848_code::{
    Station,
    local::{HostFrame, UnitFrame},
};
use tracing::{debug, info, warn};

use super::{diagnosis, exclusive::Exclusive, incoming::Incoming};
use crate::line::{
    handle::{LineHandle, StationHandle, Stopped},
    local::{self, End, Framed},
};

/// Returns when the connection is over. `devices` has every device of the line.
pub async fn serve(incoming: Incoming, line: &LineHandle, devices: &BTreeMap<Station, Exclusive>) {
    let Incoming { stream, peer, handshake } = incoming;
    let mut framed = Framed::new(stream);
    let accepted = handshake.run(async {
        let device = wanted_device(&mut framed, line).await?;
        let address = device.address();
        let guard = devices[&address].lock(peer).await.map_err(|holder| {
            End::Refused(format!("device {address} belongs to {holder} until that one closes"))
        })?;
        Ok((device, guard))
    });
    let end = match accepted.await.unwrap_or(Err(End::Stopped(Stopped))) {
        Ok((device, _guard)) => {
            info!(%peer, device = %device.address(), "a host has attached a device");
            local::serve(&mut framed, &device).await
        }
        Err(end) => end,
    };
    close(framed, peer, &end, line).await;
}

async fn wanted_device(framed: &mut Framed, line: &LineHandle) -> Result<StationHandle, End> {
    let first_bytes = framed.peek().await?;
    let is_frame = matches!(HostFrame::decode(&mut BytesMut::from(first_bytes)), Ok(Some(_)));
    if !is_frame && diagnosis::is_remote(first_bytes) {
        return Err(End::Malformed(
            "the host speaks the remote line: set attachment = \"remote\"".to_owned(),
        ));
    }
    let HostFrame::Attach { unit, device } = framed.receive().await? else {
        return Err(End::Malformed("the first frame must be attach".to_owned()));
    };
    let first_unit = line.config().units.first().map(|unit| unit.hardware.address);
    let address = unit.or(first_unit).map(|unit| Station { unit, device });
    address.and_then(|address| line.station(address)).ok_or_else(|| {
        let wanted = address.map_or_else(|| device.to_string(), |address| address.to_string());
        End::Refused(format!("this line has no device {wanted}"))
    })
}

/// A host that is at fault is told why.
async fn close(mut framed: Framed, peer: SocketAddr, end: &End, line: &LineHandle) {
    match end {
        End::Malformed(_) => line.connections().malformed.increment(),
        End::Refused(_) => line.connections().refused.increment(),
        End::Closed | End::Broken(_) | End::Stopped(_) => {
            return debug!(%peer, %end, "a connection has ended");
        }
    }
    warn!(%peer, "closed a connection: {end}");
    let _gone = framed.send(&UnitFrame::Refused(end.to_string())).await;
}
