//! The task behind one display: it runs channel programs in order, and answers interrupts as IBM's
//! IGG019OE does.

use std::mem;

use ibm2848_code::local::{Ccw, GraphicModel, HostFrame, UnitFrame, UnitStatus};
use tokio::{
    sync::{mpsc, oneshot},
    time::timeout,
};
use tracing::{debug, warn};

use super::{
    Attention, Detect, Error, Point, Sense, Span, characters,
    program::{Program, is_input, sets_address},
};
use crate::{LinkError, driver::DISPLAY_TIME, link::Link};

#[derive(Debug)]
pub(super) struct Request {
    pub program: Program,
    /// The entry area, once the program has run.
    pub entry: Option<Entry>,
    /// Takes all that the program's commands have read.
    pub post: oneshot::Sender<Result<Vec<u8>, Error>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Entry {
    pub area: Span,
    pub restart: u16,
}

#[derive(Debug)]
pub(super) struct Driver {
    pub link: Link<GraphicModel>,
    attentions: mpsc::Sender<Attention>,
    entry: Option<Entry>,
    /// There has been an attention, and the manual input register has yet to be read.
    has_key: bool,
    /// There has been one with unit check, and the sense bytes have yet to be read.
    has_stopped: bool,
}

impl Driver {
    pub const fn new(link: Link<GraphicModel>, attentions: mpsc::Sender<Attention>) -> Self {
        Self { link, attentions, entry: None, has_key: false, has_stopped: false }
    }

    /// Serves `requests` until there are no more, or the connection fails.
    pub async fn serve(
        &mut self,
        requests: &mut mpsc::UnboundedReceiver<Request>,
    ) -> Result<(), LinkError> {
        loop {
            let has_room = async { self.attentions.reserve().await.is_ok() };
            let request = tokio::select! {
                request = requests.recv() => match request {
                    Some(request) => Some(request),
                    None => return Ok(()),
                },
                frame = self.link.frames.receive() => {
                    self.note_interrupt(&frame?)?;
                    continue;
                }
                true = has_room, if self.has_key || self.has_stopped => None,
            };
            // Whatever the display has reported is in hand once the chain has begun. It is answered
            // first, because the request would destroy the sense bytes, and perhaps an entry.
            self.link.frames.send(&HostFrame::BeginChain).await?;
            let UnitFrame::ChainBegun = self.answer().await? else {
                return Err(LinkError::Unexpected);
            };
            self.answer_interrupts().await?;
            if let Some(Request { program, entry, post }) = request {
                self.entry = entry;
                let outcome = self.run(&program).await;
                // The program may have stopped waiting.
                let _ = post.send(outcome.clone());
                if let Err(Error::Disconnected(reason)) = outcome {
                    return Err(reason);
                }
            }
            self.link.frames.send(&HostFrame::EndChain).await?;
        }
    }

    async fn answer_interrupts(&mut self) -> Result<(), LinkError> {
        if mem::take(&mut self.has_stopped) {
            let stop = self.explain_stop().await;
            self.queue(stop).await?;
        }
        // While the queue is full the key stays unread, which keeps the keyboards locked.
        if self.attentions.capacity() > 0 && mem::take(&mut self.has_key) {
            let key = self.read_key().await;
            self.queue(key).await?;
        }
        Ok(())
    }

    async fn queue(&mut self, read: Result<Option<Attention>, Error>) -> Result<(), LinkError> {
        let attention = match read {
            // The chain is broken, perhaps with the buffer stopped, and only the program can mend that.
            Err(Error::UnitCheck { .. }) => {
                self.sense().await.map(Attention::AsynchronousError).map(Some)
            }
            read => read,
        };
        match attention.map(|found| found.map(|attention| self.attentions.try_send(attention))) {
            Ok(None | Some(Ok(()))) => {}
            Ok(Some(Err(_))) => debug!("the program is taking no attentions, so one is lost"),
            Err(Error::Disconnected(reason)) => return Err(reason),
            Err(error) => warn!(%error, "an attention could not be read"),
        }
        Ok(())
    }

    async fn sense(&mut self) -> Result<Sense, Error> {
        Ok(Sense(exactly(&self.run(&Program::default().sense()).await?)?))
    }

    async fn explain_stop(&mut self) -> Result<Option<Attention>, Error> {
        let sense = self.sense().await?;
        Ok(if sense.is_running() {
            // A start has overtaken the interrupt.
            None
        } else if sense.is_light_pen() {
            let beam = Point::from_bytes(exactly(&self.run(&Program::default().read_xy()).await?)?);
            let (address, is_character) = (sense.address(), sense.is_character_mode());
            Some(Attention::LightPen(Detect { address, beam, is_character }))
        } else if sense.is_end_of_sequence() {
            Some(Attention::EndOfSequence(sense))
        } else {
            Some(Attention::AsynchronousError(sense))
        })
    }

    async fn read_key(&mut self) -> Result<Option<Attention>, Error> {
        let register = self.run(&Program::default().read_manual_input()).await?;
        let key = Attention::of_key(exactly(&register)?);
        let (Some(Attention::End { .. } | Attention::Cancel), Some(Entry { area, restart })) =
            (&key, self.entry)
        else {
            return Ok(key);
        };
        // The keyboard is unlocked now, and only the chain keeps further keys out of the area. So it
        // is read and emptied at once, as IBM's NIP does it.
        let mut program = Program::default();
        if self.link.device == GraphicModel::Ibm3250 {
            program = program.leave_continuous_refresh();
        }
        program = program.read(area).clear(area).insert_cursor(area.address).start(restart);
        let typed = characters::decode(&self.run(&program).await?);
        Ok(if key == Some(Attention::Cancel) { key } else { Some(Attention::Entry(typed)) })
    }

    /// Runs the commands of `program` until a unit check breaks the chain.
    async fn run(&mut self, program: &Program) -> Result<Vec<u8>, Error> {
        let mut input = Vec::new();
        for ccw in program.ccws() {
            input.extend(self.command(ccw).await?);
        }
        Ok(input)
    }

    async fn command(&mut self, ccw: &Ccw) -> Result<Vec<u8>, Error> {
        self.link.frames.send(&HostFrame::Command(ccw.clone())).await?;
        let UnitFrame::Ended(ending) = self.answer().await? else {
            return Err(LinkError::Unexpected.into());
        };
        if ending.status.contains(UnitStatus::UNIT_CHECK) {
            return Err(Error::UnitCheck { command: ccw.code(), sense: ending.sense.bits() });
        }
        let room = if is_input(ccw) { ccw.count().saturating_sub(ending.residual) } else { 0 };
        if ending.data.len() != usize::from(room) {
            return Err(LinkError::Unexpected.into());
        }
        if sets_address(ccw) {
            // Where it had stopped can no longer be known, and the program has taken over.
            self.has_stopped = false;
        }
        Ok(ending.data.iter().map(|byte| byte.0).collect())
    }

    /// The next frame that is not an interrupt.
    async fn answer(&mut self) -> Result<UnitFrame, LinkError> {
        loop {
            let receiving = timeout(DISPLAY_TIME, self.link.frames.receive());
            match receiving.await.or(Err(LinkError::TimedOut))?? {
                frame @ UnitFrame::Interrupt(_) => self.note_interrupt(&frame)?,
                frame => return Ok(frame),
            }
        }
    }

    fn note_interrupt(&mut self, frame: &UnitFrame) -> Result<(), LinkError> {
        let &UnitFrame::Interrupt(status) = frame else { return Err(LinkError::Unexpected) };
        // Device end says that the power has been off.
        if status.intersects(UnitStatus::UNIT_CHECK | UnitStatus::DEVICE_END) {
            self.has_stopped = true;
        } else if status.contains(UnitStatus::ATTENTION) {
            self.has_key = true;
        }
        Ok(())
    }
}

/// The bytes of a command that always reads `N`.
pub(super) fn exactly<const N: usize>(input: &[u8]) -> Result<[u8; N], LinkError> {
    input.try_into().or(Err(LinkError::Unexpected))
}
