//! The channel of a local 2848, carried over TCP.
//!
//! One connection serves one device. The host opens with [`HostFrame::Attach`], and the unit answers
//! [`UnitFrame::Attached`] or [`UnitFrame::Refused`]. From then on each [`HostFrame::Command`] gets
//! exactly one [`UnitFrame::Ended`], in order, and [`UnitFrame::Interrupt`] may come at any time.
//! A host may put [`HostFrame::BeginChain`] and [`HostFrame::EndChain`] round the commands of one
//! channel program.
//!
//! A frame is a type byte, the length of its body in two bytes (high byte first), and the body.
//!
//! | type | frame | body |
//! | --- | --- | --- |
//! | 01 | attach | `2848` in ASCII, version, unit (00 for the line's first), device |
//! | 02 | command | command code, count (2), and for a write `count` bytes of data |
//! | 03 | begin chain | none |
//! | 04 | end chain | none |
//! | 05 | control | as a command, with `count` bytes of data for a code that ends in binary 11 |
//! | 81 | attached | version, 00 display, 01 printer or 02 vector display, model, features |
//! | 82 | refused | the reason, in UTF-8 |
//! | 83 | ended | unit status, sense, 01 if the device had more to send or else 00, residual count (2), data |
//! | 84 | interrupt | unit status |
//! | 85 | chain begun | none |
//!
//! The features are 01 line addressing, 02 nondestructive cursor and 04 keyboard. A vector display has
//! none, and its model is 01 or 03 for a 2250, or 32 for a 3250.

mod channel;
mod frame;
mod graphic;

pub use channel::{Ccw, Ending, LocalCommand, Operation, Sense, UnitStatus};
pub use frame::{Device, FrameError, HostFrame, MAX_COUNT, UnitFrame, VERSION};
pub use graphic::GraphicModel;
