//! An open DCB, and the macros that do I/O through it.

use std::{ops::RangeInclusive, sync::Arc, time::Duration};

use ibm2848_code::{
    Character, Ebcdic, PRINTER_CAPACITY, Row,
    local::{Device, Operation},
};
use tokio::sync::{Semaphore, mpsc};
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use crate::{
    ControlType, Decb, Gtype, IoError, Macrf, ReadType, WriteType,
    attachment::Attachment,
    driver::{Request, Unit},
    interrupts::Interrupts,
    link::Link,
    program::{Program, WriteForm, ebcdic},
};

/// An open data control block: the devices of one [`Dd`](crate::Dd).
///
/// A clone is another handle on the same DCB. Dropping the last one closes it, without waiting.
/// The operations on one unit run in the order in which they were started.
///
/// ```
/// use ibm2848_gam::{Condition, Dcb, Dd, ReadType, Row, Text, WriteType};
///
/// # mod peer { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peer/mod.rs")); }
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// # let dd = Dd::new("GRAPHIC", peer::entering("HELLO"), ["A0".parse()?, "A1".parse()?]);
/// let dcb = Dcb::options().gncp(2).open(&dd).await?;
///
/// // Both operations are under way before the first WAIT.
/// let reading = dcb.gread(ReadType::Dsm, 1, 80);
/// let writing = dcb.gwrite(WriteType::Lne(Row::new(12).unwrap()), 2, &Text::parse("Ready")?);
/// writing.await?;
///
/// let read = reading.await?;
/// assert_eq!(read.text().to_string(), "HELLO");
/// assert_eq!((read.condition(), read.code(), read.residual()), (Condition::ShortRecord, 0x43, 75));
/// # Ok(())
/// # }
/// ```
#[derive(Debug, Clone)]
pub struct Dcb(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    macrf: Macrf,
    gncp: u8,
    ucbs: Vec<Ucb>,
    interrupts: Interrupts,
    closing: CancellationToken,
    drivers: TaskTracker,
}

/// A unit control block: one device, and the way to its driver.
#[derive(Debug)]
struct Ucb {
    device: Device,
    requests: mpsc::UnboundedSender<Request>,
}

impl Dcb {
    pub(crate) fn start(
        links: Vec<Link>,
        macrf: Macrf,
        gtype: Gtype,
        gncp: u8,
        patience: Duration,
    ) -> Self {
        let interrupts = Interrupts::new(gtype, links.iter().map(|link| &link.device));
        let iobs = Arc::new(Semaphore::new(gncp.into()));
        let (closing, drivers) = (CancellationToken::new(), TaskTracker::new());
        let mut ucbs = Vec::new();
        for (number, link) in (1..).zip(links) {
            let (requests, inbox) = mpsc::unbounded_channel();
            let unit = Unit {
                number,
                interrupts: interrupts.clone(),
                iobs: Arc::clone(&iobs),
                closing: closing.clone(),
            };
            ucbs.push(Ucb { device: link.device, requests });
            drivers.spawn(Attachment::new(unit, &link, inbox, patience).run(link));
        }
        drivers.close();
        Self(Arc::new(Shared { macrf, gncp, ucbs, interrupts, closing, drivers }))
    }

    /// GREAD: starts to read at most `length` characters from `unit`. A length of 0 means 960.
    ///
    /// If a message cannot be read for bad parity, the screen is erased and shows ERROR ON READ.
    pub fn gread(&self, kind: ReadType, unit: u8, length: u16) -> Decb {
        self.issue("GREAD", Macrf::reads, unit, Ok(Program::read(kind, length)))
    }

    /// GWRITE: starts to write `text` to `unit`.
    ///
    /// A write to a printer that is not ready waits until it is, or until the DCB closes.
    pub fn gwrite(&self, kind: WriteType, unit: u8, text: &[Character]) -> Decb {
        let (form, row) = kind.split();
        self.write(form, unit, row.map(Row::to_local).into_iter().chain(ebcdic(text)).collect())
    }

    pub(crate) fn write(&self, form: WriteForm, unit: u8, data: Vec<Ebcdic>) -> Decb {
        self.issue("GWRITE", Macrf::writes, unit, Program::write(form, data))
    }

    /// GCNTRL: starts to erase the screen of `unit`.
    pub fn gcntrl(&self, kind: ControlType, unit: u8) -> Decb {
        self.issue("GCNTRL", Macrf::controls, unit, Ok(Program::control(kind)))
    }

    fn issue(
        &self,
        name: &'static str,
        allows: fn(Macrf) -> bool,
        unit: u8,
        program: Result<Program, IoError>,
    ) -> Decb {
        let started = program.and_then(|program| {
            if self.0.closing.is_cancelled() {
                return Err(IoError::Closed);
            }
            if !allows(self.0.macrf) {
                return Err(IoError::Macrf(name));
            }
            let ucb = self.ucb(unit).ok_or(IoError::NoSuchUnit(unit))?;
            if ucb.device.is_printer {
                check_printable(&program, unit)?;
            }
            let (post, decb) = Decb::new();
            ucb.requests.send(Request { program, post }).or(Err(IoError::Closed))?;
            Ok(decb)
        });
        started.unwrap_or_else(Decb::refused)
    }

    /// CLOSE: deletes the attention routines, lets the operations that were started finish, and
    /// gives the devices back. The screens stay as they are. A second CLOSE does nothing.
    pub async fn close(&self) {
        self.0.begin_close();
        self.0.drivers.wait().await;
    }

    /// Waits until a device has been without its connection for longer than the DCB's
    /// [patience](crate::DcbOptions::patience), or the DCB is closed, and says which.
    ///
    /// A program whose work is all in attention routines learns here that the 2848 has gone.
    pub async fn disconnected(&self) -> IoError {
        self.0.interrupts.first_loss().await
    }

    /// Waits until a device that had lost its connection is attached again, and gives its unit, or
    /// `None` once the DCB is closed. Cancelling this loses nothing.
    ///
    /// A 2848 that has been restarted has blank screens, so this is the time to write one again.
    pub async fn reattached(&self) -> Option<u8> {
        self.0.interrupts.next_reattached().await
    }

    /// The numbers of its units.
    pub fn units(&self) -> RangeInclusive<u8> {
        1..=u8::try_from(self.0.ucbs.len()).unwrap_or(u8::MAX)
    }

    /// What kind of device `unit` is.
    pub fn device(&self, unit: u8) -> Option<Device> {
        self.ucb(unit).map(|ucb| ucb.device)
    }

    /// The GNCP in force.
    pub fn gncp(&self) -> u8 {
        self.0.gncp
    }

    pub(crate) fn interrupts(&self) -> &Interrupts {
        &self.0.interrupts
    }

    fn ucb(&self, unit: u8) -> Option<&Ucb> {
        self.0.ucbs.get(usize::from(unit).checked_sub(1)?)
    }
}

/// Handles are equal if they are on the same DCB.
impl PartialEq for Dcb {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Dcb {}

impl Shared {
    fn begin_close(&self) {
        self.closing.cancel();
        self.interrupts.close();
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        self.begin_close();
    }
}

/// A write suppresses incorrect length, so text that the printer has no room for would vanish.
fn check_printable(program: &Program, unit: u8) -> Result<(), IoError> {
    match program.ccws() {
        [write] if write.code() == Operation::Write as u8 => match write.data().len() {
            ..=PRINTER_CAPACITY => Ok(()),
            length => Err(IoError::TooLong { length, most: PRINTER_CAPACITY }),
        },
        _ => Err(IoError::Printer(unit)),
    }
}
