//! One device's TCP connection, as frames.

use std::time::Duration;

use bytes::BytesMut;
use ibm2848_code::{
    DeviceAddress,
    local::{Device, HostFrame, UnitFrame},
};
use socket2::{SockRef, TcpKeepalive};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    time::timeout,
};

use crate::{Dd, LinkError};

/// How long the 2848 may take to hand over a device, or to take it back.
const HANDOVER_TIME: Duration = Duration::from_secs(10);

/// A host mostly waits for ENTER, so only probes can show that the 2848's machine has gone.
const KEEPALIVE_IDLE: Duration = Duration::from_secs(30);

#[derive(Debug)]
pub(crate) struct Link {
    stream: TcpStream,
    input: BytesMut,
}

impl Link {
    pub async fn attach(dd: &Dd, device: DeviceAddress) -> Result<(Self, Device), LinkError> {
        let attaching = async {
            let stream = TcpStream::connect(&dd.address).await?;
            stream.set_nodelay(true)?;
            let keepalive = TcpKeepalive::new().with_time(KEEPALIVE_IDLE);
            SockRef::from(&stream).set_tcp_keepalive(&keepalive)?;

            let mut link = Self { stream, input: BytesMut::new() };
            link.send(&HostFrame::Attach { unit: dd.control_unit, device }).await?;
            match link.receive().await? {
                UnitFrame::Attached(device) => Ok((link, device)),
                _ => Err(LinkError::Unexpected),
            }
        };
        timeout(HANDOVER_TIME, attaching).await.unwrap_or(Err(LinkError::NotLocal))
    }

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

    /// Waits until the 2848 hangs up too, so that the device is free for the next OPEN.
    pub async fn detach(mut self) {
        let detaching = async {
            self.stream.shutdown().await?;
            tokio::io::copy(&mut self.stream, &mut tokio::io::sink()).await
        };
        // However this ends, the connection is closed.
        let _ = timeout(HANDOVER_TIME, detaching).await;
    }
}
