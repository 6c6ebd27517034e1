//! A connection to a local line, which has the device that its first frame names.

use std::{collections::BTreeMap, marker::PhantomData, net::SocketAddr};

use bytes::BytesMut;
use ibm2848_code::{
    Station,
    local::{HostFrame, UnitFrame},
};
use tracing::{debug, info, warn};

use super::{
    Subchannels, commands,
    framed::{End, Framed},
};
use crate::{
    limits,
    line::{
        connection::{Exclusive, Handler, Incoming},
        handle::{LineHandle, StationHandle, Stopped},
    },
};

/// For a line whose machine is an `M`.
pub struct ChannelHandler<M> {
    line: LineHandle,
    devices: BTreeMap<Station, Exclusive>,
    machine: PhantomData<fn(M)>,
}

impl<M: Subchannels> Handler for ChannelHandler<M> {
    fn new(line: LineHandle) -> Self {
        let devices = line.stations().map(|it| (it.address(), Exclusive::default())).collect();
        Self { line, devices, machine: PhantomData }
    }

    fn line(&self) -> &LineHandle {
        &self.line
    }

    /// A host opens a connection for each device at once.
    fn most_handshakes(&self) -> usize {
        limits::SILENT_CONNECTIONS + self.devices.len()
    }

    async fn serve(&self, incoming: Incoming) -> bool {
        serve::<M>(incoming, &self.line, &self.devices).await;
        false
    }
}

async fn serve<M: Subchannels>(
    incoming: Incoming,
    line: &LineHandle,
    devices: &BTreeMap<Station, Exclusive>,
) {
    let Incoming { stream, peer, handshake } = incoming;
    let mut framed = Framed::new(stream);
    let accepted = handshake.run(async {
        let device = wanted_device::<M>(&mut framed, line).await?;
        let address = device.address();
        let guard = devices[&address].lock(peer).await.map_err(|holder| {
            End::Refused(format!("device {address} belongs to {holder} until that one closes"))
        })?;
        Ok((device, guard))
    });
    let end = match accepted.await.unwrap_or(Err(End::Stopped(Stopped))) {
        Ok((device, _guard)) => {
            info!(%peer, device = %device.address(), "a host has attached a device");
            commands::serve::<M>(&mut framed, &device).await
        }
        Err(end) => end,
    };
    close(framed, peer, &end, line).await;
}

async fn wanted_device<M: Subchannels>(
    framed: &mut Framed,
    line: &LineHandle,
) -> Result<StationHandle, End> {
    let first_bytes = framed.peek().await?;
    let is_frame = matches!(HostFrame::decode(&mut BytesMut::from(first_bytes)), Ok(Some(_)));
    if !is_frame && let Some(advice) = M::advice(first_bytes) {
        return Err(End::Malformed(advice.to_owned()));
    }
    let HostFrame::Attach { unit, device } = framed.receive().await? else {
        return Err(End::Malformed("the first frame must be attach".to_owned()));
    };
    let first_unit = line.stations().next().map(|station| station.address().unit);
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
