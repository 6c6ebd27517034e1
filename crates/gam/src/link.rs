//! One device's TCP connection, as frames.

use std::{io, time::Duration};

use bytes::BytesMut;
use ibm2848_code::{
    DeviceAddress, UnitAddress,
    local::{Device, HostFrame, UnitFrame},
};
use socket2::{SockRef, TcpKeepalive};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpStream, lookup_host},
    time::timeout,
};

use crate::{Dd, LinkError};

/// How long the 2848 may take to hand over a device, or to take it back.
const HANDOVER_TIME: Duration = Duration::from_secs(10);

/// A host mostly waits for ENTER, so only probes can show that the 2848's machine has gone.
const KEEPALIVE_IDLE: Duration = Duration::from_secs(30);

/// Where a device is to be had.
#[derive(Debug, Clone)]
pub(crate) struct Target {
    address: String,
    unit: Option<UnitAddress>,
    device: DeviceAddress,
}

impl Target {
    pub fn new(dd: &Dd, device: DeviceAddress) -> Self {
        Self { address: dd.address.clone(), unit: dd.control_unit, device }
    }

    /// Each address of the name gets the whole time, since the 2848 may listen on only one.
    async fn dial(&self) -> Result<TcpStream, LinkError> {
        let mut failure = io::Error::from(io::ErrorKind::NotFound).into();
        for address in lookup_host(&self.address).await? {
            failure = match timeout(HANDOVER_TIME, TcpStream::connect(address)).await {
                Ok(Ok(stream)) => return Ok(stream),
                Ok(Err(error)) => error.into(),
                Err(_) => LinkError::NotLocal,
            };
        }
        Err(failure)
    }
}

/// What the answer to an attach tells of one kind of device.
pub(crate) trait Description: Copy + PartialEq {
    fn from_answer(answer: UnitFrame) -> Result<Self, LinkError>;
}

impl Description for Device {
    fn from_answer(answer: UnitFrame) -> Result<Self, LinkError> {
        match answer {
            UnitFrame::Attached(device) => Ok(device),
            UnitFrame::AttachedGraphic(_) => Err(LinkError::OtherKind),
            _ => Err(LinkError::Unexpected),
        }
    }
}

/// A device that is attached.
#[derive(Debug)]
pub(crate) struct Link<D = Device> {
    pub target: Target,
    pub device: D,
    pub frames: Frames,
}

/// A connection that carries frames.
#[derive(Debug)]
pub(crate) struct Frames {
    stream: TcpStream,
    input: BytesMut,
}

impl<D: Description> Link<D> {
    pub async fn attach(target: Target) -> Result<Self, LinkError> {
        let stream = target.dial().await?;
        stream.set_nodelay(true)?;
        SockRef::from(&stream).set_tcp_keepalive(&TcpKeepalive::new().with_time(KEEPALIVE_IDLE))?;

        let mut frames = Frames { stream, input: BytesMut::new() };
        frames.send(&HostFrame::Attach { unit: target.unit, device: target.device }).await?;
        let answer = timeout(HANDOVER_TIME, frames.receive()).await.or(Err(LinkError::NotLocal))?;
        Ok(Self { target, device: D::from_answer(answer?)?, frames })
    }

    /// Waits until the 2848 hangs up too, so that the device is free for the next OPEN.
    pub async fn detach(mut self) {
        let detaching = async {
            self.frames.stream.shutdown().await?;
            tokio::io::copy(&mut self.frames.stream, &mut tokio::io::sink()).await
        };
        // However this ends, the connection is closed.
        let _ = timeout(HANDOVER_TIME, detaching).await;
    }
}

impl Frames {
    pub async fn send(&mut self, frame: &HostFrame) -> Result<(), LinkError> {
        let mut output = BytesMut::new();
        frame.encode(&mut output);
        Ok(self.stream.write_all(&output).await?)
    }

    /// The next frame. Cancelling this loses nothing.
    pub async fn receive(&mut self) -> Result<UnitFrame, LinkError> {
        loop {
            match UnitFrame::decode(&mut self.input)? {
                Some(UnitFrame::Refused(reason)) => return Err(LinkError::Refused(reason)),
                Some(frame) => return Ok(frame),
                None if self.stream.read_buf(&mut self.input).await? == 0 => {
                    return Err(LinkError::Closed);
                }
                None => {}
            }
        }
    }
}
