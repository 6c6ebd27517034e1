//! One line: starting operations on it, and waiting for them.

mod channel;
mod driver;
mod input;
mod recovery;
mod terminal_test;

use std::{
    sync::{Arc, Mutex, PoisonError},
    time::Instant,
};

use futures_util::FutureExt;
use tokio::{
    sync::mpsc::{self, UnboundedReceiver},
    task::JoinHandle,
};
use tokio_util::sync::CancellationToken;

use self::{
    driver::{Driver, Job},
    input::Input,
};
use crate::{
    Adapter, Area, Buffer, Cause, Chain, Dcb, Decb, Lerb, OpType, Read, ReturnCode, Write,
};

/// Why LOPEN failed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OpenError {
    /// Return code 04: there is still no connection.
    #[error("{0} (sense {sense})", sense = .0.sense())]
    Failed(Cause),
    /// Return code 08: an operation has not been waited for.
    #[error("the line is busy")]
    Busy,
}

/// A line of a [`LineGroup`](crate::LineGroup).
///
/// As in BTAM, [`read`](Self::read) and [`write`](Self::write) only start an operation. It runs to
/// its end in a task of its own, and its [`Decb`] is kept until [`wait`](Self::wait) or
/// [`twait`](crate::twait) hands it over. So every future here is safe to drop: none of them drives
/// the line. Until the DECB is taken, the line is [busy](ReturnCode::Busy).
#[derive(Debug)]
pub struct Line {
    rln: usize,
    lerb: Arc<Mutex<Lerb>>,
    /// Absent while a task has it.
    driver: Option<Box<Driver>>,
    task: Option<JoinHandle<(Box<Driver>, Posted)>>,
    posted: Option<Posted>,
    full_buffers: Option<UnboundedReceiver<Buffer>>,
    reset: CancellationToken,
    open_failed: bool,
}

#[derive(Debug)]
struct Posted {
    decb: Decb,
    at: Instant,
}

impl Line {
    /// A line that connects when it is first used.
    pub(crate) fn new(dcb: Dcb, rln: usize, adapter: Adapter) -> Self {
        let lerb = Arc::<Mutex<Lerb>>::default();
        Self {
            rln,
            driver: Some(Box::new(Driver::new(dcb, rln, adapter, lerb.clone()))),
            lerb,
            task: None,
            posted: None,
            full_buffers: None,
            reset: CancellationToken::new(),
            open_failed: false,
        }
    }

    /// Its relative line number, from 1.
    pub const fn rln(&self) -> usize {
        self.rln
    }

    /// Whether an operation has been started and its DECB has not been taken.
    pub const fn is_busy(&self) -> bool {
        self.task.is_some() || self.posted.is_some()
    }

    /// LOPEN: connects the line if it has no connection. Once a line has been opened, it
    /// reconnects by itself.
    pub async fn lopen(&mut self) -> Result<(), OpenError> {
        let driver =
            self.driver.as_mut().filter(|_| self.posted.is_none()).ok_or(OpenError::Busy)?;
        let opened = driver.channel.adapter.open().await;
        self.open_failed = opened.is_err();
        opened.map_err(OpenError::Failed)
    }

    /// READ: starts the operation. It must be called within a tokio runtime.
    pub fn read(&mut self, read: Read) -> Result<(), ReturnCode> {
        let driver = self.idle_driver()?;
        let area =
            if read.request.op_type == OpType::ReadSkip { Area::Length(0) } else { read.area };
        let (post, full_buffers) = mpsc::unbounded_channel();
        let input = Input::new(area, driver.dcb(), post)?;
        let job = driver.prepare(read.request, Some(input), Chain::default())?;
        self.full_buffers = Some(full_buffers);
        self.start(job)
    }

    /// WRITE: starts the operation. It must be called within a tokio runtime.
    pub fn write(&mut self, write: Write) -> Result<(), ReturnCode> {
        let job = self.idle_driver()?.prepare(write.request, None, write.text)?;
        self.start(job)
    }

    /// RESETPL: ends polling at the next negative answer, so that the line is free for a write. A
    /// message that is on its way is still read. An operation that waits for a connection is halted.
    pub fn resetpl(&self) {
        self.reset.cancel();
    }

    /// WAIT: the DECB of the operation that was started, or `None` if there is none.
    pub async fn wait(&mut self) -> Option<Decb> {
        self.finish().await;
        self.take_decb()
    }

    /// With dynamic buffering, waits for the read in hand to fill its next buffer. Gives `None` when
    /// the read has ended; the DECB then holds the rest of the block.
    ///
    /// The LRC comes last, so only the DECB can say whether these buffers were sound.
    pub async fn next_buffer(&mut self) -> Option<Buffer> {
        self.full_buffers.as_mut()?.recv().await
    }

    /// LERPRT: the line's counts, which `ERROPT=C` keeps. `clear` sets them to zero.
    pub fn lerprt(&self, clear: bool) -> Lerb {
        let mut lerb = self.lerb.lock().unwrap_or_else(PoisonError::into_inner);
        if clear { std::mem::take(&mut lerb) } else { *lerb }
    }

    fn idle_driver(&self) -> Result<&Driver, ReturnCode> {
        match &self.driver {
            Some(_) if self.open_failed => Err(ReturnCode::NotOpened),
            Some(driver) if !self.is_busy() => Ok(driver),
            _ => Err(ReturnCode::Busy),
        }
    }

    fn start(&mut self, job: Job) -> Result<(), ReturnCode> {
        let mut driver = self.driver.take().ok_or(ReturnCode::Busy)?;
        self.reset = CancellationToken::new();
        let reset = self.reset.clone();
        self.task = Some(tokio::spawn(async move {
            let decb = driver.run(job, &reset).await;
            (driver, Posted { decb, at: Instant::now() })
        }));
        Ok(())
    }

    /// Waits for the task, if there is one, and keeps what it gives.
    pub(crate) async fn finish(&mut self) {
        let Some(task) = &mut self.task else { return };
        let ended = task.await;
        self.task = None;
        match ended {
            Ok((driver, posted)) => (self.driver, self.posted) = (Some(driver), Some(posted)),
            Err(error) if error.is_panic() => std::panic::resume_unwind(error.into_panic()),
            // The runtime is shutting down.
            Err(_) => {}
        }
    }

    pub(crate) fn posted_at(&mut self) -> Option<Instant> {
        self.finish().now_or_never()?;
        self.posted.as_ref().map(|posted| posted.at)
    }

    pub(crate) fn take_decb(&mut self) -> Option<Decb> {
        let mut decb = self.posted.take()?.decb;
        if let Some(mut full) = self.full_buffers.take() {
            let unclaimed = std::iter::from_fn(|| full.try_recv().ok());
            decb.area = unclaimed.chain(decb.area.into_buffers()).collect();
        }
        Some(decb)
    }

    pub(crate) async fn close(mut self) -> Option<Decb> {
        self.resetpl();
        let decb = self.wait().await;
        if let Some(driver) = &mut self.driver {
            driver.channel.adapter.close().await;
        }
        decb
    }
}

/// Polling stops, and any other operation runs to its end.
impl Drop for Line {
    fn drop(&mut self) {
        self.resetpl();
    }
}
