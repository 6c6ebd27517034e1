//! A DCB's way to its driver, for as long as one connection lasts.

use std::sync::{Arc, OnceLock};

use ibm2848_code::local::{GraphicModel, UnitFrame};
use tokio::sync::{mpsc, oneshot};

use super::{
    Attention, Error,
    driver::{Driver, Entry, Request},
    program::Program,
};
use crate::{
    LinkError,
    link::{Description, Link},
};

/// How many attentions may wait for the program.
const QUEUE: usize = 32;

impl Description for GraphicModel {
    fn from_answer(answer: UnitFrame) -> Result<Self, LinkError> {
        match answer {
            UnitFrame::AttachedGraphic(model) => Ok(model),
            UnitFrame::Attached(_) => Err(LinkError::OtherKind),
            _ => Err(LinkError::Unexpected),
        }
    }
}

#[derive(Debug)]
pub(super) struct Connection {
    /// `None` once the display is being given back.
    requests: Option<mpsc::UnboundedSender<Request>>,
    attentions: mpsc::Receiver<Attention>,
    loss: Arc<OnceLock<LinkError>>,
}

impl Connection {
    pub fn new(link: Link<GraphicModel>) -> Self {
        let (requests, mut inbox) = mpsc::unbounded_channel();
        let (queue, attentions) = mpsc::channel(QUEUE);
        let connection = Self { requests: Some(requests), attentions, loss: Arc::default() };
        let loss = Arc::clone(&connection.loss);
        tokio::spawn(async move {
            let mut driver = Driver::new(link, queue);
            match driver.serve(&mut inbox).await {
                Ok(()) => driver.link.detach().await,
                Err(reason) => _ = loss.set(reason),
            }
        });
        connection
    }

    /// Returns all that `program` has read. Once begun, it runs to its end even if this is dropped.
    pub async fn run(&self, program: Program, entry: Option<Entry>) -> Result<Vec<u8>, Error> {
        let (post, ecb) = oneshot::channel();
        if let Some(requests) = &self.requests {
            // If the driver has gone, `post` is dropped with the request.
            let _ = requests.send(Request { program, entry, post });
            if let Ok(outcome) = ecb.await {
                return outcome;
            }
        }
        Err(self.loss())
    }

    pub async fn attention(&mut self) -> Result<Attention, Error> {
        self.attentions.recv().await.ok_or_else(|| self.loss())
    }

    pub fn waiting_attention(&mut self) -> Option<Attention> {
        self.attentions.try_recv().ok()
    }

    /// Waits until the display is free for another OPEN.
    pub async fn detach(&mut self) {
        self.requests = None;
        while self.attentions.recv().await.is_some() {}
    }

    fn loss(&self) -> Error {
        Error::Disconnected(self.loss.get().cloned().unwrap_or(LinkError::Closed))
    }
}
