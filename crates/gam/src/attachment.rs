//! The task behind one device: it keeps the device attached, through any restart of the 2848.

use std::time::Duration;

use ibm2848_code::local::Device;
use tokio::{
    sync::mpsc,
    time::{sleep, timeout},
};
use tracing::{info, warn};

use crate::{
    IoError, LinkError,
    driver::{Driver, Request, Requests, Unit},
    link::{Description, Link, Target},
};

/// The pause between two tries to attach doubles from the first of these to the second.
const PAUSES: (Duration, Duration) = (Duration::from_millis(50), Duration::from_secs(1));

#[derive(Debug)]
pub(crate) struct Attachment {
    unit: Unit,
    target: Target,
    /// What OPEN found. The program counts on it, so no other kind is accepted later.
    device: Device,
    requests: Requests,
    patience: Duration,
}

impl Attachment {
    pub fn new(
        unit: Unit,
        link: &Link,
        queue: mpsc::UnboundedReceiver<Request>,
        patience: Duration,
    ) -> Self {
        let requests = Requests { first: None, queue };
        Self { unit, target: link.target.clone(), device: link.device, requests, patience }
    }

    /// Serves requests until the DCB is closing and none is left.
    pub async fn run(mut self, mut link: Link) {
        loop {
            let driver = Driver { unit: &self.unit, link: &mut link };
            let Err(reason) = driver.serve(&mut self.requests).await else {
                return link.detach().await;
            };
            drop(link);
            warn!(unit = self.unit.number, %reason, "the device is disconnected");
            let Some(new) = self.reattach(reason).await else { return };
            link = new;
            info!(unit = self.unit.number, "the device is attached again");
            self.unit.interrupts.reattach(self.unit.number);
        }
    }

    /// `None` if the DCB closes first.
    async fn reattach(&mut self, mut reason: LinkError) -> Option<Link> {
        let (unit, closing) = (self.unit.number, self.unit.closing.clone());
        let patiently = timeout(self.patience, keep_trying(&self.target, self.device));
        if let Some(Ok(link)) = closing.run_until_cancelled(patiently).await {
            return Some(link);
        }
        self.unit.interrupts.disconnect(unit, reason.clone());
        loop {
            let request = tokio::select! {
                link = keep_trying(&self.target, self.device) => return Some(link),
                request = self.requests.next(&closing) => request?,
            };
            // An operation does not wait for the next try, but gets one of its own.
            match closing.run_until_cancelled(attach(&self.target, self.device)).await {
                Some(Ok(link)) => {
                    self.requests.first = Some(request);
                    return Some(link);
                }
                Some(Err(changed @ LinkError::Changed)) => reason = changed,
                _ => {}
            }
            let _ = request.post.send(Err(IoError::Disconnected { unit, reason: reason.clone() }));
        }
    }
}

pub(crate) async fn keep_trying<D: Description>(target: &Target, device: D) -> Link<D> {
    let (mut pause, longest_pause) = PAUSES;
    loop {
        sleep(pause).await;
        if let Ok(link) = attach(target, device).await {
            return link;
        }
        pause = longest_pause.min(pause * 2);
    }
}

async fn attach<D: Description>(target: &Target, device: D) -> Result<Link<D>, LinkError> {
    let link = Link::<D>::attach(target.clone()).await?;
    if link.device == device { Ok(link) } else { Err(LinkError::Changed) }
}
