//! The IBM 2250 and 3250 vector displays with their control unit. No I/O and no clock.
//!
//! A [`GraphicUnit`] takes a channel's commands, keys and the light pen, and gives interrupts and
//! a [`Picture`]. `docs/graphic/machine.md` has the commands and orders.
//!
//! ```
//! use ibm2848_code::{Ebcdic, local::{Ccw, GraphicModel}};
//! use ibm2848_graphic_unit::{DisplayId, GraphicUnit, Point};
//!
//! let (mut unit, display) = (GraphicUnit::new(GraphicModel::Ibm2250Model3), DisplayId::ALL[0]);
//! // Start the timer, draw a vector from the origin to the centre, and do it again.
//! let orders = [0x2A82, 0x2A02, 0x4000, 0, 2048, 2048, 0x2AFF, 0];
//! let orders = orders.into_iter().flat_map(u16::to_be_bytes).map(Ebcdic).collect();
//! unit.execute(display, &Ccw::write(0x01, orders).unwrap());
//! unit.execute(display, &Ccw::control(0x27, vec![Ebcdic(0); 2]).unwrap());
//! assert_eq!(unit.picture(display).vectors, [[Point::new(0, 0)?, Point::new(2048, 2048)?]]);
//!
//! unit.tap(display, Point::new(1000, 1000)?);
//! while let Some(deadline) = unit.deadline() {
//!     unit.advance_to(deadline);
//! }
//! assert_eq!(unit.take_interrupt(display).map(|status| status.bits()), Some(0x82));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! No buffer contents make this crate panic, hang or grow.
//!
//! Each module imports only from those in its own row and below.
//!
//! | modules | job |
//! | --- | --- |
//! | `unit` | the displays, their buffers, and the order in which they run |
//! | `channel`, `batch` | what each command does |
//! | `display`, `typing` | one display's registers, and what its keys do |
//! | `regeneration`, `frame` | run a program by the clock, or look ahead for its picture |
//! | `processor`, `cycle` | one step of a program, and whether its steps repeat |
//! | `pen`, `manual_input` | the light pen, and the keys that interrupt |
//! | `picture`, `svg`, `listing` | what people see |
//! | `order`, `command`, `sense`, `key`, `font` | codes and shapes |
//! | `buffer`, `beam` | the storage, and the screen's geometry |

mod batch;
mod beam;
mod buffer;
mod channel;
mod command;
mod cycle;
mod display;
pub mod font;
mod frame;
mod key;
mod listing;
mod manual_input;
mod order;
mod pen;
mod picture;
mod processor;
mod regeneration;
mod sense;
mod svg;
mod typing;
mod unit;

pub use beam::{OffScreen, Point, Size};
pub use command::Command;
pub use display::Display;
pub use key::{Key, KeyError, Keys};
pub use listing::Listing;
pub use pen::Pen;
pub use picture::{COLUMNS, Cursor, Picture, ROWS, Text};
pub use sense::Check;
pub use svg::Svg;
pub use unit::{DisplayId, GraphicUnit};
