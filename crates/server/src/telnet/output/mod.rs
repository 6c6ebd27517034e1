//! From a display to the bytes that show it, with no I/O.
//!
//! The [`layout`] makes a [`frame`] of cells that fits the window, and the [`painter`] sends the
//! cells that differ from those on the terminal.

mod frame;
pub mod layout;
mod painter;
#[cfg(test)]
mod tests;

pub use self::{
    frame::{Charset, Frame},
    painter::Painter,
};

/// Writes a character of two bytes and asks where the cursor is: in column 2 if they were UTF-8.
/// In an 8-bit code neither byte is a control.
pub const PROBE: &str = "\r¬\x1b[6n\r\x1b[K";
