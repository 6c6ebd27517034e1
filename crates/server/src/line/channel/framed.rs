//! The frames on a local host's connection.

use std::io;

use bytes::BytesMut;
use ibm2848_code::local::{HostFrame, UnitFrame};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    time::timeout,
};

use crate::{limits, line::handle::Stopped};

/// Why a connection ends.
#[derive(Debug, thiserror::Error)]
pub enum End {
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

/// Each method that reads is safe to drop.
pub struct Framed {
    stream: TcpStream,
    input: BytesMut,
}

impl Framed {
    pub fn new(stream: TcpStream) -> Self {
        Self { stream, input: BytesMut::new() }
    }

    /// What comes first, which stays to be received.
    pub async fn peek(&mut self) -> Result<&[u8], End> {
        self.fill().await?;
        Ok(&self.input)
    }

    pub async fn receive(&mut self) -> Result<HostFrame, End> {
        loop {
            match HostFrame::decode(&mut self.input) {
                Ok(Some(frame)) => return Ok(frame),
                Err(error) => return Err(End::Malformed(error.to_string())),
                Ok(None) => self.fill().await?,
            }
        }
    }

    /// Reads ahead without receiving, so as to notice a host that closes.
    pub async fn ended(&mut self) -> End {
        while self.input.len() < limits::UNREAD_COMMANDS {
            if let Err(end) = self.fill().await {
                return end;
            }
        }
        std::future::pending().await
    }

    pub async fn send(&mut self, frame: &UnitFrame) -> io::Result<()> {
        let mut bytes = BytesMut::new();
        frame.encode(&mut bytes);
        timeout(limits::STALL, self.stream.write_all(&bytes)).await?
    }

    async fn fill(&mut self) -> Result<(), End> {
        match self.stream.read_buf(&mut self.input).await? {
            0 if self.input.is_empty() => Err(End::Closed),
            0 => Err(End::Malformed("the connection ended in the middle of it".to_owned())),
            _ => Ok(()),
        }
    }
}
