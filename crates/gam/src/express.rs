//! Express attention handling: ENTER sets a bit, and the program looks when it likes.

use futures_util::{StreamExt, stream::FuturesUnordered};

use crate::{AttentionError, Dcb, Gtype};

/// POLST: every display with a keyboard in some DCBs of [`Gtype::Express`].
///
/// ```
/// use ibm2848_gam::{Dcb, Dd, PollList, ReadType};
///
/// # mod peer { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peer/mod.rs")); }
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// # let dd = Dd::new("GRAPHIC", peer::entering("HELLO"), ["A0".parse()?]);
/// let dcb = Dcb::open(&dd).await?;
/// let mut polst = PollList::new([&dcb])?;
///
/// let item = polst.wait().await?;
/// let message = item.dcb().gread(ReadType::Dsm, item.unit(), 0).await?;
/// assert_eq!(message.text().to_string(), "HELLO");
/// assert!(polst.analyz().is_none());
/// # Ok(())
/// # }
/// ```
#[derive(Debug, Clone)]
#[doc(alias = "POLST")]
pub struct PollList {
    items: Vec<ListItem>,
    /// Where the next search starts.
    resume: usize,
}

/// An entry of a poll list, and the output of ANALYZ: one display of one DCB.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ListItem {
    dcb: Dcb,
    unit: u8,
}

impl PollList {
    /// Lists the displays of `dcbs`, in order.
    pub fn new<'a>(dcbs: impl IntoIterator<Item = &'a Dcb>) -> Result<Self, AttentionError> {
        let mut items = Vec::new();
        for dcb in dcbs {
            let keyboards = dcb
                .interrupts()
                .look(|state| state.require(Gtype::Express).map(|()| state.keyboards.clone()))?;
            items.extend(keyboards.into_iter().map(|unit| ListItem { dcb: dcb.clone(), unit }));
        }
        Ok(Self { items, resume: 0 })
    }

    /// Its entries, for a program that does its own analysis. CLOSE removes those of a DCB.
    pub fn items(&self) -> impl Iterator<Item = &ListItem> {
        let is_open = |dcb: &Dcb| dcb.interrupts().look(|state| state.require(Gtype::Express));
        self.items.iter().filter(move |item| is_open(&item.dcb).is_ok())
    }

    /// ANALYZ: finds a display with an attention and resets its bit. `None` is return code 04.
    ///
    /// Each search starts after the display that the last one found, so none is starved.
    pub fn analyz(&mut self) -> Option<ListItem> {
        let mut order = (self.resume..self.items.len()).chain(0..self.resume);
        let found = order.find(|&index| self.items[index].gserv())?;
        self.resume = found + 1;
        Some(self.items[found].clone())
    }

    /// ANALYZ as soon as there is an attention, in place of the manual's loop with STIMER.
    /// It fails when no display is left that could raise one. Cancelling it loses nothing.
    pub async fn wait(&mut self) -> Result<ListItem, AttentionError> {
        loop {
            if let Some(item) = self.analyz() {
                return Ok(item);
            }
            self.any_posted().await?;
        }
    }

    async fn any_posted(&self) -> Result<(), AttentionError> {
        let mut waits: FuturesUnordered<_> = self.items.iter().map(ListItem::posted).collect();
        let mut outcome = Err(AttentionError::NoKeyboards);
        while outcome.is_err()
            && let Some(next) = waits.next().await
        {
            outcome = next;
        }
        outcome
    }
}

impl ListItem {
    /// The display's DCB.
    pub const fn dcb(&self) -> &Dcb {
        &self.dcb
    }

    /// The display's unit, which is IBM's UCB index plus 1.
    pub const fn unit(&self) -> u8 {
        self.unit
    }

    /// Whether the attention bit of its graphic control byte is set.
    pub fn gcb(&self) -> bool {
        self.dcb.interrupts().look(|state| state.gcbs.contains(&self.unit))
    }

    /// GSERV: resets that bit, and says whether it was set.
    pub fn gserv(&self) -> bool {
        self.dcb.interrupts().try_take(|state| state.gcbs.take(&self.unit)).is_some()
    }

    /// Waits until the bit is set, or never can be.
    async fn posted(&self) -> Result<(), AttentionError> {
        let waiting = self.dcb.interrupts().take(|state| {
            let alive = state.require(Gtype::Express).and(state.expect_attention(Some(self.unit)));
            if state.gcbs.contains(&self.unit) { Some(Ok(())) } else { alive.err().map(Err) }
        });
        waiting.await
    }
}
