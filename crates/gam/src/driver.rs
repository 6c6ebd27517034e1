//! The work on one device's connection: it runs channel programs in order, recovers from errors as IBM's
//! routines do, and passes on attentions.

use std::{pin::pin, sync::Arc, time::Duration};

use ibm2848_code::local::{Ccw, Ending, HostFrame, Sense, UnitFrame, UnitStatus};
use tokio::{
    sync::{Semaphore, mpsc},
    time::timeout,
};
use tokio_util::sync::CancellationToken;
use tracing::warn;

use crate::{
    Completion, Condition, IoError, LinkError,
    decb::Post,
    interrupts::Interrupts,
    link::Link,
    program::{Program, is_read},
};

/// How long a display may take over a command. A busy printer may take any time.
pub(crate) const DISPLAY_TIME: Duration = Duration::from_mins(1);

#[derive(Debug)]
pub(crate) struct Request {
    pub program: Program,
    pub post: Post,
}

/// A device's place in its DCB.
#[derive(Debug)]
pub(crate) struct Unit {
    pub number: u8,
    pub interrupts: Interrupts,
    /// The DCB's input/output blocks: a channel program holds one while it runs.
    pub iobs: Arc<Semaphore>,
    pub closing: CancellationToken,
}

/// The operations that wait for a device.
#[derive(Debug)]
pub(crate) struct Requests {
    /// One that has been taken from the queue and not begun.
    pub first: Option<Request>,
    pub queue: mpsc::UnboundedReceiver<Request>,
}

impl Requests {
    /// The next, or `None` when the DCB is closing and none is left. It is safe to cancel.
    pub async fn next(&mut self, closing: &CancellationToken) -> Option<Request> {
        if let Some(first) = self.first.take() {
            return Some(first);
        }
        if let Some(request) = closing.run_until_cancelled(self.queue.recv()).await {
            return request;
        }
        self.queue.close();
        self.queue.recv().await
    }
}

#[derive(Debug)]
pub(crate) struct Driver<'a> {
    pub unit: &'a Unit,
    pub link: &'a mut Link,
}

/// How a channel program ended, if the connection held.
type Outcome = Result<Completion, Sense>;

impl Driver<'_> {
    /// Serves `requests` until there are no more, or the connection fails.
    pub async fn serve(mut self, requests: &mut Requests) -> Result<(), LinkError> {
        let &Unit { number: unit, ref closing, .. } = self.unit;
        while let Some(Request { program, post }) = self.listen(requests.next(closing)).await? {
            let outcome = self.execute(&program).await;
            // The program may have dropped its DECB.
            let _ = post.send(match &outcome {
                Ok(Ok(completion)) => Ok(completion.clone()),
                Ok(Err(sense)) => Err(IoError::Permanent { unit, sense: *sense }),
                Err(reason) => Err(IoError::Disconnected { unit, reason: reason.clone() }),
            });
            outcome.map(drop)?;
        }
        Ok(())
    }

    /// Runs `program`, with error recovery.
    async fn execute(&mut self, program: &Program) -> Result<Outcome, LinkError> {
        let outcome = self.chain(program).await?;
        match outcome {
            Err(Sense::INTERVENTION_REQUIRED) if self.link.device.is_printer => {
                warn!(unit = self.unit.number, "intervention required: waiting for the printer");
                let closing = &self.unit.closing;
                if let Some(ready) = closing.run_until_cancelled(self.device_end()).await {
                    ready?;
                    return self.chain(program).await;
                }
            }
            Err(Sense::EQUIPMENT_CHECK) => {
                if let Some(notice) = program.ccws().first().and_then(Program::error_on_read) {
                    // The read's error is the one to report.
                    let _ = self.chain(&notice).await?;
                }
            }
            _ => {}
        }
        Ok(outcome)
    }

    /// Runs the commands of `program` until unit check or incorrect length breaks the chain.
    async fn chain(&mut self, program: &Program) -> Result<Outcome, LinkError> {
        let _iob = self.listen(Arc::clone(&self.unit.iobs).acquire_owned()).await?;
        let mut completion = Completion::normal();
        for ccw in program.ccws() {
            let ending = if self.link.device.is_printer {
                self.command(ccw).await?
            } else {
                timeout(DISPLAY_TIME, self.command(ccw)).await.or(Err(LinkError::TimedOut))??
            };
            if ending.status.contains(UnitStatus::UNIT_CHECK) {
                return Ok(Err(ending.sense));
            }
            if is_read(ccw) {
                if ending.data.len() + usize::from(ending.residual) != usize::from(ccw.count()) {
                    return Err(LinkError::Unexpected);
                }
                completion = Completion::of_read(&ending);
                if completion.condition() != Condition::Normal {
                    break;
                }
            }
        }
        Ok(Ok(completion))
    }

    async fn command(&mut self, ccw: &Ccw) -> Result<Ending, LinkError> {
        self.link.frames.send(&HostFrame::Command(ccw.clone())).await?;
        loop {
            match self.link.frames.receive().await? {
                UnitFrame::Ended(ending) => return Ok(ending),
                other => self.interrupt(&other)?,
            };
        }
    }

    async fn device_end(&mut self) -> Result<(), LinkError> {
        loop {
            let frame = self.link.frames.receive().await?;
            if self.interrupt(&frame)?.contains(UnitStatus::DEVICE_END) {
                return Ok(());
            }
        }
    }

    /// Takes interrupts while it waits for `event`.
    async fn listen<T>(&mut self, event: impl Future<Output = T>) -> Result<T, LinkError> {
        let mut event = pin!(event);
        loop {
            tokio::select! {
                output = &mut event => return Ok(output),
                frame = self.link.frames.receive() => self.interrupt(&frame?)?,
            };
        }
    }

    fn interrupt(&self, frame: &UnitFrame) -> Result<UnitStatus, LinkError> {
        let &UnitFrame::Interrupt(status) = frame else { return Err(LinkError::Unexpected) };
        if status.contains(UnitStatus::ATTENTION) {
            self.unit.interrupts.attention(self.unit.number);
        }
        Ok(status)
    }
}
