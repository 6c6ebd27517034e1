//! An async BTAM for the remote IBM 2260: the host's end of a line to an IBM 2848.
//!
//! # Every day
//!
//! [`Terminals`] takes messages, writes screens and prints. This program answers one operator:
//!
//! ```
//! use ibm2848_btam::{Adapter, Place, Terminals, Text};
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
#![doc = include_str!("doc_peer.txt")]
//! // `address` is where the 2848 listens, such as 127.0.0.1:2848.
//! let mut terminals = Terminals::new(Adapter::dial(address));
//!
//! let message = terminals.next_message().await?;
//! assert_eq!(message.text.to_string(), "HI");
//!
//! let reply = Text::parse(&format!("YOU SAID {}\n{{start}}", message.text))?;
//! terminals.write(message.station, Place::Erased, &reply).await?;
//! terminals.close().await;
//! # Ok(())
//! # }
//! ```
//!
//! # BTAM
//!
//! Below that, each macro has its own name. The same program, with a wrap list and dynamic
//! buffering:
//!
//! ```
//! use ibm2848_btam::{Adapter, Area, BufferPool, Dcb, Read, TerminalList, Write};
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
#![doc = include_str!("doc_peer.txt")]
//! let pool = BufferPool::new(30, 48)?;
//! let dcb = Dcb::new().pool(&pool).dynamic_buffering().erropt("EC".parse()?);
//! let mut group = dcb.open([Adapter::dial(address)]).await;
//! let list = TerminalList::wraplst(["A0FF".parse()?]);
//!
//! group.line(1)?.read(Read::ti(&list).area(Area::Pool).with_reset())?;
//! let read = group.twait().await.expect("a read was started").check()?;
//!
//! let sender = read.station.expect("a message has a sender");
//! group.line(1)?.write(Write::ts(sender, read.area.skip(2)).with_reset())?;
//! group.twait().await.expect("a write was started").check()?.area.relbuf();
//!
//! assert_eq!(pool.available(), 30);
//! assert_eq!(group.line(1)?.lerprt(false).totals.transmissions, 2);
//! group.close().await;
//! # Ok(())
//! # }
//! ```
//!
//! | BTAM | here |
//! | --- | --- |
//! | DCB, LERB, OPEN | [`Dcb`], [`Dcb::lerb`], [`Dcb::open`] |
//! | LOPEN, CLOSE | [`Line::lopen`], [`LineGroup::close`] |
//! | DFTRMLST, CHGNTRY | [`TerminalList`], [`TerminalList::chgntry`] |
//! | READ, WRITE | [`Line::read`] with a [`Read`], [`Line::write`] with a [`Write`] |
//! | WAIT, TWAIT, the DECB | [`Line::wait`], [`twait`], [`Decb`] |
//! | RESETPL, LERPRT | [`Line::resetpl`], [`Line::lerprt`] |
//! | BUILD, REQBUF, RELBUF | [`BufferPool::new`], [`BufferPool::reqbuf`], [`Chain::relbuf`] |
//! | TRNSLATE, ASMTRTAB | [`Chain::trnslate`], [`RSCI`] and [`SSCI`] |

mod adapter;
mod buffer;
mod dcb;
mod decb;
mod group;
mod lerb;
mod line;
mod list;
mod operation;
mod pool;
pub mod program;
mod status;
mod terminals;

pub use adapter::Adapter;
pub use buffer::{Buffer, Chain, ChainFull, RSCI, SSCI, Table};
pub use dcb::{Dcb, ErrOpt, InvalidErrOpt};
pub use decb::{Completion, Decb};
pub use group::{LineGroup, twait};
#[doc(no_inline)]
pub use ibm2848_code::{
    Ascii8, Character, DeviceAddress, Ebcdic, Model, Parity, Row, Sender, Station, Text,
    UnitAddress, Wire,
};
pub use lerb::{Counts, Lerb};
pub use line::{Line, OpenError};
pub use list::{Action, Entry, NoSuchEntry, TerminalList};
pub use operation::{Area, Read, Write};
pub use pool::{BufferPool, BufferTooShort, Shortage};
pub use program::OpType;
pub use status::{Cause, LineError, ReturnCode, Sense, UnitStatus};
pub use terminals::{Error, Message, Offer, Place, Screen, Terminals};
