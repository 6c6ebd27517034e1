//! The connection of a local host to one device.

use std::{io, sync::Arc};

use bytes::BytesMut;
use ibm2848_code::{
    Station,
    local::{Ccw, Ending, HostFrame, UnitFrame},
};
use ibm2848_control_unit::local::{Progress, Subchannel};
use ibm2848_trace::Step;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    sync::watch,
};
use tracing::{debug, info, warn};

use super::{
    StationHandle, Stopped, View, diagnosis,
    door::{Hall, Newcomer},
    state::State,
};
use crate::limits;

/// Why a connection ends.
#[derive(Debug, thiserror::Error)]
enum End {
    #[error("the host has closed it")]
    Closed,
    #[error(transparent)]
    Broken(#[from] io::Error),
    #[error(transparent)]
    Stopped(#[from] Stopped),
    #[error("malformed frame: {0}")]
    Malformed(String),
    #[error("{0}")]
    Refused(String),
}

pub(super) async fn serve(Newcomer { stream, peer, waiting }: Newcomer, hall: &Hall) {
    let mut link = Link { stream, input: BytesMut::new() };
    let seated = waiting.run_until_cancelled(async {
        let station = wanted_device(&mut link, hall).await?;
        let seat = hall.seats.take(Some(station.address()), peer).await;
        let seat = seat.map_err(|holder| {
            End::Refused(format!(
                "device {} belongs to {holder} until that one closes",
                station.address()
            ))
        })?;
        Ok((station, seat))
    });
    let seated = seated.await.unwrap_or(Err(End::Stopped(Stopped)));
    waiting.cancel();

    let end = match seated {
        Ok((station, _seat)) => {
            info!(%peer, device = %station.address(), "a host has attached a device");
            let Err(end) = converse(&mut link, &station, hall).await;
            let _stopping = station.call(detach).await;
            end
        }
        Err(end) => end,
    };
    match end {
        End::Malformed(_) => hall.line.connections().malformed.increment(),
        End::Refused(_) => hall.line.connections().refused.increment(),
        End::Closed | End::Broken(_) | End::Stopped(_) => {
            return debug!(%peer, %end, "a connection has ended");
        }
    }
    warn!(%peer, "closed a connection: {end}");
    let _gone = link.send(&UnitFrame::Refused(end.to_string())).await;
}

async fn wanted_device(link: &mut Link, hall: &Hall) -> Result<StationHandle, End> {
    link.fill().await?;
    if diagnosis::is_remote(&link.input)
        && !matches!(HostFrame::decode(&mut link.input.clone()), Ok(Some(_)))
    {
        return Err(End::Malformed(
            "the host speaks the remote line: set attachment = \"remote\"".to_owned(),
        ));
    }
    let HostFrame::Attach { unit, device } = link.receive().await? else {
        return Err(End::Malformed("the first frame must be attach".to_owned()));
    };
    let first_unit = hall.line.config().units.first().map(|unit| unit.hardware.address);
    let address = unit.or(first_unit).map(|unit| Station { unit, device });
    let station = address.and_then(|address| hall.line.station(address));
    station.ok_or_else(|| {
        End::Refused(format!(
            "this line has no device {}",
            address.map_or_else(|| device.to_string(), |at| at.to_string())
        ))
    })
}

/// A command that has begun is finished even if the server is stopping.
async fn converse(
    link: &mut Link,
    station: &StationHandle,
    hall: &Hall,
) -> Result<std::convert::Infallible, End> {
    let subchannel = station.call(attach).await?.ok_or(Stopped)?;
    link.send(&UnitFrame::Attached(subchannel.device())).await?;
    let mut device = Device { changes: station.watch().await?, station, subchannel };
    // The command that waits for a busy printer.
    let mut waiting: Option<Arc<Ccw>> = None;
    loop {
        device.changes.mark_unchanged();
        if let Some(ccw) = waiting.take() {
            match device.execute(&ccw).await? {
                Some(ending) => link.send(&UnitFrame::Ended(ending)).await?,
                None => waiting = Some(ccw),
            }
        }
        if let Some(interrupt) = device.call(interrupt).await? {
            link.send(&interrupt).await?;
        }
        tokio::select! {
            biased;
            () = hall.stop.cancelled() => return Err(Stopped.into()),
            next = link.next_command(waiting.is_some()) => waiting = Some(Arc::new(next?)),
            changed = device.changes.changed() => changed.map_err(|_| Stopped)?,
        }
    }
}

struct Device<'a> {
    station: &'a StationHandle,
    subchannel: Subchannel,
    changes: watch::Receiver<Arc<View>>,
}

impl Device<'_> {
    /// Lends the subchannel to the line's task.
    async fn call<T: Send + 'static>(
        &mut self,
        action: impl FnOnce(&mut State, Station, &mut Subchannel) -> T + Send + 'static,
    ) -> Result<T, Stopped> {
        let mut subchannel = self.subchannel.clone();
        let result;
        (result, self.subchannel) = self
            .station
            .call(move |state, at| (action(state, at, &mut subchannel), subchannel))
            .await?;
        Ok(result)
    }

    /// `None` while the printer is busy.
    async fn execute(&mut self, ccw: &Arc<Ccw>) -> Result<Option<Ending>, Stopped> {
        let (started, ended) = (Arc::clone(ccw), Arc::clone(ccw));
        match self.call(move |state, at, subchannel| start(state, at, subchannel, &started)).await?
        {
            Progress::Ended(ending) => Ok(Some(ending)),
            Progress::PrinterBusy => Ok(None),
            // The line's task prints before it takes the next call.
            Progress::Printing => {
                self.call(move |state, at, subchannel| {
                    let ending = subchannel.after_printing(&mut state.units, &ended);
                    state.record(&Step::Ended(at, ending.clone()));
                    Some(ending)
                })
                .await
            }
        }
    }
}

fn attach(state: &mut State, at: Station) -> Option<Subchannel> {
    state.set_host(Some(at), true);
    state.record(&Step::Attach(at));
    Subchannel::new(&state.units, at)
}

fn detach(state: &mut State, at: Station) {
    state.set_host(Some(at), false);
    state.record(&Step::HangUp(Some(at)));
}

fn start(state: &mut State, at: Station, subchannel: &mut Subchannel, ccw: &Ccw) -> Progress {
    let progress = subchannel.execute(&mut state.units, ccw);
    if progress != Progress::PrinterBusy {
        state.record(&Step::Command(at, ccw.clone()));
    }
    if let Progress::Ended(ending) = &progress {
        state.record(&Step::Ended(at, ending.clone()));
        state.roll_for_buffer_parity();
    }
    progress
}

fn interrupt(state: &mut State, at: Station, subchannel: &mut Subchannel) -> Option<UnitFrame> {
    let status = subchannel.interrupt(&state.units)?;
    state.record(&Step::Interrupt(at, status));
    Some(UnitFrame::Interrupt(status))
}

struct Link {
    stream: TcpStream,
    input: BytesMut,
}

impl Link {
    /// It is safe to drop.
    async fn receive(&mut self) -> Result<HostFrame, End> {
        loop {
            match HostFrame::decode(&mut self.input) {
                Ok(Some(frame)) => return Ok(frame),
                Err(error) => return Err(End::Malformed(error.to_string())),
                Ok(None) => {}
            }
            self.fill().await?;
        }
    }

    /// While `is_busy`, commands stay unread, but a host that closes is still noticed.
    async fn next_command(&mut self, is_busy: bool) -> Result<Ccw, End> {
        if is_busy {
            while self.input.len() < limits::UNREAD_COMMANDS {
                self.fill().await?;
            }
            std::future::pending::<()>().await;
        }
        match self.receive().await? {
            HostFrame::Command(ccw) => Ok(ccw),
            _ => Err(End::Malformed("a connection attaches once".to_owned())),
        }
    }

    async fn fill(&mut self) -> Result<(), End> {
        match self.stream.read_buf(&mut self.input).await? {
            0 if self.input.is_empty() => Err(End::Closed),
            0 => Err(End::Malformed("the connection ended in the middle of it".to_owned())),
            _ => Ok(()),
        }
    }

    async fn send(&mut self, frame: &UnitFrame) -> io::Result<()> {
        let mut bytes = BytesMut::new();
        frame.encode(&mut bytes);
        self.stream.write_all(&bytes).await
    }
}
