//! The IBM 2848 Display Control with its 2260 displays and 1053 printer. No I/O and no clock.
//!
//! [`Units`] holds the screens, keyboards and printers of a line, and knows nothing of how they are
//! attached. A host reaches them through a [`remote::Discipline`] or a [`local::Subchannel`].
//!
//! ```
//! use ibm2848_code::{Ascii8, LineChar, UnitAddress};
//! use ibm2848_control_unit::{Keys, UnitConfig, Units, remote::{Discipline, Reply}};
//!
//! let mut units = Units::new([UnitConfig::new(UnitAddress::A0)])?;
//! let mut line = Discipline::new(Default::default());
//! units.press("A0A1".parse()?, &"{start}HI{enter}".parse::<Keys>()?)?;
//!
//! let general_poll = [0x04, 0xA0, 0xFF, 0x40].map(|byte| LineChar::from(Ascii8(byte)));
//! let reply = general_poll.into_iter().find_map(|sent| line.receive(&mut units, sent.into()));
//!
//! let Some(Reply::Now(answer)) = reply else { panic!("no answer") };
//! let stored: Vec<u8> = answer.characters().iter().map(|&sent| Ascii8::from(sent).0).collect();
//! assert_eq!(stored, [0x02, 0xA1, 0xA8, 0xA9, 0x03]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Nothing that a host sends makes this crate panic, or hold more than a screen's worth of it.

mod config;
mod counts;
mod display;
mod key;
pub mod local;
mod printer;
pub mod remote;
mod screen;
mod unit;
mod units;

pub use config::{Attachment, ConfigError, Cursor, Keyboard, UnitConfig};
pub use counts::Counts;
pub use display::{Display, Lock};
pub use key::{Key, KeyError, Keys};
pub use printer::{Printer, PrinterState};
pub use screen::{Position, Screen};
pub use unit::ControlUnit;
pub use units::{PrintJob, Units};
