//! The host of a local IBM 2260: OS/360's graphics access method, and [GRASP](grasp) on top of it.
//! The 2250 and the 3250 are in [`graphic`].
//!
//! A [`Dd`] names some devices of one 2848, and a [`Dcb`] opens them. Each I/O macro starts its
//! channel program at once and returns a [`Decb`]. Awaiting that is WAIT.
//!
//! ```
//! use ibm2848_gam::{Dcb, Dd, Gacb, Gtype, ReadType, Text, WriteType, spar};
//!
//! # mod peer { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peer/mod.rs")); }
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let address = peer::entering("ADA");
//! let dd = Dd::new("GRAPHIC", address, ["A0".parse()?, "A1".parse()?]);
//! let dcb = Dcb::options().gtype(Gtype::Basic).open(&dd).await?;
//! let gacb = Gacb::saec(&dcb);
//! spar([&gacb], 0)?;
//!
//! dcb.gwrite(WriteType::Ebw, 1, &Text::parse("Name? {start}")?).await?;
//! let unit = gacb.attninq_wait(None).await?.unit();
//! let message = dcb.gread(ReadType::Dsm, unit, 80).await?;
//! assert_eq!(message.text().to_string(), "ADA");
//!
//! dcb.close().await;
//! # Ok(())
//! # }
//! ```
//!
//! | IBM's name (C27-6912) | here |
//! | --- | --- |
//! | DD | [`Dd`] |
//! | DCB, OPEN, CLOSE | [`DcbOptions`], [`Dcb::open`], [`Dcb::close`] |
//! | GREAD, GWRITE, GCNTRL | [`Dcb::gread`], [`Dcb::gwrite`], [`Dcb::gcntrl`] |
//! | DECB, WAIT | [`Decb`], [`Completion`], [`IoError`] |
//! | SAEC, SPAR, DAR | [`Gacb::saec`], [`spar`], [`dar`] |
//! | ATTNINQ | [`Gacb::attninq_wait`] and the three methods beside it |
//! | POLST, ANALYZ, GSERV | [`PollList`], [`PollList::analyz`], [`ListItem::gserv`] |
//!
//! A *unit* is what the manual means by it: a device's place on the DD statement, from 1.
//! Everything here must run inside a tokio runtime.

mod attachment;
mod basic;
mod dcb;
mod dd;
mod decb;
mod driver;
mod error;
mod express;
pub mod graphic;
pub mod grasp;
mod interrupts;
mod link;
mod open;
mod operands;
mod program;
mod queues;

pub use basic::{Comarea, Gacb, dar, spar};
pub use dcb::Dcb;
pub use dd::Dd;
pub use decb::{Completion, Condition, Decb};
pub use error::{AttentionError, IoError, LinkError, OpenError};
pub use express::{ListItem, PollList};
pub use ibm2848_code::{
    Character, DeviceAddress, Ebcdic, Model, Row, Text, UnitAddress,
    local::{Device, FrameError, Sense},
};
pub use open::DcbOptions;
pub use operands::{Gtype, Macrf};
pub use program::{ControlType, ReadType, WriteType};
pub use queues::Attntyp;
