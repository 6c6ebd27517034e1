//! The host that has one device on a channel: its commands go to the line, and the status back.

use std::convert::Infallible;

use ibm2848_code::local::{HostFrame, UnitFrame};
use tokio::sync::mpsc;

use super::{
    Subchannels,
    framed::{End, Framed},
};
use crate::line::handle::{StationHandle, Stopped};

/// Serves a host that has been given `device`, until the host or the line ends.
pub async fn serve<M: Subchannels>(framed: &mut Framed, device: &StationHandle) -> End {
    let Err(end) = converse::<M>(framed, device).await;
    let _stopped = device.call_on(M::detach).await;
    end
}

async fn converse<M: Subchannels>(
    framed: &mut Framed,
    device: &StationHandle,
) -> Result<Infallible, End> {
    // A host has one command at a time, so only a person's keys can add to this queue.
    let (sender, mut outgoing) = mpsc::unbounded_channel();
    device.call_on(|machine: &mut M, station| machine.attach(station, sender)).await?;
    let mut is_busy = false;
    loop {
        let from_host =
            async { if is_busy { Err(framed.ended().await) } else { framed.receive().await } };
        tokio::select! {
            biased;
            frame = outgoing.recv() => {
                let frame = frame.ok_or(Stopped)?;
                is_busy &= !matches!(frame, UnitFrame::Ended(_));
                framed.send(&frame).await?;
            }
            frame = from_host => match frame? {
                HostFrame::Command(command) => {
                    device.call_on(|machine: &mut M, station| machine.start(station, command)).await?;
                    is_busy = true;
                }
                HostFrame::BeginChain => {
                    device.call_on(M::begin_chain).await?;
                    // The host may count on having every interrupt from before the chain.
                    while let Ok(interrupt) = outgoing.try_recv() {
                        framed.send(&interrupt).await?;
                    }
                    framed.send(&UnitFrame::ChainBegun).await?;
                }
                HostFrame::EndChain => device.call_on(M::end_chain).await?,
                HostFrame::Reset => {
                    is_busy = device.call_on(M::reset).await?;
                    if !is_busy {
                        return Err(End::Malformed("only a 2250 takes a reset".to_owned()));
                    }
                }
                _ => return Err(End::Malformed("a connection attaches once".to_owned())),
            },
        }
    }
}
