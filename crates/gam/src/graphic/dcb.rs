//! An open display: its share of the buffer, its attentions, and its coming and going.

use std::ops::Range;

use ibm2848_code::{DeviceAddress, local::GraphicModel};

use super::{
    Attention, Error, Span, batch::RECEIVER, connection::Connection, driver::Entry, orders::Image,
    program::Program,
};
use crate::{
    Dd, OpenError,
    attachment::keep_trying,
    link::{Link, Target},
};

/// The buffer is assigned in sections of so many bytes.
const SECTION: u16 = 256;

/// A quarter of a shared buffer, and all of a model 1's.
const OWN_SECTIONS: u16 = 32;

/// An open data control block: one 2250 or 3250, and its sections of the buffer.
///
/// An operation that has been polled once runs to its end, even if it is then dropped. Dropping the
/// DCB gives the display back as it is.
#[derive(Debug)]
pub struct Dcb {
    target: Target,
    model: GraphicModel,
    sections: Span,
    connection: Connection,
    pub(super) is_continuous: bool,
    pub(super) entry: Option<Entry>,
    /// The picture that was written last, if it surely arrived.
    pub(super) written: Option<Image>,
}

impl Dcb {
    /// OPEN and ASGNBFR: attaches the one display of `dd`, and clears 8K of the buffer for it.
    ///
    /// Displays A0 to A3 each get their own quarter of a shared buffer, so programs that know
    /// nothing of each other can run side by side.
    pub async fn open(dd: &Dd) -> Result<Self, Error> {
        Self::attach(dd, None).await
    }

    /// As [`open`](Self::open), but takes these sections of 256 bytes. `0..128` is all of a shared
    /// buffer. It is for the programs on one control unit to keep out of each other's.
    #[doc(alias = "ASGNBFR")]
    pub async fn open_sections(dd: &Dd, sections: Range<u16>) -> Result<Self, Error> {
        Self::attach(dd, Some(sections)).await
    }

    async fn attach(dd: &Dd, sections: Option<Range<u16>>) -> Result<Self, Error> {
        let &[device] = dd.devices() else { return Err(Error::NotOneDisplay(dd.devices().len())) };
        let target = Target::new(dd, device);
        let link: Link<GraphicModel> = Link::attach(target.clone())
            .await
            .map_err(|reason| OpenError::Attach { address: dd.address.clone(), device, reason })?;
        let model = link.device;
        let mut connection = Connection::new(link);
        let sections = match assign(model, device, sections) {
            Ok(sections) => sections,
            Err(error) => {
                connection.detach().await;
                return Err(error);
            }
        };
        let (is_continuous, entry, written) = (false, None, None);
        let mut dcb = Self { target, model, sections, connection, is_continuous, entry, written };
        dcb.prepare().await?;
        Ok(dcb)
    }

    /// Unlocks the keyboards, and leaves nothing of an earlier program.
    async fn prepare(&mut self) -> Result<(), Error> {
        (self.entry, self.written) = (None, None);
        let program = self.in_normal_mode().read_manual_input().clear(self.sections);
        self.run(program).await?;
        while self.waiting_attention().is_some() {}
        Ok(())
    }

    /// CLOSE: darkens the screen, sounds the alarm, puts out the lamps and gives the display back.
    pub async fn close(mut self) {
        let program = self.in_normal_mode().stop(self.origin()).alarm().set_indicators(0);
        self.entry = None;
        // A display that has gone needs no closing.
        let _ = self.run(program).await;
        self.connection.detach().await;
    }

    /// After [`Error::Disconnected`]: waits, however long, until the same model is back, and opens it
    /// again. Its sections are then empty, so write the picture anew.
    pub async fn reattach(&mut self) -> Result<(), Error> {
        loop {
            self.connection.detach().await;
            self.connection = Connection::new(keep_trying(&self.target, self.model).await);
            match self.prepare().await {
                Err(Error::Disconnected(_)) => {}
                outcome => return outcome,
            }
        }
    }

    /// ATTNINQ MODE=W: waits for the next attention. Cancelling this loses nothing.
    pub async fn attention(&mut self) -> Result<Attention, Error> {
        self.connection.attention().await
    }

    /// ATTNINQ MODE=C: the next attention, if one is waiting.
    ///
    /// A detect on a picture is waiting by the time that the write which replaced it has ended.
    pub fn waiting_attention(&mut self) -> Option<Attention> {
        self.connection.waiting_attention()
    }

    /// What kind of display it is.
    pub const fn model(&self) -> GraphicModel {
        self.model
    }

    /// The first address of its sections, where its picture starts.
    pub const fn origin(&self) -> u16 {
        self.sections.address
    }

    /// The bytes that pictures may use: its sections, less the last two under continuous refresh.
    pub fn storage(&self) -> Span {
        let receiver = if self.is_continuous { RECEIVER } else { 0 };
        Span { length: self.sections.length.saturating_sub(receiver), ..self.sections }
    }

    /// GAM's buffer protection.
    pub(super) fn check(&self, span: Span) -> Result<(), Error> {
        let (wanted, own) = (span.addresses(), self.storage().addresses());
        if own.contains(&wanted.start) && wanted.end <= own.end {
            Ok(())
        } else {
            Err(Error::Storage { wanted, own })
        }
    }

    /// The start of a program whose writes must not be taken for batched ones.
    pub(super) fn in_normal_mode(&self) -> Program {
        match self.model {
            GraphicModel::Ibm3250 => Program::default().leave_continuous_refresh(),
            _ => Program::default(),
        }
    }

    pub(super) async fn run(&self, program: Program) -> Result<Vec<u8>, Error> {
        self.connection.run(program, self.entry).await
    }
}

fn assign(
    model: GraphicModel,
    device: DeviceAddress,
    wanted: Option<Range<u16>>,
) -> Result<Span, Error> {
    let total = u16::try_from(model.buffer_size()).unwrap_or(u16::MAX) / SECTION;
    let wanted = wanted.unwrap_or_else(|| {
        let place = (0..).zip(DeviceAddress::all()).find(|(_, each)| *each == device);
        let first = place.map_or(0, |(place, _)| place * OWN_SECTIONS % total);
        first..first + OWN_SECTIONS
    });
    if wanted.is_empty() || wanted.end > total {
        return Err(Error::Sections { wanted, total });
    }
    Ok(Span { address: wanted.start * SECTION, length: (wanted.end - wanted.start) * SECTION })
}
